import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { csvLines, industryCells, partCells, relevanceChunks } from './index.js';

function printed(parts, industries, millionths) {
  const rows = {
    parts: parts.map((part) => partCells(2019, { title: 41, part })),
    industries: industries.map(industryCells),
    millionths: Uint32Array.from(millionths),
  };
  return Array.from(relevanceChunks(rows), String).join('');
}

it('prints relevance exactly', () => {
  expect(printed(['1c'], [{ code: '11', name: 'Farms, "Ranches"' }], [7])).toBe(
    '2019,41,1c,11,"Farms, ""Ranches""",0.000007\n',
  );
});

it('prints what the CSV writer does, also where the rows of one part are longer than a chunk', () => {
  const name = fc.constantFrom('Crops', 'Cafés, bars', '=1', 'x'.repeat(100_000));
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom('1', '2', '10', '11', '21', '1é', '50-201', '50-301', '-1')),
      fc.array(name, { maxLength: 5 }),
      fc.array(fc.nat(1_000_000), { minLength: 50, maxLength: 50 }),
      (parts, names, millionths) => {
        const industries = names.map((each, at) => ({ code: String(at), name: each }));
        const rows = parts.flatMap((part, column) =>
          names.map((each, at) => [
            2019,
            41,
            part,
            at,
            each,
            (millionths[at * parts.length + column] / 1e6).toFixed(6),
          ]),
        );
        expect(printed(parts, industries, millionths)).toBe(csvLines(rows));
      },
    ),
    seeded(60),
  );
});
