import { expect, test } from '@jest/globals';
import { bodyOf, read, readClean, show, showType, unsupportedIn } from './reading';

const STATEMENTS = [
  ['long unsigned const int long x;', 'x: const ulong long'],
  ['unsigned x;', 'x: uint'],
  ['short static x;', 'x: short'],
  ['register x;', 'x: int'],
  ['int *const volatile *__restrict x[2][3];', 'x: [2][3]restrict *const volatile *int'],
  ['int (*x[2])(char, ...);', 'x: [2]*fn(char...)int'],
  ['const row x;', 'x: [4]const int'],
  ['__typeof__(n + 1) const x;', 'x: const typeof (n + 1)'],
  ['typeof(row *) x;', 'x: *[4]int'],
  ['unsigned __int128 x;', 'x: uint128'],
  ['_Alignas(16) int x __attribute__((unused));', 'x: int'],
  ['int x[] = { [1] = 2, [3 ... 5] = 6, 7, };', 'x: []int = {(1)=2,(3 5)=6,7}'],
  ['struct { int a, b[2]; } x = { .b[1] = 2, .a = n };', 'x: struct  = {.b=(1)=2,.a=n}'],
  ['int x = ({ int y = n; y + 1; });', 'x: int = ({ y: int = n (y + 1) })'],
  ['if (n) if (n > 1) n++; else n--;', '(if n (if (n > 1) (n ++) else (n --)))'],
  ['do n--; while (n);', '(do n (n --))'],
  ['for (n = 0; ; n++, n++) ;', '{(n = 0); (while {} ((n ++) , (n ++)))}'],
  [
    'switch (n) { case 1: case 2 ... 4: n++; [[fallthrough]]; default: break; }',
    '(switch n (case 1) (case 2 4) (n ++) (case) break)',
  ],
  ['switch (n) case 1 ? 2 : 3: n++;', '(switch n (case (1 ? 2 : 3)) (n ++))'],
  ['switch (n) return;', '(switch n (return))'],
  ['if (n) here: n++; else there: { n--; }', '(if n {here:; (n ++)} else {there:; {(n --)}})'],
  ['{ _Static_assert(1, "x"); end: }', '{end:}'],
  ['__asm__ volatile("" : "+r"(n) : : "memory");', '(asm "" +r n memory)'],
  ['asm("hlt");', '(asm "hlt")'],
  [
    'asm volatile("a" "b" : [o] "=" "r"(n) : "r"(n++), "I"((char)8) : "cc", "memory");',
    '(asm "ab" =r n r (n ++) I (<char> 8) cc memory)',
  ],
  ['asm("x" ::: "memory");', '(asm "x" memory)'],
  ['asm goto("x" :::: out);', '?this form of inline assembly'],
  ['_Alignof(long) - __alignof__(int *);', '((_Alignof long) - (__alignof__ *int))'],
  ['_Generic(n, int *: 1, default: n ? 2 : 3, long: f)(n);', '(generic n *int 1 default (n ? 2 : 3) long f)(n)'],
  ['goto *&&end;', '?a computed goto'],
  ['  int inner(int y) { return y; }', '?a nested function'],
  ['typedef int vla[n];', '?a typedef of a variable-length array'],
  ['_Atomic int x;', 'x: ?an _Atomic type'],
  ['_Atomic(int) x;', 'x: ?an _Atomic type'],
  ['missing + 1;', '(?the undeclared name missing + 1)'],
];

test('declarations and statements', async () => {
  const functions = STATEMENTS.map(([statement], at) => `void f${at}(int n) { ${statement} }`);
  const { fn } = await readClean(`typedef int row[4]; void f(int n);\n${functions.join('\n')}`);
  expect(STATEMENTS.map(([statement], at) => [statement, ...fn(`f${at}`).body.body.map(show)])).toEqual(STATEMENTS);
});

