/** What a machine does with integers, in terms of mathematical ones. */
import { add, div, mod, negate, scale, splitMultiples, subtract, summands, withoutWraps } from './arithmetic';
import { isZero, ite, nonNegative } from './logic';
import { hull, isWithin, signedRange, signedWidth, sizeOf, spanning, unsignedRange, wrapValue } from './range';
import { int, intern, ONE, ZERO, type Range, type Term } from './term';

/** A constant mask with more runs of ones than this stays a bit operation. */
const MOST_MASK_RUNS = 4;

export type BitOperation = 'bitAnd' | 'bitOr' | 'bitXor';

/** `into` is the range of a signed or unsigned type. */
export function wrap(term: Term, into: Range): Term {
  if (isWithin(term.range, into)) return term;
  const inner = withoutWraps(term, sizeOf(into));
  if (inner.kind === 'int') return int(wrapValue(inner.value, into));
  return isWithin(inner.range, into) ? inner : intern({ kind: 'wrap', into }, [inner], () => into);
}

/** C's `/`. */
export function truncatingDiv(a: Term, b: Term): Term {
  return ite(nonNegative(a), div(a, b), negate(div(negate(a), b)));
}

/** C's `%`. */
export function truncatingMod(a: Term, b: Term): Term {
  return ite(nonNegative(a), mod(a, b), negate(mod(negate(a), b)));
}

/** `value * 2^amount`, not wrapped, for `0 <= amount < width`. */
export function shiftLeft(value: Term, amount: Term, width: number): Term {
  return shift(value, amount, width, scale);
}

/** The arithmetic shift, for `0 <= amount < width`. */
export function shiftRight(value: Term, amount: Term, width: number): Term {
  return shift(value, amount, width, (term, power) => div(term, int(power)));
}

/** One stage for each bit of the amount, which keeps a shift by a variable linear. */
function shift(value: Term, amount: Term, width: number, by: (term: Term, power: bigint) => Term): Term {
  if (amount.kind === 'int' && amount.value >= 0n && amount.value < width) return by(value, 1n << amount.value);
  let result = value;
  for (let stage = 1n; stage < width; stage *= 2n)
    result = ite(isZero(mod(div(amount, int(stage)), int(2))), result, by(result, 1n << stage));
  return result;
}

export function bitNot(term: Term): Term {
  return subtract(negate(term), ONE);
}

export function bitwise(kind: BitOperation, a: Term, b: Term): Term {
  if (a.kind === 'int' && b.kind === 'int') return int(applyBits(kind, a.value, b.value));
  if (a === b) return kind === 'bitXor' ? ZERO : a;
  const undone = kind === 'bitXor' ? (xorPartner(a, b) ?? xorPartner(b, a)) : undefined;
  if (undone) return undone;
  if (a.kind === 'int' || (b.kind !== 'int' && a.id > b.id)) return bitwise(kind, b, a);
  const arithmetic = b.kind === 'int' ? withConstant(kind, a, b.value) : byFields(kind, a, b);
  return arithmetic ?? intern({ kind }, [a, b], () => bitsRange(kind, a.range, b.range));
}

/** The `y` for which the term is `x ^ y`. */
function xorPartner(term: Term, x: Term): Term | undefined {
  return term.kind === 'bitXor' && term.args.includes(x) ? term.args.find((arg) => arg !== x) : undefined;
}

export function applyBits(kind: BitOperation, a: bigint, b: bigint): bigint {
  if (kind === 'bitAnd') return a & b;
  return kind === 'bitOr' ? a | b : a ^ b;
}

/**
 * A word that was put together from fields is worked on field by field. If `0 <= r < 2^k` and `0 <= s < 2^k`, then
 * `(2^k*p + r) op (2^k*q + s) == 2^k*(p op q) + (r op s)`.
 */
function byFields(kind: BitOperation, a: Term, b: Term): Term | undefined {
  const lowestBits = [...summands(a), ...summands(b)].map(([, weight]) => weight & -weight);
  for (const power of new Set(lowestBits.filter((bit) => bit > 1n))) {
    const [x, y] = [splitMultiples(a, int(power)), splitMultiples(b, int(power))];
    const field = { low: 0n, high: power - 1n };
    if (isWithin(x.remainder.range, field) && isWithin(y.remainder.range, field))
      return add(scale(bitwise(kind, x.quotient, y.quotient), power), bitwise(kind, x.remainder, y.remainder));
  }
  return undefined;
}

function withConstant(kind: BitOperation, term: Term, mask: bigint): Term | undefined {
  const inside = masked(term, mask);
  if (kind === 'bitAnd') return inside;
  const outside = masked(term, ~mask);
  if (!inside || !outside) return undefined;
  return kind === 'bitOr' ? add(outside, int(mask)) : add(outside, int(mask), negate(inside));
}

/** `term & mask` as a sum with one field for each run of ones. */
function masked(term: Term, mask: bigint): Term | undefined {
  const fields: Term[] = [];
  for (let rest = mask; rest !== 0n;) {
    if (fields.length === MOST_MASK_RUNS) return undefined;
    const lowest = rest & -rest;
    const carried = rest + lowest;
    const shifted = div(term, int(lowest));
    fields.push(scale(carried === 0n ? shifted : mod(shifted, int((carried & -carried) / lowest)), lowest));
    rest &= carried;
  }
  return add(...fields);
}

function bitsRange(kind: BitOperation, a: Range | undefined, b: Range | undefined): Range | undefined {
  const ceilings = [a, b].flatMap((range) => (range && range.low >= 0n ? [range.high] : []));
  if (kind === 'bitAnd' && ceilings.length > 0) return { low: 0n, high: spanning(...ceilings).low };
  const both = hull(a, b);
  return both && (both.low >= 0n ? unsignedRange(signedWidth(both) - 1) : signedRange(signedWidth(both)));
}
