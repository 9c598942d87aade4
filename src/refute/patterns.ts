/** Making up inputs. */
import { plus, signedRange, sizeOf, toValue } from '../ir';
import type { Havoc, Program, Range, Source, Value, Variable } from '../ir';
import { isSized, type Profile } from './profile';
import { hash, type Random } from './random';
import { constant, LANE, laneOf, placeOf, sourceOf, ZEROS, type Recipe } from './recipe';

export interface Plan {
  readonly size: number;
  /** `all` sizes get it, or `one` does and the others stay small, or each gets `any` number up to it. */
  readonly spread: 'all' | 'one' | 'any';
  /** For every series. Without it each draws its own. */
  readonly pattern?: PatternName;
  /** `exactly` makes the pointers equal. */
  readonly overlaps: boolean | 'exactly';
}

interface Setting {
  readonly range: Range;
  /** About how many choices there will be. */
  readonly length: number;
  readonly constants: readonly Value[];
  readonly random: Random;
}

const LONG = 1_000_000;

const PATTERNS = {
  digits: ({ random }) => between(random, 0, 9),
  signed: ({ random }) => between(random, -100, 100),
  zeros: () => ZEROS,
  descending: ({ length }) => ramp(length, -1),
  ascending: () => ramp(1, 1),
  ones: () => constant(1),
  bits: ({ random }) => between(random, 0, 1),
  extremes: ({ random, range }) => among(random, extremesOf(range)),
  constants: ({ random, constants }) => among(random, [0, ...constants, ...constants.map((value) => plus(value, 1))]),
  same: (setting) => constant(notableValue(setting)),
  indices: ({ random, length }) => between(random, 0, Math.max(0, length - 1)),
  steps: ({ random }) => ramp(random.below(9) - 4, random.pick([0.5, 2, -0.5, -2, 1])),
  anything: ({ random, range }) => anywhere(random, range),
  oddCell: (setting) => {
    const { random, length } = setting;
    const place = random.pick([0, length - 1, random.below(length + 1)]);
    const [odd, usual] = [notableValue(setting), random.pick([0, 1])];
    return (at) => (placeOf(at) === place ? odd : usual);
  },
} satisfies Record<string, (setting: Setting) => Source>;

export type PatternName = keyof typeof PATTERNS;

/** The likeliest to show a fault come first. */
export const PATTERN_NAMES = Object.keys(PATTERNS) as PatternName[];

/** Offsets for the pointers in an array. */
export const POINTERS_APART: Source = (at) => 2 ** 14 * at.reduce<number>((row, index) => 64 * row + Number(index), 0);

export function makeRecipe(profile: Profile, plan: Plan, random: Random): Recipe {
  const { constants, longestLoop, roles } = profile;
  const sizes = [...roles.keys()].filter((havoc) => roles.get(havoc) === 'size' && havoc.origin !== 'uninitialised');
  const favoured = sizes.length > 0 ? random.pick(sizes) : undefined;
  const length = isSized(profile) ? Math.max(plan.size, 0) : longestLoop;
  const recipe = new Map<number, Source>();
  for (const [havoc, role] of roles) {
    const setting = { range: havoc.target.range ?? signedRange(32), length, constants, random };
    // Most uninitialised scalars are never read, and showing that of each would take another long run.
    if (havoc.origin === 'uninitialised' && role !== 'series' && length > LONG) continue;
    if (role === 'series') recipe.set(havoc.site, series(profile, havoc, plan, setting));
    else if (role === 'address') recipe.set(havoc.site, constant(address(profile, havoc, plan, random)));
    else if (role === 'size') recipe.set(havoc.site, constant(size(plan, havoc === favoured, setting)));
    else if (role === 'scalar') recipe.set(havoc.site, constant(scalar(plan, setting)));
    else if (role === 'pointers') recipe.set(havoc.site, plan.overlaps ? between(random, 0, 2) : POINTERS_APART);
  }
  for (const [end, start] of profile.ends) {
    const havoc = [...roles.keys()].find(({ target }) => target === start);
    const first = havoc ? sourceOf(recipe, havoc)([]) : (profile.fixedOffsets.get(start) ?? 0);
    recipe.set(end.site, constant(plus(first, plan.size)));
  }
  return recipe;
}

function size({ size, spread }: Plan, isFavoured: boolean, setting: Setting): Value {
  const { random } = setting;
  if (spread === 'all' || isFavoured) return size;
  if (spread === 'one') return random.below(3);
  return random.below(12) === 0 ? notableValue(setting) : random.below(Math.abs(size) + 1);
}

function scalar({ pattern }: Plan, setting: Setting): Value {
  // A flag, such as whether a pointer is null, usually cuts the run short when it is set.
  if (sizeOf(setting.range) === 2n) return Number(setting.random.below(3) === 0);
  if (pattern === 'zeros') return 0;
  if (pattern === 'ones') return 1;
  const isSmall = pattern !== 'extremes' && pattern !== 'constants' && setting.random.below(pattern ? 4 : 2) > 0;
  return isSmall ? setting.random.below(6) : notableValue(setting);
}

function address({ program, fixedOffsets }: Profile, havoc: Havoc, { overlaps, size }: Plan, random: Random): Value {
  const sharing = sharersOf(program, havoc.target);
  if (!overlaps || (overlaps !== 'exactly' && random.below(6) === 0))
    return LANE * Math.max(0, sharing.indexOf(havoc.target));
  const anchor = random.pick([0, ...sharing.flatMap((offset) => fixedOffsets.get(offset) ?? [])]);
  return overlaps === 'exactly' ? anchor : plus(anchor, random.pick([0, 0, 1, 1, -1, 2, size, -size]));
}

function sharersOf({ views }: Program, offset: Variable): Variable[] {
  const region = views.find((view) => view.offset === offset)?.region;
  return views.filter((view) => view.region === region).map((view) => view.offset);
}

/** Arrays that share a region each get a pattern of their own. */
function series({ program }: Profile, havoc: Havoc, { pattern }: Plan, setting: Setting): Source {
  const draw = (): Source => PATTERNS[pattern ?? setting.random.pick(PATTERN_NAMES)](setting);
  const lanes = program.views.filter(({ region }) => region === havoc.target).map(draw);
  return lanes.length < 2 ? draw() : (at) => (lanes[laneOf(at)] ?? ZEROS)(at);
}

function notableValue({ random, range, constants, length }: Setting): Value {
  const kind = random.below(4);
  if (kind === 0) return random.pick(extremesOf(range));
  if (kind === 1 && constants.length > 0) return plus(random.pick(constants), random.below(3) - 1);
  return random.pick([-2, -1, 1, 2, 3, 7, length - 1, length]);
}

function extremesOf({ low, high }: Range): Value[] {
  return [low, high, low + 1n, high - 1n, high / 2n + 1n, high, 0n, -1n].map(toValue);
}

export function ramp(start: number, step: number): Source {
  return (at) => start + Math.floor(step * placeOf(at));
}

export function between(random: Random, low: number, high: number): Source {
  const seed = random.below(2 ** 30);
  return (at) => low + (hash(seed, at) % (high - low + 1));
}

function among(random: Random, values: readonly Value[]): Source {
  const seed = random.below(2 ** 30);
  return (at) => values[hash(seed, at) % values.length] ?? 0;
}

function anywhere(random: Random, range: Range): Source {
  if (sizeOf(range) <= 2n ** 32n) return between(random, Number(range.low), Number(range.high));
  const seed = random.below(2 ** 30);
  return (at) => toValue(range.low + (((BigInt(hash(seed, at)) << 32n) | BigInt(hash(seed + 1, at))) % sizeOf(range)));
}
