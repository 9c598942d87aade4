import { expect, test } from '@jest/globals';
import { fingerprint } from '../../src/c';
import { readClean } from './reading';

const HEADER = `#define LIMIT 8
#define UNUSED 1
#define JOIN_(a, b) a##b
#define JOIN(a, b) JOIN_(a, b)
#define ALL_(k, a) __CPROVER_forall { int k; a[k] }
#define ALL(a) ALL_(JOIN(k, __COUNTER__), a)
typedef short cell;
typedef char other;
struct box { struct inner *in; };
struct inner { cell v[LIMIT]; };
enum { FIRST = 1, SECOND };
int gain = 2, spare = 3, i = 4;
/*@ predicate Low(integer x) = x < 5;
    predicate Unused(integer x) = x < 6;
    predicate Fine(integer x) = Low(x); */
/*@ ensures Fine(\\result); */
int outside(void);
void report(const char *, int);
`;
const MAIN = `#include "a.h"
int unrelated(int *a) __CPROVER_ensures(ALL(a)) { return 0; }
static int helper(void) { return gain + outside(); }
void f(struct box *b, int *a) __CPROVER_ensures(ALL(a)) {
  for (int i = 0; i < 3; i++) b->in->v[i] = helper() + SECOND;
  report(__FILE__, __LINE__);
  //@ assert a[0] == 7;
}
`;

async function digest(from: string | RegExp = '', to = '', name = 'main.c') {
  const { unit, fn } = await readClean(MAIN.replace(from, to), { name, files: { 'a.h': HEADER.replace(from, to) } });
  return fingerprint(unit, fn());
}

const original = await digest();

test.each([
  ['i < 3', 'i < 4'],
  ['LIMIT 8', 'LIMIT 9'],
  ['short cell', 'int cell'],
  ['FIRST = 1', 'FIRST = 2'],
  ['gain = 2', 'gain = 1'],
  ['gain +', 'gain -'],
  ['x < 5', 'x < 4'],
  ['ensures Fine', 'requires Fine'],
  ['a[k] }', '!a[k] }'],
  ['== 7', '== 8'],
  ['cell v[LIMIT]; }', 'cell v[LIMIT]; } __attribute__((packed))'],
  ['struct inner { cell', '#pragma pack(1)\nstruct inner { cell'],
])('changing `%s` to `%s` changes the fingerprint', async (from, to) => {
  expect(await digest(from, to)).not.toBe(original);
});

test.each([
  ['UNUSED 1', 'UNUSED 2'],
  ['char other', 'long other'],
  ['spare = 3', 'spare = 0'],
  ['i = 4', 'i = 0'],
  ['x < 6', 'x < 0'],
  ['return 0', 'return 1'],
  ['static int helper', '\n\n// moved\nstatic  int /* it */ helper'],
  ['a[0] == 7', 'a[0]==7 '],
  [' __CPROVER_ensures(ALL(a)) { return', ' { return'],
  ['void f(', '// tilecheck: skip for now\nvoid f('],
])('changing `%s` to `%s` does not', async (from, to) => {
  expect(await digest(from, to)).toBe(original);
});

test('nor does renaming the file', async () => {
  expect(await digest('', '', 'renamed.c')).toBe(original);
});

test('a line number that is used as data counts', async () => {
  expect(await digest('SECOND;', '__LINE__;')).not.toBe(await digest('SECOND;', '\n__LINE__;'));
});
