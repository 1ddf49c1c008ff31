import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Industry } from '@regdata/domain';
import { Random } from '@regdata/learning';
import { EVERYDAY_NAMES, NameMatcher, parseNaicsList } from '@regdata/taxonomy';
import { SHARED, prepared, realParts, realRules } from '../corpus.js';

// A stand-in for the Federal Register of 2000-2016, which the shared data does not have.

export const NAICS_2007 = join(SHARED, 'reference', 'naics07.txt');
export const GUIDE_RULES = 106_966;
const RULES_IN_AN_ISSUE = 25;
/** The percentage of rules that name an industry. Labelling then drops the few that name the most. */
const NAMING_PERCENT = 19.3;
/**
 * The number of subjects. Each is a stretch of the CFR that supplies its rules' text, plus a few industries to name.
 */
const SUBJECTS = 400;
const INDUSTRIES_OF_A_SUBJECT = 8;
const STRAY_NAME_PERCENT = 25;
const PREAMBLE_PERCENT = 30;
const PASSAGE_BYTES = 3000;
/** A random word is inserted about every this many bytes, to create the millions of rare bigrams that new text has. */
const RUN_BYTES = 200;

/** Real text in two forms: `naming` is unchanged, and `silent` has industry names blanked, for rules that name none. */
interface Pool {
  readonly naming: Buffer;
  readonly silent: Buffer;
}

function poolOf(texts: readonly string[], matcher: NameMatcher): Pool {
  const pieces = texts.map((text) => Buffer.from(`${text.replace(/[\s<>&]+/g, ' ')} `));
  return {
    naming: Buffer.concat(pieces),
    silent: Buffer.concat(pieces.map((piece) => matcher.withoutNames(piece))),
  };
}

class RuleWriter {
  private readonly random = new Random(1);
  private readonly subjects: Industry[][];

  constructor(
    private readonly pools: { readonly cfr: Pool; readonly preambles: Pool },
    private readonly lengths: Readonly<Record<keyof Pool, readonly number[]>>,
    private readonly industries: readonly Industry[],
  ) {
    this.subjects = Array.from({ length: SUBJECTS }, () => {
      const first = this.random.below(industries.length);
      const near = (): Industry => industries[(first + this.random.below(40)) % industries.length]!;
      return Array.from({ length: INDUSTRIES_OF_A_SUBJECT }, near);
    });
  }

  rule(number: string): Buffer[] {
    const { random, pools } = this;
    const kind = random.below(1000) < 10 * NAMING_PERCENT ? 'naming' : 'silent';
    const length = this.oneOf(this.lengths[kind]);
    // The lower of two draws makes some subjects far more common than others.
    const subject = Math.min(random.below(SUBJECTS), random.below(SUBJECTS));
    const cfr = pools.cfr[kind];
    const span = Math.max(Math.floor(cfr.length / SUBJECTS), 2 * length);
    const from = Math.floor((subject * (cfr.length - span)) / SUBJECTS);
    const pieces: Buffer[] = [Buffer.from(`<RULE><PREAMB><AGENCY>AGENCY ${subject}</AGENCY>`)];
    if (kind === 'naming') pieces.push(Buffer.from(`<P>Affected: ${this.namesFor(subject)}.</P>`));
    for (let left = length; left > 0; left -= PASSAGE_BYTES) {
      const isPreamble = random.below(100) < PREAMBLE_PERCENT;
      const source = isPreamble ? pools.preambles[kind] : cfr.subarray(from, from + span);
      pieces.push(this.passage(source, Math.min(left, PASSAGE_BYTES)));
    }
    return [...pieces, Buffer.from(`</PREAMB><FRDOC>[FR Doc. ${number} Filed]</FRDOC></RULE>\n`)];
  }

  private namesFor(subject: number): string {
    const names: string[] = [];
    do {
      const isStray = this.random.below(100) < STRAY_NAME_PERCENT;
      names.push(this.oneOf(isStray ? this.industries : this.subjects[subject]!).name);
    } while (this.random.below(2) === 0);
    return names.join('; ').replaceAll('&', '&amp;');
  }

  private passage(source: Buffer, bytes: number): Buffer {
    const { random } = this;
    const words = this.pools.cfr.silent;
    const wordAfter = (text: Buffer, at: number): number => text.indexOf(0x20, at) + 1;
    const pieces: Buffer[] = [Buffer.from('<P>')];
    let at = wordAfter(source, random.below(source.length - 2 * PASSAGE_BYTES));
    for (const end = at + bytes; at < end;) {
      const stray = wordAfter(words, random.below(words.length - PASSAGE_BYTES));
      pieces.push(
        source.subarray(at, (at = wordAfter(source, at + random.below(2 * RUN_BYTES)))),
        words.subarray(stray, wordAfter(words, stray)),
      );
    }
    return Buffer.concat([...pieces, Buffer.from('</P>\n')]);
  }

  private oneOf<Item>(items: readonly Item[]): Item {
    return items[this.random.below(items.length)]!;
  }
}

async function ruleWriter(): Promise<RuleWriter> {
  const naics = parseNaicsList(readFileSync(NAICS_2007, 'utf8'));
  const matcher = new NameMatcher(naics, { blacklist: EVERYDAY_NAMES, labelByCodes: false });
  const [parts, rules]: [string[], string[]] = [[], []];
  for (const set of ['cfr', 'cfr-more']) for await (const { text } of realParts(2019, set)) parts.push(text);
  const lengths = { naming: [] as number[], silent: [] as number[] };
  for await (const text of realRules()) {
    rules.push(text);
    lengths[matcher.namesIn(text).length > 0 ? 'naming' : 'silent'].push(text.length);
  }
  const pools = { cfr: poolOf(parts, matcher), preambles: poolOf(rules, matcher) };
  return new RuleWriter(pools, lengths, naics.industries);
}

/** Generates daily issues with this many rules in total. A smaller corpus is a prefix of a larger one. */
export function standInRules(rules: number): Promise<string> {
  return prepared(`rules-${rules}`, async (folder) => {
    const writer = await ruleWriter();
    for (let first = 0, issue = 1; first < rules; first += RULES_IN_AN_ISSUE, issue++) {
      const numbers = Array.from(
        { length: Math.min(RULES_IN_AN_ISSUE, rules - first) },
        (_none, at) => `00-${first + at + 1}`,
      );
      const body = numbers.flatMap((number) => writer.rule(number));
      writeFileSync(
        join(folder, `issue-${String(issue).padStart(4, '0')}.xml`),
        Buffer.concat([Buffer.from('<FEDREG><RULES>\n'), ...body, Buffer.from('</RULES></FEDREG>\n')]),
      );
    }
  });
}
