/** Kernels whose every cell has a closed form. A kernel adds its code to the draft and returns what then holds. */
import type { Draft } from '../draft';
import { adjacent, fact, forAll, type Cells, type Claim } from '../parts';
import { condition, constant, formula } from '../expressions';
import { ascending, branch, descending, everyIndex, store } from '../loops';
import { integer, plain } from '../types';

const is = ({ at, type }: Cells, index: string, value: string): string => `${at(index)} == (${type.name})${value}`;

/** One to three loops, each computing an array from the last. */
export function pipeline(draft: Draft): Claim[] {
  let cells = draft.source();
  const k = draft.scalar();
  let expected = cells.at('j');
  const stages = draft.random.pick([1, 1, 1, 2, 2, 3]);
  for (let stage = 0; stage < stages; stage++) {
    const [from, to, value] = [
      cells,
      draft.target(),
      formula(draft, 2, stages > 1 ? draft.random.below(2) : undefined),
    ];
    draft.body.push(everyIndex(draft, (i) => store(draft, to, i, value([from.at(i), k], 'code'))));
    expected = `((${to.type.name})${value([expected, k], 'claim')})`;
    cells = to;
  }
  return [forAll(`${cells.at('j')} == ${expected}`)];
}

export function fromIndex(draft: Draft): Claim[] {
  const [to, k, value] = [draft.target(), draft.scalar(), formula(draft, 2)];
  const index = (i: string): string => `((${draft.sizeType.name})${i})`;
  draft.body.push(everyIndex(draft, (i) => store(draft, to, i, value([index(i), k], 'code'))));
  return [forAll(is(to, 'j', value([index('j'), k], 'claim')))];
}

export function inPlace(draft: Draft): Claim[] {
  const [cells, other] = [draft.source(), draft.random.chance(50) ? draft.source() : undefined];
  const k = other ? '' : draft.scalar();
  const old = draft.before(cells);
  const operator = draft.random.pick(['+', '-', '^', '|', '&', '+', '/', '>>']);
  const operand = (i: string): string => ({ '/': '3', '>>': '1' })[operator as string] ?? other?.at(i) ?? k;
  draft.body.push(everyIndex(draft, (i) => `${cells.at(i)} ${operator}= ${operand(i)};`));
  return [forAll(is(cells, 'j', `(${old.at('j')} ${operator} ${operand('j')})`))];
}

export function guarded(draft: Draft): Claim[] {
  const [from, to, k] = [draft.source(), draft.target(), draft.scalar()];
  const [test, yes, no] = [condition(draft, 2), formula(draft, 2, 1), formula(draft, 2, 0)];
  const put = (i: string, value: typeof yes): string => store(draft, to, i, value([from.at(i), k], 'code'));
  draft.body.push(ascending(draft, (i) => branch(draft, test([from.at(i), k], 'code'), put(i, yes), put(i, no))));
  const [when, first, second] = [test, yes, no].map((part) => part([from.at('j'), k], 'claim')) as [
    string,
    string,
    string,
  ];
  return [forAll(`(${when} ? ${is(to, 'j', first)} : ${is(to, 'j', second)})`)];
}

export function clamp(draft: Draft): Claim[] {
  const cells = draft.source();
  const [low, high] = [draft.scalar(cells.type), draft.scalar(draft.slip(cells.type, integer('int')))];
  draft.require(fact(draft.slip(`${low} <= ${high}`, `${low} <= ${high} + 1`)));
  const limit = (i: string, beyond: string, bound: string): string =>
    `if (${cells.at(i)} ${beyond} ${bound}) { ${store(draft, cells, i, bound)} }`;
  if (draft.random.chance(50))
    draft.body.push(everyIndex(draft, (i) => `${limit(i, '<', low)} else ${limit(i, '>', high)}`));
  else
    draft.body.push(
      everyIndex(draft, (i) => limit(i, '<', low)),
      everyIndex(draft, (i) => limit(i, '>', high)),
    );
  return [forAll(`${low} <= ${cells.at('j')} && ${cells.at('j')} ${draft.slip('<=', '<')} ${high}`)];
}

