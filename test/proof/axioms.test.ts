/** Axioms and normal forms, held against every value of small ranges. */
import { expect, test } from '@jest/globals';
import * as ir from '../../src/ir';
import { Meter } from '../../src/ir/interpreter/meter';
import { arithmeticFacts } from '../../src/proof/arithmetic-facts';
import { tabulated } from '../../src/proof/tabulate';
import { byInduction, inductionFact } from '../../src/proof/integer-induction';

const { add, atMost, between, bitwise, div, equal, int, mod, multiply, newVariable, read, scale, ZERO } = ir;
const OPERATIONS = ['bitAnd', 'bitOr', 'bitXor'];

const valuesIn = ({ low, high }) => Array.from({ length: Number(high - low) + 1 }, (_, at) => Number(low) + at);
const ranged = (low, high) => newVariable('x', 0, { low: BigInt(low), high: BigInt(high) });

function valueOf(term, variables, contents) {
  const meter = new Meter(1e9);
  const held = contents.map((each) => (typeof each === 'function' ? new ir.Region(meter, each) : each));
  return ir.evaluate(term, { meter, witnesses: new Map(), contentOf: (variable) => held[variables.indexOf(variable)] });
}

function assignmentsOf([first, ...rest]) {
  if (!first) return [[]];
  return assignmentsOf(rest).flatMap((others) => valuesIn(first.range).map((value) => [value, ...others]));
}

const falsifying = (formulas, variables) =>
  assignmentsOf(variables).filter((values) => !formulas.every((formula) => valueOf(formula, variables, values)));

test.each(OPERATIONS)('the facts about %s hold for operands of like and unlike ranges', (kind) => {
  const ranges = [{ low: 0n, high: 5n }, ...[1, 4].flatMap((bits) => [ir.unsignedRange(bits), ir.signedRange(bits)])];
  for (const variables of ranges.flatMap((a) => ranges.map((b) => [newVariable('a', 0, a), newVariable('b', 0, b)]))) {
    const term = bitwise(kind, ...ir.scalars(variables));
    const facts = arithmeticFacts([term, ir.wrap(term, ir.unsignedRange(2)), ir.wrap(term, ir.signedRange(2))]);
    expect(facts.length).toBeGreaterThan(3);
    expect(falsifying(facts, variables)).toEqual([]);
  }
});

test('the facts about a dividend that is compared with multiples of its divisor hold', () => {
  const variables = [ranged(-4, 11), ranged(-1, 10), ranged(-1, 1)];
  const [a, d, t] = ir.scalars(variables);
  const alone = arithmeticFacts([div(a, d)]);
  const facts = arithmeticFacts([div(a, d), atMost(multiply(d, t), a), equal(a, multiply(d, add(t, int(2))))]);
  expect(facts).toContain(ir.implies(ir.less(ZERO, d), equal(atMost(multiply(d, t), a), atMost(t, div(a, d)))));
  expect(falsifying([...alone, ...facts], variables)).toEqual([]);
});

test.each(OPERATIONS)('%s works field by field on words that are put together, and only on those', (kind) => {
  for (const highest of [3, 4]) {
    const variables = [ranged(-2, 2), ranged(0, highest), ranged(-2, 2), ranged(0, 3)];
    const [p, r, q, s] = ir.scalars(variables);
    const words = [add(scale(p, 4n), r), add(scale(q, 8n), s)];
    const term = bitwise(kind, ...words);
    expect(term.kind).toBe(highest === 3 ? 'sum' : kind);
    for (const values of assignmentsOf(variables)) {
      const [a, b] = words.map((word) => BigInt(valueOf(word, variables, values)));
      if (BigInt(valueOf(term, variables, values)) !== ir.applyBits(kind, a, b)) throw new Error(`wrong at ${values}`);
    }
  }
});

test('blocks and their remainder add up to the whole, but only with the right weights', () => {
  const [x, y] = ir.scalars([newVariable('x'), newVariable('y')]);
  const [blocks, rest] = [div(x, int(4)), mod(x, int(4))];
  expect(add(multiply(y, scale(blocks, 12n)), multiply(y, scale(rest, 3n)))).toBe(scale(multiply(x, y), 3n));
  expect(add(scale(blocks, 3n), rest).args).toHaveLength(2);
  expect(add(multiply(y, scale(blocks, 4n)), rest).args).toHaveLength(2);
  expect(add(scale(div(y, int(4)), 4n), rest).args).toHaveLength(2);
});

test('a table equals the bit operations that it replaces, also where the value comes in two fields', () => {
  const variables = [ranged(0, 7), ranged(0, 15)];
  const [high, low] = ir.scalars(variables);
  const isBelow = (value, end) => div(ir.wrap(add(value, int(-end)), ir.unsignedRange(16)), int(256));
  const character = (value) =>
    bitwise(
      'bitOr',
      bitwise('bitAnd', isBelow(value, 10), add(value, int(90))),
      bitwise('bitAnd', isBelow(value, 5), int(64)),
    );
  const fields = add(scale(mod(high, int(2)), 8n), div(low, int(2)));
  const unrelated = bitwise('bitXor', character(low), high);
  for (const term of [character(low), character(fields), unrelated]) {
    expect(ir.subterms([tabulated(term)]).some(ir.isBitOperation)).toBe(term === unrelated);
    expect(falsifying([equal(tabulated(term), term)], variables)).toEqual([]);
  }
});

/** Every property of the places 0 to 4, as a table. */
const TABLES = valuesIn({ low: 0n, high: 31n }).map((bits) => (at) => (bits >> at[0]) & 1);

test('for any claim, some place satisfies the fact that induction gives', () => {
  const [table, position, ends] = [newVariable('table', 1), newVariable('k'), [ranged(0, 4), ranged(0, 4)]];
  const [from, to] = ir.scalars(ends);
  const trigger = read(table, [read(position)]);
  const { body } = inductionFact({ claim: ir.asBoolean(trigger), position, from, to, parameters: [], trigger });
  const where = [...ir.freeVariables(body)].find(({ name }) => name === 'w');
  const holds = (cells, values, place) => valueOf(body, [table, ...ends, where], [cells, ...values, place]) === 1;
  const cases = TABLES.flatMap((cells) =>
    assignmentsOf(ends).map((values) => [0, 1, 2, 3].map((place) => holds(cells, values, place))),
  );
  expect(cases.every((places) => places.includes(true))).toBe(true);
  expect(cases.some((places) => places.includes(false))).toBe(true);
});

test.each([1n, -1n])('a goal for induction in steps of %s is true just where the goal is', (step) => {
  const [table, k] = [newVariable('table', 1), newVariable('k')];
  const isSet = ir.asBoolean(read(table, [read(k)]));
  const everywhere = ir.forall([k], ir.implies(between(ZERO, read(k), int(5)), isSet));
  const expanded = ir.rewriter((term) => {
    const places = [-(1n << 90n), ...valuesIn({ low: -1n, high: 5n }), 1n << 90n];
    return term.kind === 'forall'
      ? ir.all(places.map((at) => ir.substitute(term.args[0], term.bound, [int(at)])))
      : undefined;
  });
  // Each step keeps this true, but there is nowhere to start from.
  const baseless = ir.forall([k], ir.less(scale(read(k), -step), int(-9)));
  for (const goal of [everywhere, ir.not(everywhere), baseless]) {
    const [plain, inductive] = [goal, byInduction(goal, step)].map((each) =>
      TABLES.map((cells) => valueOf(expanded(each), [table], [cells])),
    );
    expect(inductive).toEqual(plain);
  }
});
