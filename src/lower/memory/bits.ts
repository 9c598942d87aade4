/** The bytes and bits of integers. Every machine is little-endian. */
import { add, asBoolean, asInteger, div, int, isWithin, mod, scale, unsignedRange, wrap, type Term } from '../../ir';
import type { IntegerType } from '../../typing';

export function bitsOf(value: Term, first: number, count: number): Term {
  return mod(div(value, int(1n << BigInt(first))), int(1n << BigInt(count)));
}

/** The value, of `width` bits, with `count` of them replaced. It is not negative. */
export function withBits(value: Term, width: number, first: number, count: number, part: Term): Term {
  const above = first + count;
  return add(
    bitsOf(value, 0, first),
    scale(bitsOf(part, 0, count), 1n << BigInt(first)),
    scale(bitsOf(value, above, width - above), 1n << BigInt(above)),
  );
}

export function bytesOf(value: Term, type: IntegerType): Term[] {
  return Array.from({ length: type.bytes }, (_, at) => bitsOf(value, 8 * at, 8));
}

/** From parts that are not negative and have that many bits each, lowest first. */
export function joined(parts: readonly Term[], bits: number): Term {
  return add(...parts.map((part, at) => scale(part, 1n << BigInt(bits * at))));
}

export function fromBytes(bytes: readonly Term[], type: IntegerType): Term {
  return wrap(joined(bytes, 8), type.range ?? unsignedRange(8));
}

/** A conversion that the types leave exact adds nothing to the term. */
export function convertedTerm(term: Term, from: IntegerType, to: IntegerType): Term {
  if (!to.range || isWithin(from.range, to.range)) return term;
  return to.rank === 'bool' ? asInteger(asBoolean(term)) : wrap(term, to.range);
}