/** The claim is a range that the arithmetic may or may not keep. */
export function ranged(draft: Draft): Claim[] {
  const [from, to] = [draft.source(), draft.target()];
  const x = draft.random.pick([4, 8, 16, 100]);
  const cell = to.at('j');
  const [value, holds] = draft.random.pick([
    [`$ & ${x - 1}`, `${cell} >= 0 && ${cell} < ${draft.slip(x, x - 1)}`],
    [`$ % ${x}`, `${cell} < ${x} && ${cell} + ${draft.slip(x, 1)} > 0`],
    [`($ % ${x} + ${x}) % ${x}`, `${cell} >= 0 && ${cell} < ${x}`],
    ['$ < 0 ? -$ : $', `${cell} >= 0`],
    [`$ | ${x}`, `(${cell} & ${x}) != 0`],
    [`$ & ~${x - 1}`, `${cell} % 4 == 0`],
    ['$ * 2', `${cell} % 2 == 0`],
    ['$ + 1', `${cell} > ${from.at('j')}`],
    ['$ / 2', `${cell} <= ${from.at('j')} || ${from.at('j')} < 0`],
    ['$ >> 1', `2 * ${cell} <= ${from.at('j')}`],
    ['$ != 0', `${cell} == 0 || ${cell} == 1`],
  ]);
  draft.body.push(everyIndex(draft, (i) => store(draft, to, i, `(${value.replaceAll('$', from.at(i))})`)));
  return [forAll(holds)];
}

export function strided(draft: Draft): Claim[] {
  const stride = draft.random.pick([2, 2, 3, 4]);
  const [to, k] = [draft.target(undefined, stride), draft.scalar()];
  const values = Array.from({ length: stride }, () => (draft.random.chance(50) ? k : constant(draft)));
  const put = (i: string, value: string, at: number): string =>
    store(draft, to, `${stride} * ${i} + ${draft.slip(at, at + 1, at - 1)}`, value);
  draft.body.push(everyIndex(draft, (i) => values.map((value, at) => put(i, value, at)).join(' ')));
  return draft.random.either(
    () => [forAll(values.map((value, at) => is(to, `${stride} * j + ${at}`, value)).join(' && '))],
    () => [forAll(values.map((value) => is(to, 'j', value)).join(' || '), '0', `${stride} * n`)],
    () => values.map((value, at) => forAll(`j % ${stride} != ${at} || ${is(to, 'j', value)}`, '0', `${stride} * n`)),
  );
}

export function byCases(draft: Draft): Claim[] {
  const [from, to] = [draft.source(), draft.target()];
  const [a, b, c] = [constant(draft), constant(draft), constant(draft)];
  const selector = draft.random.pick([
    (i: string): string => `${i} % 4`,
    (i: string): string => `${from.at(i)} % 4`,
    from.at,
  ]);
  const cases = (i: string): string => `switch (${selector(i)}) {
    case 0: ${draft.slip('case 3:', '', 'case -3:')} ${to.at(i)} = ${a}; ${draft.slip(draft.random.pick(['break;', 'continue;']), '')}
    default: ${to.at(i)} = ${b}; ${draft.slip('break;', '')}
    case 1: ${to.at(i)} = ${c}; }`;
  draft.body.push(ascending(draft, cases));
  const s = selector('j');
  return [forAll(`((${s} == 0 || ${s} == 3) ? ${is(to, 'j', a)} : ${s} == 1 ? ${is(to, 'j', c)} : ${is(to, 'j', b)})`)];
}

/** Only part of the array is written, and the rest keeps its contents. */
export function framed(draft: Draft): Claim[] {
  const [cells, k, m] = [draft.source(), draft.scalar(), draft.size('m')];
  draft.require(fact(`0 <= ${m} && ${m} <= n`));
  const old = draft.before(cells);
  const [inside, outside] = draft.random.pick([
    [
      ['0', m],
      [m, 'n'],
    ],
    [
      [m, 'n'],
      ['0', m],
    ],
  ]);
  draft.body.push(
    draft.random.pick([ascending, descending])(draft, (i) => store(draft, cells, i, k), inside[0], inside[1]),
  );
  return [
    forAll(is(cells, 'j', k), inside[0], inside[1]),
    forAll(`${cells.at('j')} == ${old.at('j')}`, outside[0], outside[1]),
  ];
}

