import { expect, test } from '@jest/globals';
import { callRole, entryAssertions, entryAssertionTexts, findTargets, specificationOf } from '../../src/c';
import { read, readClean } from './reading';

const PRELUDE = `
struct s { int v; struct s *next; };
int g; volatile int port; void work(int *);
void check(int v) { work(0); assert(v > 0); }
void check_at(int *a, int j) { assert(a[j] > 0); }
int is_zero(int *a, int n) { for (int j = 0; j < n; j++) if (a[j]) return 0; return 1; }
int cells[8], current, *cursor, elsewhere(int), peek(int *, int), send(int), fetch(int, int *);
int raw(int j) { return cells[j]; } int level(int j) { return raw(j) / 2; } int twice(int j) { return 2 * j; }
void load(int j) { current = raw(j); } void copy(int *to, int *from) { *to = *from; } void advance(void) { cursor++; }
struct driver { int (*write)(const struct driver *, const void *); } *driver;
void counted(int v, int count) { g = v; assert(count >= 0); }
void fail(void) { if (g) work(0); assert(0); }
void bump(int *count) { ++*count; assert(*count); }
void each(int *a, int n, void (*visit)(int)) { for (int j = 0; j < n; j++) visit(a[j]); }
void all(int n, int (*apply)(int)) { for (int j = 0; j < n; j++) { int v = apply(j); assert(v); } }
void (*const checks[])(int) = { check };
void assume_abort_if_not(int c) { if (!c) abort(); }
//@ predicate Zero(int *a, integer n) = \\forall integer k; 0 <= k < n ==> a[k] == 0;
//@ predicate Clear(int *a, integer n) = Zero(a, n);
//@ logic integer Sum(int *a, integer n) = n <= 0 ? 0 : Sum(a, n - 1) + a[n - 1];
`;
const EACH = 'for (int j = 0; j < n; j++)';

async function readBodies(bodies, start = '') {
  return readClean(
    PRELUDE + bodies.map((body, i) => `void f${i}(int *a, int n, struct s *p) { ${start} ${body}\n}\n`).join(''),
  );
}

