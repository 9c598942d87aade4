/** Ranges of bytes: what `memset`, `memcpy` and the memory predicates of a contract speak of. */
import { add, all, and, atMost, between, div, FALSE, int, isZero, ite, less, mod, not, ONE } from '../../ir';
import { or, splitMultiples, subtract, TRUE, ZERO, type Term } from '../../ir';
import { refuse, type Context } from '../context';
import { captured, refuseUnless } from '../emit';
import { enclosingArray } from '../outside';
import type { Cause } from '../sites';
import { BYTE, innermost, sameShape, type IntegerType, type Type } from '../types';
import { integer, placeAt, pointer, type Address, type Value } from '../values';
import { bytesOf, fromBytes, load } from './access';
import { allocatedBytes, inBounds, respectsGlobals, sameInstance } from './bounds';
import { havocCells, withinDeclared, writeCells, type Cells } from './bulk';
import { positionOf } from './comparison';
import {
  byteOffset,
  byteSize,
  dimensionsAlong,
  holdsRecord,
  indicesOf,
  scalarPaths,
  typeAlong,
  type Step,
} from './layout';
import { bytesInto, elementOf, locate } from './pointers';
import { holdsOneElement, markIndexed, typeAt, wholeType, type Leaf } from './storage';

export interface Span {
  readonly address: Address;
  readonly bytes: Term;
}

/** The elements that the span touches, `low <= k < end`. */
export function elementsOf(cx: Context, { address, bytes }: Span): { low: Term; end: Term } {
  const [start, size] = [bytesInto(cx, address), byteSize(cx, elementOf(cx, address))];
  const low = address.grain ? div(start, size) : address.offset;
  const { quotient, remainder } = splitMultiples(add(start, bytes), size);
  return { low, end: add(quotient, remainder === ZERO ? ZERO : div(add(remainder, size, int(-1)), size)) };
}

export function spanInBounds(cx: Context, span: Span): Term {
  const { storage, path } = span.address;
  const { low, end } = elementsOf(cx, span);
  const isEmpty = atMost(span.bytes, ZERO);
  if (typeAt(cx, storage, path).kind !== 'array')
    return or(isEmpty, and(inBounds(cx, storage, path), isZero(low), atMost(end, ONE)));
  const start = bytesInto(cx, span.address);
  if (storage.kind === 'heap' && path.length === storage.instances)
    return or(isEmpty, and(atMost(ZERO, start), atMost(add(start, span.bytes), allocatedBytes(storage, path))));
  return or(isEmpty, all([low, subtract(end, ONE)].map((index) => inBounds(cx, storage, [...path, index]))));
}

export function spanRespectsGlobals(cx: Context, span: Span): Term {
  const { storage, path } = span.address;
  const [element] = indicesOf(path);
  if (element) return respectsGlobals(cx, storage, element);
  const { low, end } = elementsOf(cx, span);
  return or(atMost(span.bytes, ZERO), respectsGlobals(cx, storage, low, end));
}

/** Of spans in the same object, or in memory that their objects share. */
export function spansDisjoint(cx: Context, a: Span, b: Span): Term {
  const [first, second] = [positionOf(cx, a.address), positionOf(cx, b.address)];
  return or(
    not(sameInstance(a.address.storage, a.address.path, b.address.path)),
    atMost(a.bytes, ZERO),
    atMost(b.bytes, ZERO),
    atMost(add(first, a.bytes), second),
    atMost(add(second, b.bytes), first),
  );
}

/** How a span lies over one leaf. */
interface Cover {
  readonly cells: Cells;
  /** Whether it covers the cell's byte with that number. */
  readonly covers: (inner: Step[], byte: number) => Term;
  /** Holds when it covers each cell wholly or not at all. */
  readonly isAligned: Term;
}

