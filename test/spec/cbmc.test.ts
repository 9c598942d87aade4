import { expect, test } from '@jest/globals';
import { bodyOf, read, readClean, show } from '../c/reading';

const WRAPPERS = `#define CONTRACT(x) x
#define NEEDS(c) __CPROVER_requires(c)
#define GIVES(c) __CPROVER_ensures(c)
#define EACH(k, n, c) __CPROVER_forall { int k; (0 <= (k) && (k) < (n)) ==> (c) }
#define NAMESPACE(name) lib_##name
#define clear NAMESPACE(clear)
`;

test('clauses and names are shown as written, through wrapper macros', async () => {
  const { fn, targets } = await readClean(`${WRAPPERS}int clear(int *a, int n) CONTRACT(
  NEEDS(__CPROVER_is_fresh(a, n * sizeof(*a)))
  __CPROVER_assigns(*a, a[1]; n > 2: __CPROVER_object_whole(a))
  GIVES(EACH(k, n, a[k] == __CPROVER_old(n)))
  __CPROVER_ensures(__CPROVER_return_value == 0));
int clear(int *a, int n) { return 0; }`);
  const [{ requires, ensures, assigns }] = fn('lib_clear').contracts[0].behaviours;
  expect(targets()).toEqual(['clear']);
  expect(ensures.map(({ text, position }) => [text, position.line])).toEqual([
    ['GIVES(EACH(k, n, a[k] == __CPROVER_old(n)))', 10],
    ['__CPROVER_return_value == 0', 11],
  ]);
  expect([...requires, ...ensures].map((each) => show(each.condition))).toEqual([
    '__CPROVER_is_fresh(a,(n * (sizeof typeof (* a))))',
    '(all k:int (((0 <= k) && (k < n)) ==> (a[k] == n@Old)))',
    '(result == 0)',
  ]);
  expect(assigns.map(show)).toEqual(['(* a)', 'a[1]', '__CPROVER_object_whole(a)']);
});

test.each([
  ['__CPROVER_assume(n || m ==> n ==> 0 < m < 2);', '__CPROVER_assume(((n || m) ==> (n ==> ((0 < m) < 2))))'],
  ['m = n ==> m ? 1 : (T)-2 ==> 3;', '(m = ((n ==> m) ? 1 : ((<int> (- 2)) ==> 3)))'],
  ['__CPROVER_assert(n && __CPROVER_exists { T k; k == n }, "");', '__CPROVER_assert((n && (some k:int (k == n))),"")'],
])('%s', async (code, tree) => {
  expect(await bodyOf(`typedef int T; void f(int n, int m) { ${code} }`)).toEqual([tree]);
});

test('loop invariants are read on every kind of loop', async () => {
  const { fn } = await readClean(`void f(int n) {
  while (n) __CPROVER_assigns(n) __CPROVER_loop_invariant(n <= __CPROVER_loop_entry(n)) __CPROVER_decreases(n) n--;
  do __CPROVER_loop_invariant(n == 0) {} while (n);
}`);
  expect(fn().body.body.map((loop) => loop.invariants.map((each) => show(each.condition)))).toEqual([
    ['(n <= n@LoopEntry)'],
    ['(n == 0)'],
  ]);
});

test('a clause that follows no function is a warning', async () => {
  const { warnings } = await read('__CPROVER_ensures(0) void f(void) {}');
  expect(warnings).toMatchObject([{ line: 1, message: expect.stringContaining('attached to no function') }]);
});
