import { expect, test } from '@jest/globals';
import { isCosmetic } from '../../src/changes/cosmetic';

test.each([
  ['int x;\n', '/* It\'s new.\n */\n\n  int  x; // "\r\n'],
  ['#define A 1 + 2\n', '#define A 1 /* and\n */ + \\\n  2'],
])('%j to %j is cosmetic', (before, after) => {
  expect(isCosmetic(before, after)).toBe(true);
});

test.each([
  ['s = "a  b";', 's = "a b";'],
  ['s = "/* a */";', 's = "/* b */";'],
  [`c = '"'; s = "//a";`, `c = '"'; s = "//b";`],
  ['#define F(x) x', '#define F/**/(x) x'],
  ['#define A 1\n+ 2', '#define A 1 + 2'],
  ['// a\nx++;', '// a \\\nx++;'],
  ['x++; y++; /**/', 'x++; /* y++; /**/'],
  ['int x;', 'int x; /* open'],
  ['#include <a//b.h>', '#include <a//c.h>'],
  ['/* a */ /*@ requires n > 0; */', '/* a */ /*@ requires n > 1; */'],
  ['//@ assert a;', '//@ assert b;'],
  ['void f() {}', '// tilecheck: skip\nvoid f() {}'],
  ['// a\rx++;', '// a\rx--;'],
])('%j to %j is not', (before, after) => {
  expect(isCosmetic(before, after)).toBe(false);
});
