import { seeded } from '@regdata/testing';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { csvLines } from './index.js';

it('writes what csv-stringify does when it guards against formulas', () => {
  const unit = fc.constantFrom(...'a1é ,"\'\n\r\t=+-@;\uff1d\uff0b\uff0d\uff20');
  const cell = fc.oneof(fc.string({ unit, maxLength: 4 }), fc.double(), fc.constantFrom(null, undefined));
  fc.assert(
    fc.property(fc.array(fc.array(cell)), (rows) => {
      expect(csvLines(rows)).toBe(stringify(rows, { escape_formulas: true, quoted_match: /\r/ }));
    }),
    seeded(500),
  );
});
