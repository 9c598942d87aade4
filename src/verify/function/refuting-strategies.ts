/** The strategies that suggest inputs, for the interpreter to confirm or reject. */
import type { Obligation } from '../../proof';
import { createRefuter, describeOverlap } from '../../refute';
import { ProofAttempt } from './attempt';
import type { Refutation, Search } from './search';
import { once, type Strategy } from './strategy';
import { suggestInput, type ModelSearch } from './suggested-inputs';

/** Each costs a query and a run, and one bug tends to break the first few. */
const MOST_OBLIGATIONS_TO_MODEL = 6;
/** A check has one obligation in each iteration that is written out. */
const MOST_SHORT_RUN_OBLIGATIONS = 24;
/** By the depth of the deepest nest, so that no body is copied more than about ten times. */
const SHORT_RUN_ITERATIONS = [4, 3, 2];
/** Bounds on every loop of a model, tried in turn, since a replay takes time in proportion. */
const SIZES = {
  small: { limits: [16n, 1n << 13n], isGlance: true },
  all: { limits: [16n, 1n << 13n, 1n << 20n, 1n << 26n] },
};
/** In iterations: a few seconds of the interpreter. */
const LONGEST_REPLAY = 200_000_000;
/** What CBMC has not found by then, it seldom finds. */
const CBMC_SECONDS = 10;

export const smallInputs: Strategy = {
  name: 'small inputs',
  seeks: 'counterexample',
  cost: 'cheap',
  run: (search) => search.refutedBy(search.refuter.quickSearch()),
};

export const manyInputs = once({
  name: 'many inputs',
  seeks: 'counterexample',
  cost: 'costly',
  run: (search) => search.refutedBy(search.refuter.deepSearch()),
});

/** A model that may be spurious, because a loop has no summary, is worth only a short run. */
export const solverModels: Strategy = {
  name: 'solver models',
  seeks: 'counterexample',
  cost: 'cheap',
  applies: (search) => search.attempts.some((attempt) => !search.hasDone(attempt)),
  run: async (search) => {
    for (const attempt of search.attempts.filter((each) => !search.hasDone(each))) {
      search.markDone(attempt);
      const obligations = attempt.remaining().slice(0, MOST_OBLIGATIONS_TO_MODEL);
      const sizesFor = (obligation: Obligation): ModelSearch =>
        attempt.isSettled(obligation) ? SIZES.all : SIZES.small;
      const refutation = await replayModels(search, attempt, obligations, sizesFor);
      if (refutation) return refutation;
    }
    return undefined;
  },
};

export const solverModelsOfLongRuns: Strategy = {
  name: 'solver models of long runs',
  seeks: 'counterexample',
  cost: 'costly',
  applies: (search) => unsettled(search).length > 0,
  run: (search) =>
    replayModels(search, search.plain, unsettled(search).slice(0, MOST_OBLIGATIONS_TO_MODEL), () => SIZES.all),
};

function unsettled({ plain }: Search): Obligation[] {
  return plain.remaining().filter((obligation) => !plain.isSettled(obligation));
}

/** Short runs, written out in full: their models are exact where a loop has no summary. */
export const shortRuns: Strategy = {
  name: 'short runs',
  seeks: 'counterexample',
  cost: 'cheap',
  applies: (search) => shortRunLength(search) !== undefined,
  run: (search) => {
    const { plain, ledger, prover, chosen } = search;
    const peel = new Map(plain.checker.trace.loops.map(({ statement }) => [statement, shortRunLength(search) ?? 0]));
    const attempt = new ProofAttempt(ledger, prover, chosen, { peel });
    const written = attempt.remaining().filter(({ loop }) => !loop);
    return replayModels(search, attempt, written.slice(0, MOST_SHORT_RUN_OBLIGATIONS), () => ({ limits: [0n] }));
  },
};

function shortRunLength({ plain }: Search): number | undefined {
  const depth = Math.max(0, ...plain.checker.trace.loops.map(({ counters }) => counters.length));
  return SHORT_RUN_ITERATIONS[depth - 1];
}

/** Only assertions count here: a pointer that was placed in an object may well run past its end. */
export const overlapsOfUnlikeTypes: Strategy = {
  name: 'overlaps of unlike types',
  seeks: 'counterexample',
  cost: 'cheap',
  applies: ({ chosen }) => chosen.has('assertion'),
  run: (search) => {
    for (const { lowered, relation } of search.lowered.overlapping()) {
      if (search.secondsLeft() <= 0) break;
      const refuter = createRefuter(lowered.program, new Set(['assertion']), search.secondsLeft);
      const failure = refuter.quickSearch();
      if (failure) return { failure, lowered, refuter, overlap: describeOverlap([relation]) };
    }
    return undefined;
  },
};

export const boundedModelChecking: Strategy = {
  name: 'CBMC',
  seeks: 'counterexample',
  cost: 'costly',
  applies: ({ context }) => context.tools.cbmc !== undefined,
  run: async (search) => {
    const { cbmc } = search.context.tools;
    const seconds = Math.min(CBMC_SECONDS, search.secondsLeft() / 2);
    return cbmc ? search.refutedBy(await search.refuter.searchWithCbmc(cbmc, seconds)) : undefined;
  },
};

async function replayModels(
  search: Search,
  attempt: ProofAttempt,
  obligations: readonly Obligation[],
  sizesFor: (obligation: Obligation) => ModelSearch,
): Promise<Refutation | undefined> {
  for (const obligation of obligations) {
    const input = await suggestInput(attempt.checker, search.prover, obligation, sizesFor(obligation));
    if (!input) continue;
    if (input.iterations <= LONGEST_REPLAY) {
      const failure = search.refuter.replay(input.choices, input.iterations);
      if (failure) return search.refutedBy(failure);
    } else if (attempt.isSettled(obligation)) attempt.tooLongToReplay.set(obligation, input.iterations);
  }
  return undefined;
}
