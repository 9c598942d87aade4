/** Wrong guesses, each of which fails just one kind of obligation: without that kind, its test fails. */
import { describe, expect, test } from '@jest/globals';
import * as ir from '../../src/ir';
import { currentValue, definition } from '../../src/proof';
import { checkerOf } from '../support/prover';

const { add, and, atMost, between, equal, implies, int, ite, less, read, ZERO, ONE } = ir;
const EFFORT = { rounds: 3, exact: true };

const carriedBy = (loop, name) => loop.carriedVariables.find(({ variable }) => variable.name === name);

/** The first loop's parts, with the counter `i` of every loop defined. */
async function setUp(body, check = 'for (int i = 0; i < n; i++) assert(a[i] == 7);') {
  const checker = await checkerOf(`void f(int *a, int n) { assert(n > 0); int s = 0; ${body} ${check} }`);
  for (const loop of checker.trace.loops) {
    const counter = carriedBy(loop, 'i') ?? carriedBy(loop, 'k');
    await checker.houdini([definition(counter, read(loop.counter))], EFFORT);
  }
  const [loop] = checker.trace.loops;
  const a = carriedBy(loop, 'a');
  const n = read([...checker.trace.inputs.keys()].find(({ name }) => name === 'n'));
  const [l, j] = [read(loop.counter), a && read(a.cell[0])];
  const verdictOn = async (guess) => {
    const { admitted, rejected } = await checker.houdini([guess], EFFORT);
    return admitted.length > 0 ? 'admitted' : (rejected.get(guess) ?? 'malformed');
  };
  const isProved = async () => {
    await checker.discharge(checker.unproved(), EFFORT);
    return checker.unproved().every(({ statement }) => statement.check !== 'assertion');
  };
  const tile = (visited, inTile = equal(j, l)) => ({
    loop,
    indices: a.cell,
    holds: implies(visited, equal(currentValue(a), int(7))),
    inTile,
  });
  return { checker, loop, a, n, l, j, verdictOn, isProved, tile };
}

const FILL = 'for (int i = 0; i < n; i++) a[i] = 7;';

describe('tiles', () => {
  test('nothing is proved without a guess, and the right tile proves it', async () => {
    const { l, j, verdictOn, isProved, tile } = await setUp(FILL);
    expect(await isProved()).toBe(false);
    expect(await verdictOn(tile(between(ZERO, j, l)))).toBe('admitted');
    expect(await isProved()).toBe(true);
  });

  test('a tile that claims cells before the first iteration fails on entry', async () => {
    const { l, j, verdictOn, tile } = await setUp(FILL);
    expect(await verdictOn(tile(less(j, l)))).toBe('entry');
  });

  test('an owner that comes too early fails T2*', async () => {
    const { l, j, verdictOn, tile } = await setUp(FILL);
    const twice = ir.scale(l, 2n);
    expect(await verdictOn(tile(between(ZERO, j, twice), between(twice, j, add(twice, int(2)))))).toBe('T2*');
  });

  test('a tile that a later iteration overwrites fails T3*', async () => {
    const { l, j, verdictOn, tile } = await setUp('for (int i = 0; i < n; i++) { a[i] = 7; if (i > 5) a[i - 3] = 0; }');
    expect(await verdictOn(tile(between(ZERO, j, l)))).toBe('T3*');
  });

  test('true tiles that miss a cell of the range (T1) prove nothing', async () => {
    const { l, j, verdictOn, isProved, tile } = await setUp('for (int i = 0; i + 1 < n; i++) a[i] = 7;');
    expect(await verdictOn(tile(between(ZERO, j, l)))).toBe('admitted');
    expect(await isProved()).toBe(false);
  });

  test('an empty tile hides no cell from the step', async () => {
    const { l, j, verdictOn, tile } = await setUp('for (int i = 0; i < n; i++) a[i] = 6;');
    expect(await verdictOn(tile(between(ZERO, j, l), ir.FALSE))).toBe('T3*');
  });
});