test('an assertion about elements in a loop, or a quantifier, makes a target', async () => {
  const targets = [
    `${EACH} assert(a[j] == 0);`,
    `${EACH} { a[j] = 1; if (j > 2) assert(*(a + j)); }`,
    `${EACH} if (a[j] != 0) reach_error();`,
    `${EACH} { if (a[j] == 0) continue; assert(0); }`,
    `${EACH} { int x = a[j], y = x + 1; assert(y); }`,
    `${EACH} check(a[j]);`,
    `${EACH} check_at(a, j);`,
    `${EACH} assert(is_zero(a + j, 1));`,
    'while (n--) assert((p++)->v);',
    'again: assert(a[n]); if (n--) goto again;',
    `${EACH} { int w; memcpy(&w, a + j, sizeof w); assert(w); }`,
    `int w, *to = &w; ${EACH} { memcpy((void *)to, a + j, 4); assert(w); }`,
    `${EACH} { union { char b[4]; int w; } u; memcpy(u.b, a + j, 4); assert(u.w); }`,
    `${EACH} { union { char b[4]; int w; } u; u.b[0] = a[j]; assert(u.w); }`,
    `${EACH} { struct s one = *(p + j); assert(one.v); }`,
    `${EACH} assert(level(j) == 0);`,
    `${EACH} { load(j); assert(current); }`,
    `${EACH} { int w; copy(&w, a + j); assert(w); }`,
    `${EACH} { assert(*cursor); advance(); }`,
    `${EACH} { int ok = 1; if (a[j]) ok = 0; assert(ok); }`,
    `${EACH} { if (a[j]) continue; assert(g); }`,
    `${EACH} { int k = 0; while (a[k]) k++; assert(k < j); }`,
    `${EACH} assert(({ int *q = a + j; *q; }));`,
    `${EACH} assert(elsewhere(j));`,
    `${EACH} { int w = peek(a, j); assert(w); }`,
    `${EACH} { int w; fetch(j, &w); assert(w); }`,
    `int (*get)(int) = level; ${EACH} { int w = get(j); assert(w); }`,
    `${EACH} checks[0](a[j]);`,
    'each(a, n, check);',
    'all(n, level);',
    `${EACH} if (a[j]) fail();`,
    `${EACH} { char b[4]; int w; memcpy(b, a + j, 4); memcpy(&w, b, 4); assert(w); }`,
    `${EACH} if (a[j]) check(n);`,
    `${EACH} { int *q = &a[j]; assert(*q); }`,
    '//@ assert Clear(a, n);',
    '//@ assert Sum(a, n) == 0;',
    '//@ assert what is this;',
    '__CPROVER_assert(__CPROVER_forall { int k; a[k] == 0 }, "");',
  ];
  const others = [
    'assert(a[0] == 0);',
    `${EACH} assert(j < n);`,
    `${EACH} { a[j] = 0; assert(p->v); }`,
    `${EACH} check(j);`,
    `${EACH} assert(twice(j) >= j);`,
    `int count = 0; ${EACH} { a[j] = 0; bump(&count); }`,
    `${EACH} { int status = send(j); assert(status == 0); }`,
    `${EACH} { int status = driver->write(driver, a + j); assert(status == 0); }`,
    `${EACH} counted(a[j], j);`,
    `${EACH} { if (a[j]) break; assert(j < n); }`,
    `${EACH} __CPROVER_assume(a[j] == 0);`,
    'do { assert(a[0]); } while (0);',
    '//@ assert n > 0;',
    `/*@ loop invariant Zero(a, j); */ ${EACH} a[j] = 0;`,
  ];
  const all = [...targets, ...others];
  const found = (await readBodies(all, 'work(a);')).targets();
  expect(found.map((name) => all[Number(name.slice(1))])).toEqual(targets);
});

test('entry assertions are those that follow no side effect and read only parameters and globals', async () => {
  const counts = {
    'assert(n > 0); __CPROVER_assert(g, ""); work(a); assert(n);': 2,
    [`${EACH} if (j % 2) assert(a[j]);`]: 1,
    'int j; for (j = 0; j < n; j++) assert(a[j]); for (j = 0; j < n; j++) { int x = a[j]; assert(x); }': 2,
    'int j = 0; while (j < n) { assert(a[j]); j++; }': 1,
    'int m = n * 2; if (!a) return; __CPROVER_assume(g); assume_abort_if_not(n); assert(n);': 1,
    'if (n < 0) reach_error(); assert(is_zero(a, n));': 2,
    '(n > 0) ? (void)0 : __assert_fail("n", "f.c", 1, __func__);': 1,
    '/*@ assert n > 0; */ assert(g);': 1,
    'int m = n > 0, k = m && g; assert(k); assert(n);': 2,
    [`int *q = a + 1, top = 8; ${EACH} assert(q[j] < top);`]: 1,
    'int ok = is_zero(a, n); assert(ok);': 1,
    [`int result = is_zero(a, n); ${EACH} assert(!result || !a[j]);`]: 0,
    'int m = 3; assert(m == 4);': 0,
    [`int t[4] = { n }; ${EACH} assert(t[j]);`]: 0,
    'static int calls = 0; assert(calls < n);': 0,
    'int j; while (j < n) assert(a[j++]);': 0,
    'int m = n++; assert(n);': 0,
    'int m = nondet_int(); assert(n);': 0,
    'assert(n-- > 0);': 0,
    'assert(port);': 0,
    'if (!a) { g = 1; return; } assert(n);': 1,
    [`${EACH} { assert(a[j]); a[j] = 0; }`]: 0,
    [`${EACH} { if (!a[j]) return; assert(a[j] > 0); }`]: 0,
    [`int sum = 0; ${EACH} { sum += a[j]; assert(sum); }`]: 0,
  };
  const { fn } = await readBodies(Object.keys(counts));
  expect(
    Object.fromEntries(Object.keys(counts).map((body, i) => [body, entryAssertions(fn(`f${i}`), []).size])),
  ).toEqual(counts);
});

