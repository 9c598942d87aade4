/** Seeded randomness, so that the same program always gets the same counterexample. */
import type { Value } from '../ir';

export interface Random {
  /** From 0 up to but excluding a limit of at most 2^32. */
  below(limit: number): number;
  pick<Item>(items: readonly Item[]): Item;
}

/** 32 well-mixed bits. */
export function hash(seed: number, at: readonly Value[]): number {
  let mixed = seed;
  for (const index of at) mixed = scramble(mixed + Number(index));
  return scramble(mixed);
}

function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16) ^ 0x5bd1e995, 0x2c1b3c6d);
  const twice = Math.imul(once ^ (once >>> 13), 0x297a2d39);
  return (twice ^ (twice >>> 16)) >>> 0;
}

export function createRandom(seed: number): Random {
  let drawn = 0;
  const below = (limit: number): number => hash(seed * 7919, [drawn++]) % limit;
  return { below, pick: <Item>(items: readonly Item[]): Item => items[below(items.length)] as Item };
}
