import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileNameClues, readVolume } from '@regdata/cfr';
import { decodeHTML } from 'entities';
import { publicPath, tableRecords } from './shared-files.js';

const VOLUME_FOLDERS = ['cfr/annual-xml/2019', 'cfr-more/annual-xml/2019'];
const AGENDAS = 'industries/unified-agenda';

export interface Rulemaking {
  /** Its title, and its abstract on the next line. */
  readonly text: string;
  /** The parts of the CFR that it would amend. */
  readonly cited: readonly { readonly title: number; readonly part: string }[];
}

export function partName(title: number | string, part: string): string {
  return `${title} CFR ${part}`;
}

/** The parts of the 2019 volumes by name. One that runs over several volumes is joined in their order. */
export async function readParts(): Promise<Map<string, string>> {
  const volumes = VOLUME_FOLDERS.map(publicPath)
    .flatMap((folder) =>
      readdirSync(folder).map((name) => ({ path: join(folder, name), ...fileNameClues(name) })),
    )
    .sort((a, b) => a.title! - b.title! || a.volume! - b.volume!);
  const parts = new Map<string, string>();
  for (const { path, title } of volumes) {
    for await (const found of readVolume(createReadStream(path), { format: 'annual-xml', title: title! })) {
      if (found.kind !== 'part') continue;
      const name = partName(title!, found.part);
      parts.set(name, parts.has(name) ? `${parts.get(name)!}\n${found.text}` : found.text);
    }
  }
  return parts;
}

/**
 * The rulemakings of the Unified Agenda, keyed by identifier (RIN). Each is taken from the latest edition that has it.
 */
export async function readRulemakings(): Promise<Map<string, Rulemaking>> {
  const rulemakings = new Map<string, Rulemaking>();
  for (const name of readdirSync(publicPath(AGENDAS)).sort()) {
    const rows = await tableRecords<'RIN' | 'rule_title' | 'abstract' | 'CFR'>(
      publicPath(join(AGENDAS, name)),
    );
    for (const { RIN, rule_title, abstract, CFR } of rows) {
      rulemakings.set(RIN, {
        text: `${rule_title}\n${decodeHTML(abstract.replace(/<[^>]+>/g, ' ')).trim()}`,
        cited: [...CFR.matchAll(/(\d+) CFR (?:[Pp]arts? )?(\d+)/g)].map(([, title, part]) => ({
          title: Number(title),
          part: part!,
        })),
      });
    }
  }
  return rulemakings;
}
