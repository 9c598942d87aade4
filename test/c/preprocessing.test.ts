import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { mayHoldTarget } from '../../src/c';
import { tokensOf } from '../../src/c/preprocessing';
import { folderWith } from '../support/cli';
import { bodyOf, read, readClean, show } from './reading';

test.each([
  ['nothing', '#define configASSERT(x)'],
  ['a loop', '#define configASSERT(x) if (!(x)) for (;;);'],
  ['another name', '#define configASSERT assert'],
])(
  'an assertion macro that expands to %s arrives as a call, also through a wrapper in a header',
  async (_, definition) => {
    const files = { 'check.h': `${definition}\n#define POSITIVE(v) configASSERT((v) > ZERO)\n#define ZERO 0\n` };
    const source = '#include "check.h"\nvoid f(int n) { configASSERT(n) POSITIVE(n); }';
    expect(await bodyOf(source, { files, assertNames: ['configASSERT'] })).toEqual([
      'configASSERT(n)',
      'configASSERT((n > 0))',
    ]);
  },
);

test("a project's own assert, and one under NDEBUG, arrive as calls", async () => {
  expect(await bodyOf('#define assert(x) ((void)0)\nvoid f(int n) { assert(n); }')).toEqual(['assert(n)']);
  expect(await bodyOf('#define NDEBUG\n#include <assert.h>\nvoid f(int n) { assert(n); }')).toEqual(['assert(n)']);
});

test('our expansion of random macros agrees with the preprocessor, so every token keeps its column', async () => {
  const piece = fc.constantFrom(
    ...'A B F G V x y 1 , ( ) (x) (x,y) F(x) G(x,y) F(A) V() V(x,y) () #x x##y x##1 __LINE__'.split(' '),
  );
  const body = fc
    .array(piece, { maxLength: 5 })
    .map((pieces) => pieces.filter((each) => each !== '(' && each !== ')').join(' '));
  const use = fc.constantFrom(
    'A',
    'B(1)',
    'F(A)',
    'F(F)(B)',
    'F()',
    'G(F(q), A)',
    'G(,)',
    'G(, q)',
    'V(q)',
    'V(A, B, q)',
    'W(q)',
    'W(q, A)',
    'F',
  );
  const programs = fc.sample(fc.tuple(body, body, body, body, body, fc.array(use, { minLength: 4, maxLength: 6 })), {
    seed: 3,
    numRuns: Number(process.env.TILECHECK_FUZZ_RUNS ?? 400) / 10,
  });
  let compared = 0;
  for (const [a, b, f, g, v, uses] of programs) {
    const plain = (text) => text.replaceAll(/(?<!#)#x/g, 'x');
    const source = `#define A ${plain(a)}\n#define B ${plain(b)}\n#define F(x) ${f}\n#define G(x, y) ${g}
#define V(x, ...) ${v} __VA_OPT__(+ x) __VA_ARGS__\n#define W(x, rest...) w(x, ## rest)\n${uses.join(' ')};\n`;
    const file = join(folderWith({ 'main.c': source }), 'main.c');
    const result = await tokensOf(file, { dataModel: 'LP64', includeDirs: [], defines: [], assertNames: [] });
    if (result.kind === 'failed') continue;
    compared++;
    expect({
      source,
      lost: result.stream.tokens.filter((token) => token.column === undefined).map((token) => token.text),
    }).toEqual({
      source,
      lost: [],
    });
  }
  expect(compared).toBeGreaterThan(15);
});

test("a directive among a macro's arguments loses nothing around it", async () => {
  const { fn } = await readClean(`#define SUM(a, b) a + b
void f(int n) {
  n = SUM(1,
#ifdef BIG
    100
#else
    2
#endif
  );
  n++; //@ assert n == 4;
}`);
  expect(fn().body.body.map(show)).toEqual(['(n = (1 + 2))', '(n ++)', '(assert (n == 4))']);
});

test('an annotation under #if applies exactly when that branch is taken', async () => {
  const source = `void f(int n) {
#ifdef CHECKED
  //@ assert n == 1;
#else
  //@ assert n == 2;
#endif
#if 0
  //@ assert n == 3;
#endif
}`;
  expect(await bodyOf(source, { defines: ['CHECKED'] })).toEqual(['(assert (n == 1))']);
  expect((await read(source)).fn().body.body.map(show)).toEqual(['(assert (n == 2))']);
});

test('specifications that preprocessing removes are pointed out, with the define', async () => {
  const files = {
    'spec.h':
      '#ifdef CBMC\n#define ensures(c) __CPROVER_ensures(c)\n#define contract(x) x\n#else\n#define contract(x)\n#endif\n',
  };
  const wrapped = '#include "spec.h"\nvoid f(int n)\ncontract(ensures(n)) {}';
  expect((await read(wrapped, { files })).warnings).toMatchObject([
    { line: 3, message: expect.stringContaining('-DCBMC') },
  ]);
  expect((await readClean(wrapped, { files, defines: ['CBMC'] })).fn().contracts).toHaveLength(1);
  const guarded = await read('#ifdef __FRAMAC__\n/*@ ensures n; */\n#endif\nvoid f(int n) {}');
  expect(guarded.warnings).toMatchObject([{ line: 2, message: expect.stringContaining('-D__FRAMAC__') }]);
});

const SAVED = `// comment
#include "part.h"
/* before a directive */ #define N 4
void f(int *a) {
  a[0] = N;
  //@ assert a[0] == M;
}
`;
const PART = '/* part */\n#define M 5\n';
const latin1 = (text) => Buffer.from(text, 'latin1');

test.each([
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['Latin-1', (text) => latin1(text.replace(/comment|part \*/, (word) => `caf\xe9 ${word}`))],
  ['Shift-JIS that ends in a backslash', (text) => latin1(text.replace('comment', '\x83\x5c\x95\x5c'))],
  ['tabs and no final newline', (text) => text.replaceAll(' ', '\t').trimEnd()],
  ['a splice', (text) => text.replace('{\n  a[0] =', '{ a[\\\n0] =')],
  ['UTF-16', (text) => (text === PART ? text : Buffer.from(`\ufeff${text}`, 'utf16le'))],
  ['big-endian UTF-16 without a mark', (text) => (text === PART ? text : Buffer.from(text, 'utf16le').swap16())],
  ['#line', (text) => text.replace('// comment', '#line 90 "generated.y"')],
])('a file saved with %s reads the same', async (_, save) => {
  const name = 'mes données/-é "x".c';
  const { fn, folder, includedFiles } = await readClean(save(SAVED), {
    name,
    files: { 'mes données/part.h': save(PART) },
  });
  expect(fn().body.body.map(show)).toEqual(['(a[0] = 4)', '(assert (a[0] == 5))']);
  expect(fn().body.body[1].position).toMatchObject({ file: join(folder, name), line: 6 });
  expect(includedFiles).toEqual([join(folder, 'mes données/part.h')]);
});

test('a preprocessed file is read at its own lines, and not expanded again', async () => {
  const { fn } = await readClean('# 1 "a.c"\n# 40 "a.c"\nvoid f(int linux, int N) { linux = N; }', {
    name: 'a.i',
    defines: ['N=1'],
  });
  expect(fn().position.line).toBe(3);
  expect(fn().body.body.map(show)).toEqual(['(linux = N)']);
});

test.each([
  ['a binary file', Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 0, 0, 0]), {}, 'binary file'],
  ['a binary header', '#include "a.h"', { 'a.h': Buffer.from([0x7f, 0x45, 0, 0, 1]) }, 'binary file'],
  ['a UTF-16 header', '#include "a.h"', { 'a.h': Buffer.from('\ufeffint x;', 'utf16le') }, 'UTF-16'],
  ['a huge file', Buffer.alloc(17 << 20, ' '), {}, 'larger than 16 MB'],
  ['a missing header', '#include "absent.h"', {}, 'cannot find the header absent.h'],
  ['an unusual #line', '#line __LINE__\nint x;', {}, 'this form of #line'],
  ['#error', '#error pick a board', {}, 'pick a board'],
  ['an open comment', 'int x; /* never closed', {}, 'unterminated comment'],
  ['a file that includes itself', '#include "main.c"', {}, 'nested'],
])('%s is refused by name', async (_, source, files, cause) => {
  const { unit, errors } = await read(source, { files });
  expect(unit).toBeUndefined();
  expect(errors).toMatchObject([{ message: expect.stringContaining(cause) }]);
});

