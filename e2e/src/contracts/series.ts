import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NAICS_LEVELS } from '@regdata/domain';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { readCsv } from '../regdata.js';

type Row = Record<string, string>;
type Sums = Map<string, [restrictions: number, words: number]>;

/** Throws with the server's message, unless it answers with success. */
export async function get(url: string, headers: Record<string, string> = {}): Promise<Response> {
  const response = await fetch(url, { headers });
  if (!response.ok) throw new Error(`${url}: ${response.status} ${await response.text()}`);
  return response;
}

/** Follows the pages of an answer to their end. */
export async function allRows(server: string, path: string): Promise<Record<string, unknown>[]> {
  const rows = [];
  for (let next: string | null = path; next !== null;) {
    const page = (await (await get(server + next)).json()) as {
      next: string | null;
      rows: Record<string, unknown>[];
    };
    rows.push(...page.rows);
    ({ next } = page);
  }
  return rows;
}

/** Sums a dataset's CSV files as a user would, with none of the server's code, and asks the API for each series. */
export async function expectSeriesOfFiles(server: string, out: string, smoothed = true): Promise<void> {
  const parts = readCsv(out, 'metadata.csv');
  const distinct = (column: string): string[] => [...new Set(parts.map((row) => row[column]!))];
  const { agency = '', department = '' } = parts.at(-1)!;
  const scopes: Row[] = [
    {},
    { title: distinct('title').slice(-2).join() },
    { year: distinct('year').at(-1)!, agency: unescaped(agency) },
    { department },
  ];
  const everyYear = { year: distinct('year').join(), smoothed: String(smoothed) };
  for (const scope of scopes) {
    const within = parts.filter((part) =>
      Object.entries(scope).every(([column, wanted]) =>
        (column === 'title' ? wanted.split(',') : [wanted]).includes(unescaped(part[column]!)),
      ),
    );
    for (const by of ['total', 'agency', 'department']) {
      const weighted = within.map((part) => ({ part, code: '', millionths: 1e6 }));
      await expectSeries(server, by, { ...everyYear, ...scope }, summed(weighted, by));
    }
    for (const level of NAICS_LEVELS) {
      for (const filtered of ['true', 'false']) {
        const name = `naics_${level}digit_relevance`;
        const path = join(out, filtered === 'true' ? `${name}.csv` : `unfiltered/${name}_unfiltered.csv`);
        const weighted = existsSync(path) ? relevanceOf(within, path) : [];
        for (const by of weighted.length > 0 ? ['industry', 'industry-agency', 'industry-department'] : [])
          await expectSeries(
            server,
            by,
            { ...everyYear, ...scope, level: String(level), filtered },
            summed(weighted, by),
          );
      }
    }
  }
}

/** The files keep a spreadsheet from running a name as a formula. */
function unescaped(cell: string): string {
  return cell.replace(/^'(?=[=+\-@])/, '');
}

function relevanceOf(parts: readonly Row[], path: string): { part: Row; code: string; millionths: number }[] {
  const byKey = new Map(parts.map((part) => [[part['year'], part['title'], part['part']].join(), part]));
  const lines = readFileSync(path, 'utf8').split('\n').slice(1, -1);
  return lines.flatMap((line) => {
    const cells = line.split(',', 4);
    const part = byKey.get(cells.slice(0, 3).join());
    const millionths = Number(line.slice(line.lastIndexOf(',') + 1).replace('.', ''));
    return part ? { part, code: cells[3]!, millionths } : [];
  });
}

function keyOf(by: string, row: Record<string, unknown>, code: unknown): string {
  const owner = ['agency', 'department'].find((name) => by.endsWith(name));
  return [row['year'], code, owner && unescaped(String(row[owner]))].join('|');
}

function summed(weighted: readonly { part: Row; code: string; millionths: number }[], by: string): Sums {
  const sums: Sums = new Map();
  for (const { part, code, millionths } of weighted) {
    const key = keyOf(by, part, code);
    const [restrictions, words] = sums.get(key) ?? [0, 0];
    sums.set(key, [
      restrictions + millionths * Number(part['restrictions']),
      words + millionths * Number(part['words']),
    ]);
  }
  return sums;
}

async function expectSeries(server: string, by: string, query: Row, expected: Sums): Promise<void> {
  const path = `/v1/series/${by}?${new URLSearchParams(query).toString()}`;
  const asLines = (rows: readonly Record<string, unknown>[]): string[] =>
    rows
      .map((row) =>
        [keyOf(by, row, row['naics_code']), Number(row['restrictions']), Number(row['words'])].join(' '),
      )
      .sort();
  const lines = [...expected].map(([key, sums]) => [key, ...sums.map((sum) => sum / 1e6)].join(' ')).sort();
  expect(lines.length, path).toBeGreaterThan(0);
  expect(asLines(await allRows(server, `${path}&limit=4000`)), path).toEqual(lines);
  const csv = await (await get(`${server}${path}&format=csv`)).text();
  expect(asLines(parse(csv, { columns: true })), path).toEqual(lines);
}
