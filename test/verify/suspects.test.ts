import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { suspicionOf, type WorkerSettings } from '../../src/verify';
import { folderWith } from '../support/cli';

/** `far/api.h` is in the repository, but no flag leads to it. */
function suspicion(code: string, header = '', defines: string[] = []) {
  const folder = folderWith({ 'a.c': `#include <zlib.h>\n#include "api.h"\n${code}\n`, 'far/api.h': header });
  const source = { file: join(folder, 'a.c'), includeDirs: [], defines, undefines: [], forcedIncludes: [] };
  const settings = { assertNames: ['MUST'], functionNames: [] } as unknown as WorkerSettings;
  return suspicionOf(source, { settings, headers: [join(folder, 'far/api.h')] });
}

const body = (statements: string) => `void f(int *a, int n, struct node *p) { int i, v; ${statements} }`;
const LOOP = 'for (i = 0; i < n; i++)';

test.each([
  ['before and after a loop', `assert(p); ${LOOP} a[i] = 0; assert(a[0] == 0);`],
  ['about a counter', `${LOOP} { assert(i < n && n > 0); a[i] = 0; }`],
  ['in a macro that only wraps it', `NEED(p); ${LOOP} a[i] = 0;`, '#define NEED(c) do { assert(c); } while (0)'],
  ['in a macro that hangs', 'ASSERT(p); ASSERT(a[0]);', '#define ASSERT(c) if (!(c)) for (;;)'],
  ['before a jump forwards', 'assert(a[0]); if (n) goto out; n++; out: ;'],
  [
    'beside a header whose target it does not call',
    'assert(p);',
    `void g(int *a, int n, int i) { ${LOOP} assert(a[i]); }`,
  ],
])('an assertion %s makes no target', (_, statements, header = '') => {
  expect(suspicion(body(statements), header)).toBe('assertions');
});

test.each([
  ['an element', `${LOOP} assert(a[i]);`],
  ['an element in the other arm', `${LOOP} if (n) v++; else assert(a[i]);`],
  ['a copy of an element', `${LOOP} { v = a[i]; assert(v > 0); }`],
  ['a value that a call fetches', `${LOOP} { get(i, &v); assert(v > 0); }`],
  ['a guard', `${LOOP} if (a[i]) assert(i > 0);`],
  ['a list', 'do { assert(p->ok); } while ((p = p->next));'],
  ['a jump backwards', 'again: assert(a[--n]); if (n) goto again;'],
  ['a name that was given', `${LOOP} MUST(a[i]);`],
  ['a check that the missing header may define', `${LOOP} Z_CHECK(a[i]);`],
  ['a loop that the missing header may define', 'each(i, n) { assert(a[i]); }'],
  ['a macro that hides the element', `${LOOP} assert(CELL > 0);`, '#define CELL a[i]'],
  ['macros that assert', `${LOOP} OUTER(a[i]);`, '#define INNER(c) assert(c)\n#define OUTER(c) INNER(c)'],
  ['a macro that loops', 'TIMES(n, assert(a[i]));', `#define TIMES(n, s) ${LOOP} s`],
  ['macros that open and close a loop', 'BEGIN v++; assert(a[i]); END', `#define BEGIN ${LOOP} {\n#define END }`],
  ['a macro that does both', 'ALL_SET(a);', `#define ALL_SET(a) ${LOOP} assert(a[i])`],
  ['a callee that asserts', `${LOOP} need(a[i]);`, 'static void need(int c) { assert(c); }'],
  ['a callee that is a target', 'g(a, n, 0);', `void g(int *a, int n, int i) { ${LOOP} assert(a[i]); }`],
  ['a contract on its prototype', '', '/*@ ensures Zero(a); */\nvoid f(int *a, int n, struct node *p);'],
  ['arms that each open a block', `\n#if A\n${LOOP} {\n#else\nif (n) {\n#endif\n} assert(a[i]);`],
])('a file may hold a target through %s', (_, statements, header = '') => {
  expect(suspicion(body(statements), header)).toBe('target');
});

test('a -D may be what asserts', () => {
  expect(suspicion(body(`${LOOP} T(a[i]);`))).toBe('nothing');
  expect(suspicion(body(`${LOOP} T(a[i]);`), '', ['T=assert'])).toBe('target');
});
