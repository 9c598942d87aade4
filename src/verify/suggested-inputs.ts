/** A model of a failed obligation, as an input to try. Summaries make it exact however deep the bug lies. */
import { all, and, inRange, not, readsIn, substitute, type Choice, type Read, type Term } from '../ir';
import type { Checker, Obligation, Oracle } from '../proof';

/** A replay takes time in proportion to the sizes, so small ones are asked for first. */
const SIZE_LIMITS = [16n, 1n << 13n, 1n << 20n, 1n << 26n];

export async function suggestInput(
  checker: Checker,
  oracle: Oracle,
  obligation: Obligation,
  rounds: number,
): Promise<Choice[] | undefined> {
  const { inputs, loops } = checker.trace;
  const question = checker.questionAt(obligation);
  const counts = new Set(loops.map(({ last }) => (last as Read).variable));
  let chosen: { site: number; at: Term[]; value: Term }[] = [];
  const watch = (formulas: readonly Term[]): { terms: Term[]; preferences: Term[] } => {
    const reads = readsIn(...formulas);
    chosen = reads.flatMap((value) => {
      const input = inputs.get(value.variable);
      if (!input) return [];
      const iterations = input.iterations.map((iteration) => substitute(iteration, input.counters, value.args));
      return [{ site: input.statement.site, at: [...iterations, ...value.args.slice(input.counters.length)], value }];
    });
    const sizes = reads.filter(({ variable }) => counts.has(variable));
    const within = (limit: bigint): Term => all(sizes.map((size) => inRange(size, { low: 0n, high: limit })));
    return {
      terms: chosen.flatMap(({ at, value }) => [...at, value]),
      preferences: [...new Set(SIZE_LIMITS.map(within))],
    };
  };
  const values = await oracle.model(
    { ...question, context: and(question.context, not(checker.resolve(obligation.condition))) },
    watch,
    rounds,
  );
  const valueOf = (term: Term): bigint => values?.get(term) ?? 0n;
  return values && chosen.map(({ site, at, value }) => ({ site, at: at.map(valueOf), value: valueOf(value) }));
}