test.each([
  'SECRET:x:0:0:SECRET:/SECRET',
  '#error SECRET',
  '#SECRET',
  '#include "SECRET"',
  'SECRET SECRET;',
  'SECRET',
  '"SECRET"',
  '//@ SECRET SECRET;',
])('the text of a file outside the workspace is never quoted: %s', async (secret) => {
  const outside = join(folderWith({ private: `${secret}\n` }), 'private');
  const linked = folderWith();
  symlinkSync(outside, join(linked, 'link.h'));
  for (const source of [`#include "${outside}"\n`, 'void f(void) { assert(\n#include <link.h>\n); }']) {
    const { errors, warnings, unit } = await read(source, { includeDirs: [linked] });
    const shown = JSON.stringify(
      [errors, warnings, unit?.functions.map((fn) => fn.body)],
      ['message', 'text', 'construct', 'body', 'expression', 'args', 'clause'],
    );
    expect(shown).not.toContain('SECRET');
  }
});

test("git's own files are never quoted, though they are inside the workspace", async () => {
  const { errors } = await read('#include ".git/config"', { files: { '.git/config': 'SECRET SECRET;' } });
  expect(errors).toHaveLength(1);
  expect(errors[0].message).not.toContain('SECRET');
});

test('a glance at a file says whether it may hold a target', () => {
  const holds = ['assert(a[j]);', '/*@ ensures x; */', 'MUST(x)', 'a\0s\0s\0e\0r\0t\0', 'int main(void) { return 0; }'];
  expect(holds.map((text) => mayHoldTarget(text, ['MUST']))).toEqual([true, true, true, true, false]);
});
