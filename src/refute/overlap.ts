/** Whether a failure needs pointers to overlap, and where to put those that need not. */
import { minus, plus, type Havoc, type Value, type Variable, type View } from '../ir';
import { POINTERS_APART } from './patterns';
import { havocsWith, loopsAround, type Profile } from './profile';
import { constant, LANE, laneOf, sourceOf, withSource, ZEROS, type Recipe } from './recipe';
import { confirm, type Shrinker } from './shrink';
import type { Trial } from './trial';

export interface Placed {
  readonly view: View;
  /** Absent if the program fixes the offset. */
  readonly havoc?: Havoc;
  readonly offset: Value;
}

/** The views of a region, lowest first. */
export function placedIn(profile: Profile, { taken }: Trial, region: Variable): Placed[] {
  return profile.program.views
    .flatMap((view): Placed[] => {
      const havoc = havocsWith(profile, 'address').find(({ target }) => target === view.offset);
      const offset = havoc ? taken.get(havoc)?.pins[0]?.value : profile.fixedOffsets.get(view.offset);
      return view.region === region && offset !== undefined ? [{ view, havoc, offset }] : [];
    })
    .sort(byOffset);
}

function byOffset(a: Placed, b: Placed): number {
  return Number(minus(a.offset, b.offset));
}

/** The view that a cell most likely belongs to: the last that starts at it or before, give or take a stray index. */
export function ownerOf<Item extends Placed>(placed: readonly Item[], index: Value): Item | undefined {
  const slack = (each: Placed, at: number): number => (minus(each.offset, placed[at - 1]?.offset ?? 0) > 32 ? 8 : 0);
  return placed.findLast((each, at) => each.offset <= plus(index, slack(each, at))) ?? placed[0];
}

/** Moves apart every pointer that the failure allows, and says how the others lie: `in == out + 1`. */
export function separate(shrinker: Shrinker): string[] {
  const { profile } = shrinker.runner;
  const stored = havocsWith(profile, 'pointers').filter(
    (havoc) =>
      sourceOf(shrinker.best.recipe, havoc) !== POINTERS_APART &&
      !confirm(shrinker, withSource(shrinker.best.recipe, havoc, POINTERS_APART)),
  );
  for (const havoc of stored) confirm(shrinker, withSource(shrinker.best.recipe, havoc, ZEROS));
  return [
    ...stored.map(({ target }) => `the pointers in ${target.name.replace(/^&/, '')} point into one array`),
    ...sharedRegions(profile).flatMap((region) => separateIn(shrinker, region)),
  ];
}

function separateIn(shrinker: Shrinker, region: Variable): string[] {
  const placed = (): Placed[] => placedIn(shrinker.runner.profile, shrinker.best, region);
  const views = placed().map(({ view }) => view);
  const neighbours = (one: Placed): Placed[] =>
    placed().filter(({ view, offset }) => view !== one.view && laneOf([offset]) === laneOf([one.offset]));
  const crowded = (): Placed[] => placed().filter((each) => each.havoc && neighbours(each).length > 0);
  if (crowded().length === 0) return [];
  // Pointers that one loop walks between, or that a precondition holds together, are meant to share an array.
  const apart = [LANE, -LANE].map((step) => moved(shrinker, region, ({ view }) => (views.indexOf(view) + 1) * step));
  if (apart.some((recipe) => confirm(shrinker, recipe))) return [];
  const endings = apart.map((recipe) => endingOf(shrinker, recipe));
  if (endings.some(({ kind }) => kind === 'exhausted') || endings.every(isAssumedAway)) return [];

  const moveOne = (view: View, offset: Value): boolean =>
    confirm(
      shrinker,
      moved(shrinker, region, (each) => (each.view === view ? offset : each.offset)),
    );
  const freeLane = (): number => Math.max(0, ...placed().map(({ offset }) => laneOf([offset]))) + 1;
  if (views.length > 2) {
    // A view with a fixed offset cannot leave the others, so they leave it.
    confirm(
      shrinker,
      moved(shrinker, region, ({ offset }) => plus(offset, LANE)),
    );
    for (const { view } of crowded()) moveOne(view, freeLane() * LANE);
  }

  const relations = new Set<string>();
  for (const { view } of crowded()) {
    const present = (): Placed => placed().find((each) => each.view === view) as Placed;
    const distance = ({ offset }: Placed): number => Math.abs(Number(minus(offset, present().offset)));
    const [anchor] = neighbours(present()).sort((a, b) => distance(a) - distance(b));
    if (!anchor) continue;
    [0, 1, -1, 2, -2].some((gap) => Math.abs(gap) < distance(anchor) && moveOne(view, plus(anchor.offset, gap)));
    const [first, second] = placed().filter((each) => each.view === view || each.view === anchor.view) as [
      Placed,
      Placed,
    ];
    const gap = minus(second.offset, first.offset);
    relations.add(`${second.view.name} == ${first.view.name}${gap === 0 ? '' : ` + ${gap}`}`);
  }
  return [...relations];
}

function endingOf({ runner, best }: Shrinker, recipe: Recipe): Trial['ending'] {
  return runner.run(recipe, 20 * best.steps + 1_000_000).ending;
}

function isAssumedAway(ending: Trial['ending']): boolean {
  return ending.kind === 'excluded' && ending.statement.kind === 'assume';
}

const OVERLAP_SENTENCE = 'It fails only because pointers overlap: ';

export function describeOverlap(relations: readonly string[], setting = 'same or none'): string {
  return `${OVERLAP_SENTENCE}${relations.join(', ')}. If callers never pass that, declare them restrict or use --overlap ${setting}.`;
}

/** The relations that such a description names. */
export function relationsIn(description: string): string {
  return description.slice(OVERLAP_SENTENCE.length, description.indexOf('. If'));
}

/** One for each set of offsets: the fields of a struct move together. */
function sharedRegions({ program: { views } }: Profile): Variable[] {
  const firstOfItsOffset = views.filter((view) => views.find(({ offset }) => offset === view.offset) === view);
  return [...new Set(firstOfItsOffset.map(({ region }) => region))];
}

/** Each array takes its contents along, in every region that its offset indexes. */
function moved(shrinker: Shrinker, region: Variable, destination: (placed: Placed) => Value): Recipe {
  const { profile } = shrinker.runner;
  const places = placedIn(profile, shrinker.best, region)
    .map((each) => ({ ...each, offset: each.havoc ? destination(each) : each.offset, from: each.offset }))
    .sort(byOffset);
  let recipe: Recipe = shrinker.best.recipe;
  for (const { havoc, offset } of places) if (havoc) recipe = withSource(recipe, havoc, constant(offset));
  for (const [end, start] of profile.ends) {
    const { offset = 0, from = 0 } = places.find(({ view }) => view.offset === start) ?? {};
    recipe = withSource(recipe, end, constant(plus(sourceOf(recipe, end)([]), minus(offset, from))));
  }
  const indexed = profile.program.views.filter(({ offset }) => places.some(({ view }) => view.offset === offset));
  for (const havoc of havocsWith(profile, 'series')) {
    if (!indexed.some((view) => view.region === havoc.target)) continue;
    const [source, first] = [sourceOf(recipe, havoc), loopsAround(profile.parents, havoc).length];
    recipe = withSource(recipe, havoc, (at) => {
      const index = at[first] ?? 0;
      const owner = ownerOf(places, index);
      return source(owner ? at.with(first, plus(index, minus(owner.from, owner.offset))) : at);
    });
  }
  return recipe;
}
