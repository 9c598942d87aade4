/** Whether a failure needs pointers to overlap, and where to put those that need not. */
import { minus, plus, type Havoc, type Value, type Variable, type View } from '../ir';
import { havocsWith, loopsAround, type Profile } from './profile';
import { constant, LANE, sourceOf, withSource, type Recipe } from './recipe';
import { adopt, type Shrinker } from './shrink';
import type { Trial } from './trial';

export interface Placed {
  readonly view: View;
  readonly havoc: Havoc;
  readonly offset: Value;
}

/** Closer spacings keep a reproducer's buffer small. */
const SPACINGS = [2 ** 6, 2 ** 10, 2 ** 16, 2 ** 20];

/** The views of a region that the run gave an offset, lowest first. */
export function placedIn(profile: Profile, { taken }: Trial, region: Variable): Placed[] {
  return havocsWith(profile, 'address')
    .flatMap((havoc) => {
      const view = profile.program.views.find((each) => each.offset === havoc.target && each.region === region);
      const offset = taken.get(havoc)?.pins[0]?.value;
      return view && offset !== undefined ? [{ view, havoc, offset }] : [];
    })
    .sort((a, b) => Number(minus(a.offset, b.offset)));
}

/** The view that a cell most likely belongs to: the last that starts at it or before, give or take a stray index. */
export function ownerOf(placed: readonly Placed[], index: Value): Placed | undefined {
  const stray = (each: Placed, at: number): boolean => at > 0 && minus(each.offset, placed[at - 1]?.offset ?? 0) > 32;
  return placed.findLast((each, at) => each.offset <= plus(index, stray(each, at) ? 8 : 0)) ?? placed[0];
}

/**
 * Moves apart every pointer that the failure allows. The result is the groups that have to stay together, each
 * packed as closely as the failure allows.
 */
export function separate(shrinker: Shrinker): View[][] {
  return sharedRegions(shrinker.bench.profile).flatMap((region) => {
    const placed = (): Placed[] => placedIn(shrinker.bench.profile, shrinker.best, region);
    const views = placed().map(({ view }) => view);
    const isApart = placed().every(({ offset }, lane) => offset === lane * LANE);
    if (isApart || move(shrinker, region, ({ view }) => views.indexOf(view) * LANE)) return [];

    const base = placed()[0]?.offset ?? 0;
    move(shrinker, region, ({ offset }) => minus(offset, base));
    let together = views;
    for (const [lane, view] of views.entries()) {
      const away = (each: Placed): Value => (each.view === view ? (views.length + lane) * LANE : each.offset);
      if (together.length > 2 && move(shrinker, region, away)) together = together.filter((each) => each !== view);
    }
    const [first, ...rest] = placed().filter(({ view }) => together.includes(view));
    for (const { view, offset } of rest) {
      const nearer = [0, 1, 2].map((gap) => plus(first?.offset ?? 0, gap)).filter((start) => start < offset);
      nearer.some((start) => move(shrinker, region, (each) => (each.view === view ? start : each.offset)));
    }
    // Arrays that lie far from each other but cannot move are held by an assumption, not by the failure.
    const offsets = placed().flatMap(({ view, offset }) => (together.includes(view) ? [offset] : []));
    return minus(offsets[1] ?? LANE, offsets[0] ?? 0) < LANE / 2 ? [together] : [];
  });
}

/** Closes the gaps between pointers that are apart, as far as the length of the run shows to be safe. */
export function closeGaps(shrinker: Shrinker): void {
  for (const region of sharedRegions(shrinker.bench.profile)) {
    const placed = placedIn(shrinker.bench.profile, shrinker.best, region);
    const reach = reachOf(shrinker, placed, region);
    const packed = (spacing: number) => (each: Placed) => {
      const lane = Math.round(Number(each.offset) / LANE);
      return minus(each.offset, lane * (LANE - spacing));
    };
    if (placed.some(({ offset }) => offset >= LANE))
      SPACINGS.some((spacing) => spacing > 4 * reach && move(shrinker, region, packed(spacing)));
  }
}

/** How far from its array's start the run read or wrote a cell. */
function reachOf({ bench, best, budget }: Shrinker, placed: readonly Placed[], region: Variable): number {
  if (best.steps > budget.steps) return Infinity;
  let reach = 0;
  const note = (index: Value = 0): void => {
    reach = Math.max(reach, Math.abs(Number(index) - Math.round(Number(index) / LANE) * LANE));
  };
  placed.forEach(({ offset }) => note(offset));
  bench.run(best.recipe, best.steps, {
    onChoice: ({ target }, at) => target === region && note(at.at(-region.rank)),
    beforeWrite: ({ kind, target }, at) => kind === 'assign' && target === region && note(at[0]),
  });
  return reach;
}

function sharedRegions({ program }: Profile): Variable[] {
  const regions = program.views.map(({ region }) => region);
  return [...new Set(regions.filter((region, at) => regions.indexOf(region) !== at))];
}

/** Each array takes its contents along, in every region that its offset indexes. */
function move(shrinker: Shrinker, region: Variable, destination: (placed: Placed) => Value): boolean {
  const { profile } = shrinker.bench;
  const before = placedIn(profile, shrinker.best, region);
  const after = before
    .map((each) => ({ ...each, offset: destination(each), from: each.offset }))
    .sort((a, b) => Number(minus(a.offset, b.offset)));
  let recipe: Recipe = shrinker.best.recipe;
  for (const { havoc, offset } of after) recipe = withSource(recipe, havoc, constant(offset));
  const indexed = profile.program.views.filter(({ offset }) => before.some(({ view }) => view.offset === offset));
  for (const havoc of havocsWith(profile, 'series')) {
    if (!indexed.some((view) => view.region === havoc.target)) continue;
    const [source, first] = [sourceOf(recipe, havoc), loopsAround(profile.parents, havoc).length];
    recipe = withSource(recipe, havoc, (at) => {
      const index = at[first] ?? 0;
      const owner = ownerOf(after, index) as (typeof after)[number];
      return source(at.with(first, plus(index, minus(owner.from, owner.offset))));
    });
  }
  return adopt(shrinker, recipe);
}

export function describeOverlap(profile: Profile, trial: Trial, groups: readonly (readonly View[])[]): string {
  const relations = groups.flatMap((group) => {
    const region = group[0]?.region;
    const [first, ...rest] = region ? placedIn(profile, trial, region).filter(({ view }) => group.includes(view)) : [];
    return rest.map(({ view, offset }) => {
      const gap = minus(offset, first?.offset ?? 0);
      return `${view.name} == ${first?.view.name}${gap === 0 ? '' : ` + ${gap}`}`;
    });
  });
  return (
    `It fails only because pointers overlap: ${[...new Set(relations)].join(', ')}. If callers never pass that, ` +
    'declare them restrict, require \\separated, or use --assume-no-alias.'
  );
}
