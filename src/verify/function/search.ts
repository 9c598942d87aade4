/** The order of attempts on one program, cheapest first. */
import { daikonHints } from '../../candidates';
import type { CheckKind, Hint, Loop, Program } from '../../ir';
import type { Lowered } from '../../lower';
import { OutOfTime, type Obligation, type Oracle } from '../../proof';
import { createRefuter, describeOverlap, type Failure, type Refuter } from '../../refute';
import type { Tools } from '../../tools';
import { Attempt } from './attempt';
import { suggestInput } from './suggested-inputs';

const MOST_OBLIGATIONS_TO_MODEL = 6;
const MOST_BOUNDED_OBLIGATIONS = 24;
/** By the depth of the deepest nest. */
const BOUNDED_ITERATIONS = [4, 3, 2];
/** Bounds on every loop of a model, tried in turn, since a replay takes time in proportion. */
const SIZES = { small: [16n, 1n << 13n], all: [16n, 1n << 13n, 1n << 20n, 1n << 26n] };
const LONGEST_REPLAY = 200_000_000;
const ASSERTIONS = new Set<CheckKind>(['assertion']);
const SECONDS = { cbmc: 10, daikon: 20 };

export interface Means {
  readonly lowered: Lowered;
  readonly program: Program;
  readonly chosen: ReadonlySet<CheckKind>;
  readonly oracle: Oracle;
  readonly refuter: Refuter;
  readonly tools: Tools;
  readonly secondsLeft: () => number;
}

export interface Refutation {
  readonly kind: 'failure';
  readonly failure: Failure;
  readonly lowered: Lowered;
  readonly refuter: Refuter;
  /** How the pointers were placed, if the program was lowered again for that. */
  readonly overlap?: string;
}

export type Finding =
  | Refutation
  /** The attempt that got furthest. */
  | {
      readonly kind: 'attempt';
      readonly attempt: Attempt;
      readonly ranOutOfTime: boolean;
      readonly droppedHints: readonly Hint[];
    };

/** It yields the attempt that it has advanced, or a failure, or nothing when a search finds none. */
type Steps = AsyncGenerator<Attempt | Refutation | undefined>;

