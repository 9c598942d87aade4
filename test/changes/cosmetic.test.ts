import { expect, test } from '@jest/globals';
import { redefinedMacros } from '../../src/changes/cosmetic';

test.each([
  ['int x;\n', '/* It\'s new.\n */\n\n  int  x; // "\r\n'],
  ['#define A 1 + 2\n', '#define A 1 /* and\n */ + \\\n  2'],
])('%j to %j is cosmetic', (before, after) => {
  expect(redefinedMacros(before, after)).toEqual([]);
});

test.each([
  ['s = "a  b";', 's = "a b";'],
  ['s = "/* a */";', 's = "/* b */";'],
  [`c = '"'; s = "//a";`, `c = '"'; s = "//b";`],
  ['#define A 1\n+ 2', '#define A 1 + 2'],
  ['// a\nx++;', '// a \\\nx++;'],
  ['x++; y++; /**/', 'x++; /* y++; /**/'],
  ['int x;', 'int x; /* open'],
  ['#include <a//b.h>', '#include <a//c.h>'],
  ['/* a */ /*@ requires n > 0; */', '/* a */ /*@ requires n > 1; */'],
  ['//@ assert a;', '//@ assert b;'],
  ['void f() {}', '// tilecheck: skip\nvoid f() {}'],
  ['// a\rx++;', '// a\rx--;'],
  ['int x;', '#define A /* open\nint x;'],
  ['', '#define 3x'],
  ['', '#define A ## b'],
  ['// a\nx++;', '// a ??/\nx++;'],
])('%j to %j may change anything', (before, after) => {
  expect(redefinedMacros(before, after)).toBeUndefined();
});

test.each([
  ['#define B 1\nint x;', '#define B 1\n#define A 2\nint x;'],
  ['#define A(x) x', '#define A/**/(x) x'],
  ['#define A 1\nint x;', 'int x;\n#define A 1'],
  ['#define A 1', '#ifndef A\n#define A 1\n#endif'],
  ['', '#define A(x, ...) f(x, __VA_ARGS__)'],
  ['#define A 1\n#undef A', '#undef A\n#define A 1'],
])('%j to %j changes one macro', (before, after) => {
  expect(redefinedMacros(before, after)).toEqual(['A']);
});
