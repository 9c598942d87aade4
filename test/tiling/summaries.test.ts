/** Each of these needs no guessed invariant: closed forms, trip counts and tile summaries must prove it. */
import { expect, test } from '@jest/globals';
import { settlementOf } from '../support/strategies';

test.each(
  Object.entries({
    'a descending stride': `void f(int *a, int n) {
      for (int i = n; i > 0; i--) { a[2 * i - 1] = 1; a[2 * i - 2] = 2; }
      for (int j = 0; j < 2 * n; j++) assert(a[j] > 0); }`,
    'a recurrence with a polynomial closed form': `void f(int *a, int n) {
      a[0] = 0;
      for (int i = 1; i < n; i++) a[i] = a[i - 1] + 2 * i - 1;
      for (int j = 0; j < n; j++) assert(a[j] == j * j); }`,
    'a test of a counter that could wrap': `void f(int *restrict a, const int *b, uint16_t n) {
      for (uint32_t i = 0; i < n; i++) a[i] = b[i];
      for (uint32_t j = 0; j + 1 < n; j++) assert(a[j + 1] == b[j + 1]); }`,
    'a nest whose inner loop is unrolled, with a tail': `void f(int *restrict to, const int *from, uint16_t h, uint16_t w) {
      const int *p = from;
      for (uint32_t y = 0; y < h; y++) {
        int *q = to + y;
        for (uint32_t pairs = w / 2; pairs; pairs--) { *q = *p++; q += h; *q = *p++; q += h; }
        for (uint32_t rest = w % 2; rest; rest--) { *q = *p++; q += h; }
      }
      for (size_t y = 0; y < h; y++) for (size_t x = 0; x < w; x++) assert(to[x * h + y] == from[y * w + x]); }`,
  }),
)('%s', async (_, source) => {
  expect(await settlementOf(source)).toBe('summaries: proved');
});
