/** Kernels that rest on what is promised: by a separation, by a callee's contract, or by a prototype alone. */
import type { Draft } from '../draft';
import { adjacent, fact, forAll, type Claim } from '../parts';
import { ascending, descending, everyIndex, store } from '../loops';
import { plain } from '../types';

/** Only the ranges that are named are apart. */
export function separated(draft: Draft): Claim[] {
  const type = draft.someType();
  const [to, from] = [draft.pointer(plain(type), false), draft.pointer(plain(type), false)];
  draft.require(fact('n > 1'));
  const [toCount, fromCount] = [draft.slip('n', 'n - 1', '1'), draft.slip('n', 'n - 1', '1')];
  const isApart = `${to} + (${toCount}) <= ${from} || ${from} + (${fromCount}) <= ${to}`;
  draft.require({
    ...fact(isApart),
    acsl: `\\separated(${to} + (0 .. ${toCount} - 1), ${from} + (0 .. ${fromCount} - 1))`,
  });
  const index = draft.random.pick([(i: string): string => i, (i: string): string => `n - 1 - ${i}`]);
  draft.body.push(everyIndex(draft, (i) => store(draft, adjacent(type, to), i, `${from}[${index(i)}]`)));
  return [forAll(`${to}[j] == ${from}[${index('j')}]`)];
}

/** The callee's body is the oracle's alone, and does the worst that its contract allows. */
export function byContract(draft: Draft): Claim[] {
  const type = draft.someType();
  const [cells, k, put] = [draft.block(plain(type)), draft.scalar(type), draft.global('put')];
  const reach = draft.slip(0, 1, -1);
  const relation = draft.slip('==', '>=');
  const head = `void ${put}(${type.name} *at, ${type.name} value)`;
  draft.declare(
    draft.random.pick([
      `/*@ assigns at[0], at[${reach}]; ensures at[0] ${relation} value; */\n${head}`,
      `${head} __CPROVER_assigns(at[0], at[${reach}]) __CPROVER_ensures(at[0] ${relation} value)`,
    ]),
    `${head} { at[${reach}] = any_value(1); if (!(at[0] ${relation} value)) at[0] = value; }`,
  );
  draft.body.push(draft.random.pick([ascending, descending])(draft, (i) => `${put}(${cells} + ${i}, ${k});`));
  return [forAll(`${cells}[j] == ${k}`)];
}

/** A function without a body may write whatever it is given, and any global. */
export function undefinedCallee(draft: Draft): Claim[] {
  const type = draft.someType();
  const [cells, other] = [draft.scratch(type), draft.scratch(type)];
  const [k, callee] = [draft.scalar(type, draft.slip('value', 'global')), draft.global('outside')];
  const isConst = draft.random.chance(50);
  const mayWrite = draft.slip(!isConst, true);
  const head = `void ${callee}(${mayWrite ? '' : 'const '}${type.name} *at)`;
  draft.declareUndefined(head, mayWrite ? 'at[0] = any_value(1);' : '');
  const call = `${callee}(${isConst ? cells.start : draft.slip(other.start, cells.start)});`;
  const isInside = draft.random.chance(50);
  draft.body.push(
    everyIndex(draft, (i) => `${store(draft, cells, i, k)} ${isInside ? call : ''}`),
    isInside ? '' : call,
  );
  return [forAll(`${cells.at('j')} == ${k}`)];
}
