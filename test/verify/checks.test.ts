/** The verdict on each kind of check. */
import { expect, test } from '@jest/globals';
import { outcomeOf } from '../support/prover';

test('an access that is neither proved nor refuted is not assumed to be in bounds', async () => {
  const { verdict, checks, explanation } = await outcomeOf(`int level[16];
    void f(float gain, int n) {
      int value = (int)(gain * 100);
      for (int i = 0; i < n; i++) level[i] = value;
      for (int j = 0; j < n; j++) assert(level[j] == value); }`);
  expect([verdict, checks]).toEqual(['unknown', { assertions: 'proved', bounds: 'unknown' }]);
  expect(explanation.message).toMatch(/^The access `level\[i\]` at line 7 was not shown to be in bounds/);
});

test.each([
  ['unknown', 'level[at] = 1;'],
  ['proved', 'level[at & 15] = 1;'],
])('bounds do not lean on an unproved assertion: %s for `%s`', async (bounds, write) => {
  const { checks } = await outcomeOf(`int level[16];
    void f(float gain) {
      int at = (int)gain;
      level[0] = 0;
      for (int j = 0; j < 1; j++) assert(level[j] == 0 && at >= 0 && at < 16);
      ${write} }`);
  expect(checks).toEqual({ assertions: 'unknown', bounds });
});

test('a counterexample reads no cell at a wrapped index if another run fails too', async () => {
  const { checks, counterexample } = await outcomeOf(`void f(int *a, size_t n) {
    for (size_t i = 1; i < n; i++) a[i] = 0;
    for (size_t j = 0; j < 2; j++) assert(a[n - 1 - j] == 0); }`);
  expect(checks.assertions).toBe('violated');
  expect(counterexample.inputs).toEqual([{ name: 'n', value: expect.stringMatching(/^[12]$/) }]);
});
