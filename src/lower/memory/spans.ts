/** Writing ranges of bytes: what `memset`, `memcpy` and a callee's `assigns` do. */
import { add, all, and, atMost, between, FALSE, int, isZero, ite, less, mod, ONE, or, splitMultiples } from '../../ir';
import { subtract, TRUE, ZERO, type Term } from '../../ir';
import { BYTE, byteOffset, byteSize, fieldsOf, hasFlexibleMember, indicesOf, isByte, refuse } from '../../typing';
import { sameShape, typeAlong, type Step, type Type } from '../../typing';
import type { Context } from '../emit/context';
import { refuseUnless } from '../emit/emit';
import { note } from '../model/facts';
import {
  bytesInto,
  elementOf,
  elementsOf,
  enclosingArray,
  holdsOneElement,
  markIndexed,
  rebased,
} from '../model/geometry';
import { shareRegions, typeAt } from '../model/geometry';
import type { Cells, CellSet } from '../model/cells';
import type { Cause } from '../model/provenance';
import { hasPlainBytes, scalarPaths } from '../model/scalars';
import { isBlock, type Leaf } from '../model/storage';
import { integer, placeAt, pointer, type Address, type Location, type Span, type Value } from '../model/values';
import { load } from './access';
import { bytesOf, fromBytes } from './bits';
import { havocCells, withinDeclared, writeCells } from './bulk';
import { aroundBytes, keepAsBytes, locate, possibleHeader, tryLocate } from './pointers';

/** Bytes may run from one row of an array into the next, and from a struct into its flexible array member. */
export function spanAt(cx: Context, given: Address, bytes: Term): Span {
  const address = aroundBytes(cx, given, bytes);
  const { storage, path } = address;
  if (isBlock(storage) && path.length === storage.instances && hasFlexibleMember(cx, elementOf(cx, address)))
    return {
      address: intoTail(cx, { ...address, path: [...path, ZERO], grain: 1n, offset: bytesInto(cx, address) }),
      bytes,
    };
  const outermost = enclosingArray(address);
  if (outermost.length === path.length) return { address, bytes };
  const row = byteSize(cx, typeAt(cx, storage, path));
  if (atMost(add(bytesInto(cx, address), bytes), row) === TRUE) return { address, bytes };
  const last = path.at(-1);
  if (address.offset === ZERO && typeof last === 'object' && mod(bytes, row) === ZERO)
    return spanAt(cx, { ...address, path: path.slice(0, -1), grain: undefined, offset: last }, bytes);
  return { address: rebased(cx, address, outermost), bytes };
}

/** An address that is plainly in a flexible array of bytes is taken from there, which leaves the other members out. */
function intoTail(cx: Context, address: Address): Address {
  const type = typeAt(cx, address.storage, address.path);
  const last = type.kind === 'record' && type.record.keyword === 'struct' ? fieldsOf(cx, type).at(-1) : undefined;
  if (last?.type.kind !== 'array' || !isByte(last.type.of)) return address;
  const offset = subtract(address.offset, byteOffset(cx, type, [last.name]));
  if (atMost(ZERO, offset) !== TRUE) return address;
  return { ...address, path: [...address.path, last.name], grain: undefined, offset };
}

/** How a span lies over one leaf. */
interface Cover {
  readonly cells: Cells;
  readonly type: Type;
  /** Whether it covers the cell's byte with that number. */
  readonly covers: (inner: Step[], byte: number) => Term;
  /** Holds when it covers each cell wholly or not at all. */
  readonly isAligned: Term;
}

