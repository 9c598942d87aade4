/** Kernels that carry a value from one iteration to the next: searches, cursors, accumulators and recurrences. */
import type { Draft } from '../draft';
import { fact, forAll, type Claim } from '../parts';
import { condition, constant, formula } from '../expressions';
import { ascending, branch, descending, everyIndex, store } from '../loops';
import { anyInteger, integer } from '../types';

/** The statement that leaves a loop, and what must follow the loop. */
function way(draft: Draft): { out: string; after: string } {
  const label = draft.local('done');
  const ways = [
    { out: 'break;', after: '' },
    { out: `goto ${label};`, after: `${label}:;` },
    ...(draft.isSeenFromOutside ? [{ out: 'return r;', after: '' }] : []),
  ];
  const { out, after } = draft.random.pick(ways);
  return { out: draft.slip(out, 'continue;'), after };
}

export function search(draft: Draft): Claim[] {
  const [cells, k, test] = [draft.source(), draft.scalar(), condition(draft, 2)];
  draft.require(fact('n >= 0'));
  draft.result(draft.sizeType, draft.slip('n', '0'));
  const { out, after } = way(draft);
  const matches = (i: string, side: 'code' | 'claim'): string => test([cells.at(i), k], side);
  draft.body.push(
    draft.random.chance(25)
      ? `r = ${draft.slip(0, 1)}; while (r < n && !${matches('r', 'code')}) r += ${draft.slip(1, 2)};`
      : `${ascending(draft, (i) => `if ${matches(i, 'code')} { r = ${i}; ${out} }`)} ${after}`,
  );
  return [forAll(`!${matches('j', 'claim')}`, '0', 'r'), fact(`r == n || ${matches('r', 'claim')}`)];
}

export function copyUntil(draft: Draft): Claim[] {
  const from = draft.source();
  const [to, stop] = [draft.target(from.type), constant(draft)];
  draft.result(draft.sizeType, '0');
  const { out, after } = way(draft);
  const copy = (i: string): string =>
    `if (${from.at(i)} == ${stop}) { ${draft.slip('', 'r++;')} ${out} } ${store(draft, to, i, from.at(i))} r++;`;
  draft.body.push(ascending(draft, copy), after);
  return [forAll(`${to.at('j')} == ${from.at('j')} && ${to.at('j')} != ${stop}`, '0', draft.slip('r', 'n'))];
}

export function flag(draft: Draft): Claim[] {
  const [a, b] = [draft.source(), draft.source()];
  draft.result(integer(draft.random.pick(['int', '_Bool', 'unsigned char'])), '1');
  const test = (i: string): string => `${a.at(i)} ${draft.slip('==', '<=')} ${b.at(i)}`;
  const { out, after } = way(draft);
  const step = (i: string): string =>
    draft.random.either(
      () => `if (!(${test(i)})) { r = 0; ${out} }`,
      () => `r = ${draft.slip('r && ', '', 'r || ')}${test(i)};`,
      () => `r ${draft.slip('&=', '=', '^=')} ${test(i)};`,
    );
  draft.body.push(ascending(draft, step), after);
  const differs = { ...forAll(`r != 0 || ${a.at('j')} != ${b.at('j')}`), exists: true };
  draft.require(fact('n > 0'));
  return [forAll(`r == 0 || ${a.at('j')} == ${b.at('j')}`), ...(draft.random.chance(30) ? [differs] : [])];
}

export function extreme(draft: Draft): Claim[] {
  const cells = draft.source();
  const beats = draft.random.pick(['<', '>']);
  draft.require(fact('n > 0'));
  if (draft.random.chance(35)) {
    draft.result(draft.sizeType, '0');
    const rival = (i: string): string => cells.at(draft.slip('r', '0', `${i} - 1`));
    draft.body.push(ascending(draft, (i) => branch(draft, `${cells.at(i)} ${beats} ${rival(i)}`, `r = ${i};`), '1'));
    return [forAll(`${cells.at('r')} ${beats}= ${cells.at('j')}`)];
  }
  draft.result(draft.slip(cells.type, anyInteger(draft.random)), draft.slip(cells.at('0'), '0'));
  draft.body.push(
    everyIndex(draft, (i) => `if (${cells.at(i)} ${beats} r${draft.slip('', ' + 1', ' - 1')}) r = ${cells.at(i)};`),
  );
  const isAttained = { ...forAll(`r == ${cells.at('j')}`), exists: true };
  return [
    forAll(`r ${beats}${draft.slip('=', '')} ${cells.at('j')}`),
    ...(draft.random.chance(30) ? [isAttained] : []),
  ];
}

