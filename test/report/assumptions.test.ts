import { expect, test } from '@jest/globals';
import { assumptionsOf, assumptionsOfAll } from '../../src/report/assumptions';
import { outcomeOf } from '../support/prover';
import { proved } from './samples';

test.each([
  [['n > 0', '\\valid(a + (0 .. n - 1))', 'n > 0'], ['`n > 0` and `\\valid(a + (0 .. n - 1))`']],
  [['a, b and c do not overlap (overlap none)'], ['`a`, `b` and `c` do not overlap (overlap none)']],
  [['f meets its contract', 'g meets its contract'], ['`f` and `g` meet their contracts']],
  [['no signed overflow at line 3, line 4, line 9'], ['no signed overflow at lines 3, 4 and 9']],
  [['the locale is "C"'], ['the locale is "C"']],
])('assumptions of one kind are one line, case %#', (assumptions, lines) => {
  expect(assumptionsOf(proved({ assumptions }))).toEqual(lines);
});

test("the translation's own sentences are known by kind", async () => {
  const source = `void g(void);
    void f(int *a, const int *b, int *restrict c, int n) {
      for (int i = 0; i < n; i++) { a[i] = b[i]; ((volatile int *)c)[i] = 0; }
      g();
      for (int j = 0; j < n; j++) assert(a[j] == b[j]); }`;
  const outcome = await outcomeOf(source, { overlap: 'none' });
  expect(assumptionsOfAll([proved(outcome)]).sort()).toEqual(
    [
      "memory that is cast to `volatile` is no device's",
      'pointers do not overlap',
      'pointers of unknown size stay in bounds',
      '`restrict` pointers overlap nothing else',
      'undefined functions leave alone what they are not given',
    ]
      .map((label) => `${label} (1 function)`)
      .sort(),
  );
});