function coversOf(cx: Context, span: Span): Cover[] {
  const { storage, path: base } = span.address;
  const [whole, element] = [typeAt(cx, storage, base), elementOf(cx, span.address)];
  const start = bytesInto(cx, span.address);
  const { low, end } = elementsOf(cx, span);
  if (base.length === storage.instances && !(low === ZERO && end === ONE) && !holdsOneElement(cx, storage))
    markIndexed(cx, storage);
  note(cx, storage, 'bytewise');
  const isMultiple = (size: Term, ...terms: Term[]): Term =>
    all(terms.map((term) => isZero(mod(splitMultiples(term, size).remainder, size))));
  const hasWholeElements = hasFlexibleMember(cx, element)
    ? FALSE
    : isMultiple(byteSize(cx, element), start, span.bytes);
  const startsAfterHeader = possibleHeader(cx, storage) && base.length === storage.instances && low === ONE;
  if (startsAfterHeader && hasWholeElements !== TRUE) keepAsBytes(cx, storage);
  const skipped = whole.kind === 'array' ? 1 : 0;
  return scalarPaths(cx, whole).map((inner): Cover => {
    const cells = { storage, base, inner };
    const type = typeAlong(cx, whole, inner);
    const covers = (steps: Step[], byte: number): Term => {
      const [index = ZERO] = whole.kind === 'array' ? indicesOf(steps) : [];
      const isInSpan =
        hasWholeElements === TRUE
          ? between(low, index, end)
          : between(start, add(byteOffset(cx, whole, steps), int(byte)), add(start, span.bytes));
      return and(isInSpan, withinDeclared(cx, cells, steps, skipped));
    };
    if (hasWholeElements === TRUE) return { cells, type, covers, isAligned: TRUE };
    if (type.kind === 'integer' && type.isBitField) keepAsBytes(cx, storage);
    const size = byteSize(cx, type);
    const strides = indicesOf(inner).length > 0 ? stridesAlong(cx, whole, inner) : [];
    const isOnGrid = isMultiple(size, subtract(byteOffset(cx, whole, inner), start), span.bytes, ...strides);
    return { cells, type, covers, isAligned: or(hasWholeElements, isOnGrid) };
  });
}

/** The size of an element of each array on the way. */
function stridesAlong(cx: Context, type: Type, path: readonly Step[]): Term[] {
  return path.flatMap((step, at) =>
    typeof step === 'string' ? [] : [byteSize(cx, typeAlong(cx, type, path.slice(0, at + 1)))],
  );
}

/** A cell that is only partly covered keeps its other bytes. */
function writeSpan(cx: Context, span: Span, valueAt: (inner: Step[], type: Type) => Value, initialises = false): void {
  for (const { cells, type, covers, isAligned } of coversOf(cx, span)) {
    const isBytewise = isAligned !== TRUE && hasPlainBytes(type);
    if (type.kind === 'pointer') refuseUnless(cx, isAligned, 'a write to a part of a pointer');
    const writer = (inner: Step[]): { when: Term; value: Value } => {
      const covered = Array.from({ length: isBytewise ? type.bytes : 1 }, (_, at) => covers(inner, at));
      if (or(...covered) === FALSE) return { when: FALSE, value: { kind: 'opaque', type } };
      const value = valueAt(inner, type);
      const old = isBytewise && load(cx, placeAt(type, cells.storage, [...cells.base, ...inner]));
      if (!old || old.kind !== 'integer' || value.kind !== 'integer') return { when: covers(inner, 0), value };
      const [before, after] = [bytesOf(old.term, old.type), bytesOf(value.term, old.type)];
      const mixed = before.map((byte, at) => ite(covered[at] ?? FALSE, after[at] ?? byte, byte));
      const isWhole = and(covers(inner, 0), covers(inner, old.type.bytes - 1));
      return { when: or(...covered), value: integer(old.type, ite(isWhole, value.term, fromBytes(mixed, old.type))) };
    };
    writeCells(cx, cells, writer, initialises);
  }
}

export function setBytes(cx: Context, span: Span, byte: Term): void {
  writeSpan(cx, span, (_, type): Value => {
    if (hasPlainBytes(type)) return integer(type, fromBytes(Array<Term>(type.bytes).fill(byte), type));
    if (type.kind !== 'integer' && type.kind !== 'pointer') return { kind: 'opaque', type };
    if (type.kind === 'pointer') {
      refuseUnless(cx, isZero(byte), 'a memset of pointers to something but 0');
      return pointer(type, { kind: 'null' });
    }
    if (type.isBitField) return byte === ZERO ? integer(type, ZERO) : keepAsBytes(cx, span.address.storage);
    refuseUnless(cx, less(byte, int(2)), 'a memset that leaves a _Bool neither 0 nor 1');
    return integer(type, ite(isZero(byte), ZERO, ONE));
  });
}

