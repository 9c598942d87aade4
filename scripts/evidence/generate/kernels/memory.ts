/** Kernels in which the difficulty is what a pointer or a name refers to. */
import type { Draft } from '../draft';
import { adjacent, fact, forAll, type Cells, type Claim } from '../parts';
import { constant, formula } from '../expressions';
import { ascending, descending, everyIndex, store } from '../loops';
import { integer, isSigned, plain, type Integer } from '../types';

const cellsOf = (draft: Draft, type: Integer, scale = 1): Cells => adjacent(type, draft.block(plain(type), scale));

/** A helper that is given two parts of one array. */
export function selfOverlap(draft: Draft): Claim[] {
  const cells = cellsOf(draft, draft.someType());
  const { name } = cells.type;
  const [copy, gap] = [draft.global('copy'), draft.random.pick([1, 2, 3])];
  draft.require(fact(`n >= ${draft.slip(gap, gap - 1)}`));
  const old = draft.before(cells);
  const goesDown = draft.random.chance(50);
  const loop = draft.slip(goesDown, !goesDown) ? ascending : descending;
  draft.definitions.push(
    `static void ${copy}(${name} *to, const ${name} *from, ${draft.sizeType.name} n) { assert(n ${draft.slip('>=', '>')} 0); ${loop(draft, (i) => `to[${i}] = from[${i}];`)} }`,
  );
  const [to, from] = goesDown ? [0, gap] : [gap, 0];
  draft.body.push(`${copy}(${cells.start} + ${to}, &${cells.at(`${from}`)}, n - ${gap});`);
  return [forAll(`${cells.at(`j + ${to}`)} == ${old.at(`j + ${from}`)}`, '0', `n - ${gap}`)];
}

/** A scalar behind a pointer or in a global, which a store to the array may reach. */
export function sharedScalar(draft: Draft): Claim[] {
  const cells = draft.source();
  const type = draft.random.chance(70) ? cells.type : draft.someType();
  const shared = draft.random.either(
    () => `${draft.pointer(plain(type), draft.random.chance(40))}[0]`,
    () => `${draft.pointer(draft.struct({ field: '.x', type }))}->x`,
    () => draft.scalar(type, 'global'),
  );
  if (draft.random.chance(50)) {
    draft.body.push(everyIndex(draft, (i) => store(draft, cells, i, `(${shared} + 1)`)));
    return [forAll(`${cells.at('j')} == (${cells.type.name})(${shared} + 1)`)];
  }
  draft.require(fact('n >= 0'));
  draft.body.push(
    `${shared} = 0;`,
    everyIndex(draft, (i) => `${store(draft, cells, i, '1')} ${shared}++;`),
  );
  return [forAll(`${cells.at('j')} == 1`), fact(`${shared} == (${type.name})n`)];
}

/** Pointers that are chosen, swapped, or kept in an array or a struct. */
export function redirected(draft: Draft): Claim[] {
  const type = draft.someType();
  const [a, b, k] = [cellsOf(draft, type), cellsOf(draft, type), draft.scalar(type)];
  const fill = (start: string, value: string): string =>
    everyIndex(draft, (i) => store(draft, adjacent(type, start), i, value));
  const both = forAll(`${a.at('j')} == 1 && ${b.at('j')} == ${k}`);
  const [code, claim] = draft.random.either<[string, Claim]>(
    () => [
      `${type.name} *p = ${k} ${draft.slip('>', '>=')} 1 ? ${a.start} : ${b.start}; ${fill('p', k)}`,
      forAll(`(${k} > 1 ? ${a.at('j')} : ${b.at('j')}) == ${k}`),
    ],
    () => [
      `${type.name} *p = ${a.start}, *q = ${b.start}; for (int pass = 0; pass < ${draft.slip(2, 1, 3)}; pass++) {
        ${fill('p', `(pass ? ${k} : 1)`)} ${type.name} *held = p; p = q; q = ${draft.slip('held', 'p')}; }`,
      both,
    ],
    () => [
      `${type.name} *rows[2] = { ${a.start}, ${draft.slip(b.start, a.start)} }; ${fill('rows[0]', '1')} ${fill('rows[1]', k)}`,
      both,
    ],
    () => [
      `struct { ${type.name} *data; } view = { ${a.start} }, other = view; view.data = ${b.start}; ${fill(draft.slip('other.data', 'view.data'), '1')} ${fill('view.data', k)}`,
      both,
    ],
    () => [
      `${type.name} *p = ${a.start}, **handle = &p; ${fill('p', '1')} ${draft.slip(`*handle = ${b.start};`, '')} ${fill('p', k)}`,
      both,
    ],
  );
  draft.body.push(code);
  return [claim];
}