export function compaction(draft: Draft): Claim[] {
  const from = draft.source();
  const to = draft.random.chance(30) ? from : draft.target(from.type);
  const [k, test] = [draft.scalar(), condition(draft, 2)];
  draft.result(draft.sizeType, draft.slip('0', '1'));
  const keep = (i: string): string =>
    draft.random.chance(50) && to !== from
      ? `${to.at(draft.slip('r++', '++r'))} = ${from.at(i)};`
      : `${store(draft, to, draft.slip('r', i), from.at(i))} r++;`;
  draft.body.push(ascending(draft, (i) => branch(draft, test([from.at(i), k], 'code'), keep(i))));
  return [forAll(test([to.at('j'), k], 'claim'), '0', 'r'), fact(`r == 0 || r ${draft.slip('<=', '<')} n`)];
}

export function partition(draft: Draft): Claim[] {
  const from = draft.source();
  const [to, k] = [draft.target(from.type), draft.scalar(from.type)];
  draft.require(fact('n >= 0'));
  draft.result(draft.sizeType, '0');
  const place = (i: string): string =>
    branch(
      draft,
      `${from.at(i)} ${draft.slip('<', '<=')} ${k}`,
      `${to.at('r++')} = ${from.at(i)};`,
      `${to.at(draft.slip('--top', 'top--'))} = ${from.at(i)};`,
    );
  draft.body.push(`${draft.sizeType.name} top = n;`, ascending(draft, place));
  return [forAll(`${to.at('j')} < ${k}`, '0', 'r'), forAll(`${to.at('j')} >= ${k}`, 'r')];
}

/** A scalar that steps beside the counter, and may wrap. */
export function ramp(draft: Draft): Claim[] {
  const [to, step] = [draft.target(), draft.random.pick([1, 2, 3, -1, 50])];
  const type = draft.someType();
  const k = draft.scalar(type);
  draft.result(type, k);
  const advance = `r += ${step};`;
  draft.body.push(ascending(draft, (i) => draft.slip(`${to.at(i)} = r; ${advance}`, `${advance} ${to.at(i)} = r;`)));
  const cast = draft.slip(`(${type.name})`, '');
  return [forAll(`${to.at('j')} == (${to.type.name})${cast}(${k} + ${step} * (long)j)`)];
}

export function recurrence(draft: Draft): Claim[] {
  const [to, step] = [draft.target(), draft.random.pick([1, 2, 7, 100])];
  const { at, type } = to;
  draft.require(fact('n > 0'));
  const from = draft.random.chance(35) ? draft.source() : undefined;
  const grow = (i: string): string =>
    `(${at(`${i} - 1`)} + ${from?.at(i) ?? draft.slip(`${step}`, `${step} * (${i} != 6)`)})`;
  draft.body.push(
    `${at('0')} = ${draft.slip(0, 1)};`,
    draft.slip(ascending, descending)(draft, (i) => store(draft, to, i, grow(i)), '1'),
  );
  if (from) return [forAll(`${at('j')} == (${type.name})(${at('j - 1')} + ${from.at('j')})`, '1')];
  return draft.random.pick<Claim[]>([
    [forAll(`${at('j')} == (${type.name})(${step} * j)`)],
    [forAll(`${at('j - 1')} < ${at('j')}`, '1')],
    [
      {
        ranges: [
          ['j', '0', 'n'],
          ['h', '0', 'j'],
        ],
        holds: `${at('h')} <= ${at('j')}`,
      },
    ],
  ]);
}

