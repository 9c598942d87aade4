/** Valid formulas about `&`, `|` and `^`. They let linear reasoning follow code that computes with masks. */
import {
  add,
  and,
  atMost,
  bitwise,
  equal,
  hull,
  implies,
  int,
  isBitOperation,
  isWithin,
  sizeOf,
  wrap,
  isZero,
  less,
  nonNegative,
  not,
  operand,
  or,
  signedWidth,
  ZERO,
  type BitOperation,
  type Range,
  type Term,
} from '../ir';

type Operation = Term & { readonly kind: BitOperation };

export function bitFacts(term: Operation): Term[] {
  const [a, b] = [operand(term), operand(term, 1)];
  return [...sizeFacts(term, a, b), ...topBitFacts(term, a, b), ...maskFacts(term, a, b), ...maskFacts(term, b, a)];
}

/**
 * A conversion to a type keeps the low bits, so it may as well come first:
 *
 *     (T)(a op b) == (T)a op (T)b
 */
export function conversionFacts(term: Term): Term[] {
  const inner = term.kind === 'wrap' ? operand(term) : undefined;
  if (term.kind !== 'wrap' || !inner || !isBitOperation(inner) || !isTypeRange(term.into)) return [];
  return [equal(term, bitwise(inner.kind, wrap(operand(inner), term.into), wrap(operand(inner, 1), term.into)))];
}

function isTypeRange(range: Range): boolean {
  const size = sizeOf(range);
  return (size & (size - 1n)) === 0n && (range.low === 0n || 2n * range.low === -size);
}

/** The operation on one bit of each operand. */
export function onBits(kind: BitOperation, a: Term, b: Term): Term {
  if (kind === 'bitAnd') return and(a, b);
  return kind === 'bitOr' ? or(a, b) : not(equal(a, b));
}

/**
 *     a >= 0  ==>  0 <= (a & b) <= a                      and the same for b
 *     a == b  ==>  (a & b) == a
 *     a >= 0 && b >= 0  ==>  a <= (a | b) <= a + b        and the same for b
 *     (a | b) == 0  <==>  a == 0 && b == 0
 *     a >= 0 && b >= 0  ==>  0 <= (a ^ b) <= a + b
 *     (a ^ b) == 0  <==>  a == b
 */
function sizeFacts(term: Operation, a: Term, b: Term): Term[] {
  const liesIn = (low: Term, high: Term): Term => and(atMost(low, term), atMost(term, high));
  const areNatural = and(nonNegative(a), nonNegative(b));
  switch (term.kind) {
    case 'bitAnd':
      return [...[a, b].map((x) => implies(nonNegative(x), liesIn(ZERO, x))), implies(equal(a, b), equal(term, a))];
    case 'bitOr':
      return [
        ...[a, b].map((x) => implies(areNatural, liesIn(x, add(a, b)))),
        equal(isZero(term), and(isZero(a), isZero(b))),
      ];
    case 'bitXor':
      return [implies(areNatural, liesIn(ZERO, add(a, b))), equal(isZero(term), equal(a, b))];
  }
}

/**
 *     (a op b) < 0  <==>  (a < 0) op (b < 0)
 *     (a op b) >= 2^k  <==>  (a >= 2^k) op (b >= 2^k)     where both operands lie in 0 .. 2^(k+1) - 1
 */
function topBitFacts(term: Operation, a: Term, b: Term): Term[] {
  const ones = allOnesOf(hull(a.range, b.range));
  const isSet = (x: Term): Term => (ones === undefined ? less(x, ZERO) : less(int(ones / 2n), x));
  return [equal(isSet(term), onBits(term.kind, isSet(a), isSet(b)))];
}

/**
 * Where one operand is none or all of the bits, the operation is arithmetic:
 *
 *     mask == c  ==>  (mask op x) == (c op x)
 */
function maskFacts(term: Operation, mask: Term, x: Term): Term[] {
  const values = new Set([0n, -1n, allOnesOf(mask.range) ?? 0n, allOnesOf(x.range) ?? 0n]);
  return [...values]
    .filter((value) => !mask.range || isWithin({ low: value, high: value }, mask.range))
    .map((value) => implies(equal(mask, int(value)), equal(term, bitwise(term.kind, x, int(value)))));
}

/** The least `2^k - 1` that covers a range without negative values. */
function allOnesOf(range: Range | undefined): bigint | undefined {
  return range && range.low >= 0n ? (1n << BigInt(signedWidth(range) - 1)) - 1n : undefined;
}
