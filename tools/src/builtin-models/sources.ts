import { join } from 'node:path';
import { BUILTIN_VINTAGES, type BuiltinName } from '@regdata/domain';
import type { Label, LabelledText, Sources, WordList } from '@regdata/learning';
import { descriptionsOf, taxonomyOf } from './census.js';
import { convertTo2022 } from './concordance.js';
import { partName, readParts, readRulemakings } from './public-texts.js';
import { PROJECT, publicPath, tableRecords } from './shared-files.js';

const OWN_DATA = join(PROJECT, 'tools', 'builtin-models');
export const EVALUATION_PARTS = publicPath('industries/evaluation/model-labelled-parts.csv');

type LabelCells = Record<'main' | 'also', string>;

/** Our labels joined to the public texts that they name. The codes are those of 2007. */
export async function readLabelledTexts(parts?: ReadonlyMap<string, string>): Promise<LabelledText[]> {
  const [texts, rulemakings] = [parts ?? (await readParts()), await readRulemakings()];
  const refuseIfEvaluated = await evaluationGuard();
  const found = <Value>(values: ReadonlyMap<string, Value>, name: string): Value => {
    if (!values.has(name)) throw new Error(`${name} has a label, but the public data lacks its text.`);
    return values.get(name)!;
  };
  const partRows = await tableRecords<'title' | 'part' | keyof LabelCells>(join(OWN_DATA, 'parts.csv'));
  const rulemakingRows = await tableRecords<'rin' | keyof LabelCells>(join(OWN_DATA, 'rulemakings.csv'));
  return [
    ...partRows.map((row): LabelledText => {
      const name = partName(row.title, row.part);
      refuseIfEvaluated(Number(row.title), row.part);
      return { kind: 'part', name, title: Number(row.title), text: found(texts, name), label: labelOf(row) };
    }),
    ...rulemakingRows.map((row): LabelledText => {
      const { text, cited } = found(rulemakings, row.rin);
      for (const { title, part } of cited) refuseIfEvaluated(title, part);
      if (new Set(cited.map(({ title }) => title)).size !== 1)
        throw new Error(
          `${row.rin} must cite exactly one title of the CFR, so that it can be held out with it.`,
        );
      return { kind: 'rulemaking', name: row.rin, title: cited[0]!.title, text, label: labelOf(row) };
    }),
  ];
}

/**
 * Returns a check that throws for a part that must never be used in training: an evaluation part, or one of EPA's
 * effluent guidelines (40 CFR 400 to 471).
 */
async function evaluationGuard(): Promise<(title: number, part: string) => void> {
  const rows = await tableRecords<'title' | 'part'>(EVALUATION_PARTS);
  const evaluated = new Set(rows.map(({ title, part }) => partName(title, part)));
  return (title, part) => {
    if (evaluated.has(partName(title, part)) || (title === 40 && Number(part) >= 400 && Number(part) <= 471))
      throw new Error(
        `${partName(title, part)} is reserved for evaluation. Remove it from parts.csv, and any rulemaking that cites it from rulemakings.csv.`,
      );
  };
}

function labelOf({ main, also }: LabelCells): Label {
  const codes = (cell: string): string[] => cell.split(' ').filter(Boolean);
  return main === 'housekeeping' || main === 'general' ? main : { main: codes(main), also: codes(also) };
}

async function readWordLists(): Promise<WordList[]> {
  const terms = (cell: string): string[] => cell.split('; ').filter(Boolean);
  const rows = await tableRecords<'code' | 'strong' | 'weak'>(join(OWN_DATA, 'word-lists.csv'));
  return rows.map(({ code, strong, weak }) => ({ code, strong: terms(strong), weak: terms(weak) }));
}

export async function sourcesOf(name: BuiltinName, texts: readonly LabelledText[]): Promise<Sources> {
  const vintage = BUILTIN_VINTAGES[name];
  const census = { name, taxonomy: await taxonomyOf(vintage), descriptions: await descriptionsOf(vintage) };
  const wordLists = await readWordLists();
  if (vintage === '2007') return { ...census, texts, wordLists };

  const convert = await convertTo2022(await taxonomyOf('2007'), census.taxonomy);
  return {
    ...census,
    texts: texts.flatMap((text) => {
      if (typeof text.label === 'string') return text;
      const label = { main: text.label.main.flatMap(convert), also: text.label.also.flatMap(convert) };
      return label.main.length > 0 ? { ...text, label } : [];
    }),
    wordLists: wordLists.flatMap((list) =>
      /^\d/.test(list.code) ? convert(list.code).map((code) => ({ ...list, code })) : list,
    ),
  };
}