export function total(draft: Draft): Claim[] {
  const cells = draft.source();
  const type = integer(draft.random.pick(['int', 'long', 'unsigned', 'long long', 'unsigned char', 'short']));
  draft.require(fact('n >= 0'));
  draft.result(type, draft.slip('0', '1'));
  const add = (operator: string): string =>
    draft.random.pick([ascending, ascending, descending])(draft, (i) => `r ${operator}= ${cells.at(i)};`);
  return draft.random.either(
    () => {
      draft.body.push(
        everyIndex(draft, (i) => store(draft, cells, i, '1')),
        add('+'),
      );
      return [fact(`r == ${draft.slip(`(${type.name})n`, 'n')}`), forAll(`${cells.at('j')} == 1`)];
    },
    () => {
      const [first, second] = draft.random.pick([
        ['+', '-'],
        ['^', '^'],
      ]);
      draft.body.push(
        add(first),
        draft.slip('', `if (n > 5) ${cells.at('5')} = 0;`),
        add(draft.slip<string>(second, '+')),
      );
      return [fact('r == 0')];
    },
    () => {
      draft.require(forAll(`0 <= ${cells.at('j')} && ${cells.at('j')} <= 3`, draft.slip('0', '1')));
      draft.body.push(add('+'));
      return [fact(`r <= ${draft.slip(3, 2)} * (long)n`), forAll(`${cells.at('j')} <= r`)];
    },
    () => {
      const test = condition(draft, 1);
      draft.body.push(ascending(draft, (i) => branch(draft, test([cells.at(i)], 'code'), 'r++;')));
      return [forAll(`r != 0 || !${test([cells.at('j')], 'claim')}`)];
    },
  );
}

/** Writes to cells that the data choose. */
export function scatter(draft: Draft): Claim[] {
  const [where, to] = [draft.source(integer('int')), draft.target()];
  const k = draft.scalar(to.type);
  const mark = (i: string): string =>
    branch(
      draft,
      `${where.at(i)} >= 0 && ${where.at(i)} < n`,
      store(draft, to, where.at(i), draft.slip(k, `(${k} + (${i} == 5))`)),
    );
  draft.body.push(
    everyIndex(draft, (i) => store(draft, to, i, '0')),
    ascending(draft, mark),
  );
  return draft.random.pick([
    [forAll(`${to.at('j')} == 0 || ${to.at('j')} == ${k}`)],
    [forAll(`${where.at('j')} < 0 || ${where.at('j')} >= n || ${to.at(where.at('j'))} == ${k}`)],
  ]);
}

/** Arbitrary statements and jumps, under a claim that may or may not survive them. */
export function tangle(draft: Draft): Claim[] {
  const { random } = draft;
  const [to, other] = [draft.source(), draft.source()];
  const k = draft.scalar(to.type);
  draft.result(draft.someType(), constant(draft));
  const near = (i: string): string => random.pick([i, i, i, `n - 1 - ${i}`, `${i} / 2`, '0', `(${i} + 1) % n`]);
  const statement = (i: string, depth: number): string => {
    const operands = (): string[] => [random.pick([other.at(near(i)), to.at(near(i)), 'r', i]), 'r', i];
    const test = (): string => condition(draft, 3)(operands(), 'code');
    const simple = [
      (): string => store(draft, to, near(i), draft.slip(random.pick([k, '0', to.at(near(i))]), 'r')),
      (): string => `${other.at(near(i))} = ${formula(draft, 3)(operands(), 'code')};`,
      (): string => `r ${random.pick(['=', '+=', '^=', '-='])} ${formula(draft, 3, 1)(operands(), 'code')};`,
      (): string => `${random.pick(['r', other.at(i)])}${random.pick(['++', '--'])};`,
      (): string => `if ${test()} ${random.pick(['break', 'continue', 'goto out'])};`,
    ];
    const compound = [
      (): string => `if ${test()} { ${statement(i, depth - 1)} } else { ${statement(i, depth - 1)} }`,
      (): string =>
        `switch (${operands()[0]} & 3) { case 0: ; ${statement(i, depth - 1)} case 2: ; ${statement(i, 0)} break; case 3: ; ${statement(i, 0)} }`,
      (): string => ascending(draft, (inner) => statement(inner, 0), '0', random.pick([i, 'n'])),
    ];
    return random.either(...simple, ...(depth > 0 ? compound : []));
  };
  const statements = (i: string): string =>
    Array.from({ length: 2 + random.below(2) }, () => statement(i, 1)).join(' ');
  draft.body.push(
    ascending(draft, (i) => `${to.at(i)} = 0;`),
    random.pick([ascending, descending])(draft, statements),
    'out:;',
  );
  return [
    forAll(
      draft.slip(`${to.at('j')} == 0 || ${to.at('j')} == ${k}`, `${to.at('j')} == 0`, `${to.at('j')} == ${to.at('0')}`),
    ),
  ];
}
