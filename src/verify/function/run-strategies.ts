/** Goes down a list of strategies until one settles the function, none is left, or the time is up. */
import { printTerm } from '../../ir';
import { OutOfTime, type Guess } from '../../proof';
import type { Refutation, Search } from './search';
import type { Strategy } from './strategy';

export async function runStrategies(search: Search, strategies: readonly Strategy[]): Promise<Refutation | undefined> {
  const shown = new Set<Guess>();
  for (const strategy of strategies) {
    if (strategy.applies && !strategy.applies(search)) continue;
    const start = performance.now();
    const refutation = await runUntilLate(search, strategy);
    const seconds = ((performance.now() - start) / 1000).toFixed(2);
    search.context.dump?.strategies?.(`${strategy.name}: ${progressOf(search, refutation)} (${seconds} s)`);
    dumpNewLemmas(search, shown);
    if (refutation || search.ranOutOfTime || search.isProved()) return refutation;
  }
  return undefined;
}

async function runUntilLate(search: Search, strategy: Strategy): Promise<Refutation | undefined> {
  try {
    if (search.secondsLeft() <= 0) throw new OutOfTime();
    return (await strategy.run(search)) ?? undefined;
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    search.ranOutOfTime = true;
    return undefined;
  }
}

function dumpNewLemmas({ context, attempts }: Search, shown: Set<Guess>): void {
  if (!context.dump?.lemmas) return;
  for (const lemma of attempts.flatMap(({ checker }) => checker.lemmas()).filter((each) => !shown.has(each))) {
    shown.add(lemma);
    context.dump.lemmas(`  loop at line ${lemma.loop.statement.position.line}: ${printTerm(lemma.holds)}`);
  }
}

function progressOf(search: Search, refutation: Refutation | undefined): string {
  if (refutation) return 'violated';
  if (search.isProved()) return 'proved';
  if (search.ranOutOfTime) return 'out of time';
  const lines = new Set(search.openChecks().map(({ position }) => position.line));
  return `open at line ${[...lines].join(', ')}`;
}