describe('summaries and trip counts', () => {
  test('a wrong value, or a wrong frame, is rejected', async () => {
    const { a, l, j, verdictOn } = await setUp(FILL);
    expect(await verdictOn(definition(a, ite(between(ZERO, j, l), int(8), a.entry)))).toBe('step');
    expect(await verdictOn(definition(a, ite(between(ZERO, j, l), int(7), ZERO)))).toBe('entry');
    expect(await verdictOn(definition(a, ite(between(ZERO, j, l), int(7), a.entry)))).toBe('admitted');
  });

  test('a definition must be the claim that was checked, and must not mention itself', async () => {
    const { a, verdictOn } = await setUp(FILL);
    expect(await verdictOn({ ...definition(a, int(7)), holds: ir.TRUE })).toBe('malformed');
    expect(await verdictOn(definition(a, currentValue(a)))).toBe('malformed');
  });

  test('a wrong trip count is rejected, also when only an early exit makes it wrong', async () => {
    const plain = await setUp(FILL);
    expect(await plain.checker.proveTrips(plain.loop, add(plain.n, ONE), EFFORT)).toBe(false);
    expect(await plain.checker.proveTrips(plain.loop, plain.n, EFFORT)).toBe(true);
    const early = await setUp('for (int i = 0; i < n; i++) { if (a[i] < 0) break; a[i] = 7; }');
    expect(await early.checker.proveTrips(early.loop, early.n, EFFORT)).toBe(false);
  });

  test('a counter that wraps is not its iteration number', async () => {
    const checker = await checkerOf('void f(int *a) { for (uint8_t i = 0; a[i]; i++) assert(a[i]-- != 0); }');
    const [loop] = checker.trace.loops;
    expect((await checker.houdini([definition(carriedBy(loop, 'i'), read(loop.counter))], EFFORT)).admitted).toEqual(
      [],
    );
  });
});

describe('invariants', () => {
  const COUNT = 'for (int i = 0; i < n; i++) if (a[i]) s++;';

  test('one that rests on a false one falls with it', async () => {
    const { checker, loop, l } = await setUp('int t = 0; for (int i = 0; i < n; i++) { s += t; t += a[i]; }');
    const [s, t] = ['s', 't'].map((name) => currentValue(carriedBy(loop, name)));
    const claims = [equal(s, ZERO), equal(t, ZERO), atMost(l, loop.last)].map((holds) => ({
      loop,
      indices: [],
      holds,
    }));
    expect((await checker.houdini(claims, EFFORT)).admitted).toEqual([claims[2]]);
  });

  test('a claim about a later iteration cannot vouch for itself', async () => {
    const { loop, l, verdictOn } = await setUp(COUNT);
    const { symbol } = carriedBy(loop, 's');
    const ahead = and(
      equal(read(symbol, [l]), ZERO),
      implies(less(l, loop.last), equal(read(symbol, [add(l, ONE)]), ZERO)),
    );
    expect(await verdictOn({ loop, indices: [], holds: ahead })).not.toBe('admitted');
    expect(await verdictOn({ loop, indices: [], holds: equal(read(symbol, [loop.last]), ZERO) })).toBe('entry');
  });

  test('an index that is really a counter or an input is no shortcut', async () => {
    const { loop, l, n, verdictOn } = await setUp(COUNT);
    expect(await verdictOn({ loop, indices: [loop.counter], holds: atMost(ZERO, l) })).toBe('malformed');
    expect(await verdictOn({ loop, indices: [n.variable], holds: less(ZERO, n) })).toBe('malformed');
  });

  test('an inner and an outer claim cannot prove each other', async () => {
    const { checker } = await setUp('for (int i = 0; i < n; i++) for (int k = 0; k < n; k++) s += a[k];');
    const claims = checker.trace.loops
      .slice(0, 2)
      .map((loop) => ({ loop, indices: [], holds: equal(currentValue(carriedBy(loop, 's')), ZERO) }));
    expect((await checker.houdini(claims, EFFORT)).admitted).toEqual([]);
  });

  test('a later loop does not vouch for an earlier one', async () => {
    const { checker } = await setUp(`${COUNT} for (int i = 0; i < n; i++) s *= a[i];`);
    const claims = checker.trace.loops
      .slice(0, 2)
      .map((loop) => ({ loop, indices: [], holds: equal(currentValue(carriedBy(loop, 's')), ZERO) }));
    expect((await checker.houdini(claims, EFFORT)).admitted).toEqual([]);
  });
});
