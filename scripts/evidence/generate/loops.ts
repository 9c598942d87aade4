/** The ways to write a loop over a range, and a store. */
import type { Draft } from './draft';
import type { Cells } from './parts';
import { anyInteger } from './types';

/** The statements for one index. */
type Body = (index: string) => string;

function counter(draft: Draft): { i: string; type: string } {
  const usual = draft.random.chance(85) ? draft.sizeType.name : 'long';
  return {
    i: draft.local('i'),
    type: draft.random.chance(30) ? draft.slip(usual, 'unsigned char', 'signed char', 'unsigned') : usual,
  };
}

/** A slip that few runs meet. */
function withGap(draft: Draft, index: string, statements: string): string {
  const rare = draft.random.pick([
    `${index} != 11`,
    `${index} != n - 1 || n < 7`,
    `n != 9 || ${index} != 4`,
    `${index} % 8 != 7`,
    `${index} < 256`,
  ]);
  return draft.slip(statements, `if (${rare}) { ${statements} }`);
}

/** Runs the body once for each index, in order. The body may `break`, and `continue` too. */
export function ascending(draft: Draft, body: Body, from = '0', end = 'n'): string {
  const { i, type } = counter(draft);
  const first = draft.slip(from, `${from} + 1`);
  const test = (at: string): string => draft.slip(`${at} < ${end}`, `${at} <= ${end}`, `${at} + 1 < ${end}`);
  const work = (index: string): string => withGap(draft, index, body(index));
  const step = draft.slip(draft.random.pick([`${i}++`, `++${i}`, `${i} += 1`, `${i} = ${i} + 1`]), `${i} += 2`);
  const next = draft.local('next');
  const plain = (): string => `for (${type} ${i} = ${first}; ${test(i)}; ${step}) { ${work(i)} }`;
  const stepped = (): string => `${type} ${i} = ${next}++; ${work(i)}`;
  return draft.random.either(
    plain,
    plain,
    plain,
    () => `if (${test(from)}) for (${type} ${i} = ${first}; ${i} != ${end}; ${step}) { ${work(i)} }`,
    () => `for (${type} ${i} = ${first} + 1; ${test(`${i} - 1`)}; ${step}) { ${work(`(${i} - 1)`)} }`,
    () => `for (${type} ${i} = ${first};; ${step}) { if (!(${test(i)})) break; ${work(i)} }`,
    () => `{ ${type} ${next} = ${first}; while (${test(next)}) { ${stepped()} } }`,
    () =>
      `{ ${type} ${next} = ${first}; ${draft.slip(`if (${next} < ${end})`, '')} do { ${stepped()} } while (${test(next)}); }`,
    () => `for (${type} ${i} = ${first};; ${step}) { if (!(${test(i)})) goto ${next}; ${work(i)} } ${next}:;`,
  );
}

export function descending(draft: Draft, body: Body, from = '0', end = 'n'): string {
  const { i, type } = counter(draft);
  const last = draft.slip(end, `${end} - 1`, `${end} + 1`);
  const low = draft.slip(from, `${from} + 1`);
  const work = (index: string): string => withGap(draft, index, body(index));
  return draft.random.either(
    () => `for (long ${i} = (long)${last} - 1; ${i} >= (long)${low}; ${i}--) { ${work(i)} }`,
    () => `for (${type} ${i} = ${last}; ${i} > ${low}; --${i}) { ${work(`(${i} - 1)`)} }`,
    () => `{ ${type} ${i} = ${last}; while (${i}-- > ${low}) { ${work(i)} } }`,
    () => `for (${type} ${i} = ${low}; ${i} < ${last}; ${i}++) { ${work(`(${end} - 1 - ${i} + ${from})`)} }`,
  );
}

