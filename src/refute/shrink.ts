/** Making a failing input as small and as plain as it can be while the same check still fails. */
import {
  evaluate,
  minus,
  plus,
  quotient,
  read,
  unlessHalted,
  type Havoc,
  type Source,
  type Value,
  type Variable,
} from '../ir';
import { culpritsOf } from './blame';
import { makeRecipe, ramp } from './patterns';
import { havocsWith } from './profile';
import { createRandom } from './random';
import { constant, pinned, placeOf, sourceOf, withPin, withSource, ZEROS, type Pin, type Recipe } from './recipe';
import { MOST_PINS, runCharged, type Runner, type Budget, type Failure, type Trial } from './trial';

/** The best failing run so far. */
export interface Shrinker {
  readonly runner: Runner;
  readonly budget: Budget;
  best: Trial;
}

const SHRINK_STEPS = 60_000_000;

/** A run this long is not repeated for each bit of a number. */
const COSTLY_RUN = 1_000_000;
const CHEAP_RUN = 20_000;
const REDRAWS = 40;

export function startShrinking(runner: Runner, { trial }: Failure): Shrinker {
  return { runner, budget: { steps: SHRINK_STEPS + 2 * trial.steps }, best: trial };
}

/** Keeps the recipe if the same check fails on it. */
export function adopt(shrinker: Shrinker, recipe: Recipe): boolean {
  if (shrinker.runner.isLate()) shrinker.budget.steps = 0;
  return shrinker.budget.steps > 0 && confirm(shrinker, recipe);
}

/** The same whatever is left of the budget, for a question that must be answered. */
export function confirm(shrinker: Shrinker, recipe: Recipe): boolean {
  const { runner, budget, best } = shrinker;
  const trial = runCharged(runner, budget, recipe, 2 * best.steps + 10_000);
  const isSame =
    trial.ending.kind === 'failed' && best.ending.kind === 'failed' && trial.ending.statement === best.ending.statement;
  const isAsGood = isSame && (best.isFarFetched || !trial.isFarFetched);
  if (isAsGood) shrinker.best = trial;
  return isAsGood;
}

export function shrink(shrinker: Shrinker): void {
  const { profile } = shrinker.runner;
  const series = havocsWith(profile, 'series');
  for (let round = 0; round < 3; round++) {
    const before = shrinker.best;
    for (const havoc of havocsWith(profile, 'size')) shrinkSize(shrinker, havoc);
    if (round === 0) for (const havoc of havocsWith(profile, 'size')) redrawSmaller(shrinker, havoc);
    for (const [end, start] of profile.ends) shrinkRange(shrinker, end, start);
    if (round === 0) for (const havoc of series) simplifySeries(shrinker, havoc);
    for (const havoc of [...havocsWith(profile, 'scalar'), ...series]) shrinkChoices(shrinker, havoc);
    shrinkEqualValues(shrinker);
    if (shrinker.best === before || shrinker.best.steps > COSTLY_RUN) return;
  }
}

/** The choices that are not 0, or none if they are too many to change one by one. */
function pinsOf({ best }: Shrinker, havoc: Havoc): readonly Pin[] {
  const taken = best.taken.get(havoc);
  return taken && taken.nonZero.length < MOST_PINS ? taken.nonZero : [];
}

function shrinkSize(shrinker: Shrinker, havoc: Havoc): void {
  const size = pinsOf(shrinker, havoc)[0]?.value ?? 0;
  const resized = (recipe: Recipe, value: Value): boolean =>
    adopt(shrinker, withSource(recipe, havoc, constant(value)));
  const small = shrinker.best.steps > COSTLY_RUN && size < 1000 ? [0] : [0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 16];
  const guesses = [...small, ...failingIndices(shrinker).flatMap((index) => [index, plus(index, 1), plus(index, 2)])];
  const candidates = guesses.filter((value) => value >= 0 && value < (size < 0 ? -size : size));
  const refused = new Set<Value>();
  for (const value of candidates) {
    refused.add(value);
    const { recipe } = shrinker.best;
    if (!resized(recipe, value) && !(value <= 16 && resized(withLatestFirst(shrinker, Number(value)), value))) continue;
    if (value <= 8) return;
    break;
  }
  approachZero(
    shrinker,
    pinsOf(shrinker, havoc)[0]?.value ?? 0,
    (value) => !refused.has(value) && resized(shrinker.best.recipe, value),
  );
}

/** A smaller size may fail too, but only with other contents. */
function redrawSmaller(shrinker: Shrinker, havoc: Havoc): void {
  const { profile } = shrinker.runner;
  const random = createRandom(7);
  const contents = [...havocsWith(profile, 'scalar'), ...havocsWith(profile, 'series')];
  const present = pinsOf(shrinker, havoc)[0]?.value ?? 0;
  if (shrinker.best.steps > CHEAP_RUN || contents.length === 0) return;
  for (let size = 1; size < present && size <= 8; size++) {
    for (let turn = 0; turn < REDRAWS; turn++) {
      const drawn = makeRecipe(profile, { size, spread: 'all', overlaps: false }, random);
      const recipe = contents.reduce(
        (kept, each) => withSource(kept, each, sourceOf(drawn, each)),
        shrinker.best.recipe,
      );
      if (adopt(shrinker, withSource(recipe, havoc, constant(size)))) return;
    }
  }
}

function shrinkRange(shrinker: Shrinker, end: Havoc, start: Variable): void {
  const first = evaluate(read(start), shrinker.best.state);
  const length = minus(sourceOf(shrinker.best.recipe, end)([]), first);
  const resized = (value: Value): boolean =>
    adopt(shrinker, withSource(shrinker.best.recipe, end, constant(plus(first, value))));
  if (![0, 1, 2, 3, 4].some((value) => value < length && resized(value))) approachZero(shrinker, length, resized);
}

