import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { bodyOf, read, readClean, show } from './reading';

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'].map((each) =>
  each.split(' '),
);
const [COMMA, ASSIGNMENT, CONDITIONAL, CAST, UNARY, POSTFIX] = [-3, -2, -1, 20, 21, 22];
const TYPES = { T: 'int', 'T *': '*int', 'const T': 'const int', 'T (*)[2]': '*[2]int', unsigned: 'uint' };

/** Random trees, each with its text in as few brackets as C allows, and what it must be read as. */
function expressions(hasEffects) {
  const at = (level, each) => (each.level < level ? `(${each.text})` : each.text);
  const node = (level, text, tree) => ({ level, text, tree, isPlace: false });
  const place = (level, text, tree) => ({ level, text, tree, isPlace: true });
  return fc.letrec((tie) => {
    const e = tie('e');
    const type = fc.constantFrom(...Object.keys(TYPES));
    const binary = fc.constantFrom(
      ...LEVELS.flatMap((operators, level) => operators.map((operator) => ({ operator, level }))),
    );
    const step = fc.constantFrom('++', '--');
    const target = e.map((x) => (x.isPlace ? x : place(UNARY, `* ${at(CAST, x)}`, `(* ${x.tree})`)));
    const effects = [
      fc.tuple(step, target).map(([op, x]) => node(UNARY, `${op} ${at(UNARY, x)}`, `(${op} ${x.tree})`)),
      fc.tuple(step, target).map(([op, x]) => node(POSTFIX, `${at(POSTFIX, x)} ${op}`, `(${x.tree} ${op})`)),
      fc
        .tuple(target, fc.constantFrom('=', '*=', '<<='), e)
        .map(([x, op, y]) =>
          node(ASSIGNMENT, `${at(UNARY, x)} ${op} ${at(ASSIGNMENT, y)}`, `(${x.tree} ${op} ${y.tree})`),
        ),
      fc.tuple(e, e).map(([x, y]) => node(COMMA, `${at(ASSIGNMENT, x)}, ${y.text}`, `(${x.tree} , ${y.tree})`)),
      fc.tuple(e, e).map(([x, y]) => node(POSTFIX, `${at(POSTFIX, x)}(${at(ASSIGNMENT, y)})`, `${x.tree}(${y.tree})`)),
      e.map((x) => node(POSTFIX, `${at(POSTFIX, x)}()`, `${x.tree}()`)),
      fc
        .tuple(e, e)
        .map(([x, y]) => node(CONDITIONAL, `${at(0, x)} ?: ${at(CONDITIONAL, y)}`, `(${x.tree} ? : ${y.tree})`)),
      e.map((x) => place(POSTFIX, `(T){${at(ASSIGNMENT, x)}}`, `(int {${x.tree}})`)),
    ];
    return {
      e: fc.oneof(
        { maxDepth: 4, depthSize: 'xlarge' },
        fc
          .constantFrom('a', 'k', 'V')
          .chain((name) => fc.constantFrom(name, `(${name})`).map((text) => place(POSTFIX, text, name))),
        fc.constant(node(POSTFIX, '7', '7')),
        e.map((x) => ({ ...x, level: POSTFIX, text: `(${x.text})` })),
        {
          weight: 4,
          arbitrary: fc
            .tuple(e, binary, e)
            .map(([x, { operator, level }, y]) =>
              node(level, `${at(level, x)} ${operator} ${at(level + 1, y)}`, `(${x.tree} ${operator} ${y.tree})`),
            ),
        },
        {
          weight: 3,
          arbitrary: fc
            .tuple(fc.constantFrom(...'-+!~*&'), e)
            .map(([op, x]) => node(UNARY, `${op} ${at(CAST, x)}`, `(${op} ${x.tree})`)),
        },
        {
          weight: 2,
          arbitrary: fc
            .tuple(type, e)
            .map(([t, x]) => node(CAST, `(${t}) ${at(CAST, x)}`, `(<${TYPES[t]}> ${x.tree})`)),
        },
        type.map((t) => node(UNARY, `sizeof (${t})`, `(sizeof ${TYPES[t]})`)),
        e.map((x) => node(UNARY, `sizeof ${at(UNARY, x)}`, `(sizeof typeof ${x.tree})`)),
        fc.tuple(e, e).map(([x, y]) => place(POSTFIX, `${at(POSTFIX, x)}[${y.text}]`, `${x.tree}[${y.tree}]`)),
        e.map((x) => place(POSTFIX, `${at(POSTFIX, x)} . T`, `${x.tree}.T`)),
        e.map((x) => place(POSTFIX, `${at(POSTFIX, x)} -> m`, `(* ${x.tree}).m`)),
        fc
          .tuple(e, e, e)
          .map(([x, y, z]) =>
            node(CONDITIONAL, `${at(0, x)} ? ${y.text} : ${at(CONDITIONAL, z)}`, `(${x.tree} ? ${y.tree} : ${z.tree})`),
          ),
        ...(hasEffects ? effects : []),
      ),
    };
  }).e;
}

