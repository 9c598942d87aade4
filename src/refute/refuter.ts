/** Finds inputs that make a check fail. Whatever suggested an input, only the interpreter confirms it. */
import type { CheckKind, Choice, Observer, Program, RecordedRun } from '../ir';
import { boundedSearch } from './bounded-search';
import { explain, type Explained } from './explain';
import { replay } from './replay';
import { deepSearch, quickSearch, recordRuns, traceRuns } from './search';
import { createRunner, type Failure } from './trial';

export interface Refuter {
  /** Small and boundary inputs, for a few milliseconds. */
  quickSearch(): Failure | undefined;
  /** Many more, and large ones, for a few seconds. */
  deepSearch(): Failure | undefined;
  /** The choices may be any part of an input. `iterations` is how many loop iterations they are expected to cause. */
  replay(choices: readonly Choice[], iterations?: number): Failure | undefined;
  /** Throws a ToolError if CBMC crashes. */
  searchWithCbmc(cbmcPath: string, seconds: number): Promise<Failure | undefined>;
  /** Some run so far has met every assumption on its way to an assertion. */
  readonly reachedAssertion: boolean;
  explain(failure: Failure): Explained;
  /** Shows the observer a few dozen varied runs. */
  readonly traceRuns: (observer: Observer) => void;
  /** A few small runs, the same on each call. */
  readonly recordedRuns: () => readonly RecordedRun[];
}

export function createRefuter(
  program: Program,
  chosen: ReadonlySet<CheckKind>,
  secondsLeft = (): number => Infinity,
): Refuter {
  const runner = createRunner(program, chosen, () => secondsLeft() <= 0);
  let recorded: RecordedRun[] | undefined;
  return {
    recordedRuns: () => (recorded ??= recordRuns(runner)),
    quickSearch: () => quickSearch(runner),
    deepSearch: () => deepSearch(runner),
    replay: (choices, iterations) => replay(runner, choices, iterations),
    searchWithCbmc: async (cbmcPath, seconds) => {
      const choices = await boundedSearch(runner.profile, chosen, cbmcPath, seconds);
      return choices && replay(runner, choices, 0);
    },
    get reachedAssertion(): boolean {
      return runner.hasReachedAssertion();
    },
    traceRuns: (observer) => traceRuns(runner, observer),
    explain: (failure) => explain(runner, failure),
  };
}