test('parameters keep their array types, and old-style definitions are read', async () => {
  const { fn } = await readClean(
    'void f(int n, int a[static restrict n], int g(void)) {} old(a, b) char *b; { return a; }',
  );
  expect(showType(fn().type)).toBe('fn(int,restrict [n]int,*fn()int)void');
  expect(showType(fn('old').type)).toBe('fn(int,*char)int');
});

test('the declarations of one global are merged, in whatever order they are met', async () => {
  const { unit } = await readClean(
    'int f(void) { extern int a[]; return a[0]; } extern int b; int a[3] = {1}; static int c;',
  );
  const globals = unit.globals.map((each) => [
    each.name,
    showType(each.type),
    show(each.initialiser),
    each.storage,
    each.isExtern,
  ]);
  expect(globals.sort()).toEqual([
    ['a', '[3]int', '{1}', 'global', false],
    ['b', 'int', '', 'global', true],
    ['c', 'int', '', 'static global', false],
  ]);
});

test('a tag names one record in its scope', async () => {
  const { fn } = await readClean(`#include "list.h"\nvoid f(node *p) { struct n { char c; } inner; }`, {
    files: { 'list.h': 'typedef struct n node; struct n { node *next; int : 3, bits : 2; union { int u; }; };' },
  });
  const { record } = fn().type.parameters[0].type.to;
  expect(record.members.map((each) => [each.name, show(each.bitWidth)])).toEqual([
    ['next', ''],
    [undefined, '3'],
    ['bits', '2'],
    [undefined, ''],
  ]);
  expect(record.members[0].type.to.record).toBe(record);
  expect(fn().body.body[0].declaration.type.record).not.toBe(record);
});

test('a body that the linker may replace, or precede, is unsupported', async () => {
  const { fn } = await readClean(`__attribute__((weak)) int w(void) { return 1; }
int a(void) __attribute__((alias("w"))); int declared(void) __attribute__((weak, noreturn));
__attribute__((constructor)) void early(void) {} int main(void) { return 0; }`);
  expect(['w', 'a', 'main'].flatMap((name) => unsupportedIn(fn(name)))).toEqual([
    'the attribute weak',
    'the attribute alias',
    'the attribute constructor',
  ]);
  expect(fn('declared')).toMatchObject({ neverReturns: true });
  expect(fn('declared').body).toBeUndefined();
});

const OURS = 'assert stddef stdint stdbool limits stdlib string stdio inttypes'.split(' ');
const HOSTS =
  'math errno unistd stdarg time ctype signal pthread fcntl float wchar strings stdatomic complex setjmp sys/types sys/stat sys/socket netinet/in'.split(
    ' ',
  );

