import { expect, test } from '@jest/globals';
import { assumptionsOf } from '../../src/report/assumptions';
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
