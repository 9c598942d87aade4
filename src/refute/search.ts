/** Which inputs to try, in what order, and for how long. */
import { Recorder, withinRange, type Observer, type RecordedRun } from '../ir';
import { makeRecipe, PATTERN_NAMES, type Plan } from './patterns';
import { havocsWith, isSized, LARGEST_SIZE, type Profile } from './profile';
import { createRandom } from './random';
import { sourceOf } from './recipe';
import { runRepairing } from './repair';
import { failureOf, type Runner, type Budget, type Failure } from './trial';

interface Sweep {
  readonly plans: readonly Plan[];
  readonly stepsPerRun: (plan: Plan) => number;
  readonly seed: number;
  /** It gives up when this many runs have been too long and none has ended otherwise. */
  readonly patience?: number;
}

/** A step is about one statement. These take a few milliseconds, which every function pays. */
const QUICK_STEPS = 40_000;
const QUICK_STEPS_PER_RUN = 10_000;
const QUICK_SIZES = [2, 1, 3, 4, 0, 5, 4, 8, 2, 6, 3, 9, -1, 7];

/** The broad search takes a fraction of a second, and the long one a few seconds. */
const BROAD_STEPS = 6_000_000;
const BROAD_STEPS_PER_RUN = 200_000;
const BROAD_RUNS = 1500;
const RECORDED_RUNS = 14;
const RECORDED_STEPS = 30_000;
const TRACED_RUNS = 60;
const TRACED_STEPS = 40_000_000;
const LONG_STEPS = 120_000_000;
const LONGEST_RUN = 600_000_000;

/** Where narrow counters wrap, and round numbers. */
const USUAL_SIZES = [33, 65, 100, 130, 258, 1000, 1026, 32_770, 65_538];

export function quickSearch(runner: Runner): Failure | undefined {
  const plans = smallPlans(runner.profile, 2 * QUICK_SIZES.length, QUICK_SIZES);
  const patience = hasPointers(runner.profile) ? 4 : 1;
  return sweep(runner, { steps: QUICK_STEPS }, { plans, stepsPerRun: () => QUICK_STEPS_PER_RUN, seed: 1, patience });
}

export function deepSearch(runner: Runner): Failure | undefined {
  return broadSearch(runner, { mayOverlap: true }) ?? longSearch(runner);
}

/** Many small inputs. */
export function broadSearch(runner: Runner, { mayOverlap }: { mayOverlap: boolean }): Failure | undefined {
  const sizes = [...QUICK_SIZES, 10, 12, 16, 17, 24, 32];
  const plans = smallPlans(runner.profile, BROAD_RUNS, sizes).filter(({ overlaps }) => mayOverlap || !overlaps);
  return sweep(runner, { steps: BROAD_STEPS }, { plans, stepsPerRun: () => BROAD_STEPS_PER_RUN, seed: 2, patience: 4 });
}

/** Middling inputs with varied contents, for an observer who is looking for what they all have in common. */
export function traceRuns(runner: Runner, observer: Observer): void {
  const patterns = ['digits', 'signed', undefined, 'signed', 'bits', 'constants'] as const;
  const plans = Array.from({ length: TRACED_RUNS }, (_, turn): Plan => {
    const size = 2 + ((5 * turn) % 13);
    return { size, spread: turn % 4 === 0 ? 'all' : 'any', pattern: patterns[turn % patterns.length], overlaps: false };
  });
  const observed: Runner = { ...runner, run: (recipe, steps) => runner.run(recipe, steps, observer) };
  const steps =
    BROAD_STEPS_PER_RUN + Math.min(TRACED_STEPS / 4, runner.profile.stepsPerRound * runner.profile.longestLoop);
  sweep(observed, { steps: TRACED_STEPS }, { plans, stepsPerRun: () => steps, seed: 6 });
}

/** Small inputs with varied contents that meet the assumptions, as far as that can be arranged. */
export function recordRuns(runner: Runner): RecordedRun[] {
  const { profile } = runner;
  const random = createRandom(8);
  const patterns = ['digits', 'bits', 'signed', undefined, 'constants', 'extremes', 'digits'] as const;
  return Array.from({ length: RECORDED_RUNS }, (_, turn) => {
    const spread = turn % 4 === 3 ? 'any' : 'all';
    const plan: Plan = { size: 3 + (turn % 4), spread, pattern: patterns[turn % patterns.length], overlaps: false };
    const budget = { steps: RECORDED_STEPS };
    const { recipe } = runRepairing(runner, budget, makeRecipe(profile, plan, random), RECORDED_STEPS, random);
    const recorder = new Recorder(profile.program);
    const { ending, state } = runner.run(recipe, 4 * RECORDED_STEPS, { atLoopHead: recorder.atLoopHead });
    return {
      iterations: recorder.iterations,
      isWhole: !recorder.isFull && ending.kind !== 'exhausted' && ending.kind !== 'inconclusive',
      sourceOf: (havoc) => withinRange(havoc, sourceOf(recipe, havoc)),
      meter: state.meter,
    };
  });
}

