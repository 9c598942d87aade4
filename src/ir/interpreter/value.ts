/** Exact integers that cost no more than doubles while they are small. */
import { applyBits } from '../machine';
import { euclideanDiv, euclideanMod, wrapValue } from '../range';
import type { Range } from '../term';

/** A number if it is a safe integer and a bigint only if not, so `===` and `<` compare any two. */
export type Value = number | bigint;

const SAFE = Number.MAX_SAFE_INTEGER;
const { abs, floor } = Math;

export function toValue(integer: bigint): Value {
  const near = Number(integer);
  return abs(near) <= SAFE ? near : integer;
}

/** For a value from outside, which may be a double past the safe integers or a small bigint. */
export function canonical(value: Value): Value {
  return typeof value === 'number' && abs(value) <= SAFE ? value : toValue(BigInt(value));
}

export function clamp(value: Value, low: Value, high: Value): Value {
  if (value < low) return low;
  return value > high ? high : value;
}

export function plus(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && abs(a + b) <= SAFE) return a + b;
  return toValue(BigInt(a) + BigInt(b));
}

export function times(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && abs(a * b) <= SAFE) return a * b;
  return toValue(BigInt(a) * BigInt(b));
}

export function minus(a: Value, b: Value): Value {
  return plus(a, -b);
}

export function quotient(a: Value, b: Value): Value {
  // Between safe integers, rounding never carries a quotient across an integer.
  if (typeof a === 'number' && typeof b === 'number' && b > 0) return floor(a / b);
  return toValue(euclideanDiv(BigInt(a), BigInt(b)));
}

export function remainder(a: Value, b: Value): Value {
  if (typeof a !== 'number' || typeof b !== 'number' || b <= 0) return toValue(euclideanMod(BigInt(a), BigInt(b)));
  const rest = a % b;
  return rest < 0 ? rest + b : rest;
}

export function wrapped(value: Value, into: Range): Value {
  return toValue(wrapValue(BigInt(value), into));
}

export function bits(kind: 'bitAnd' | 'bitOr' | 'bitXor', a: Value, b: Value): Value {
  return toValue(applyBits(kind, BigInt(a), BigInt(b)));
}
