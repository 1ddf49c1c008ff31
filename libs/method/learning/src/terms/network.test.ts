import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { NetworkRunner } from './network.js';

it('gives what the plain formula gives, however many inputs are shared', () => {
  const [inputs, units] = [5, 8];
  const numbers = (length) =>
    fc.array(fc.integer({ min: -9, max: 9 }), { minLength: length, maxLength: length });
  fc.assert(
    fc.property(numbers(units * (inputs + 2)), numbers(inputs), fc.nat(inputs), (weights, row, shared) => {
      let plain = 1;
      for (let unit = 0; unit < units; unit++) {
        const own = weights.slice(unit * (inputs + 2));
        plain +=
          own[inputs + 1] *
          Math.max(
            0,
            row.reduce((sum, input, at) => sum + input * own[at], own[inputs]),
          );
      }
      const runner = new NetworkRunner({ inputs, units: Float32Array.from(weights), bias: 1 });
      const first = Float32Array.from(row, (input, at) => (at < shared ? input : 99));
      expect(runner.begin(first, shared).logOddsOf(Float32Array.from(row))).toBe(plain);
    }),
    seeded(200),
  );
});
