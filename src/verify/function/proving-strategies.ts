/** The strategies that guess lemmas, for the checker to prove or reject. */
import { daikonHints, type Family } from '../../candidates';
import type { Check, CheckKind } from '../../ir';
import { Ledger } from '../../proof';
import { ProofAttempt } from './attempt';
import type { Search } from './search';
import { once, type Strategy } from './strategy';
import { unrollingsOf } from './unrolling';
import { hasAccumulators, hasTotalsOfEarlierLoops, offerFolds, tryTotals } from './accumulators';
import { dischargeByInduction, dischargeForEachAmount, quantified, shifting } from './goals';
import { geometricSequences, offerConditions, offerGeometricBounds, offerUserHints, tryTemplates } from './templates';

/** Daikon needs about a second. This only ends a run that has gone astray. */
const DAIKON_SECONDS = 20;

export const summaries: Strategy = {
  name: 'summaries',
  seeks: 'both',
  cost: 'essential',
  run: async ({ plain }) => {
    await plain.summarise();
    await offerUserHints(plain);
    await plain.discharge({ isGlance: true });
  },
};

export const unrollInnerLoops = unrolling('unroll inner loops', 'inner');
export const unrollAllLoops = unrolling('unroll all loops', 'all');

function unrolling(name: string, which: 'inner' | 'all'): Strategy {
  return {
    name,
    seeks: 'both',
    cost: 'cheap',
    applies: ({ plain }) => unrollingsOf(plain.checker)[which] !== undefined,
    run: async (search) => {
      const attempt = search.newAttempt({ peel: unrollingsOf(search.plain.checker)[which] });
      await attempt.summarise();
      await attempt.discharge();
    },
  };
}

/** In an attempt of its own, since a fold hides its accumulator from the templates. */
export const folds = once({
  name: 'folds',
  seeks: 'both',
  cost: 'cheap',
  applies: ({ plain }) => hasAccumulators(plain),
  run: async (search) => {
    const attempt = search.newAttempt();
    await attempt.summarise();
    if (await offerFolds(attempt)) await attempt.discharge();
  },
});

export const geometricBounds: Strategy = {
  name: 'geometric bounds',
  seeks: 'both',
  cost: 'cheap',
  applies: ({ plain }) => plain.needsInvariants() && geometricSequences(plain).length > 0,
  run: async ({ plain }) => {
    await offerGeometricBounds(plain);
    await plain.summarise();
    await plain.discharge();
  },
};

export const totals: Strategy = {
  name: 'totals under updates',
  seeks: 'proof',
  cost: 'cheap',
  applies: (search) => foldedAttempts(search).length > 0,
  run: async (search) => {
    for (const attempt of foldedAttempts(search)) await tryTotals(attempt);
  },
};

function foldedAttempts({ attempts }: Search): ProofAttempt[] {
  return attempts.filter((attempt) => hasTotalsOfEarlierLoops(attempt));
}

export const inductionOnIndices: Strategy = {
  name: 'induction on indices',
  seeks: 'proof',
  cost: 'cheap',
  applies: ({ plain }) => quantified(plain).length > 0,
  run: ({ plain }) => dischargeByInduction(plain),
};

export const eachShiftAmount: Strategy = {
  name: 'each shift amount',
  seeks: 'proof',
  cost: 'cheap',
  applies: ({ plain }) => shifting(plain).length > 0,
  run: ({ plain }) => dischargeForEachAmount(plain),
};

export const templates = offering('templates', 'plain', plainAttempt);
export const cursorTemplates = once(offering('cursor templates', 'cursor', plainAttempt));
export const extendedTemplates = offering('extended templates', 'extended', plainAttempt);
export const templatesWhenUnrolled = offering('templates when unrolled', 'plain', unrolledAttempts);
export const extendedTemplatesWhenUnrolled = offering('extended templates when unrolled', 'extended', unrolledAttempts);

function plainAttempt({ plain }: Search): ProofAttempt[] {
  return [plain];
}

function unrolledAttempts({ attempts }: Search): ProofAttempt[] {
  return attempts.filter(({ isUnrolled }) => isUnrolled);
}

function offering(name: string, family: Family, attemptsOf: (search: Search) => ProofAttempt[]): Strategy {
  const hopeful = (search: Search): ProofAttempt[] => attemptsOf(search).filter((each) => each.needsInvariants());
  return {
    name,
    seeks: 'proof',
    cost: family === 'extended' ? 'costly' : 'cheap',
    applies: (search) => hopeful(search).length > 0,
    run: async (search) => {
      for (const attempt of hopeful(search)) await tryTemplates(attempt, family);
    },
  };
}

export const exactArithmetic: Strategy = {
  name: 'exact arithmetic',
  seeks: 'proof',
  cost: 'costly',
  applies: ({ plain }) => plain.remaining().some((obligation) => !plain.isSettled(obligation)),
  run: ({ plain }) => plain.discharge({ exact: true }),
};

export const daikon: Strategy = {
  name: 'Daikon',
  seeks: 'proof',
  cost: 'costly',
  applies: ({ context: { tools }, plain }) => Boolean(tools.daikonJar && tools.java) && plain.needsInvariants(),
  run: async ({ program, context, plain, refuter, secondsLeft }) => {
    const seconds = Math.min(DAIKON_SECONDS, secondsLeft() / 2);
    const mined = await daikonHints(program, context.tools, seconds, refuter.traceRuns);
    await offerConditions(plain, (loop) => mined.get(loop) ?? [], 'daikon');
    await plain.discharge();
  },
};

/**
 * A proof of bounds takes the assertions before it for granted. While one of those is unproved, that would mislead: a
 * false `ensures`, or `assert` under NDEBUG, stops no run. So the other kinds are proved again without any.
 */
export const safetyWithoutAssertions = once({
  name: 'safety without assertions',
  seeks: 'proof',
  cost: 'cheap',
  applies: (search) => provedSafetyKinds(search).length > 0 && search.openChecks().some(isAssertion),
  run: async (search) => {
    const ledger = (search.withoutAssertions = new Ledger(search.program));
    const attempt = new ProofAttempt(ledger, search.prover, new Set(provedSafetyKinds(search)), {
      reliesOnAssertions: false,
      runs: search.refuter.recordedRuns,
    });
    await attempt.summarise();
    await offerGeometricBounds(attempt);
    await attempt.discharge();
    if (attempt.needsInvariants()) await tryTemplates(attempt, 'plain');
  },
});

/** The chosen kinds, other than assertions, that the program has checks of and that are all proved. */
function provedSafetyKinds({ chosen, ledger }: Search): CheckKind[] {
  const isPresent = (kind: CheckKind): boolean => ledger.checks.some(({ check }) => check === kind);
  return [...chosen].filter((kind) => kind !== 'assertion' && isPresent(kind) && ledger.conclude(new Set([kind])));
}

function isAssertion({ check }: Check): boolean {
  return check === 'assertion';
}
