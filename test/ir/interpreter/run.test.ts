import fc from 'fast-check';
import * as ir from '../../../src/ir';
import {
  ALL_CHECKS,
  array,
  assume,
  at,
  check,
  count,
  eq,
  every,
  fill,
  havoc,
  inexact,
  le,
  lt,
} from '../../support/hand-built';
import { program, scalar, set, store, sum, term } from '../../support/hand-built';
import { termsOver, typedVariables, valuesOf } from '../../support/random-terms';

function run(body, choose = (_havoc, _at) => 0, steps = 1_000_000, chosen = ALL_CHECKS) {
  return ir.createInterpreter(program(body), chosen)((site) => (where) => choose(site, where), steps);
}

const ending = (...args) => run(...args).ending.kind;

describe('terms', () => {
  test('compiled and walked, they agree with BigInt arithmetic', () => {
    const variables = [...typedVariables, ir.newVariable('unbounded')];
    const result = ir.newVariable('result');
    const property = fc.property(termsOver(variables).integer, valuesOf(variables), (sample, values) => {
      const choose = ({ target }) => values[variables.indexOf(target)];
      const { state } = run([...variables.map((each) => havoc(each)), set(result, sample.term)], choose);
      const expected = ir.toValue(sample.value(values));
      return state.contentOf(result) === expected && ir.evaluate(sample.term, state) === expected;
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });

  test('a term that shares its parts does not blow up', () => {
    const x = scalar('x');
    let value = term(x);
    for (let round = 0; round < 60; round++) value = ir.ite(lt(value, round), ir.wrap(sum(value, 2), x.range), value);
    expect(run([havoc(x), set(x, value)]).state.contentOf(x)).toBe(60);
  });

  test('names are no part of the generated source', () => {
    const odd = scalar('"; throw 1; /*');
    expect(run([set(odd, 4)]).state.contentOf(odd)).toBe(4);
  });
});

describe('regions', () => {
  test('behave as total maps, and a fill keeps the state before it', () => {
    const index = fc.constantFrom(0n, 1n, -1n, 255n, 256n, -257n, 1n << 40n, 1n << 53n, (1n << 53n) + 1n, -(1n << 70n));
    const step = fc.tuple(fc.boolean(), fc.nat(1), index, index);
    const property = fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
      const regions = [array('a', 2), array('b', 2)];
      const models = [() => 7, () => 7];
      const body = steps.map(([isFill, which, i, j], turn) => {
        const [own, other] = [models[which], models[1 - which]];
        models[which] = isFill
          ? (x, y) => (x === i ? other(y, x) : own(x, y))
          : (x, y) => (x === i && y === j ? 100 + turn : own(x, y));
        if (!isFill) return store(regions[which], [i, j], 100 + turn);
        return fill(regions[which], (x, y) => ir.ite(eq(x, i), at(regions[1 - which], y, x), at(regions[which], x, y)));
      });
      const checks = steps.flatMap(([, , i, j]) =>
        regions.flatMap((region, k) => [
          check(eq(at(region, i, j), models[k](i, j))),
          check(eq(at(region, j, i), models[k](j, i))),
        ]),
      );
      return ending([...regions.map((each) => havoc(each)), ...body, ...checks], () => 7) === 'finished';
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  test('a choice is named by the loop counters and the cell, and kept within its range', () => {
    const [a, i] = [array('a', 1, ir.unsignedRange(8)), scalar('i')];
    const asked = [];
    const body = [count(i, 2, [havoc(a), check(eq(at(a, -5), 255))])];
    expect(ending(body, (_, where) => asked.push(where) && 999)).toBe('finished');
    expect(asked).toEqual([
      [0, -5],
      [1, -5],
    ]);
  });

  test('a tall pile of fills exhausts the run, not the call stack', () => {
    const [a, i] = [array('a'), scalar('i')];
    const body = [
      havoc(a),
      count(i, 20_000, [fill(a, (k) => ir.ite(eq(k, i), ir.ONE, at(a, k)))]),
      check(eq(at(a, 0), 1)),
    ];
    expect(ending(body)).toBe('exhausted');
  });
});

describe('endings', () => {
  const never = check(ir.FALSE);
  test.each([
    ['failed', [never]],
    ['excluded', [assume(ir.FALSE), never]],
    ['excluded', [check(ir.FALSE, [], 'undefined'), never]],
    ['inconclusive', [inexact(), never]],
    ['exhausted', [count(scalar('i'), 2 ** 30, []), never]],
  ])('%s', (kind, body) => {
    expect(run(body)).toMatchObject({ ending: { kind }, reachedAssertion: kind === 'failed' });
  });
});

describe('quantifiers', () => {
  test('agree with trying every value', () => {
    const [i, j, n] = [ir.newVariable('i'), ir.newVariable('j'), scalar('n')];
    const { condition } = termsOver([i, j, n], fc.bigInt(-9n, 9n), 2);
    const span = Array.from({ length: 11 }, (_, k) => BigInt(k - 5));
    const property = fc.property(condition, fc.integer({ min: -6, max: 6 }), fc.boolean(), (body, size, isNested) => {
      const [inI, inJ] = [i, j].map((each) => ir.inRange(term(each), { low: -5n, high: 5n }));
      const inner = isNested ? ir.exists([j], ir.and(inJ, body.term)) : ir.forall([j], ir.implies(inJ, body.term));
      const expected = span.every((x) => span[isNested ? 'some' : 'every']((y) => body.value([x, y, BigInt(size)])));
      return (
        ending([havoc(n), check(ir.forall([i], ir.implies(inI, inner)))], () => size) ===
        (expected ? 'finished' : 'failed')
      );
    });
    fc.assert(property, { seed: 3, numRuns: 800 });
  });

  test('bounds pass from one variable to another', () => {
    const [a, i, j] = [array('a'), ir.newVariable('i'), ir.newVariable('j')];
    const sorted = ir.forall([i, j], ir.implies(ir.and(le(0, i), lt(i, j), lt(j, 20)), le(at(a, i), at(a, j))));
    expect(ending([havoc(a), check(sorted)], (_, [k]) => k % 20)).toBe('finished');
    expect(ending([havoc(a), check(sorted)], (_, [k]) => k % 19)).toBe('failed');
  });

  test('a premise that wraps also holds at the top of the type', () => {
    const [a, k, type] = [array('a'), ir.newVariable('k'), ir.unsignedRange(64)];
    const premise = ir.and(ir.inRange(term(k), type), lt(ir.wrap(sum(k, 1), type), 5));
    const body = [havoc(a), check(ir.forall([k], ir.implies(premise, eq(at(a, k), 0))))];
    expect(ending(body)).toBe('finished');
    expect(ending(body, (_, [index]) => Number(index === type.high))).toBe('failed');
  });

  test('one without bounds is inconclusive, unless its premise is false', () => {
    const [a, k, n] = [array('a'), ir.newVariable('k'), scalar('n')];
    const body = [havoc(a), havoc(n), check(ir.forall([k], ir.implies(ir.and(lt(0, n), le(0, k)), eq(at(a, k), 5))))];
    expect(ending(body, () => 1)).toBe('inconclusive');
    expect(ending(body, () => 0)).toBe('finished');
  });

  test('a long one is paid for in steps', () => {
    const a = array('a');
    expect(ending([havoc(a), check(every(0, 2 ** 31, (k) => eq(at(a, k), 0)))])).toBe('exhausted');
  });
});
