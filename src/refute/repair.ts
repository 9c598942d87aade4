/** Getting past assumptions: when one ends a run, change the choice that made it false and run again. */
import { evaluate, minus, operand, plus, quotient, subterms, toValue, unlessHalted } from '../ir';
import type { Havoc, Read, Source, Term, Value } from '../ir';
import { culpritsOf, type Culprit } from './blame';
import { ramp } from './patterns';
import type { Profile } from './profile';
import type { Random } from './random';
import { constant, laneOf, placeOf, sourceOf, withPin, withSource, type Pin, type Recipe } from './recipe';
import { runCharged, type Runner, type Budget, type Trial } from './trial';

/** A choice that an atom reads, as it was made or as a copy. */
interface Suspect {
  readonly culprit: Culprit;
  readonly read: Read;
  readonly havoc: Havoc;
  readonly pin: Pin;
}

const MOST_REPAIRS = 16;
const STEPS_TO_REPAIR = 600;

/** The last run: one that no assumption ended, if that could be arranged. */
export function runRepairing(runner: Runner, budget: Budget, recipe: Recipe, steps: number, random: Random): Trial {
  const abandoned = new Set<string>();
  let trial = runCharged(runner, budget, recipe, steps);
  for (let round = 0; round < MOST_REPAIRS && budget.steps > 0 && trial.ending.kind === 'excluded'; round++) {
    const repaired = unlessHalted(() => repair(runner.profile, trial, abandoned, random));
    if (!repaired || runner.isLate()) break;
    budget.steps -= STEPS_TO_REPAIR;
    trial = runCharged(runner, budget, repaired, steps);
  }
  return trial;
}

function repair(profile: Profile, trial: Trial, abandoned: Set<string>, random: Random): Recipe | undefined {
  const { ending, recipe } = trial;
  if (ending.kind !== 'excluded') return undefined;
  // An overflow comes of the whole input, and the next input is as good a cure as any.
  if (ending.statement.kind === 'check' && ending.statement.check === 'overflow') return undefined;
  const suspects = culpritsOf(profile, ending.statement, trial.state).flatMap((each) =>
    suspectsIn(profile, trial, each),
  );
  // Changing a size would satisfy a quantifier by emptying it.
  const inSeries = suspects.filter(({ havoc }) => profile.roles.get(havoc) === 'series');
  const others = suspects.filter((suspect) => !inSeries.includes(suspect));
  for (const suspect of [...rotated(inSeries, random), ...rotated(others, random)]) {
    const { havoc, pin, culprit } = suspect;
    const keyOf = (value: Value): string => `${havoc.site} ${pin.at.join()} ${value}`;
    abandoned.add(keyOf(pin.value));
    const value = cure(suspect, (candidate) => !abandoned.has(keyOf(candidate)));
    if (value === undefined) continue;
    const related = inSeries.filter((other) => other.culprit === culprit);
    if (related.length === 1 && related[0] === suspect)
      return withSource(recipe, havoc, generalised(sourceOf(recipe, havoc), suspect, value));
    if (related.length === 0 || random.below(4) > 0) return withPin(recipe, havoc, { at: pin.at, value });
    // Cells that must be in order, or equal, are too many to mend one by one.
    const orderly = random.pick([ramp(0, 1), ramp(0, 0.5), ramp(profile.longestLoop + 100, -1), constant(value)]);
    return related.reduce((changed, other) => withSource(changed, other.havoc, orderly), recipe);
  }
  return undefined;
}

function rotated<Item>(items: readonly Item[], random: Random): readonly Item[] {
  const first = items.length > 1 ? random.below(items.length) : 0;
  return [...items.slice(first), ...items.slice(0, first)];
}

function suspectsIn(profile: Profile, { taken }: Trial, culprit: Culprit): Suspect[] {
  if (culprit.atom.kind === 'forall') return [];
  const reads = subterms([culprit.atom], (term) => term.kind !== 'read' && term.kind !== 'forall');
  return reads.flatMap((read) => {
    if (read.kind !== 'read') return [];
    const value = evaluate(read, culprit.state);
    const place = placeOf(read.args.map((index) => evaluate(index, culprit.state)));
    const lane = laneOf(read.args.map((index) => evaluate(index, culprit.state)));
    const feeding = profile.feeding(read.variable);
    for (const [havoc, { pins }] of [...taken].reverse()) {
      if (!feeding.has(havoc.target)) continue;
      const equal = pins.filter((pin) => pin.value === value);
      const inPlace = equal.findLast(({ at }) => read.args.length > 0 && placeOf(at) === place && laneOf(at) === lane);
      const pin = inPlace ?? equal.at(-1);
      if (pin) return [{ culprit, read, havoc, pin }];
    }
    return [];
  });
}

/** A value near the present one that gives the atom the other truth value. */
function cure({ culprit, read, havoc, pin }: Suspect, isNew: (value: Value) => boolean): Value | undefined {
  const { atom, state } = culprit;
  const given = (term: Term, value: Value): Value => evaluate(term, state, new Map([[read, value]]));
  const now = pin.value;
  const excess = given(operand(atom), now);
  const slope = minus(given(operand(atom), plus(now, 1)), excess);
  const root = minus(now, quotient(excess, slope));
  const moduli = subterms([atom]).flatMap((term) => (term.kind === 'mod' ? [evaluate(operand(term, 1), state)] : []));
  const guesses = [
    ...moduli.map((modulus) => (root < now ? plus(root, modulus) : root)),
    ...[0, 1, -1, 2, -2].map((distance) => plus(root, distance)),
    ...[1, -1, 2, -2, 3, 4, 5, 6, 7, 8].map((distance) => plus(now, distance)),
    ...[0, 1, 2, 4, 8, 16],
  ];
  const { range } = havoc.target;
  const wrong = given(atom, now);
  const fits = (value: Value): boolean => !range || (value >= toValue(range.low) && value <= toValue(range.high));
  return guesses.find((value) => fits(value) && isNew(value) && given(atom, value) !== wrong);
}

/** What one cell had to satisfy, the rest of its array probably must too. */
function generalised(source: Source, { culprit, read, pin }: Suspect, cured: Value): Source {
  const { atom, state, witnesses } = culprit;
  const lane = laneOf(pin.at);
  const isEquation = atom.kind === 'isZero' && evaluate(atom, state) === 0;
  const mend = (value: Value): Value => {
    if (atom.kind === 'isZero') return isEquation || value === pin.value ? cured : value;
    return (cured > pin.value ? value < cured : value > cured) ? cured : value;
  };
  const dependsOnPlace = subterms([atom], (term) => term !== read).some(
    (term) => term.kind === 'read' && witnesses.includes(term.variable),
  );
  if (dependsOnPlace) {
    const rising = ramp(Number(cured) - placeOf(pin.at), 1);
    return (at) => (laneOf(at) === lane ? rising(at) : source(at));
  }
  return (at) => (laneOf(at) === lane ? mend(source(at)) : source(at));
}
