/** Which loops are short enough to write out in full. */
import { allStatements, type Loop } from '../../ir';
import { nestOf, type Checker, type LoopTrace } from '../../proof';
import { tripBound } from '../../tiling';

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
    const most = tripBound(checker, loop)?.range?.high;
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
