/** What a verdict says, beyond which verdict it is. */
import { describe, expect, test } from '@jest/globals';
import * as ir from '../../src/ir';
import { bitLevelProver } from '../../src/verify/function/back-ends';
import { script } from '../support/cli';
import { outcomeOf } from '../support/prover';
import { testWith, tools } from '../support/tools';

const ALL_HOLD = ['T1', 'T2*', 'T3*'].map((name) => ({ name, holds: true }));

const STRIDED = `void f(int *a, int n) {
  for (int i = 1; i <= n; i++) { a[2 * i - 2] = 1; a[2 * i - 1] = 2; }
  for (int j = 0; j < 2 * n; j++) assert(a[j] > 0); }`;

describe('a proof', () => {
  test("shows its tile in the user's names, with the three conditions and what it assumes", async () => {
    const { tiles, assumptions } = await outcomeOf(STRIDED);
    expect(tiles).toMatchObject([{ array: 'a', formula: '2*i - 2 ≤ j < 2*i', conditions: ALL_HOLD }]);
    expect(tiles[0].picture[0].slice(0, 6)).toEqual([0, 0, 1, 1, 2, 2]);
    expect(assumptions).toContainEqual(expect.stringMatching(/^no signed overflow.* line 5/));
  });

  test('gives a cell that two iterations write to the later one', async () => {
    const { tiles } = await outcomeOf(`void f(int *a, int n) {
      for (int i = 0; i < n; i++) { a[i] = 1; a[i + 1] = 0; }
      for (int j = 0; j < n; j++) assert(a[j] == 1); }`);
    expect(tiles).toMatchObject([{ formula: 'j = i', conditions: ALL_HOLD }]);
  });

  test('draws a tile in two dimensions', async () => {
    const { tiles } = await outcomeOf(`void f(int a[][3], int n) {
      for (int c = 0; c < 3; c++) for (int r = 0; r < n; r++) a[r][c] = 0;
      for (int r = 0; r < n; r++) for (int c = 0; c < 3; c++) assert(a[r][c] == 0); }`);
    expect(tiles).toMatchObject([{ formula: 'column = c', picture: Array(4).fill([0, 1, 2]), conditions: ALL_HOLD }]);
  });

  test('names the mid-conditions and invariants that it used', async () => {
    const { facts } = await outcomeOf(`void f(int *a, int n) {
      for (int i = 0; i < n; i++) a[i] = 3 * i;
      int kept = 0;
      for (int i = 0; i < n; i++) if (a[i] % 2 == 0) a[kept++] = 5;
      for (int j = 0; j < kept; j++) assert(a[j] == 5); }`);
    expect(facts.map(({ formula }) => formula)).toEqual(
      expect.arrayContaining(['for all j with 0 <= j < i: a[j] == 3*j', 'for all j with 0 <= j < kept: a[j] == 5']),
    );
  });

  test('writes out a small constant loop that has no invariant to guess', async () => {
    const { verdict } = await outcomeOf(`void f(int *a, int n) {
      for (int i = 0; i < n; i++) { a[i] = 1; for (int k = 0; k < 5; k++) a[i] = 3 * a[i] + k; }
      for (int j = 0; j < n; j++) assert(a[j] == 301); }`);
    expect(verdict).toBe('proved');
  });

  test('uses a true loop invariant, and warns of a false one', async () => {
    const { verdict, facts, warnings } = await outcomeOf(`void f(int *a, int n) {
      int x = 3;
      //@ loop invariant x % 3 == 0; loop invariant x < 100;
      for (int i = 0; i < n; i++) { x = a[i] > 0 ? x + 6 : 2 * x; a[i] = x; assert(a[i] != 1000); } }`);
    expect([verdict, facts.some(({ source }) => source === 'your loop invariant')]).toEqual(['proved', true]);
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/x < 100.*not used/)]);
  });
});

