/** A whole input, as one source of values for each havoc site. */
import type { Choice, Havoc, Input, Source, Value } from '../ir';

/** A site that is missing gives 0. */
export type Recipe = ReadonlyMap<number, Source>;

/** One choice of a site. */
export interface Pin {
  readonly at: readonly Value[];
  readonly value: Value;
}

/** Pointers that are meant to be apart start this many cells from each other. */
export const LANE = 2 ** 26;

export function constant(value: Value): Source {
  return () => value;
}

export const ZEROS = constant(0);

export function sourceOf(recipe: Recipe, { site }: Havoc): Source {
  return recipe.get(site) ?? ZEROS;
}

export function inputOf(recipe: Recipe): Input {
  return (havoc) => sourceOf(recipe, havoc);
}

export function withSource(recipe: Recipe, { site }: Havoc, source: Source): Recipe {
  return new Map(recipe).set(site, source);
}

export function withPin(recipe: Recipe, havoc: Havoc, pin: Pin): Recipe {
  const rest = sourceOf(recipe, havoc);
  return withSource(recipe, havoc, (at) => (at.every((index, k) => index === pin.at[k]) ? pin.value : rest(at)));
}

export function pinned(pins: readonly Pin[], rest: Source): Source {
  const keyOf = (at: readonly Value[]): Value | string | undefined => (at.length === 1 ? at[0] : at.join());
  const values = new Map(pins.map(({ at, value }) => [keyOf(at), value]));
  return (at) => values.get(keyOf(at)) ?? rest(at);
}

/** Which of the pointers that are apart a choice belongs to. */
export function laneOf(at: readonly Value[]): number {
  let lane = 0;
  for (const index of at) lane += Math.round(Number(index) / LANE);
  return lane;
}

/** How far along its array, or its loop, a choice is. */
export function placeOf(at: readonly Value[]): number {
  let place = 0;
  for (const index of at) place += Number(index) - Math.round(Number(index) / LANE) * LANE;
  return place;
}

export function toChoice({ site }: Havoc, { at, value }: Pin): Choice {
  return { site, at: at.map(BigInt), value: BigInt(value) };
}
