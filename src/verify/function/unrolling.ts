/** Which loops are short enough to write out in full. */
import { add, allStatements, read, spanning, ZERO, type Loop } from '../../ir';
import { nestOf, type Checker, type LoopTrace } from '../../proof';
import { slackOf, tripBound } from '../../tiling';

/** One for each bit of the widest integer. */
const MOST_ITERATIONS = 64n;
/** Beyond this, the queries are too large to be decided. */
const MOST_STATEMENTS = 6000;

/** How many iterations to peel from each loop. */
type Unrolling = Map<Loop, number>;

/** The inner loops alone, and all, each if that adds any. */
export function unrollingsOf(checker: Checker): { inner?: Unrolling; all?: Unrolling } {
  const counts = new Map<LoopTrace, number>();
  for (const loop of checker.trace.loops.toReversed()) {
    const most = mostIterations(checker, loop);
    if (most === undefined || most > MOST_ITERATIONS) continue;
    const copies = [...counts]
      .filter(([other]) => nestOf(other).includes(loop))
      .reduce((product, [, count]) => product * count, Number(most));
    if (copies * allStatements(loop.statement.body).length <= MOST_STATEMENTS) counts.set(loop, Number(most) + 1);
  }
  const inner = [...counts].filter(([loop]) => loop.parent);
  const byStatement = (chosen: [LoopTrace, number][]): Unrolling =>
    new Map(chosen.map(([loop, count]) => [loop.statement, count]));
  return {
    inner: inner.length > 0 ? byStatement(inner) : undefined,
    all: counts.size > inner.length ? byStatement([...counts]) : undefined,
  };
}

/** By a test of the counter, or by a lemma that bounds it. */
function mostIterations(checker: Checker, loop: LoopTrace): bigint | undefined {
  const lemmas = checker.lemmas().filter((lemma) => lemma.loop === loop);
  const limits = lemmas.map(({ holds }) => add(slackOf(holds) ?? ZERO, read(loop.counter)));
  const highs = [tripBound(checker, loop), ...limits.filter(({ kind }) => kind === 'int')].flatMap(
    (limit) => limit?.range?.high ?? [],
  );
  return highs.length > 0 ? spanning(...highs).low : undefined;
}
