import { expect, test } from '@jest/globals';
import { bodyOf, read, readClean, show, showType } from '../c/reading';

const conditions = (clauses) => clauses.map((each) => show(each.condition));

test('terms and predicates', async () => {
  const trees = {
    '0 <= n < m <= 9': '(((0 <= n) && (n < m)) && (m <= 9))',
    'n < m == 1': '((n < m) && (m == 1))',
    '(n < m) == 1': '((n < m) == 1)',
    'n ==> m ==> 1': '(n ==> (m ==> 1))',
    'n || m ==> 1 <==> 2 ^^ 3 && 4': '(((n || m) ==> 1) <==> (2 ^^ (3 && 4)))',
    'n ==> m ? 1 : 2 ==> 3': '((n ==> m) ? 1 : (2 ==> 3))',
    'n && \\forall T *p, v, integer k; p[k] ==> v': '(n && (all p:*int v:int k:mathematical (p[k] ==> v)))',
    '∀ ℤ k; 0 ≤ k ⇒ a[k] ≡ 0': '(all k:mathematical ((0 <= k) ==> (a[k] == 0)))',
    '\\let h = n / 2; \\exists int T; (T)-h': '(let h (n / 2) (some T:int (T - h)))',
    '\\valid(a + (0..n-1)) && \\separated(a[..], a+(1 ..))':
      '((\\valid (a + (0 .. (n - 1)))) && (\\separated a[(..)] (a + (1 ..))))',
    '\\at(a[n], Pre) == \\old((T)-m)': '(a[n]@Pre == (<int> (- m))@Old)',
    'named: \\valid{Pre}(a) || (also: \\true)': '((\\valid a)@Pre || (\\true))',
    'TWICE(n) ==> EVERY(a)': '((2 * n) ==> (all k:mathematical a[k]))',
    '\\valid_range(a, 0, n) && \\valid_index(a, m)': '((\\valid (a + (0 .. n))) && (\\valid (a + m)))',
    'n < m > 1': '?a chain of comparisons that do not all point one way',
    'n = 1': '?a specification with `=` out of place',
    nope: '?the undeclared name nope',
    '\\sum(0, n, \\lambda integer k; a[k]) == 0': '?\\sum',
  };
  const body = await bodyOf(`typedef int T;\n#define TWICE(x) (2 * (x))\n#define EVERY(a) \\forall integer k; a[k]
void f(int *a, int n, int m) { ${Object.keys(trees)
    .map((text) => `//@ assert ${text};\n`)
    .join('')} }`);
  expect(body).toEqual(Object.values(trees).map((tree) => `(assert ${tree})`));
});

test('macros have the definitions in force at the annotation', async () => {
  const source = '#define N 1\nvoid f(int n) {\n//@ assert n == N;\n#undef N\n#define N 2\n//@ assert n == N;\n}';
  expect(await bodyOf(source)).toEqual(['(assert (n == 1))', '(assert (n == 2))']);
});

test('a contract on a prototype names the parameters of that prototype', async () => {
  const header = `#define TOP 9
/*@ requires small: n < TOP;  // and no more
  @ assigns a[0 .. n-1], *a \\from n;
  @ terminates \\true;
  @ behavior empty:
  @   assumes n == 0;
  @   assigns \\nothing;
  @   ensures \\result == 0;
  @ complete behaviors;
  @*/
int f(int *a, int n);`;
  const { fn } = await readClean('#include "f.h"\nint f(int *b, int m) { return 0; }', { files: { 'f.h': header } });
  const [{ parameters, behaviours, unchecked }] = fn().contracts;
  const [always, empty] = behaviours;
  expect(always.requires).toMatchObject([{ name: 'small', text: 'n < TOP', position: { line: 2, column: 5 } }]);
  expect(always.requires[0].condition.left.declaration).toBe(parameters[1]);
  expect(always.assigns.map(show)).toEqual(['a[(0 .. (n - 1))]', '(* a)']);
  expect([empty.name, conditions(empty.assumes), conditions(empty.ensures), empty.assigns]).toEqual([
    'empty',
    ['(n == 0)'],
    ['(result == 0)'],
    [],
  ]);
  expect(unchecked).toEqual([
    'assigns a[0 .. n-1], *a \\from n',
    'terminates \\true',
    'assigns \\nothing',
    'complete behaviors',
  ]);
});

test('a clause may run over several line comments', async () => {
  const { fn } = await readClean(
    '//@ requires n;\n//@ ensures \\forall integer k;\n//@   0 <= k ==>\n//@   (k < n)\n//@ ;\nvoid f(int n) {}',
  );
  expect(conditions(fn().contracts[0].behaviours[0].ensures)).toEqual(['(all k:mathematical ((0 <= k) ==> (k < n)))']);
});

test('a broken or misspelt clause hides no other', async () => {
  const { fn, targets } = await readClean(
    '/*@ requires (n; ensures n > 1 ensures n > 2; ensure n > 3; */ void f(int n) {}',
  );
  const [{ requires, ensures }] = fn().contracts[0].behaviours;
  expect(requires[0].condition.kind).toBe('unsupported');
  expect(conditions(ensures)).toEqual(['(n > 1)', '(n > 2)', '?the unknown clause `ensure`']);
  expect(targets()).toEqual(['f']);
});

test('predicates are overloaded and labelled, also inside an axiomatic, and lemmas disturb nothing', async () => {
  const { fn } = await readClean(`/*@ axiomatic A {
  type token;
  predicate Same{K,L}(int *a, integer n) = \\at(a[n], K) == \\at(a[n], L);
  predicate Same{K,L}(char *a, integer n) = \\true;
  predicate Same{K,L}(int *a) = Same{K,L}(a, 0);
  logic integer Size(int *a) reads a[..];
  axiom positive: \\forall int *a; Size(a) > 0;
  inductive Even(integer n) { case zero: Even(0); case more: \\forall integer n; Even(n) ==> Even(n + 2); }
}
lemma trivial{L}: \\forall integer n; \\let m = n; m == n;
logic integer Top = 9; */

/*@ ensures Same{Old,Here}(a, Top); ensures Even(Size(a)); */ void f(int *a) {}`);
  const [same, even] = fn().contracts[0].behaviours[0].ensures.map((each) => each.condition);
  expect(show(same)).toBe('Same{Old,Here}(a,Top{}())');
  expect(same.overloads.map((each) => [each.labels, showType(each.parameters[0].type), show(each.body)])).toEqual([
    [['K', 'L'], '*int', '(a[n]@K == a[n]@L)'],
    [['K', 'L'], '*char', '(\\true)'],
  ]);
  expect([even.overloads[0].body, even.args[0].overloads[0].body]).toEqual([undefined, undefined]);
});

test('loop invariants may name the counter that the loop declares', async () => {
  const { fn } = await readClean(
    'void f(int n) { /*@ loop invariant i <= n; loop assigns i; loop variant n - i; */ for (int i = 0; i < n; i++); }',
  );
  expect(conditions(fn().body.body[0].body[1].invariants)).toEqual(['(i <= n)']);
});

test.each([
  ['if (n) /*@ assert n; */ n++;', ['(if n {(assert n); (n ++)})']],
  ['/*@ check n; admit n > 1; */', ['(assert n)', '(admit (n > 1))']],
  ['/*@ ghost Before: ; */ n++;', ['Before:', '(n ++)']],
  ['{ /*@ ghost int n = 0; */ /*@ ghost n++; */ /*@ assert n; */ }', ['{(assert ?the ghost variable n)}']],
  ['/*@ ghost n = 0; */', ['?ghost code that affects the program']],
  ['/*@ for big: assert n; */', ['(assert ?an annotation for one behaviour only)']],
  ['/*@ ensures n; */ n++;', ['(assert ?a statement contract)', '(n ++)']],
  ['n = /*@ assert n; */ 1;', ['(assert ?a specification where none can stand)', '(n = 1)']],
  ['/*@{*/ /*@unused@*/ n++; /*@ see above */ //@}\n', ['(n ++)']],
])('%s', async (code, statements) => {
  expect(await bodyOf(`void f(int n) { ${code} }`)).toEqual(statements);
});

test('a contract that is attached to no function is a warning, and joins no other', async () => {
  const source = `#include "end.h"
void first(void) {}
/*@ ensures 1; */ int x;
/*@ requires 0; */

/*@ ensures 2; */
void f(void) {}
/*@ global invariant positive: x > 0; */
/*@ ensures 3; */`;
  const { warnings, fn } = await read(source, { files: { 'end.h': '/*@ ensures 4; */' } });
  expect(warnings.map((each) => each.line)).toEqual([1, 3, 4, 8, 9]);
  expect(fn('first').contracts).toEqual([]);
  expect(fn().contracts).toMatchObject([{ behaviours: [{ requires: [], ensures: [{ text: '2' }] }] }]);
});

test('what the result points to stays in a frame, and a misspelt quantified clause is kept', async () => {
  const { fn } = await readClean(`/*@ assigns \\result, *\\result; */ int *f(void);
/*@ensure \\forall integer k; k == k; */ void g(void) {}`);
  expect(fn().contracts[0].behaviours[0].assigns.map(show)).toEqual(['(* result)']);
  expect(conditions(fn('g').contracts[0].behaviours[0].ensures)).toEqual(['?the unknown clause `ensure`']);
});