/** Words as bytes, by shifts and through a character pointer. */
export function packed(draft: Draft): Claim[] {
  const word = integer(draft.random.pick(['uint16_t', 'int16_t', 'unsigned short']));
  const [words, bytes] = [cellsOf(draft, word), draft.target(integer(draft.slip('unsigned char', 'char')), 2)];
  const [low, high] = [(i: string): string => bytes.at(`2 * ${i}`), (i: string): string => bytes.at(`2 * ${i} + 1`)];
  draft.body.push(
    everyIndex(draft, (i) =>
      draft.random.either(
        () =>
          `${low(i)} = ${words.at(i)} & ${draft.slip(255, 127)}; ${high(i)} = ${words.at(i)} >> ${draft.slip(8, 7)};`,
        () => `${words.at(i)} = ${low(i)} ${draft.random.pick(['|', '+', '^'])} (${high(i)} << ${draft.slip(8, 7)});`,
        () =>
          `const unsigned char *raw = (const unsigned char *)&${words.at(i)}; ${low(i)} = raw[0]; ${high(i)} = raw[${draft.slip(1, 0)}];`,
        () =>
          `((unsigned char *)${words.start})[2 * ${i}] = ${low(i)}; ((unsigned char *)${words.start})[2 * ${i} + ${draft.slip(1, 0)}] = ${high(i)};`,
      ),
    ),
  );
  return [forAll(`${words.at('j')} == (${word.name})(${low('j')} + 256 * ${high('j')})`)];
}

/** A constant table, whose initialiser leaves gaps. */
export function lookup(draft: Draft): Claim[] {
  const [from, to, table] = [draft.source(), draft.target(integer('int')), draft.global('table')];
  const entries = draft.random.pick(['1, 2, 3, 4', '[3] = 4, [0] = 1, 2, 3', '[0 ... 3] = 2, [1] = 4']);
  draft.definitions.push(
    `static const ${draft.random.pick(['char', 'int', 'unsigned long'])} ${table}[4] = { ${draft.slip(entries, '1, 2, 3', '1, [2] = 3, 4')} };`,
  );
  const index = (i: string): string => `${from.at(i)} ${draft.slip(isSigned(from.type) ? '& 3' : '% 4', '% 4', '& 7')}`;
  draft.body.push(everyIndex(draft, (i) => store(draft, to, i, `${table}[${index(i)}]`)));
  return [forAll(`${to.at('j')} >= 1 && ${to.at('j')} <= 4`)];
}