/** A loop made of labelled blocks in any order, or one that is entered in its middle. */
function byJumps(draft: Draft, body: Body): string {
  draft.use('goto in any order');
  const [i, test, work, step, done] = ['i', 'test', 'work', 'step', 'done'].map((stem) => draft.local(stem));
  const blocks = [
    `${test}: if (${i} >= n) goto ${done}; goto ${work};`,
    `${work}: { ${body(i as string)} } goto ${step};`,
    `${step}: ${i}++; goto ${draft.hazard(test, work, done)};`,
  ];
  const first = draft.hazard(test, step);
  const loop = draft.random.chance(75)
    ? `goto ${first}; ${draft.random.shuffled(blocks).join(' ')}`
    : `goto ${first}; for (;;) { ${draft.random.shuffled(blocks).join(' ')} }`;
  return `{ ${draft.sizeType.name} ${i} = 0; ${loop} ${done}:; }`;
}

/** Runs the body once for each index below `n`, in any order. The body must not jump out. */
export function everyIndex(draft: Draft, body: Body): string {
  if (draft.features && draft.random.chance(10)) return byJumps(draft, body);
  if (draft.random.chance(55)) return ascending(draft, body);
  if (draft.random.chance(45)) return descending(draft, body);
  const { i, type } = counter(draft);
  const [k, width] = [draft.local('u'), draft.random.pick([2, 3, 4])];
  const block = (index: string): string => `{ ${body(index)} }`;
  return draft.random.either(
    () => `{ ${type} ${i} = 0; for (; ${i} + 1 < n; ${i} += 2) { ${block(i)} ${block(`(${i} + 1)`)} }
      ${draft.slip(`if (${i} < n) ${block(i)}`, '')} }`,
    () => `for (${type} ${i} = 0; ${i} < n; ${i} += 2) ${block(i)}
      for (${type} ${i} = ${draft.slip(1, 3)}; ${i} < n; ${i} += ${draft.slip(2, 4)}) ${block(i)}`,
    () => `{ long ${i} = 0, ${k} = (long)n - 1; for (; ${i} < ${k}; ${i}++, ${k}--) { ${block(i)} ${block(k)} }
      ${draft.slip(`if (${i} == ${k}) ${block(i)}`, '')} }`,
    () => `for (${type} ${i} = 0; ${i} < n; ${i} += ${draft.slip(width, width + 1)})
      for (${type} ${k} = ${i}; ${k} < ${i} + ${width} && ${k} < n; ${k}++) ${block(k)}`,
    () =>
      `${ascending(draft, body, '0', 'n / 2')} ${ascending(draft, body, draft.slip('(n > 0 ? n / 2 : 0)', '(n + 1) / 2'))}`,
  );
}

/** `cells[index] = value`, with no jump. */
export function store(draft: Draft, cells: Cells, index: string, value: string): string {
  const { name } = cells.type;
  const cell = cells.at(index);
  if (cells.hasNoAddress || draft.random.chance(60)) return `${cell} = ${value};`;
  const through = draft.slip(name, anyInteger(draft.random).name);
  const v = draft.local('v');
  const helper = (definition: (helperName: string) => string): string => {
    const helperName = draft.global('helper');
    draft.definitions.push(definition(helperName));
    return helperName;
  };
  return draft.random.either(
    () => `{ ${through} ${v} = ${value}; ${cell} = ${v}; }`,
    () => `{ ${name} *${v} = &${cell}; *${v} = (${through})${value}; }`,
    () =>
      `${helper((put) => `static void ${put}(${name} *at, ${through} value) { *at = value; }`)}(&${cell}, ${value});`,
    () =>
      `${cell} = ${helper((same) => `static ${through} ${same}(${name} x) { if (x == ${draft.slip(0, 5)}) return 0; return x; }`)}(${value});`,
  );
}

/** Runs one of the two. It may `continue`, so it ends its loop's body. */
export function branch(draft: Draft, test: string, then: string, otherwise = ''): string {
  const label = draft.local('skip');
  return draft.random.either(
    () => `if (${test}) { ${then} }${otherwise && ` else { ${otherwise} }`}`,
    () => `if (${test}) { ${then} ${draft.slip('continue;', 'break;', '')} } ${otherwise}`,
    () => `if (!(${test})) { ${otherwise} ${draft.slip(`goto ${label};`, '')} } ${then} ${label}:;`,
    () => `switch (${test} ? 1 : 0) { case 1: { ${then} } ${draft.slip('break;', '')} default: { ${otherwise} } }`,
  );
}