describe('an unknown', () => {
  test('names the loop, the tile, the condition that failed and what to add', async () => {
    const { reason, explanation } = await outcomeOf(`void f(unsigned *a, int n) {
      a[0] = 7;
      for (int i = 1; i < n; i++) a[i] = 7 * (a[i - 1] % 1000) + 7 * (a[i - 1] == 8);
      for (int i = 1; i < n; i++) a[i] = a[i - 1] == 13 ? 1 : a[i];
      for (int j = 0; j < n; j++) assert(a[j] != 1); }`);
    expect(reason).toBe('no-proof');
    expect(explanation.message).toMatch(
      /`a\[j\] != 1`.*loop at line 7 writes `a` where `j = i`, but what an iteration leaves/,
    );
    expect(explanation.hint).toMatch(/invariant about `a`/);
  });

  test('is vacuous when the assumptions contradict each other', async () => {
    const { reason } = await outcomeOf(`void f(int *a, int n) {
      assert(n > 2); for (int j = 0; j < n; j++) assert(a[j] > j); assert(a[2] == 0);
      a[0] = 1;
      for (int j = 0; j < n; j++) assert(a[j] == 9); }`);
    expect(reason).toBe('vacuous');
  });

  test('names the approximation that alone stands in the way', async () => {
    const { reason, explanation } = await outcomeOf(`void f(int *a, float gain, int n) {
      for (int i = 0; i < n; i++) a[i] = i % 2 ? (int)(0 * gain) : 0;
      for (int j = 0; j < n; j++) assert(a[j] == 0); }`);
    expect([reason, explanation.message]).toEqual(['unsupported', expect.stringMatching(/float/)]);
  });

  test('is a timeout when there is no time', async () => {
    expect((await outcomeOf(STRIDED, { timeoutSeconds: 0 })).reason).toBe('timeout');
  });
});

test('a bug at index 16 million is replayed, and only the cells around it are shown', async () => {
  const { counterexample } = await outcomeOf(`void f(char *a, int n) {
    for (int i = 0; i < n; i++) a[i] = i >> 16 > 250;
    for (int j = 0; j < n; j++) assert(a[j] == 0); }`);
  expect(counterexample.at).toContainEqual({ name: 'j', value: '16449536' });
  expect(counterexample.arrays[0].cells.length).toBeLessThan(20);
});

test('a counterexample does not depend on what was verified before', async () => {
  const source = `void f(int *a, int n, int k) {
    for (int i = 0; i < n; i++) a[i] = 3 * i + k != 70001 || k < 40;
    for (int j = 0; j < n; j++) assert(a[j]); }`;
  const shown = async () => {
    const { inputs, at, arrays } = (await outcomeOf(source)).counterexample;
    return { inputs, at, arrays };
  };
  const first = await shown();
  await outcomeOf(STRIDED);
  expect(await shown()).toEqual(first);
});

describe('CBMC', () => {
  testWith('cbmc')('agrees with Z3 under --cross-check', async () => {
    expect((await outcomeOf(STRIDED, { crossCheck: true }, { cbmc: tools.cbmc })).verdict).toBe('proved');
  });

  test('makes a disagreement an error', async () => {
    const dissenter = script('echo "VERIFICATION FAILED"; exit 10');
    await expect(outcomeOf(STRIDED, { crossCheck: true }, { cbmc: dissenter })).rejects.toThrow(/disagree/);
  });

  testWith('cbmc')('settles a query that Z3 gives up on', async () => {
    const [x, y] = ['x', 'y'].map((name) => ir.read(ir.newVariable(name, 0, ir.unsignedRange(16))));
    const parts = ir.add(ir.bitwise('bitAnd', x, y), ir.bitwise('bitOr', x, y));
    const prove = bitLevelProver({ checkScript: async () => 'unknown' }, { cbmc: tools.cbmc }, () => 60);
    expect(await prove([ir.not(ir.equal(parts, ir.add(x, y)))])).toBe(true);
    expect(await prove([ir.not(ir.equal(parts, x))])).toBe(false);
  });
});