test('a precondition makes targets of the callers, and of main, but not of its own function', async () => {
  const { targets } = await readClean(`${PRELUDE}
void asks(int *a, int n) { ${EACH} assert(a[j]); work(a); }
/*@ requires Zero(a, n); */ void needs(int *a, int n) {}
/*@ requires Zero(a, n); ensures \\result == 0; */ int first(int *a, int n) { return *a; }
/*@ ensures Zero(a, n); */ void elsewhere(int *a, int n);
void calls_asks(int *a) { asks(a, 1); }
void calls_needs(int *a) { needs(a, 1); }
void calls_caller(int *a) { calls_asks(a); }
void calls_elsewhere(int *a) { elsewhere(a, 1); }
int cells[4]; int main(void) { for (int j = 0; j < 4; j++) assert(cells[j] == 0); }`);
  expect(targets()).toEqual(['first', 'calls_asks', 'calls_needs', 'calls_caller', 'main']);
});

test('names that are reserved for verification keep their roles when defined', async () => {
  const { fn, unit } = await readClean(`void reach_error(void) { __assert_fail("0", "", 1, ""); }
void __VERIFIER_assert(int c) { if (!c) { reach_error(); abort(); } }
void assume(int c) {} int nondet_own(void) { return 1; } void MUST(int); int __VERIFIER_nondet_int(void);`);
  const names = [
    'reach_error',
    '__assert_fail',
    '__VERIFIER_assert',
    'abort',
    'assume',
    'nondet_own',
    'MUST',
    '__VERIFIER_nondet_int',
  ];
  expect(names.map((name) => callRole(fn(name), ['MUST']))).toEqual([
    'fail',
    'fail',
    'assert',
    'stop',
    undefined,
    undefined,
    'assert',
    'nondet',
  ]);
  expect(findTargets(unit, { assertNames: [], functionNames: ['assume', 'MUST'] })).toEqual([fn('assume')]);
});

test('an instruction belongs to the function below it, and one without effect gets a warning', async () => {
  const { fn, warnings } = await read(`// tilecheck: skip needs floats
/*@ ensures 1; */
static void a(void) {} // tilecheck: skip about the line it ends
void b(void) {
  // tilecheck: skip inside
}
/* Clears.
 * tilecheck: overlap same
 * tilecheck: skip too slow */
void c(void) {}
// tilecheck: overlap never
void d(void) {}
// Tilecheck skip
void e(void) {}`);
  expect(['c', 'd'].map((name) => fn(name).overlap)).toEqual(['same', undefined]);
  expect(warnings.map(({ line }) => line)).toEqual([3, 5, 11, 13]);
  expect(['a', 'b', 'c'].map((name) => fn(name).skipReason)).toEqual(['needs floats', undefined, 'too slow']);
});

test('the specification is listed as written, with that of the callees', async () => {
  const { unit, fn } = await readClean(`${PRELUDE}#define TOP 9
/*@ requires n < TOP; ensures Zero(a, n); */
void f(int *a, int n) { assert(n > 0); work(a); __CPROVER_assume(g); ${EACH} { if (a[j] > TOP) reach_error(); check(a[j]); } }`);
  expect(specificationOf(unit, fn(), [])).toEqual({
    preconditions: ['n < TOP', 'n > 0', 'g'],
    assertions: ['Zero(a, n)', 'if (a[j] > TOP) reach_error()', 'v > 0'],
  });
  expect(entryAssertionTexts(fn(), [])).toEqual(['n > 0']);
});
