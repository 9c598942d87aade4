import type { Range } from './term';

export function signedRange(bits: number): Range {
  const half = 1n << BigInt(bits - 1);
  return { low: -half, high: half - 1n };
}

export function unsignedRange(bits: number): Range {
  return { low: 0n, high: (1n << BigInt(bits)) - 1n };
}

export function sizeOf(range: Range): bigint {
  return range.high - range.low + 1n;
}

export function isWithin(inner: Range | undefined, outer: Range): boolean {
  return inner !== undefined && inner.low >= outer.low && inner.high <= outer.high;
}

/** The smallest range that holds all the values. */
export function spanning(...values: bigint[]): Range {
  return {
    low: values.reduce((least, value) => (value < least ? value : least)),
    high: values.reduce((most, value) => (value > most ? value : most)),
  };
}

export function hull(a: Range | undefined, b: Range | undefined): Range | undefined {
  return a && b && spanning(a.low, a.high, b.low, b.high);
}

export function productRange(a: Range | undefined, b: Range | undefined): Range | undefined {
  return a && b && spanning(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
}

export function magnitude(range: Range): bigint {
  return -range.low > range.high ? -range.low : range.high;
}

/** The width of the narrowest two's complement integer that holds the range. */
export function signedWidth(range: Range): number {
  const largest = -range.low - 1n > range.high ? -range.low - 1n : range.high;
  return largest <= 0n ? 1 : largest.toString(2).length + 1;
}

export function euclideanMod(a: bigint, b: bigint): bigint {
  if (b === 0n) return a;
  const remainder = a % b;
  return remainder >= 0n ? remainder : remainder + absolute(b);
}

export function euclideanDiv(a: bigint, b: bigint): bigint {
  return b === 0n ? 0n : (a - euclideanMod(a, b)) / b;
}

export function wrapValue(value: bigint, into: Range): bigint {
  return into.low + euclideanMod(value - into.low, sizeOf(into));
}

export function absolute(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? absolute(a) : gcd(b, a % b);
}
