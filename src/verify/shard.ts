/** Part `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** Deals the items out in turn. Every shard must be given the same list, in the same order. */
export function shareOf<T>(items: readonly T[], shard: Shard | undefined): readonly T[] {
  return shard ? items.filter((_, position) => position % shard.count === shard.index - 1) : items;
}
