/** One run of one recipe, with a note of what it chose. */
import { createInterpreter } from '../ir';
import type { Check, CheckKind, Execution, Havoc, Observer, Program, Value } from '../ir';
import { profileOf, type Profile } from './profile';
import { inputOf, type Pin, type Recipe } from './recipe';

/** An input that was seen to make a chosen check fail. */
export interface Failure {
  readonly check: Check;
  readonly trial: Trial;
}

export interface Taken {
  /** The latest ones only, if there were more than MOST_PINS. */
  pins: Pin[];
  count: number;
  /** The earliest that are not 0. There may be others only if it has MOST_PINS. */
  readonly nonZero: Pin[];
}

export interface Trial extends Execution {
  readonly recipe: Recipe;
  readonly taken: ReadonlyMap<Havoc, Taken>;
  /** It read a cell such as `a[SIZE_MAX]`, which no caller has. Any other failing run makes a better counterexample. */
  readonly isFarFetched: boolean;
}

export interface Runner {
  readonly profile: Profile;
  readonly run: (recipe: Recipe, steps: number, observer?: Observer) => Trial;
  readonly hasReachedAssertion: () => boolean;
  /** The deadline has passed. It is only a backstop: budgets decide what is tried. */
  readonly isLate: () => boolean;
}

/** The steps that a search may still take. */
export interface Budget {
  steps: number;
}

export const MOST_PINS = 1024;

/** About where a 32-bit index lands when it wraps, and further than any array that is tried. */
const FAR_INDEX = 2 ** 31 - 2 ** 20;

/** What setting up a run costs. */
const STEPS_TO_START = 300;

export function createRunner(program: Program, chosen: ReadonlySet<CheckKind>, isLate: () => boolean): Runner {
  const interpret = createInterpreter(program, chosen);
  let hasReachedAssertion = false;
  const run = (recipe: Recipe, steps: number, observer?: Observer): Trial => {
    const taken = new Map<Havoc, Taken>();
    let isFarFetched = false;
    const onChoice = (havoc: Havoc, at: readonly Value[], value: Value): void => {
      for (const index of at) isFarFetched ||= index > FAR_INDEX || index < -FAR_INDEX;
      let site = taken.get(havoc);
      if (!site) taken.set(havoc, (site = { pins: [], count: 0, nonZero: [] }));
      if (site.pins.push({ at, value }) > MOST_PINS) site.pins = site.pins.slice(-MOST_PINS / 8);
      site.count++;
      if (value !== 0 && site.nonZero.length < MOST_PINS) site.nonZero.push({ at, value });
      observer?.onChoice?.(havoc, at, value);
    };
    const execution = interpret(inputOf(recipe), steps, { ...observer, onChoice });
    hasReachedAssertion ||= execution.reachedAssertion;
    return { ...execution, recipe, taken, isFarFetched };
  };
  return { profile: profileOf(program), run, isLate, hasReachedAssertion: () => hasReachedAssertion };
}

export function runCharged(runner: Runner, budget: Budget, recipe: Recipe, steps: number): Trial {
  const trial = runner.run(recipe, steps);
  budget.steps -= trial.steps + STEPS_TO_START;
  return trial;
}

export function failureOf(trial: Trial): Failure | undefined {
  return trial.ending.kind === 'failed' ? { check: trial.ending.statement, trial } : undefined;
}