function coversOf(cx: Context, span: Span): Cover[] {
  const { storage, path: base } = span.address;
  const [type, element] = [typeAt(cx, storage, base), elementOf(cx, span.address)];
  const start = bytesInto(cx, span.address);
  const { low, end } = elementsOf(cx, span);
  if (base.length === storage.instances && !(low === ZERO && end === ONE) && !holdsOneElement(cx, storage))
    markIndexed(cx, storage);
  const alignedTo = (size: Term): Term =>
    all([start, span.bytes].map((term) => isZero(mod(splitMultiples(term, size).remainder, size))));
  const wholeElements = alignedTo(byteSize(cx, element));
  return scalarPaths(cx, type).map((inner): Cover => {
    const cells = { storage, base, inner };
    const skipped = type.kind === 'array' ? 1 : 0;
    if (dimensionsAlong(cx, type, inner).some(({ length }, at) => at >= skipped && !length))
      refuse(cx, 'the bytes of a struct with a flexible array member');
    const scalar = typeAlong(cx, type, inner);
    const covers = (steps: Step[], byte: number): Term => {
      const [index = ZERO] = type.kind === 'array' ? indicesOf(steps) : [];
      const inSpan =
        wholeElements === TRUE
          ? between(low, index, end)
          : between(start, add(byteOffset(cx, type, steps), int(byte)), add(start, span.bytes));
      return and(inSpan, withinDeclared(cx, cells, steps, skipped));
    };
    const isOdd = scalar.kind === 'integer' && scalar.isBitField;
    const size = byteSize(cx, scalar);
    const isEven =
      !isOdd &&
      size.kind === 'int' &&
      (size.value <= 4n || innermost(element).kind !== 'record') &&
      (size === ONE || !holdsRecord(cx, wholeType(storage), ({ isPacked }) => isPacked === true));
    return { cells, covers, isAligned: or(wholeElements, isEven ? alignedTo(size) : FALSE) };
  });
}

export function hasPlainBytes(type: Type): type is IntegerType & { readonly isBitField?: false } {
  return type.kind === 'integer' && !type.isBitField && type.bits === 8 * type.bytes;
}

/** A cell that is only partly covered keeps its other bytes. */
function writeSpan(cx: Context, span: Span, valueAt: (inner: Step[], type: Type) => Value): void {
  for (const { cells, covers, isAligned } of coversOf(cx, span)) {
    const type = typeAt(cx, cells.storage, [...cells.base, ...cells.inner]);
    const isModelled = type.kind === 'integer' || type.kind === 'pointer';
    const bytewise = isAligned !== TRUE && hasPlainBytes(type);
    if (isModelled && !bytewise && byteSize(cx, type) !== ONE)
      refuseUnless(cx, isAligned, 'a write to a part of a pointer or a bit-field');
    writeCells(cx, cells, (inner) => {
      const value = valueAt(inner, type);
      const old = bytewise && load(cx, placeAt(type, cells.storage, [...cells.base, ...inner]));
      if (!old || old.kind !== 'integer' || value.kind !== 'integer') return { when: covers(inner, 0), value };
      const [before, after] = [bytesOf(old.term, old.type), bytesOf(value.term, old.type)];
      const covered = before.map((_, at) => covers(inner, at));
      const mixed = before.map((byte, at) => ite(covered[at] ?? FALSE, after[at] ?? byte, byte));
      const isWhole = and(covers(inner, 0), covers(inner, old.type.bytes - 1));
      return { when: or(...covered), value: integer(old.type, ite(isWhole, value.term, fromBytes(mixed, old.type))) };
    });
  }
}

export function setBytes(cx: Context, span: Span, byte: Term): void {
  writeSpan(cx, span, (_, type): Value => {
    if (hasPlainBytes(type)) return integer(type, fromBytes(Array<Term>(type.bytes).fill(byte), type));
    if (type.kind !== 'integer' && type.kind !== 'pointer') return { kind: 'opaque', type };
    if (type.kind === 'integer' && !type.isBitField) {
      refuseUnless(cx, less(byte, int(2)), 'a memset that leaves a _Bool neither 0 nor 1');
      return integer(type, ite(isZero(byte), ZERO, ONE));
    }
    refuseUnless(cx, isZero(byte), 'a memset of pointers or bit-fields to something but 0');
    return type.kind === 'pointer' ? pointer(type, { kind: 'null' }) : integer(type, ZERO);
  });
}

