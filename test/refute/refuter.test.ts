import * as ir from '../../src/ir';
import { createRefuter } from '../../src/refute';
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
} from '../support/hand-built';
import { program, scalar, set, store, sum, term, when } from '../support/hand-built';
import { testWith, tools } from '../support/tools';

const [a, b] = [array('a'), array('b')];
const [i, j, n, x] = ['i', 'j', 'n', 'x'].map((name) => scalar(name));
const refuterOf = (body, views = []) => createRefuter(program(body, views), ALL_CHECKS);
const allHold = (holds, end = n) => count(j, end, [check(holds, [j])]);
const named = (values) => Object.fromEntries(values.map(({ name, value }) => [name, value]));

function explained(body, search = 'quickSearch', views = []) {
  const refuter = refuterOf(body, views);
  const failure = refuter[search]();
  expect(failure).toBeDefined();
  return refuter.explain(failure);
}

describe('quick search', () => {
  test('shows the smallest size, the cells and who wrote them', () => {
    const value = ir.ite(eq(i, 2), at(b, i), ir.ZERO);
    const body = [havoc(n), havoc(a), havoc(b), count(i, n, [store(a, [i], value, 44)]), allHold(eq(at(a, j), 0))];
    const { counterexample, choices } = explained(body);
    expect(named(counterexample.inputs)).toEqual({ n: '3' });
    expect(named(counterexample.at)).toEqual({ j: '2' });
    expect(counterexample.arrays[0].cells).toEqual([
      { index: '0', before: '0', after: '0', writtenBy: 'i=0, line 44', failing: false },
      { index: '1', before: '0', after: '0', writtenBy: 'i=1, line 44', failing: false },
      { index: '2', before: '0', after: '1', writtenBy: 'i=2, line 44', failing: true },
    ]);
    expect(choices).toEqual([
      { site: body[0].site, at: [], value: 3n },
      { site: body[2].site, at: [2n], value: 1n },
    ]);
  });

  test('names the witness of a quantifier', () => {
    const body = [
      havoc(n),
      fill(a, (k) => ir.ite(lt(k, 3), ir.ZERO, ir.ONE)),
      check(every(0, n, (k) => eq(at(a, k), 0))),
    ];
    expect(named(explained(body).counterexample.at)).toEqual({ k: '3' });
  });

  test.each([
    ['an inexact step', [inexact()]],
    ['undefined behaviour', [check(ir.FALSE, [], 'undefined')]],
    ['assumptions that contradict each other', [assume(lt(n, x)), assume(lt(x, n))]],
  ])('nothing counts after %s', (_, barrier) => {
    const refuter = refuterOf([havoc(n), havoc(x), ...barrier, check(ir.FALSE)]);
    expect(refuter.quickSearch() ?? refuter.deepSearch()).toBeUndefined();
    expect(refuter.reachedAssertion).toBe(false);
  });

  test('finds nothing in a safe program, and notes that it met the assertion', () => {
    const refuter = refuterOf([havoc(n), havoc(a), count(i, n, [store(a, [i], i)]), allHold(eq(at(a, j), j))]);
    expect(refuter.quickSearch()).toBeUndefined();
    expect(refuter.reachedAssertion).toBe(true);
  });
});

describe('gets past', () => {
  const flag = scalar('flag');
  test.each([
    ['an exact size', [assume(eq(n, 77))]],
    ['an alignment', [assume(lt(0, n)), assume(eq(ir.mod(term(n), ir.int(64)), 0))]],
    ['a relation', [assume(eq(x, sum(n, n, 1234)))]],
    ['a guard that aborts', [set(flag, ir.asInteger(eq(sum(x, n), 4321))), when(eq(flag, 0), [assume(ir.FALSE)])]],
    ['bounds on every cell', [assume(every(0, 200, (k) => ir.between(ir.int(700), at(a, k), ir.int(710))))]],
    ['an order', [assume(every(0, 200, (k) => lt(at(a, k), at(a, sum(k, 1)))))]],
    ['bounds on each of many calls', [count(i, 500, [havoc(x, 'call'), assume(lt(5000, x)), assume(lt(x, 5003))])]],
  ])('%s', (_, assumptions) => {
    expect(refuterOf([havoc(n), havoc(x), havoc(a), ...assumptions, check(ir.FALSE)]).deepSearch()).toBeDefined();
  });
});