function valueAt(cx: Context, type: Type, location: Location): Value {
  return load(cx, { kind: 'place', type, locations: [location] });
}

/** The byte that lies that far from an address. */
export function byteAt(cx: Context, start: Address, distance: Term): Term {
  const isBytes = !start.grain && sameShape(elementOf(cx, start), BYTE);
  const offset = add(bytesInto(cx, start), distance);
  const value = valueAt(cx, BYTE, locate(cx, { ...start, grain: isBytes ? undefined : 1n, offset }, BYTE, TRUE));
  return value.kind === 'integer' ? value.term : ZERO;
}

/** Every byte is read before any is written. */
export function copyBytes(cx: Context, span: Span, source: Address, initialises = false): void {
  const { address } = span;
  const [whole, element] = [typeAt(cx, address.storage, address.path), elementOf(cx, address)];
  const isAlike =
    sameShape(element, elementOf(cx, source)) &&
    (hasFlexibleMember(cx, element)
      ? address.offset === ZERO && source.offset === ZERO
      : !address.grain && !source.grain);
  // The leaves are written one after another, so one must not be the source of the next.
  if (!isAlike && shareRegions(cx, address.storage, source.storage) && scalarPaths(cx, whole).length > 1)
    keepAsBytes(cx, address.storage);
  note(cx, source.storage, 'bytewise');
  const fromAlike = (inner: Step[], scalar: Type): Value => {
    const [index = ZERO] = whole.kind === 'array' ? indicesOf(inner) : [];
    const from = { ...source, grain: undefined, offset: add(source.offset, subtract(index, address.offset)) };
    const location = locate(cx, from, element, TRUE);
    return valueAt(cx, scalar, {
      ...location,
      path: [...location.path, ...inner.slice(whole.kind === 'array' ? 1 : 0)],
    });
  };
  const fromUnlike = (inner: Step[], scalar: Type): Value => {
    if (scalar.kind !== 'integer' && scalar.kind !== 'pointer') return { kind: 'opaque', type: scalar };
    if (scalar.kind === 'integer' && !hasPlainBytes(scalar)) return keepAsBytes(cx, address.storage);
    const distance = subtract(byteOffset(cx, whole, inner), bytesInto(cx, address));
    const found = tryLocate(cx, { ...source, grain: 1n, offset: add(bytesInto(cx, source), distance) }, scalar, TRUE);
    if (found) return valueAt(cx, scalar, found);
    if (scalar.kind === 'pointer') return refuse(cx, 'a copy of other bytes into a pointer');
    const bytes = Array.from({ length: scalar.bytes }, (_, at) => byteAt(cx, source, add(distance, int(at))));
    return integer(scalar, fromBytes(bytes, scalar));
  };
  writeSpan(cx, span, isAlike ? fromAlike : fromUnlike, initialises);
}

/** The cells that have a byte in the span. */
export function cellsOfSpan(cx: Context, span: Span): CellSet[] {
  return coversOf(cx, span).map(({ cells, type, covers, isAligned }) => {
    // The bytes that stay would have to be told from those that do not.
    if (isAligned !== TRUE && type.kind === 'integer') keepAsBytes(cx, cells.storage);
    const count = isAligned === TRUE ? 1 : Number(byteSize(cx, type).range?.high ?? 1n);
    return { ...cells, holds: (inner) => or(...Array.from({ length: count }, (_, at) => covers(inner, at))) };
  });
}

/** Gives arbitrary values to the bytes of the span, or to those of them that `only` picks by their offset in it. */
export function havocBytes(cx: Context, span: Span, cause: (leaf: Leaf) => Cause, only?: (offset: Term) => Term): void {
  const whole = typeAt(cx, span.address.storage, span.address.path);
  const isPicked = (inner: Step[]): Term =>
    only?.(subtract(byteOffset(cx, whole, inner), bytesInto(cx, span.address))) ?? TRUE;
  for (const cells of cellsOfSpan(cx, span))
    havocCells(cx, cells, (inner) => and(cells.holds(inner), isPicked(inner)), cause);
}
