/** For each kind of guess, a function that needs it. */
import { expect, test } from '@jest/globals';
import { settlementOf } from '../support/strategies';

const digits = (room) => `void f(uint32_t v) {
  char text[${room}];
  int n = 0;
  do { text[n++] = '0' + v % 10; v /= 10; } while (v);
  for (int k = 0; k < n; k++) assert(text[k] <= '9'); }`;

test.each([
  ['geometric bounds', 'the digits of a number', digits(10)],
  [
    'geometric bounds',
    'the bits that are set in a word',
    `void f(uint8_t word) {
      uint8_t rest[8];
      int n = 0;
      for (; word; word &= word - 1) rest[n++] = 1;
      for (int k = 0; k < n; k++) assert(rest[k]); }`,
  ],
  [
    'templates',
    'a compaction',
    `int in[200], out[200];
    void f(void) {
      int n = 0;
      for (int i = 0; i < 200; i++) if (in[i] > 0) out[n++] = in[i];
      for (int k = 0; k < n; k++) assert(out[k] > 0); }`,
  ],
  [
    'templates',
    'a position found with masks',
    `void f(const uint32_t *a, uint32_t n) {
      uint32_t end = 0;
      for (uint32_t i = 0; i < n; i++) {
        uint32_t hit = 0 - ((a[i] | (0 - a[i])) >> 31);
        end = (hit & (i + 1)) | (~hit & end);
      }
      for (uint32_t k = end; k < n; k++) assert(a[k] == 0); }`,
  ],
  [
    'templates',
    'an accumulated difference, in both directions',
    `//@ ensures \\result == 0 <==> \\forall integer k; 0 <= k < n ==> a[k] == b[k];
    int f(const uint8_t *a, const uint8_t *b, size_t n) {
      uint8_t differ = 0;
      for (size_t i = 0; i < n; i++) differ |= a[i] ^ b[i];
      return differ; }`,
  ],
  [
    'cursor templates',
    'a binary search',
    `/*@ requires \\forall integer p, q; 0 <= p <= q < n ==> t[p] <= t[q];
        ensures \\result || \\forall integer k; 0 <= k < n ==> t[k] != key; */
    int f(const int *t, int n, int key) {
      int low = 0, high = n - 1;
      while (low <= high) {
        int middle = (low + high) >> 1;
        if (t[middle] == key) return 1;
        if (t[middle] < key) low = middle + 1; else high = middle - 1;
      }
      return 0; }`,
  ],
  [
    'induction on indices',
    'the order of all cells from that of neighbours',
    `/*@ requires \\forall integer k; 0 <= k < n - 1 ==> a[k] <= a[k + 1];
        ensures \\forall integer k; 0 <= k < n ==> a[k] <= \\result; */
    int f(const int *a, int n) { return a[n - 1]; }`,
  ],
  [
    'folds',
    'two sums in opposite directions',
    `//@ ensures \\forall integer k; 0 <= k < 1 ==> \\result == k;
    int f(const int *a, int n) {
      int up = 0, down = 0;
      for (int i = 0; i < n; i++) up += a[i];
      for (int i = n - 1; i >= 0; i--) down += a[i];
      return up - down; }`,
  ],
  [
    'totals under updates',
    "a histogram's bins",
    `//@ requires n >= 0; ensures \\forall integer k; 0 <= k < 1 ==> \\result == n + k;
    int f(const uint8_t *restrict pixel, int n) {
      int bin[256] = { 0 }, total = 0;
      for (int i = 0; i < n; i++) bin[pixel[i]]++;
      for (int k = 0; k < 256; k++) total += bin[k];
      return total; }`,
  ],
])('%s: %s', async (strategy, _, source) => {
  expect(await settlementOf(source)).toBe(`${strategy}: proved`);
});

test('a buffer that is one digit short is refuted', async () => {
  expect(await settlementOf(digits(9))).toMatch(/: violated$/);
});
