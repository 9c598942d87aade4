/** Comparing and subtracting pointers. */
import { add, all, and, any, bool, div, FALSE, isZero, multiply, not, subtract, TRUE, ZERO, type Term } from '../../ir';
import { learn, refuse, type Context } from '../context';
import { check, refuseUnless } from '../emit';
import { sameShape, type Type } from '../types';
import { select, shapeOfTarget, type Address, type Pointer, type Target } from '../values';
import { comparison, sameInstance } from './bounds';
import { byteOffset, byteSize } from './layout';
import { areKeptApart, canShare, isFresh, typesAllowOverlap } from './overlap';
import { bytesInto, elementOf, isKnownNull, isNull } from './pointers';
import { addressOfStorage, elementType, markIndexed, ownerOf, wholeType, type Storage } from './storage';

/** Bytes from the start of the object, or of the memory that it shares. */
export function positionOf(cx: Context, address: Address): Term {
  const { storage, path } = address;
  const inObject = path.map((step, at) => (at < storage.instances ? ZERO : step));
  const start = addressOfStorage(cx, storage);
  const base = start === ZERO ? ZERO : multiply(start, byteSize(cx, elementType(storage)));
  return add(base, byteOffset(cx, wholeType(storage), inObject), bytesInto(cx, address));
}

/** Two inputs whose addresses are compared must share memory, even if neither is written. */
export function relate(cx: Context, a: Storage, b: Storage): 'shared' | 'apart' | 'unknown' {
  if (a === b) return 'shared';
  if (!typesAllowOverlap(cx, a, b) || isFresh(cx, a) || isFresh(cx, b)) return 'apart';
  if (canShare(a, b)) learn(cx, comparison(a, b));
  if (ownerOf(cx, a) === ownerOf(cx, b)) return 'shared';
  return areKeptApart(cx, a, b) ? 'apart' : 'unknown';
}

/** `a - b` in objects of that type, and when they lie in the same object so that it means something. */
function distance(cx: Context, a: Address, b: Address, unit?: Type): { together: Term; apart: Term } | undefined {
  if (a.storage !== b.storage && [a, b].some(({ storage }) => storage.kind === 'device')) return undefined;
  const mayMeet = typesAllowOverlap(cx, a.storage, b.storage) && !isFresh(cx, a.storage) && !isFresh(cx, b.storage);
  if (mayMeet && canShare(a.storage, b.storage)) for (const { storage } of [a, b]) learn(cx, `compared ${storage.key}`);
  const relation = relate(cx, a.storage, b.storage);
  // Arrays that do not overlap may still be neighbours, so that the end of one is the start of the other.
  const mayBeNeighbours = mayMeet && (a.offset !== ZERO || b.offset !== ZERO);
  if (relation === 'unknown' || (relation === 'apart' && mayBeNeighbours)) return undefined;
  if (relation === 'apart') return { together: FALSE, apart: ZERO };
  if (a.storage !== b.storage) for (const { storage } of [a, b]) markIndexed(cx, storage);
  const together = sameInstance(a.storage, a.path, b.path);
  const samePath = shapeOfTarget(a) === shapeOfTarget(b) && a.path.every((step, at) => step === b.path[at]);
  if (samePath && (!unit || (!a.grain && sameShape(elementOf(cx, a), unit))))
    return { together, apart: subtract(a.offset, b.offset) };
  const bytes = subtract(positionOf(cx, a), positionOf(cx, b));
  return { together, apart: unit ? div(bytes, byteSize(cx, unit)) : bytes };
}

function pairsOf(a: Pointer, b: Pointer): { guard: Term; left: Target; right: Target }[] {
  return a.cases
    .flatMap((x) => b.cases.map((y) => ({ guard: and(x.guard, y.guard), left: x.target, right: y.target })))
    .filter(({ guard }) => guard !== FALSE);
}

export function pointersEqual(cx: Context, a: Pointer, b: Pointer): Term {
  if (isKnownNull(b) === TRUE) return isNull(cx, a);
  if (isKnownNull(a) === TRUE) return isNull(cx, b);
  if (isKnownNull(b) !== FALSE) isNull(cx, a);
  if (isKnownNull(a) !== FALSE) isNull(cx, b);
  const equalIn = (guard: Term, left: Target, right: Target): Term => {
    if (left.kind === 'null' || right.kind === 'null') return bool(left.kind === right.kind);
    if (left.kind === 'function' && right.kind === 'function') return bool(left.fn === right.fn);
    const found = left.kind === 'data' && right.kind === 'data' ? distance(cx, left, right) : undefined;
    if (found) return and(found.together, isZero(found.apart));
    if (left.kind === 'invalid' || right.kind === 'invalid')
      check(cx, 'undefined', not(guard), 'the pointers that are compared are initialised');
    else refuseUnless(cx, not(guard), 'a comparison of pointers that may overlap in unknown ways');
    return FALSE;
  };
  return any(pairsOf(a, b).map(({ guard, left, right }) => and(guard, equalIn(guard, left, right))));
}

/** With no unit, only its sign means anything. */
export function pointerDifference(cx: Context, a: Pointer, b: Pointer, unit?: Type): Term {
  const construct = 'an order or a distance between pointers to different objects';
  const uninitialised: Term[] = [];
  const cases = pairsOf(a, b).flatMap(({ guard, left, right }) => {
    if (left.kind === 'null' && right.kind === 'null') return [{ guard, apart: ZERO }];
    if ([left, right].some(({ kind }) => kind === 'null' || kind === 'invalid')) {
      uninitialised.push(guard);
      return [];
    }
    const found = left.kind === 'data' && right.kind === 'data' ? distance(cx, left, right, unit) : undefined;
    if (!found) return refuse(cx, construct);
    refuseUnless(cx, not(and(guard, not(found.together))), construct);
    return [{ guard, apart: found.apart }];
  });
  check(cx, 'undefined', all(uninitialised.map(not)), 'the pointers that are compared point to objects');
  return select(cases, ({ apart }) => apart, ZERO);
}