/** Values that differ from one iteration to the next, and objects that are born in each. */
export function renewed(draft: Draft): Claim[] {
  const [a, b] = [draft.target(integer('int')), draft.target(integer('int'))];
  const [next, k] = [draft.global('next'), draft.scalar(integer('int'))];
  const value = draft.random.either(
    () => '__VERIFIER_nondet_int()',
    () => {
      draft.definitions.push(`static int ${next}(void) { static unsigned char calls; return calls++; }`);
      return `${next}()`;
    },
    () => {
      draft.definitions.push(`static int ${next}(int x) { int kept[2] = { x }; kept[1] += x / 2; return kept[1]; }`);
      return `${next}(${k})`;
    },
  );
  const step = (i: string): string =>
    draft.random.either(
      () => `int x = ${value}; ${a.at(i)} = x; ${b.at(i)} = ${draft.slip('x', value)};`,
      () => `int *x = malloc(sizeof *x); *x = ${value}; ${a.at(i)} = ${b.at(i)} = *x;`,
      () =>
        `${a.at(i)} = ${value}; int x[3] = { 0 }; x[${i} % 2] = ${a.at(i)}; ${b.at(i)} = x[0] + x[${draft.slip(1, 2)}];`,
    );
  draft.body.push(everyIndex(draft, step));
  return [forAll(`${a.at('j')} == ${b.at(draft.slip('j', '0'))}`)];
}

/** A loop that changes its own counter or bound, or whose test has effects. */
export function unruly(draft: Draft): Claim[] {
  const [cells, marks, k] = [draft.target(), draft.source(), draft.scalar()];
  const [type, special] = [draft.sizeType.name, constant(draft)];
  const isSpecial = `${marks.at('i')} == ${special}`;
  draft.require(fact('n > 0'));
  draft.result(draft.sizeType, 'n');
  draft.body.push(
    draft.random.either(
      () =>
        `for (${type} i = 0; i < r; i++) { ${cells.at('i')} = ${k}; if (${isSpecial}) ${draft.slip('r--', 'r = i + 2', 'i++')}; }`,
      () =>
        `for (${type} i = 0; i < n; i++) { ${cells.at('i')} = ${k}; if (i + 1 < n && ${isSpecial}) ${draft.slip(`${cells.at('++i')} = ${k}`, 'i++')}; }`,
      () => `{ ${type} i = 0; while (${cells.at('i')} = ${k}, ${draft.slip('++i', '++i + 1', 'i++')} < n); }`,
      () => `{ ${type} i = n; do ${cells.at('--i')} = ${k}; while (i > ${draft.slip(0, 1)}); }`,
      () =>
        `{ ${type} i = 0; do { ${cells.at('i')} = ${k}; if (${isSpecial}) ${draft.slip('continue', 'break')}; } while (++i < n); }`,
      () =>
        `for (${type} i = 0; i < n;) { do ${cells.at('i++')} = ${k}; while (i < n && ${isSpecial}); ${draft.slip('', 'i += i == 7;')} }`,
      () =>
        `for (${type} i = ${draft.slip(0, 1)}, at = n / 2; i < n; i++) { ${cells.at('at')} = ${k}; at = ${draft.random.pick(['(at + 1) % n', 'at + 1 == n ? 0 : at + 1'])}; }`,
    ),
  );
  return [forAll(`${cells.at('j')} == (${cells.type.name})${k}`, '0', 'r')];
}

/** Assertions among the work, which the proof of each later one may rely on. */
export function interleaved(draft: Draft): Claim[] {
  const [to, k, value] = [draft.target(), draft.scalar(), formula(draft, 2, 1)];
  const expected = (i: string, side: 'code' | 'claim'): string => `(${to.type.name})${value([`((int)${i})`, k], side)}`;
  const holds = (i: string): string => `assert(${to.at(i)} == ${expected(i, 'claim')});`;
  const put = (i: string): string => store(draft, to, i, expected(i, 'code'));
  const step = (i: string): string =>
    draft.random.either(
      () => draft.slip(`${put(i)} ${holds(i)}`, `${holds(i)} ${put(i)}`),
      () => `${put(i)} if (${i} > 0) ${holds(draft.slip(`(${i} - 1)`, `(${i} + 1)`))}`,
      () => `${put(i)} for (int back = 0; back <= ${i} + ${draft.slip(0, 1)}; back++) ${holds('back')}`,
    );
  draft.body.push(`if (n > 0) ${to.at('0')} = 0;`, ascending(draft, step));
  return [forAll(`${to.at('j')} == ${expected('j', 'claim')}`)];
}