const RUNS = Number(process.env.TILECHECK_FUZZ_RUNS ?? 600);
const TYPEDEFS = 'typedef int T, V;\n';

test('random expressions are grouped as C groups them, where V is a typedef that a parameter shadows', async () => {
  const samples = fc.sample(expressions(true), { seed: 1, numRuns: RUNS });

  const { fn } = await read(
    TYPEDEFS + samples.map(({ text }, i) => `void f${i}(int a, int k, int V) { ${text}; }`).join('\n'),
  );
  const wrong = samples
    .map((each, i) => ({ ...each, got: show(fn(`f${i}`).body.body[0]) }))
    .filter(({ tree, got }) => tree !== got);
  expect(
    wrong
      .sort((x, y) => x.text.length - y.text.length)
      .slice(0, 12)
      .map(({ text, got }) => `${text}  as  ${got}`),
  ).toEqual([]);
});

test('the parser of CBMC clauses groups them in the same way', async () => {
  const samples = fc.sample(expressions(false), { seed: 2, numRuns: RUNS });
  const clauses = samples.map(({ text }) => `__CPROVER_ensures(${text})`).join('\n');
  const { fn } = await readClean(`${TYPEDEFS} void f(int a, int k, int V) ${clauses} {}`);
  expect(fn().contracts[0].behaviours[0].ensures.map((each) => show(each.condition))).toEqual(
    samples.map(({ tree }) => tree),
  );
});

test.each([
  ['(k) && (k) < n;', '(k && (k < n))'],
  ['(T)-k * n;', '((<int> (- k)) * n)'],
  ['(k)-k * n;', '(k - (k * n))'],
  ['(T)(k) + 1;', '((<int> k) + 1)'],
  ['(g)(k);', 'g(k)'],
  ['(p[k]) & n;', '(p[k] & n)'],
  ['(g(k)) * n;', '(g(k) * n)'],
  ['sizeof(T) * n;', '((sizeof int) * n)'],
  ['sizeof(k) - 1;', '((sizeof typeof k) - 1)'],
  ['T * x;', 'x: *int'],
  ['k * n;', '(k * n)'],
  ['T (x);', 'x: int'],
  ['g (k);', 'g(k)'],
  ['g (*p);', 'g((* p))'],
  ['T (*x)[2];', 'x: *[2]int'],
  ['{ int T; T * k; (T)-k; }', '{T: int; (T * k); (T - k)}'],
  ['{ T T = (T)-1; }', '{T: int = (T - 1)}'],
  ['{ { char T; } (T)-k; }', '{{T: char}; (<int> (- k))}'],
  ['{ for (int T = 0;;) (T)-k; (T)-k; }', '{{T: int = 0; (while (T - k))}; (<int> (- k))}'],
  ['{ enum { T }; (T)-k; }', '{(T - k)}'],
  ['{ typedef char k; k * n; }', '{n: *char}'],
  ['{ struct s { int T; } v; (T)-v.T; }', '{v: struct s; (<int> (- v.T))}'],
  ['{ int (*h)(int T); (T)-k; }', '{h: *fn(int)int; (<int> (- k))}'],
  ['{ T: goto T; }', '{T:; (goto T)}'],
  [
    '{ int size_t, bool, true; size_t * bool; (true) & k; }',
    '{size_t: int; bool: int; true: int; (size_t * bool); (true & k)}',
  ],
])('%s', async (statement, tree) => {
  expect(await bodyOf(`typedef int T; int g(int); void f(int k, int n, int *p) { ${statement} }`)).toEqual([tree]);
});

test('literals', async () => {
  const source = String.raw`void f(void) { 0x1Fu; 017; 0b101LL; 'a'; '\xff'; '\n'; 'ab'; "a\0" "\x41é"; 1.5e3f; L'x'; __func__; }`;
  expect(await bodyOf(source)).toEqual([
    '31u',
    '15',
    '5ll',
    '97',
    '(<int> (<char> 255))',
    '10',
    '24930',
    String.raw`"a\u0000AÃ©"`,
    'float',
    '?a wide character',
    '"f"',
  ]);
});

test('text and columns are those of the source, before macros expand', async () => {
  const { fn } = await readClean(`#include <assert.h>
#define LIMIT (4 * 8)
#define CHECK(c) do { assert(c); } while (0)
#define AT(i) a[i]
void f(int *a, int j) {
  /* é */   assert(a[j]   == LIMIT &&
     AT(j + 1) > 0);
  CHECK(a[j] != LIMIT);
}`);
  const [{ expression: direct }, wrapped] = fn().body.body;
  expect(direct.position).toMatchObject({ line: 6, column: 13 });
  expect(direct.args[0].text).toBe('a[j] == LIMIT && AT(j + 1) > 0');
  expect(direct.args[0].left.right.text).toBe('LIMIT');
  expect(wrapped.body.body[0].expression.args[0]).toMatchObject({
    text: 'a[j] != LIMIT',
    position: { line: 8, column: 9 },
  });
});