function smallPlans(profile: Profile, count: number, sizes: readonly number[]): Plan[] {
  return Array.from({ length: profile.roles.size === 0 ? 1 : count }, (_, turn) => ({
    size: sizes[turn % sizes.length] ?? 0,
    spread: turn < 4 || turn % 3 === 0 ? 'all' : 'any',
    pattern: PATTERN_NAMES[turn % (3 * PATTERN_NAMES.length + 1)],
    overlaps: overlapAt(profile, turn),
  }));
}

/** Few large inputs: each is given the time to go a few times through every loop. */
function longSearch(runner: Runner): Failure | undefined {
  const { profile } = runner;
  const hasSize = isSized(profile);
  const linear = ({ size }: Plan): number =>
    Math.min(LONGEST_RUN, 2_000_000 + 4 * profile.stepsPerRound * (hasSize ? size : profile.longestLoop));
  const sizes = hasSize ? notableSizes(profile) : [0];
  const plans = sizes.flatMap((size) => largePlans(profile, size, hasSize ? 200_000 / size : 3 * PATTERN_NAMES.length));
  const budget = { steps: LONG_STEPS };
  const found = sweep(runner, budget, { plans, stepsPerRun: linear, seed: 3 });
  if (found || budget.steps <= 0) return found;
  // What is left goes to one run, for nests and for long loops beside a size.
  const last = largePlans(profile, 8, 1);
  return sweep(runner, budget, { plans: last, stepsPerRun: () => LONG_STEPS, seed: 4 });
}

function notableSizes({ constants }: Profile): number[] {
  const marks = constants.filter((value) => value > 8 && value <= LARGEST_SIZE).map(Number);
  // Beside a threshold lies one special size. Well past it, any size will do, so long as it passes a test of alignment.
  const near = (mark: number): number[] => (mark > 1_000_000 ? [] : [mark - 1, mark, mark + 1, 2 * mark]);
  const past = (mark: number): number[] => [mark + 2, Math.ceil((mark + 2) / 16) * 16];
  return [...new Set([...marks.flatMap(near), ...marks.flatMap(past), ...USUAL_SIZES])].sort((a, b) => a - b);
}

function largePlans(profile: Profile, size: number, wanted: number): Plan[] {
  const count = profile.roles.size === 0 ? 1 : Math.max(1, Math.min(wanted, 3 * PATTERN_NAMES.length));
  return Array.from({ length: size > 0 ? Math.min(count, PATTERN_NAMES.length) : count }, (_, turn) => ({
    size,
    spread: turn % 2 === 0 ? 'one' : 'all',
    pattern: PATTERN_NAMES[turn],
    overlaps: overlapAt(profile, turn),
  }));
}

function overlapAt(profile: Profile, turn: number): Plan['overlaps'] {
  if (turn % 4 !== 3 || !hasPointers(profile)) return false;
  return turn % 12 === 3 ? 'exactly' : true;
}

function hasPointers(profile: Profile): boolean {
  return havocsWith(profile, 'address').length + havocsWith(profile, 'pointers').length > 0;
}

/** A run that has begun may overdraw the budget, so that the largest size is not cut short. */
function sweep(runner: Runner, budget: Budget, { plans, stepsPerRun, seed, patience }: Sweep): Failure | undefined {
  const random = createRandom(seed);
  let overlong = 0;
  let farFetched: Failure | undefined;
  for (const [turn, plan] of plans.entries()) {
    if (budget.steps <= 0 || (overlong === turn && overlong === patience) || runner.isLate()) break;
    const steps = stepsPerRun(plan);
    const trial = runRepairing(runner, budget, makeRecipe(runner.profile, plan, random), steps, random);
    if (trial.ending.kind === 'failed' && !trial.isFarFetched) return failureOf(trial);
    farFetched ??= failureOf(trial);
    if (trial.ending.kind === 'exhausted') overlong++;
  }
  return farFetched;
}
