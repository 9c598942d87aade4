import { expect, test } from '@jest/globals';
import { outcomeOf } from '../../support/prover';

/** `first` fills `d`, and a second loop makes what it did a fact of the proof. */
const twoLoops = (first: string, claim: string) => `
  void f(int *restrict d, const int *restrict s, int *restrict e, int n) {
    assert(0 <= n && n % 4 == 0);
    ${first}
    for (int i = 0; i < n; i++) e[i] = d[i];
    for (int j = 0; j < n; j++) assert(${claim}); }`;

test.each([
  [
    'for (int i = 0; i < n; i += 4) { d[i] = s[i]; d[i + 1] = s[i + 1]; d[i + 2] = s[i + 2]; d[i + 3] = s[i + 3]; }',
    'e[j] == s[j]',
    'i ≤ j < i + 4',
    'for all j with 0 <= j < i: d[j] == s[j]',
  ],
  [
    'for (int i = n; i > 0; i -= 2) { d[i - 1] = s[i - 1] & 7; d[i - 2] = s[i - 2] & 7; }',
    'e[j] < 8',
    'i - 2 ≤ j < i',
    'for all j with i <= j < n: d[j] == s[j] % 8',
  ],
  [
    'for (int i = 0; i < n / 2; i++) { d[2 * i] = s[i]; d[2 * i + 1] = 0; }',
    'j % 2 == 0 || e[j] == 0',
    '2*i ≤ j < 2*i + 2',
    'for all j with 0 <= j < 2*i: d[j] == (j % 2 == 0 ? s[j / 2] : 0)',
  ],
])('work in blocks is told cell by cell, over the index of the loop: %s', async (first, claim, tile, fact) => {
  const { tiles, facts } = await outcomeOf(twoLoops(first, claim));
  expect([tiles[0].formula, ...facts.map(({ formula }) => formula)]).toEqual([tile, fact]);
});

test('a fact that another implies is left out, and the cell stands on the left', async () => {
  const { facts } = await outcomeOf(`void f(const int *a, int n) {
    int best = 0;
    for (int i = 0; i < n; i++) if (a[i] > a[best]) best = i;
    for (int j = 0; j < n; j++) assert(a[best] >= a[j]); }`);
  const quantified = facts.map(({ formula }) => formula).filter((formula) => formula.startsWith('for all'));
  expect(quantified).toEqual(['for all j with 0 <= j < i: a[j] <= a[best]']);
});

test("a loop's own index is no fact", async () => {
  const { facts } = await outcomeOf(`void f(unsigned v, char *out) {
    char t[10]; int n = 0;
    do { t[n++] = v % 10; v /= 10; } while (v);
    for (int i = 0; i < n; i++) out[i] = t[n - 1 - i];
    for (int i = 0; i < n; i++) assert(out[i] < 10); }`);
  expect(facts.map(({ formula }) => formula).filter((formula) => formula.startsWith('n '))).toEqual(['n < 10']);
});
