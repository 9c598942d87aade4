import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as ir from '../../src/ir';
import { termsOver, typedVariables, valuesOf } from '../support/random-terms';

const RUNS = { seed: 1, numRuns: 1500 };
const terms = termsOver(typedVariables);
const valueAt = (term, values) => ir.substitute(term, typedVariables, values.map(ir.int)).value;

test('normalising keeps the value of an integer term, which lies in its range', () => {
  fc.assert(
    fc.property(terms.integer, valuesOf(typedVariables), ({ term, value }, values) => {
      expect(valueAt(term, values)).toBe(value(values));
      expect(!term.range || ir.isWithin(ir.int(value(values)).range, term.range)).toBe(true);
    }),
    RUNS,
  );
});

test('normalising keeps the truth of a condition', () => {
  fc.assert(
    fc.property(
      terms.condition,
      valuesOf(typedVariables),
      ({ term, value }, values) => valueAt(term, values) === value(values),
    ),
    RUNS,
  );
});

test("shifts and C's division agree with BigInt", () => {
  const [x, y] = [ir.read(typedVariables[2]), ir.read(typedVariables[0])];
  fc.assert(
    fc.property(valuesOf(typedVariables), fc.bigInt(0n, 31n), (values, amount) => {
      const shifted = values.with(0, amount);
      expect(valueAt(ir.shiftLeft(x, y, 32), shifted)).toBe(values[2] << amount);
      expect(valueAt(ir.shiftRight(x, y, 32), shifted)).toBe(values[2] >> amount);
      if (values[0] === 0n) return;
      expect(valueAt(ir.truncatingDiv(x, y), values)).toBe(values[2] / values[0]);
      expect(valueAt(ir.truncatingMod(x, y), values)).toBe(values[2] % values[0]);
    }),
    { ...RUNS, numRuns: 300 },
  );
});

test('substitution does not capture a variable', () => {
  const [k, x] = [ir.newVariable('k'), ir.newVariable('x')];
  const result = ir.substitute(ir.forall([k], ir.less(ir.read(k), ir.read(x))), [x], [ir.read(k)]);
  expect(result.kind).toBe('forall');
  expect([...ir.freeVariables(result)]).toEqual([k]);
});

test('a flattened index is solved for its row and column', () => {
  const [row, column, width, r, c] = ['row', 'column', 'width', 'r', 'c'].map((name) => ir.newVariable(name));
  const index = (major, minor) => ir.add(ir.multiply(ir.read(major), ir.read(width)), ir.read(minor));
  const binding = ir.solve([index(row, column)], [index(r, c)], [column, row]);
  expect([row, column].map((variable) => ir.printTerm(binding.get(variable)))).toEqual(['r', 'c']);
});