export function permuted(draft: Draft): Claim[] {
  const cells = draft.source();
  draft.require(fact('n > 0'));
  const old = draft.before(cells);
  const { at, type } = cells;
  const swap = (x: string, y: string): string =>
    `${type.name} held = ${at(x)}; ${at(x)} = ${at(y)}; ${at(y)} = ${draft.slip('held', at(x))};`;
  const reversed = forAll(`${at('j')} == ${old.at('n - 1 - j')}`);
  const [code, claim] = draft.random.either<[string, Claim]>(
    () => [
      ascending(draft, (i) => swap(i, `n - 1 - ${i}`), '0', draft.slip('n / 2', 'n', '(n - 1) / 2', 'n / 2 + 1')),
      reversed,
    ],
    () => [
      `for (long lo = 0, hi = n - 1; ${draft.slip('lo', 'lo + 1')} < hi; lo++, hi--) { ${swap('lo', 'hi')} }`,
      reversed,
    ],
    () => [
      draft.slip(ascending, descending)(draft, (i) => store(draft, cells, `${i} - 1`, at(i)), '1'),
      forAll(`${at('j - 1')} == ${old.at('j')}`, '1'),
    ],
    () => [
      draft.slip(descending, ascending)(draft, (i) => store(draft, cells, i, at(`${i} - 1`)), '1'),
      forAll(`${at('j')} == ${old.at('j - 1')}`, '1'),
    ],
    () => [ascending(draft, (i) => swap(`${i} - 1`, i), '1'), forAll(`${at('j')} == ${old.at('(j + 1) % n')}`)],
  );
  draft.body.push(code);
  return [claim];
}

export function walking(draft: Draft): Claim[] {
  const [from, to] = [draft.someType(), draft.someType()].map((type) => adjacent(type, draft.block(plain(type)))) as [
    Cells,
    Cells,
  ];
  const [k, value] = [draft.scalar(), formula(draft, 2, draft.random.below(2))];
  // With n = 0 a slip would make a pointer before its array, which is undefined and which no sanitizer sees.
  draft.require(fact('n > 0'));
  const [p, q] = [`${to.type.name} *p = ${to.start}`, `const ${from.type.name} *q = ${from.start}`];
  const put = `*p = ${value(['(*q)', k], 'code')};`;
  const count = draft.slip('n', '(n - 1)', '(n & ~1)');
  const isMirrored = draft.random.chance(25);
  draft.body.push(
    isMirrored
      ? `{ ${p} + ${count}; ${q}; while (p > ${to.start}) { --p; ${put} ${draft.slip('q++;', '')} } }`
      : draft.random.either(
          () =>
            `{ ${q}; for (${p}; p ${draft.slip(draft.random.pick(['<', '!=']), '<=')} ${to.start} + ${count}; p++, q++) ${put} }`,
          () =>
            `{ ${p}; ${q}; long left = ${count}; while (${draft.slip('left--', '--left')} > 0) { ${put} p++; q += ${draft.slip(1, 2)}; } }`,
          () => `{ ${p} + ${count}; ${q} + n; while (p - ${to.start} > ${draft.slip(0, 1)}) { p--; q--; ${put} } }`,
          () =>
            `{ ${p}; ${q}, *end = q + ${count}; while (q < end) { ${from.type.name} x = *${draft.slip('q++', '++q')}; *p++ = ${value(['x', k], 'code')}; } }`,
        ),
  );
  return [forAll(is(to, 'j', value([from.at(isMirrored ? 'n - 1 - j' : 'j'), k], 'claim')))];
}

