/** Goes down a list of strategies until one settles the function, none is left, or the time is up. */
import { printTerm, type Naming, type Variable } from '../../ir';
import { OutOfTime, TooHard, type Guess, type LoopTrace } from '../../proof';
import type { Refutation, Search } from './search';
import type { Strategy } from './strategy';

/** How many queries Z3 may give up on in one strategy. Each takes about a second, and a proof seldom meets more than a few. */
const MOST_GIVE_UPS = { essential: Infinity, cheap: 12, costly: 8 };

export async function runStrategies(search: Search, strategies: readonly Strategy[]): Promise<Refutation | undefined> {
  const shown = new Set<Guess>();
  for (const strategy of strategies) {
    if (strategy.applies && !strategy.applies(search)) continue;
    const [start, giveUpsBefore] = [performance.now(), search.prover.giveUps];
    const refutation = await runWithinLimits(search, strategy);
    const seconds = ((performance.now() - start) / 1000).toFixed(2);
    const giveUps = search.prover.giveUps - giveUpsBefore;
    const cost = giveUps > 0 ? `${giveUps} too hard, ${seconds} s` : `${seconds} s`;
    search.context.dump?.strategies?.(`${strategy.name}: ${progressOf(search, refutation)} (${cost})`);
    dumpNewLemmas(search, shown);
    if (refutation || search.ranOutOfTime || search.isProved()) return refutation;
  }
  return undefined;
}

async function runWithinLimits(search: Search, strategy: Strategy): Promise<Refutation | undefined> {
  search.prover.allowGiveUps(MOST_GIVE_UPS[strategy.cost]);
  try {
    if (search.secondsLeft() <= 0) throw new OutOfTime();
    return (await strategy.run(search)) ?? undefined;
  } catch (error) {
    if (error instanceof OutOfTime) search.ranOutOfTime = true;
    else if (!(error instanceof TooHard)) throw error;
    return undefined;
  } finally {
    search.prover.allowGiveUps(Infinity);
  }
}

function dumpNewLemmas({ context, attempts }: Search, shown: Set<Guess>): void {
  if (!context.dump?.lemmas) return;
  for (const lemma of attempts.flatMap(({ checker }) => checker.lemmas()).filter((each) => !shown.has(each))) {
    shown.add(lemma);
    context.dump.lemmas(
      `  loop at line ${lemma.loop.statement.position.line}: ${printTerm(lemma.holds, namingIn(lemma.loop))}`,
    );
  }
}

/** The counters of a nest are l1, l2 and so on, from the outermost. */
function namingIn({ counters }: LoopTrace): Naming {
  const nameOf = (variable: Variable): string =>
    counters.includes(variable) ? `l${counters.indexOf(variable) + 1}` : variable.name;
  return { ofRead: ({ variable, args }) => ({ name: nameOf(variable), indices: args }), ofBound: nameOf };
}

function progressOf(search: Search, refutation: Refutation | undefined): string {
  if (refutation) return 'violated';
  if (search.isProved()) return 'proved';
  if (search.ranOutOfTime) return 'out of time';
  const lines = new Set(search.openChecks().map(({ position }) => position.line));
  return `open at line ${[...lines].join(', ')}`;
}