/** Slides every series down, so that the choices which the run made last fit in a smaller array. */
function withLatestFirst({ best, runner }: Shrinker, size: number): Recipe {
  return havocsWith(runner.profile, 'series').reduce((recipe, havoc) => {
    const last = best.taken.get(havoc)?.pins.findLast(({ value }) => value !== 0);
    const distance = last ? Math.max(0, placeOf(last.at) - size + 1) : 0;
    const source = sourceOf(recipe, havoc);
    return withSource(recipe, havoc, (at) => source(at.with(-1, plus(at.at(-1) ?? 0, distance))));
  }, best.recipe);
}

/** The scalars that the failing check names: the smallest size is usually just past one of them. */
function failingIndices({ best: { ending, state }, runner }: Shrinker): Value[] {
  if (ending.kind !== 'failed') return [];
  const values = unlessHalted(() => [
    ...ending.statement.values.map(({ value }) => evaluate(value, state)),
    ...culpritsOf(runner.profile, ending.statement, state).flatMap((culprit) =>
      culprit.witnesses.map((variable) => culprit.state.contentOf(variable) as Value),
    ),
  ]);
  return [...new Set(values)].sort((a, b) => Number(a) - Number(b));
}

/** Bisects between 0, which is taken not to work, and a value that does. */
function approachZero(shrinker: Shrinker, start: Value, works: (value: Value) => boolean): void {
  let [good, bad]: [Value, Value] = [start, 0];
  if (shrinker.best.steps > COSTLY_RUN && good !== 0) {
    const next = plus(good, good > 0 ? -1 : 1);
    if (!works(next)) return;
    good = next;
  }
  while (Math.abs(Number(minus(good, bad))) > 1 && shrinker.budget.steps > 0) {
    const middle = quotient(plus(good, bad), 2);
    if (works(middle)) good = middle;
    else bad = middle;
  }
}

function simplifySeries(shrinker: Shrinker, havoc: Havoc): void {
  const use = (source: Source): boolean => adopt(shrinker, withSource(shrinker.best.recipe, havoc, source));
  const taken = shrinker.best.taken.get(havoc);
  if (!taken || taken.nonZero.length === 0 || use(ZEROS)) return;
  const latest = taken.pins.at(-1)?.value ?? 0;
  if (taken.count <= 8) return;
  const spots = [...new Set([...failingIndices(shrinker).map(Number), 0])];
  const oneCell = (spot: number, value: number): boolean => use((at) => (placeOf(at) === spot ? value : 0));
  if (spots.some((spot) => oneCell(spot, 1) || oneCell(spot, -1))) return;
  [constant(1), constant(latest), ramp(0, 1)].some(use);

  const source = sourceOf(shrinker.best.recipe, havoc);
  const only = (from: number, to: number): boolean =>
    use((at) => (placeOf(at) >= from && placeOf(at) <= to ? source(at) : 0));
  const places = [...taken.pins.map(({ at }) => placeOf(at)), 0, taken.count];
  let [from, to] = [Math.min(...places), Math.max(...places)];
  if (spots.some((spot) => only(spot, spot) || only(spot - 1, spot + 1))) return;
  for (let cut = Math.ceil((to - from) / 2); cut >= 1 && from < to && shrinker.budget.steps > 0;) {
    if (only(from, to - cut)) to -= cut;
    else if (only(from + cut, to)) from += cut;
    else if (cut === 1) return;
    cut = Math.ceil(Math.min(cut, to - from) / 2);
  }
}

/** Makes 0 of whatever the run did not read, which cannot change the run. */
function forgetUnread(shrinker: Shrinker, havoc: Havoc): void {
  const { best } = shrinker;
  const pins = best.taken.get(havoc)?.nonZero ?? [];
  if (pins.length < MOST_PINS) shrinker.best = { ...best, recipe: withSource(best.recipe, havoc, pinned(pins, ZEROS)) };
}

function shrinkChoices(shrinker: Shrinker, havoc: Havoc): void {
  for (const { at, value } of pinsOf(shrinker, havoc)) {
    if (shrinker.budget.steps <= 0) break;
    forgetUnread(shrinker, havoc);
    const works = (smaller: Value): boolean =>
      adopt(shrinker, withPin(shrinker.best.recipe, havoc, { at, value: smaller }));
    const plainer = [0, 1, -1, 2];
    const rank = plainer.indexOf(value as number);
    if (!plainer.slice(0, rank < 0 ? undefined : rank).some(works) && rank < 0) approachZero(shrinker, value, works);
  }
  forgetUnread(shrinker, havoc);
}

/** Choices that have to be equal can only change together. */
function shrinkEqualValues(shrinker: Shrinker): void {
  const havocs = [...shrinker.best.taken.keys()].filter(({ origin }) => origin !== 'address');
  const values = havocs.flatMap((havoc) => pinsOf(shrinker, havoc).map(({ value }) => value));
  for (const old of new Set(values.filter((value, at) => values.indexOf(value) !== at))) {
    const replaced = (value: Value): Recipe =>
      havocs.reduce((recipe, havoc) => {
        const source = sourceOf(recipe, havoc);
        return withSource(recipe, havoc, (at) => {
          const present = source(at);
          return present === old ? value : present;
        });
      }, shrinker.best.recipe);
    [0, 1, 2].filter((value) => old < 0 || value < old).some((value) => adopt(shrinker, replaced(value)));
  }
}
