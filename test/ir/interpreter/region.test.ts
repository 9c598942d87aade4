import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Meter } from '../../../src/ir/interpreter/meter';
import { Region } from '../../../src/ir/interpreter/region';

test('a region agrees with a map through sweeps, which compress its pages, and snapshots', () => {
  const sweeps = fc.array(
    fc.record({
      from: fc.integer({ min: -600, max: 1200 }),
      length: fc.nat(1100),
      value: fc.nat(2),
      keep: fc.boolean(),
    }),
    { maxLength: 8 },
  );
  fc.assert(
    fc.property(sweeps, (steps) => {
      const [region, model] = [new Region(new Meter(Infinity), ([index]) => index), new Map()];
      const versions = [[region, model]];
      for (const { from, length, value, keep } of steps) {
        if (keep) versions.push([region.snapshot(), new Map(model)]);
        for (let index = from; index < from + length; index++) {
          region.set(index, value);
          model.set(index, value);
        }
      }
      const indices = Array.from({ length: 3000 }, (_, at) => at - 650);
      for (const [cells, expected] of versions)
        expect(indices.filter((index) => cells.get(index) !== (expected.get(index) ?? index))).toEqual([]);
    }),
    { seed: 6, numRuns: 60 },
  );
});