export async function search(means: Means): Promise<Finding> {
  const shallow = refutation(means, means.refuter.quickSearch());
  if (shallow) return shallow;
  const plain = new Attempt(means.program, means.oracle, means.chosen);
  let best = plain;
  let ranOutOfTime = false;
  let hasSearched = false;
  const deepSearch = (): Refutation | undefined => {
    const failure = hasSearched ? undefined : means.refuter.deepSearch();
    hasSearched = true;
    return refutation(means, failure);
  };
  try {
    for await (const step of steps(means, plain, deepSearch)) {
      if (step instanceof Attempt) best = openChecks(step) < openChecks(best) ? step : best;
      else if (step) return step;
      if (best.remaining().length === 0) break;
      // From here on, running out of time would assume the other checks, so they are put to the test first.
      const found = best.checker.conclude(ASSERTIONS) && deepSearch();
      if (found) return found;
      if (means.secondsLeft() <= 0) throw new OutOfTime();
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    ranOutOfTime = true;
  }
  return { kind: 'attempt', attempt: best, ranOutOfTime, droppedHints: [...plain.droppedHints] };
}

async function* steps(means: Means, plain: Attempt, deepSearch: () => Refutation | undefined): Steps {
  const { program, oracle, chosen, refuter, tools, secondsLeft } = means;
  await plain.summarise();
  await plain.offerUserHints();
  yield* settle(means, plain);
  yield* overlapsOfUnlikeTypes(means);
  const unrolled: Attempt[] = [];
  const unroll = async function* (peel: ReadonlyMap<Loop, number> | undefined): Steps {
    if (!peel) return;
    const attempt = new Attempt(program, oracle, chosen, peel);
    unrolled.push(attempt);
    await attempt.summarise();
    yield* settle(means, attempt);
  };
  const peelings = plain.peelings();
  yield* unroll(peelings.inner);
  // An assertion about a total is likelier to need the sum itself, and one about cells an invariant.
  const isAboutTotals = plain.remaining().every(({ loop }) => !loop);
  if (isAboutTotals) yield* withFolds(means, plain);
  yield* withCandidates(plain, false);
  if (!isAboutTotals) yield* withFolds(means, plain);
  yield* unroll(peelings.all);
  for (const attempt of unrolled) yield* withCandidates(attempt, false);
  yield* boundedRuns(means, plain);
  // Where the sizes are fixed and large, no run has reached an assertion yet, and even a plain bug may be there.
  if (!refuter.reachedAssertion) yield deepSearch();
  yield* withCandidates(plain, true);
  yield deepSearch();
  const unsettled = plain.remaining().filter((obligation) => !plain.isSettled(obligation));
  for (const obligation of unsettled.slice(0, MOST_OBLIGATIONS_TO_MODEL))
    yield await replayModel(means, plain, obligation, SIZES.all);
  for (const attempt of unrolled) yield* withCandidates(attempt, true);
  await plain.discharge(true);
  yield plain;
  if (tools.cbmc)
    yield refutation(means, await refuter.searchWithCbmc(tools.cbmc, Math.min(SECONDS.cbmc, secondsLeft() / 2)));
  if (!tools.daikonJar || !tools.java) return;
  const mined = await daikonHints(program, tools, Math.min(SECONDS.daikon, secondsLeft() / 2), refuter.traceRuns);
  await plain.offerConditions((loop) => mined.get(loop) ?? [], 'Daikon');
  await plain.discharge();
  yield plain;
}

/** Proves what it can, and replays models of the rest. One that may be spurious is worth only a short run. */
async function* settle(means: Means, attempt: Attempt): Steps {
  await attempt.discharge();
  yield attempt;
  for (const obligation of attempt.remaining().slice(0, MOST_OBLIGATIONS_TO_MODEL))
    yield await replayModel(means, attempt, obligation, attempt.isSettled(obligation) ? SIZES.all : SIZES.small);
}

async function replayModel(
  means: Means,
  attempt: Attempt,
  obligation: Obligation,
  sizes: readonly bigint[],
): Promise<Refutation | undefined> {
  const input = await suggestInput(attempt.checker, means.oracle, obligation, sizes);
  if (input && input.iterations > LONGEST_REPLAY && attempt.isSettled(obligation))
    attempt.tooLongToReplay.set(obligation, input.iterations);
  return input && input.iterations <= LONGEST_REPLAY
    ? refutation(means, means.refuter.replay(input.choices, input.iterations))
    : undefined;
}

function refutation({ lowered, refuter }: Means, failure: Failure | undefined): Refutation | undefined {
  return failure && { kind: 'failure', failure, lowered, refuter };
}

/** Only assertions count here: a pointer that was placed in an object may well run past its end. */
function* overlapsOfUnlikeTypes({ lowered: apart, chosen, secondsLeft }: Means): Generator<Refutation | undefined> {
  for (const { lowered, relation } of chosen.has('assertion') ? apart.overlapping() : []) {
    const refuter = createRefuter(lowered.program, ASSERTIONS, secondsLeft);
    const failure = refuter.quickSearch();
    yield failure && { kind: 'failure', failure, lowered, refuter, overlap: describeOverlap([relation]) };
  }
}

/** Short runs, written out in full: their models are exact where a loop has no summary. */
async function* boundedRuns(means: Means, plain: Attempt): Steps {
  const open = new Set(plain.remaining().map(({ statement }) => statement));
  const { loops } = plain.checker.trace;
  const depth = Math.max(0, ...loops.map(({ counters }) => counters.length));
  if (depth === 0 || depth > BOUNDED_ITERATIONS.length) return;
  const peel = new Map(loops.map(({ statement }) => [statement, BOUNDED_ITERATIONS[depth - 1] ?? 0]));
  const attempt = new Attempt(means.program, means.oracle, means.chosen, peel);
  const written = attempt.remaining().filter(({ statement, loop }) => open.has(statement) && !loop);
  for (const obligation of written.slice(0, MOST_BOUNDED_OBLIGATIONS))
    yield await replayModel(means, attempt, obligation, [0n]);
}

/** In an attempt of its own, since a fold hides its accumulator from the candidates. */
async function* withFolds(means: Means, plain: Attempt): Steps {
  if (!plain.hasOpenScalars()) return;
  const attempt = new Attempt(means.program, means.oracle, means.chosen);
  await attempt.summarise();
  if (await attempt.offerFolds()) yield* settle(means, attempt);
}

async function* withCandidates(attempt: Attempt, bold: boolean): Steps {
  if (!(await attempt.offerCandidates(bold))) return;
  await attempt.discharge();
  yield attempt;
  const known = attempt.openHeadCount();
  await attempt.summarise();
  if (attempt.openHeadCount() === known) return;
  await attempt.discharge();
  yield attempt;
}

/** One unproved assertion weighs more than any number of checks that a proof may assume. */
function openChecks(attempt: Attempt): number {
  const open = [...new Set(attempt.remaining().map(({ statement }) => statement))];
  return open.length + (open.some(({ check }) => check === 'assertion') ? Number.MAX_SAFE_INTEGER / 2 : 0);
}