describe('deep search', () => {
  test('finds the one size that fails', () => {
    const end = scalar('end');
    const body = [
      havoc(n),
      havoc(a),
      set(end, ir.ite(eq(n, 4097), sum(n, -1), term(n))),
      count(i, end, [store(a, [i], 0)]),
    ];
    const { counterexample } = explained([...body, allHold(eq(at(a, j), 0))], 'deepSearch');
    expect(named(counterexample.inputs)).toEqual({ n: '4097' });
    expect(counterexample.arrays[0].cells.at(-1)).toEqual({ index: '4096', before: '1', after: '1', failing: true });
  });

  const failingPast = (block) => {
    const value = ir.asInteger(lt(block, ir.div(term(i), ir.int(65536))));
    return [havoc(n), havoc(a, 'allocation'), count(i, n, [store(a, [i], value)]), allHold(eq(at(a, j), 0))];
  };

  test('finds a threshold behind a division, and shows only the cells around it', () => {
    const { counterexample } = explained(failingPast(4), 'deepSearch');
    expect(named(counterexample.inputs)).toEqual({ n: '327681' });
    expect(counterexample.arrays[0].cells.map(({ index }) => index)).toEqual(['327677', '327678', '327679', '327680']);
  });

  test('replays a failure at index 16 million, but not when told to expect a short run', () => {
    const body = failingPast(250);
    const choices = [{ site: body[0].site, at: [], value: 16_449_537n }];
    expect(refuterOf(body).replay(choices, 10) === undefined).toBe(true);
    expect(refuterOf(body).replay(choices, 33_000_000)?.check.text).toBe('it');
  });

  test('stops when the deadline has passed', () => {
    expect(createRefuter(program(failingPast(4)), ALL_CHECKS, () => 0).deepSearch() === undefined).toBe(true);
  });

  test('leaves one odd value among 100,000, the same every time', () => {
    const body = [
      fill(a, () => 0),
      count(i, 100_000, [havoc(x, 'call'), store(a, [i], x)]),
      allHold(le(0, at(a, j)), 100_000),
    ];
    const result = explained(body, 'deepSearch');
    expect(result.choices.map(({ value }) => value)).toEqual([-1n]);
    expect(explained(body, 'deepSearch')).toEqual(result);
  });
});

describe('overlap', () => {
  const memory = array('memory');
  const [out, source] = [scalar('out'), scalar('in')];
  const views = [out, source].map((offset) => ({ name: offset.name, region: memory, offset }));
  const cell = (offset, index) => at(memory, sum(offset, index));
  const copying = (bias) => [
    ...[havoc(n), havoc(memory), havoc(out, 'address'), havoc(source, 'address')],
    count(i, n, [store(memory, [sum(out, i)], sum(cell(source, i), bias))]),
    allHold(eq(cell(out, j), ir.wrap(sum(cell(source, j), 3), memory.range))),
  ];

  test('is named when it alone breaks the assertion', () => {
    expect(explained(copying(3), 'quickSearch', views).counterexample.overlap).toMatch(/in == out\b.*restrict/);
  });

  test('is not blamed for a fault that needs none, and indices count from each pointer', () => {
    const refuter = refuterOf(copying(4), views);
    const [size] = [...refuter.explain(refuter.quickSearch()).choices];
    const { counterexample } = refuter.explain(refuter.replay([{ ...size, value: 5n }]));
    expect(counterexample.overlap).toBeUndefined();
    expect(counterexample.arrays.map(({ name, cells }) => [name, cells.map(({ index }) => index)]).sort()).toEqual([
      ['in', ['0']],
      ['out', ['0']],
    ]);
  });
});

describe('a needle', () => {
  const needle = ir.and(
    eq(ir.wrap(ir.scale(at(a, j), 40503n), a.range), 7654321),
    eq(ir.bitwise('bitXor', term(x), at(a, 0)), 99),
  );
  const body = [
    havoc(n),
    havoc(x),
    havoc(a),
    assume(every(0, n, (k) => lt(7, at(a, k)))),
    allHold(ir.not(ir.and(lt(0, j), needle))),
  ];

  test('is found from a partial model', () => {
    const body = [
      havoc(n),
      havoc(a),
      assume(every(0, n, (k) => lt(7, at(a, k)))),
      allHold(ir.not(eq(ir.scale(at(a, j), 3n), sum(j, 300_000)))),
    ];
    const pins = [
      { site: body[0].site, at: [], value: 1000n },
      { site: body[1].site, at: [900n], value: 100_300n },
    ];
    expect(refuterOf(body).replay(pins)).toBeDefined();
    expect(refuterOf(body).replay(pins.slice(0, 1))).toBeUndefined();
  });

  testWith('cbmc')('is found by CBMC', async () => {
    const refuter = refuterOf(body);
    expect(refuter.quickSearch()).toBeUndefined();
    const { counterexample } = refuter.explain(await refuter.searchWithCbmc(tools.cbmc, 60));
    expect(
      counterexample.arrays[0].cells.some(({ after }) => BigInt.asIntN(32, BigInt(after) * 40503n) === 7654321n),
    ).toBe(true);
  });

  testWith('cbmc')('that is not there is not found', async () => {
    const safe = [havoc(n), havoc(a), fill(b, (k) => at(a, k)), check(every(0, n, (k) => eq(at(a, k), at(b, k))))];
    expect(await refuterOf(safe).searchWithCbmc(tools.cbmc, 60)).toBeUndefined();
  });
});
