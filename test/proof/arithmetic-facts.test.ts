import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as ir from '../../src/ir';
import { arithmeticFacts } from '../../src/proof/arithmetic-facts';
import { bitIdentities } from '../../src/proof/bit-identities';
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

test('the bit identities hold when their symbol is the lowest bit at which the two sides differ', () => {
  const variables = ['x', 'y', 'z'].map((name) => ir.newVariable(name));
  const [x, y, z] = ir.scalars(variables);
  const sides = [ir.bitwise('bitXor', x, ir.bitwise('bitAnd', y, z)), ir.bitwise('bitOr', x, y)];
  const facts = bitIdentities([ir.equal(...sides)]);
  expect(facts.length).toBeGreaterThan(3);
  const small = fc.bigInt(-9n, 9n);
  fc.assert(
    fc.property(fc.tuple(small, small, small), (values) => {
      const valued = (term) => ir.substitute(term, variables, values.map(ir.int));
      const difference = valued(sides[0]).value ^ valued(sides[1]).value;
      const bit = difference === 0n ? 1n : difference & -difference;
      const interpret = ir.rewriter((term) =>
        term.kind === 'read' ? ir.int(term.args[0].value & bit ? 0 : -1) : undefined,
      );
      return facts.every((fact) => interpret(valued(fact)) === ir.TRUE);
    }),
    { seed: 5, numRuns: 300 },
  );
});
