import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as ir from '../../../src/ir';
import { withBlocksJoined } from '../../../src/verify/function/readable';

test('joining the places of a block keeps the value of every cell', () => {
  const [index, source] = [ir.newVariable('j'), ir.newVariable('s', 1)];
  const j = ir.read(index);
  const small = fc.integer({ min: -2, max: 2 });
  // Each place of the block reads `s[stride * block + shift]`, or is left alone.
  const places = fc.array(fc.option(fc.record({ stride: fc.nat(4), shift: small })), { minLength: 2, maxLength: 4 });
  let shortened = 0;
  const keepsValues = fc.property(places, small, (writes, origin) => {
    const size = ir.int(writes.length);
    const block = ir.div(ir.subtract(j, ir.int(origin)), size);
    const value = writes.reduce((rest, write, place) => {
      if (!write) return rest;
      const isHere = ir.equal(j, ir.add(ir.multiply(size, block), ir.int(origin + place)));
      return ir.ite(
        isHere,
        ir.read(source, [ir.add(ir.scale(block, BigInt(write.stride)), ir.int(write.shift))]),
        rest,
      );
    }, ir.ZERO);
    const joined = withBlocksJoined(value, index);
    if (joined !== value) shortened++;
    for (let cell = -6; cell < 10; cell++) {
      const at = ir.substitution([index], [ir.int(cell)]);
      expect(ir.printTerm(at(joined))).toBe(ir.printTerm(at(value)));
    }
  });
  fc.assert(keepsValues, { seed: 1, numRuns: 100 });
  expect(shortened).toBeGreaterThan(50);
});
