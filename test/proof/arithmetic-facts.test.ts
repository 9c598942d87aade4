import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as ir from '../../src/ir';
import { arithmeticFacts } from '../../src/proof/arithmetic-facts';
import { termsOver } from '../support/random-terms';

test('every fact about products, divisions and bits is true', () => {
  const variables = ['x', 'y', 'z'].map((name) => ir.newVariable(name));
  const [x] = ir.scalars(variables);
  const triangle = ir.div(ir.add(ir.multiply(x, x, x), ir.multiply(x, x)), ir.int(2));
  const small = fc.bigInt(-5n, 5n);
  let count = 0;
  fc.assert(
    fc.property(termsOver(variables, small, 2).condition, fc.tuple(small, small, small), ({ term }, values) => {
      const facts = arithmeticFacts([term, ir.nonNegative(triangle)]);
      count += facts.length;
      return facts.every((fact) => ir.substitute(fact, variables, values.map(ir.int)) === ir.TRUE);
    }),
    { seed: 2, numRuns: 300 },
  );
  expect(count).toBeGreaterThan(3000);
});
