/** Simple kernels that turn on a callee's contract. */
import type { Draft } from '../draft';
import { adjacent, fact, forAll, type Claim } from '../parts';
import { ascending, store } from '../loops';
import { integer, plain } from '../types';

/** In the target's file, or in the second one with the contract on its prototype. */
function define(draft: Draft, head: string, body: string): void {
  draft.use('contract of a defined callee');
  if (draft.random.chance(60)) return void draft.definitions.push(`${head} { ${body} }`);
  draft.use('callee in a second file');
  draft.linked.push(`${head} { ${body} }`);
  draft.definitions.push(`${head};`);
}

/** A callee with a body and a contract, which may be false. Some bodies cannot be written out. */
export function promising(draft: Draft): Claim[] {
  const [from, to] = [draft.source(integer('int')), draft.target(integer('int'))];
  const most = draft.hazard(100, 101);
  const name = draft.global('percent');
  const head = draft.random.pick([
    `/*@ assigns \\nothing; ensures 0 <= \\result <= 100; */\nint ${name}(int value)`,
    `int ${name}(int value) __CPROVER_ensures(0 <= __CPROVER_return_value && __CPROVER_return_value <= 100)`,
  ]);
  const clip = draft.random.pick([
    `{ printf("clipped"); return ${most}; }`,
    `return ${most};`,
    `return ${name}(100) + ${most - 100};`,
  ]);
  define(draft, head, `if (value > 100) ${clip} return value < 0 ? 0 : value;`);
  draft.body.push(ascending(draft, (i) => store(draft, to, i, `${name}(${from.at(i)})`)));
  return [forAll(`${to.at('j')} <= 100`)];
}

/** An undefined callee assigns a range of a cleared array, and the claim is about some other range. */
export function assigned(draft: Draft): Claim[] {
  const { random } = draft;
  const [type, read] = [draft.someType(), draft.global('read')];
  const [rows, columns] = [random.pick([1, 3, 4]), random.pick([4, 8])];
  const total = rows * columns;
  const first = random.below(total - 1);
  const count = random.between(1, total - 1 - first);
  const head = `void ${read}(${type.name} *to, int count)`;
  draft.declare(
    random.pick([
      `/*@ assigns to[0 .. count - 1]; */\n${head}`,
      `/*@ assigns *(to + (0 .. count - 1)); ensures \\forall integer k; 0 <= k < count ==> to[k] <= 1; */\n${head}`,
      `${head} __CPROVER_assigns(__CPROVER_object_upto(to, count * sizeof *to))`,
    ]),
    `${head} { for (int at = 0; at < count; at++) to[at] = below(2); }`,
  );
  const cell = (at: number | string): string =>
    rows > 1 ? `grid[(${at}) / ${columns}][(${at}) % ${columns}]` : `grid[${at}]`;
  draft.body.push(
    `${type.name} grid${rows > 1 ? `[${rows}]` : ''}[${columns}]; memset(grid, 0, sizeof grid);`,
    `${read}(&${cell(first)}, ${draft.hazard(count, count + 1, total - first + 1)});`,
  );
  const inside = first + random.below(count);
  const [from, end] = draft.hazard(first > 0 && random.chance(50) ? [0, first] : [first + count, total], [
    inside,
    inside + 1,
  ]);
  return [forAll(`${cell('j')} == 0`, `${from}`, `${end}`)];
}

/** A callee with a body fills one array, and may break its `assigns` or its `ensures`. It may be recursive. */
export function delegated(draft: Draft): Claim[] {
  const { random } = draft;
  const type = draft.someType();
  const [to, kept] = [adjacent(type, draft.block(plain(type))), draft.scratch(type)];
  const [name, calls] = [draft.global('clear'), draft.global('calls')];
  const head = `void ${name}(${type.name} *to, ${type.name} *other, int count)`;
  const fault = draft.hazard(
    '',
    'if (count == 3) other[1] = 0;',
    'if (count == 5) to[4] = 1;',
    `${calls}++;`,
    'to[count] = 0;',
  );
  const work = random.pick([
    'for (int at = 0; at < count; at++) to[at] = 0;',
    `if (count > 0) { ${name}(to, other, count - 1); to[count - 1] = 0; }`,
    `if (count > 0) { ${name}(to + 1, other, count - 1); to[0] = 0; }`,
  ]);
  const contract = random.pick([
    `/*@ requires count >= 0; assigns to[0 .. count - 1]; ensures \\forall integer k; 0 <= k < count ==> to[k] == 0; */\n${head}`,
    `${head} __CPROVER_requires(count >= 0) __CPROVER_assigns(__CPROVER_object_upto(to, count * sizeof *to))
      __CPROVER_ensures(__CPROVER_forall { int k; (0 <= k && k < count) ==> to[k] == 0 })`,
  ]);
  draft.definitions.push(`int ${calls};`);
  define(draft, contract, `extern int ${calls}; ${work} ${fault}`);
  draft.require(fact('n > 0'));
  draft.require(fact('n < 1000'));
  draft.body.push(
    `${calls} = 0;`,
    ascending(draft, (i) => `${kept.at(i)} = 1;`),
    `${name}(${to.start}, ${kept.start}, n);`,
  );
  return [forAll(`${to.at('j')} == 0 && ${kept.at('j')} == 1 && ${calls} == 0`)];
}
