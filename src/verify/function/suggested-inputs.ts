/** A model of a failed obligation, as an input to try. Summaries make it exact however deep the bug lies. */
import { all, and, inRange, not, readsIn, substitute, type Choice, type Read, type Term } from '../../ir';
import { nestOf, type Checker, type LoopTrace, type Obligation, type Prover, type Watch } from '../../proof';

const ROUNDS = 3;

export interface Suggestion {
  readonly choices: readonly Choice[];
  /** Of all loops together, as far as the model tells. */
  readonly iterations: number;
}

export interface ModelSearch {
  /** The numbers of iterations to try, in turn, as a bound on every loop. */
  readonly limits: readonly bigint[];
  readonly isGlance?: boolean;
}

export async function suggestInput(
  checker: Checker,
  prover: Prover,
  obligation: Obligation,
  { limits, isGlance }: ModelSearch,
): Promise<Suggestion | undefined> {
  const { inputs, loops } = checker.trace;
  const query = checker.queryAt(obligation);
  const countOf = ({ last }: LoopTrace): Read['variable'] => (last as Read).variable;
  let reads: Read[] = [];
  const placeOf = (cell: Read): Term[] => {
    const { iterations = [], counters = [] } = inputs.get(cell.variable) ?? {};
    return [...iterations.map((each) => substitute(each, counters, cell.args)), ...cell.args.slice(counters.length)];
  };
  const watch = (formulas: readonly Term[]): Watch => {
    const counts = new Set(loops.map(countOf));
    reads = readsIn(...formulas).filter(({ variable }) => inputs.has(variable) || counts.has(variable));
    const sizes = reads.filter(({ variable }) => counts.has(variable));
    const within = (high: bigint): Term => all(sizes.map((size) => inRange(size, { low: 0n, high })));
    return { terms: reads.flatMap((cell) => [cell, ...placeOf(cell)]), preferences: [...new Set(limits.map(within))] };
  };
  const context = and(query.context, not(checker.resolve(obligation.condition)));
  const values = await prover.model({ ...query, context }, watch, { rounds: ROUNDS, isGlance });
  if (!values) return undefined;
  const valueOf = (term: Term): bigint => values.get(term) ?? 0n;
  const choices = reads.flatMap((cell) => {
    const site = inputs.get(cell.variable)?.statement.site;
    return site === undefined ? [] : [{ site, at: placeOf(cell).map(valueOf), value: valueOf(cell) }];
  });
  const longest = (loop: LoopTrace): number =>
    Math.max(0, ...reads.filter(({ variable }) => variable === countOf(loop)).map((count) => Number(valueOf(count))));
  const nested = loops.map((loop) => nestOf(loop).reduce((product, around) => product * (longest(around) + 1), 1));
  return { choices, iterations: nested.reduce((sum, count) => sum + count, 0) };
}
