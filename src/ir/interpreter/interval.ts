/** Intervals of integers that may be open at either end. */
import { euclideanDiv, spanning } from '../range';

export interface Interval {
  readonly low?: bigint;
  readonly high?: bigint;
}

export const EVERYTHING: Interval = {};

export function point(value: bigint): Interval {
  return { low: value, high: value };
}

export function isEmpty({ low, high }: Interval): boolean {
  return low !== undefined && high !== undefined && low > high;
}

export function meet(a: Interval, b: Interval): Interval {
  return {
    low: a.low === undefined || (b.low !== undefined && b.low > a.low) ? b.low : a.low,
    high: a.high === undefined || (b.high !== undefined && b.high < a.high) ? b.high : a.high,
  };
}

export function join(a: Interval, b: Interval): Interval {
  return {
    low: both(a.low, b.low, (x, y) => (x < y ? x : y)),
    high: both(a.high, b.high, (x, y) => (x > y ? x : y)),
  };
}

export function sum(a: Interval, b: Interval): Interval {
  return { low: both(a.low, b.low, (x, y) => x + y), high: both(a.high, b.high, (x, y) => x + y) };
}

export function scaled({ low, high }: Interval, factor: bigint): Interval {
  if (factor === 0n) return point(0n);
  const ends = [low, high].map((end) => both(end, factor, (x, y) => x * y));
  return factor > 0n ? { low: ends[0], high: ends[1] } : { low: ends[1], high: ends[0] };
}

/** The integers whose multiple by a factor other than 0 lies in the interval. */
export function unscaled(interval: Interval, factor: bigint): Interval {
  if (factor < 0n) return unscaled(scaled(interval, -1n), -factor);
  return {
    low: both(interval.low, factor, (x, y) => -euclideanDiv(-x, y)),
    high: both(interval.high, factor, euclideanDiv),
  };
}

/** By a positive divisor, rounding down. */
export function divided({ low, high }: Interval, divisor: bigint): Interval {
  return { low: both(low, divisor, euclideanDiv), high: both(high, divisor, euclideanDiv) };
}

export function product(a: Interval, b: Interval): Interval {
  if (a.low === undefined || a.high === undefined || b.low === undefined || b.high === undefined) return EVERYTHING;
  return spanning(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
}

function both(
  a: bigint | undefined,
  b: bigint | undefined,
  combine: (a: bigint, b: bigint) => bigint,
): bigint | undefined {
  return a === undefined || b === undefined ? undefined : combine(a, b);
}