test.each([
  ['LP64', [...OURS, ...HOSTS], 'long', '9223372036854775807l'],
  ['ILP32', [...HOSTS, ...OURS], 'long long', '2147483647l'],
])("our headers and the host's work together under %s", async (dataModel, headers, int64, longMax) => {
  const includes = headers.map((name) => `#include <${name}.h>\n`).join('');
  const source = `${includes} void f(void) { int64_t x; size_t n; LONG_MAX; assert(errno != EINTR); sqrt(read(0, 0, 0)); }`;
  const size = dataModel === 'LP64' ? 'ulong' : 'uint';
  const body = await bodyOf(source, { dataModel, defines: ['NDEBUG'] });
  expect(body).toEqual([`x: ${int64}`, `n: ${size}`, longMax, expect.stringMatching(/^assert\(/), 'sqrt(read(0,0,0))']);
});

test("a type that only the host's library brings along is found there", async () => {
  expect(await bodyOf('#include <stdlib.h>\n#include <stdio.h>\nvoid f(void) { int32_t x; fpos_t *p; }')).toEqual([
    'x: int',
    expect.stringMatching(/^p: \*/),
  ]);
});

const TARGET = 'void good(int *a) { a[0] = 0; for (int j = 0; j < 1; j++) assert(a[j] == 0); }\n';

test.each([
  ['void bad(void) { int x = 1 }', 28, 'expected `;`'],
  ['void bad(void) { int x = ; }', 26, 'syntax error'],
  ['void bad(void) { if (1 +) {} }', 25, 'expected an expression'],
  ['void bad(void) { widget w; }', 18, 'unknown type name `widget`'],
  ['widget bad(void) { }', 1, 'unknown type name `widget`'],
  ['void bad(int x { }', 16, 'expected `)`'],
  ['}', 1, 'expected a declaration'],
])('a syntax error costs no other function: %s', async (broken, column, message) => {
  const { errors, targets } = await read(`${TARGET.replace('good', 'first')}${broken}\n${TARGET}`);
  expect(errors).toMatchObject([{ line: 2, column, message: expect.stringContaining(message) }]);
  expect(targets()).toEqual(['first', 'good']);
});

test('a missing brace or semicolon does not swallow the next function', async () => {
  for (const broken of ['void bad(void) {\n  if (1) {\n}', 'struct s { int x; }', 'int x = 1']) {
    const { errors, targets } = await read(`${broken}\n${TARGET}`);
    expect(errors).toHaveLength(1);
    expect(targets()).toEqual(['good']);
  }
});

test('a broken function is never taken for an undefined one, and is a target if it may assert', async () => {
  const { fn, targets } = await read(
    'widget make(void) { return 1; }\nvoid f(int *a) { assert(a[0] ==); }\nint g(void) { return make(); }',
  );
  expect(unsupportedIn(fn('make'))).toEqual(['code that could not be read']);
  expect(targets()).toEqual(['f']);
});

test("another compiler's extension, away from any assertion, is only a warning", async () => {
  const { errors, warnings, targets } = await read(`__interrupt void isr(void) {}\nint port @ 0x10;\n${TARGET}`);
  expect(errors).toEqual([]);
  expect(warnings.map((each) => each.line)).toEqual([1, 2]);
  expect(targets()).toEqual(['good']);
});

test.each([
  ['brackets', `int x = ${'('.repeat(50_000)}1${')'.repeat(50_000)};`],
  ['blocks', `${'{'.repeat(50_000)}${'}'.repeat(50_000)}`],
  ['operators', `int x = 1${' + 1'.repeat(5000)};`],
  ['pointers', `int ${'*'.repeat(5000)}p;`],
  ['else if', `${'if (1); else '.repeat(2000)};`],
])('too many %s are refused with the limit', async (_, code) => {
  const { errors } = await read(`void f(void) { assert(1); ${code} }`);
  expect(errors).toMatchObject([{ message: expect.stringMatching(/nested more than \d+ levels/) }]);
});

test('code just inside the limits is read', async () => {
  const { targets } = await readClean(
    `void f(int *a) { ${'if (1) a++; else '.repeat(400)}; a[0] = ${'('.repeat(200)}1${')'.repeat(200)}${' + 1'.repeat(700)}; }`,
  );
  expect(targets()).toEqual([]);
});

test('an old-style definition may return a pointer to an array', async () => {
  const { fn } = await readClean('char (*f(grid, n))[2] char (*grid)[2]; long n; { return grid; }');
  expect(showType(fn().type)).toBe('fn(*[2]char,long)*[2]char');
});

test('an object is static if any of its declarations says so', async () => {
  const { unit } = await readClean('#include "n.h"\nextern int n;', { files: { 'n.h': 'static int n;' } });
  expect(unit.globals.map(({ storage }) => storage)).toEqual(['static global']);
});

test('code that is not in the tree is refused, and its names are listed', async () => {
  const { fn, unit, targets } = await readClean(`static int nested, in_assembly, plain;
void effect(int n, int a[n++]) {}
void outer(void) {
  void inner(int *a) { for (int j = 0; j < nested; j++) assert(a[j]); }
}
void f(void) { asm("incl in_assembly"); plain++; }`);
  expect(unsupportedIn(fn('effect'))).toEqual(["a side effect in a parameter's length"]);
  expect(targets()).toEqual(['outer']);
  expect(['nested', 'in_assembly', 'plain'].map((name) => unit.unreadNames.has(name))).toEqual([true, true, false]);
});