export function library(draft: Draft): Claim[] {
  const type = draft.someType();
  const to = adjacent(type, draft.block(plain(type)));
  draft.require(fact('n > 0'));
  const bytes = (count: string): string =>
    draft.slip(
      `${count} * sizeof(${type.name})`,
      count,
      `(${count} - 1) * sizeof(${type.name})`,
      `${count} * sizeof(${type.name}) - 1`,
    );
  const [code, claim] = draft.random.either<[string, Claim]>(
    () => {
      const byte = type.name === '_Bool' ? 1 : draft.random.pick([0, 0, 1, 255, 128]);
      const value = `0x${byte.toString(16).padStart(2, '0').repeat(type.bytes)}`;
      return [
        `memset(${to.start}, ${draft.random.pick([byte, byte + 256])}, ${bytes('n')});`,
        forAll(is(to, 'j', draft.slip(value, `${byte}`))),
      ];
    },
    () => {
      const from = draft.block(plain(type));
      return [
        `${draft.random.pick(['memcpy', 'memmove'])}(${to.start}, ${from}, ${bytes('n')});`,
        forAll(`${to.at('j')} == ${from}[j]`),
      ];
    },
    () => {
      const old = draft.before(to);
      const [into, from] = draft.random.pick([
        [1, 0],
        [0, 1],
      ]);
      const move = `memmove(${to.start} + ${draft.slip<number>(into, from)}, &${to.at(`${from}`)}, ${bytes('(n - 1)')});`;
      return [move, forAll(`${to.at(`j + ${into}`)} == ${old.at(`j + ${from}`)}`, '0', 'n - 1')];
    },
  );
  draft.body.push(code);
  return [claim];
}

export function records(draft: Draft): Claim[] {
  const type = draft.someType();
  const element = draft.struct({ field: '.x', type });
  const [to, from, k] = [draft.block(element), draft.block(element), draft.scalar(type)];
  const field = draft.slip('x', 'y');
  const copy = (i: string): string =>
    draft.random.either(
      () => `${to}[${i}] = ${from}[${i}]; ${to}[${i}].${field} = ${k};`,
      () => `${element.name} e = ${from}[${i}]; e.${field} = ${k}; ${to}[${i}] = e;`,
      () => `${to}[${i}] = (${element.name}){ .x = ${k}, ${draft.slip(`.y = ${from}[${i}].y`, '')} };`,
      () => `${element.name} *e = ${to} + ${i}; e->y = (${from} + ${i})->y; e->${field} = ${k};`,
      () => `memmove(&${to}[${i}], &${from}[${i}], sizeof *${to}); ${to}[${i}].${field} = ${k};`,
    );
  draft.body.push(everyIndex(draft, copy));
  return [forAll(`${to}[j].x == ${k} && ${to}[j].y == ${from}[j].y`)];
}

/** Rows of a constant or a symbolic width, declared or flattened. */
export function grid(draft: Draft): Claim[] {
  const [type, k, value] = [draft.someType(), draft.scalar(), formula(draft, 3, draft.random.below(2))];
  const shape = draft.random.pick(['rows', 'rows', 'flat', 'flat', 'symbolic']);
  const columns = draft.random.pick([2, 3, 4]);
  const width = shape === 'symbolic' ? draft.size('m') : `${columns}`;
  const element = shape === 'rows' ? draft.row(type, columns) : plain(type);
  const [to, from] = [0, 1].map(() =>
    shape === 'symbolic' ? draft.pointer(element) : draft.block(element, shape === 'flat' ? columns : 1),
  );
  const cell = (name: string | undefined, y: string, x: string, pitch = width): string =>
    shape === 'rows' ? `${name}[${y}][${x}]` : `${name}[${y} * ${pitch} + ${x}]`;
  const operands = (y: string, x: string): string[] => [cell(from, y, x), k, `((int)${x})`];
  const put = (y: string, x: string): string =>
    `${cell(to, y, x, draft.slip(width, `(${width} - 1)`, 'n'))} = ${value(operands(y, x), 'code')};`;
  const isTriangle = draft.random.chance(20);
  const rowEnd = (y: string): string => (isTriangle ? `(${y} < ${width} ? ${y} : ${width})` : width);
  const inner = draft.random.pick([ascending, ascending, descending]);
  draft.body.push(
    isTriangle || draft.random.chance(70)
      ? ascending(draft, (y) => inner(draft, (x) => put(y, x), '0', rowEnd(y)))
      : ascending(draft, (x) => inner(draft, (y) => put(y, x)), '0', width),
  );
  const holds = `${cell(to, 'j', 'h')} == (${type.name})${value(operands('j', 'h'), 'claim')}`;
  return [
    {
      ranges: [
        ['j', '0', 'n'],
        ['h', '0', width],
      ],
      holds: isTriangle ? `h >= j || ${holds}` : holds,
    },
  ];
}