/** Every byte is read before any is written. */
export function copyBytes(cx: Context, span: Span, source: Address): void {
  const { address } = span;
  const [type, element] = [typeAt(cx, address.storage, address.path), elementOf(cx, address)];
  const isAlike = !address.grain && !source.grain && sameShape(element, elementOf(cx, source));
  if (!isAlike && address.storage === source.storage && scalarPaths(cx, type).length > 1)
    refuse(cx, 'a copy between different parts of one struct');
  const valueOf = (from: Address, wanted: Type, inside: Step[] = [], scalar = wanted): Value => {
    const { statements, result } = captured(cx, (inner) => locate(inner, from, wanted, TRUE));
    if (statements.length > 0) refuse(cx, 'a copy of the bytes of a struct that has padding');
    const locations = result.map((location) => ({ ...location, path: [...location.path, ...inside] }));
    return load(cx, { kind: 'place', type: scalar, locations });
  };
  writeSpan(cx, span, (inner, scalar): Value => {
    if (isAlike) {
      const [index = ZERO] = type.kind === 'array' ? indicesOf(inner) : [];
      const from = { ...source, offset: add(source.offset, subtract(index, address.offset)) };
      return valueOf(from, element, type.kind === 'array' ? inner.slice(1) : inner, scalar);
    }
    if (scalar.kind === 'pointer' || (scalar.kind === 'integer' && !hasPlainBytes(scalar)))
      refuse(cx, 'a copy between objects of different types');
    if (!hasPlainBytes(scalar)) return { kind: 'opaque', type: scalar };
    const offset = add(bytesInto(cx, source), subtract(byteOffset(cx, type, inner), bytesInto(cx, address)));
    const byteAt = (at: number): Address => ({ ...source, grain: 1n, offset: add(offset, int(at)) });
    const isWholeCell = sameShape(innermost(elementOf(cx, source)), scalar) && mod(offset, int(scalar.bytes)) === ZERO;
    if (isWholeCell) return valueOf(byteAt(0), scalar);
    const bytes = Array.from({ length: scalar.bytes }, (_, at) => valueOf(byteAt(at), BYTE));
    const terms = bytes.map((byte) => (byte.kind === 'integer' ? byte.term : ZERO));
    return integer(scalar, fromBytes(terms, scalar));
  });
}

/** A cell that is partly covered becomes arbitrary as a whole. */
export function havocBytes(cx: Context, span: Span, cause: (leaf: Leaf) => Cause): void {
  for (const { cells, covers, isAligned } of coversOf(cx, span)) {
    const size = byteSize(cx, typeAt(cx, cells.storage, [...cells.base, ...cells.inner]));
    const count = isAligned === TRUE || size.kind !== 'int' ? 1 : Number(size.value);
    havocCells(cx, cells, (inner) => or(...Array.from({ length: count }, (_, at) => covers(inner, at))), cause);
  }
}

/** A span that is plainly longer than the row where it starts is one over the whole array. */
export function spanAt(cx: Context, address: Address, bytes: Term): Span {
  const path = enclosingArray(address);
  if (path.length === address.path.length || bytes.kind !== 'int') return { address, bytes };
  const row = byteSize(cx, typeAt(cx, address.storage, address.path));
  if (row.kind !== 'int' || bytes.value <= row.value) return { address, bytes };
  const offset = add(
    byteOffset(cx, typeAt(cx, address.storage, path), address.path.slice(path.length)),
    bytesInto(cx, address),
  );
  return { address: { ...address, path, grain: 1n, offset }, bytes };
}
