/** Comparing and subtracting pointers. */
import {
  all,
  and,
  any,
  bool,
  div,
  equal,
  FALSE,
  isZero,
  ite,
  not,
  or,
  subtract,
  TRUE,
  unsignedRange,
  wrap,
  ZERO,
} from '../../ir';
import { signedRange, type Term } from '../../ir';
import { byteSize, refuse, sameShape, type Type } from '../../typing';
import { areApartAsFresh, couldMeet, mayLieIn } from '../analysis/overlap';
import { canShare } from '../analysis/regions';
import { approximateValue } from '../emit/approximate';
import type { Context } from '../emit/context';
import { check, when } from '../emit/emit';
import { has, note, pairKey } from '../model/facts';
import { bytesIntoObject, elementOf, markIndexed, positionOf, shareRegions, wholeType } from '../model/geometry';
import { isBlock, type Storage } from '../model/storage';
import { pointer, select, shapeOfTarget, startOf, type Address, type Pointer, type Target } from '../model/values';
import { expose } from './access';
import { numberOfAddress } from './addresses';
import { guardOfKinds, isNull } from './arithmetic';
import { sameInstance } from './bounds';
import { relyOn } from './interference';

/** Two inputs whose addresses are compared must share memory, even if neither is written. */
export function relate(cx: Context, a: Storage, b: Storage): 'shared' | 'apart' | 'unknown' {
  if (a.key === b.key) return 'shared';
  if (a.kind === 'device' || b.kind === 'device')
    return [a, b].some(({ kind }) => kind === 'local') ? 'apart' : 'unknown';
  if (!couldMeet(cx, a, b)) return 'apart';
  if (a.kind === 'outside' || b.kind === 'outside') return 'unknown';
  if (areApartAsFresh(cx, a, b)) return 'apart';
  if (mayBeConstant(cx, a, b) || mayBeConstant(cx, b, a)) return 'apart';
  if (canShare(cx, a, b)) {
    cx.usage.comparisons.add(pairKey(a, b));
    if (shareRegions(cx, a, b)) return 'shared';
  }
  // Pointers of unlike types may well be equal, as long as only one of them is followed.
  if (!has(cx, a, 'accessed') || !has(cx, b, 'accessed')) return 'unknown';
  return relyOn(cx, a, b) === 'may overlap' ? 'unknown' : 'apart';
}

/** From the next round on, the pointer to the pointee has a case of its own in which it points into the constant. */
function mayBeConstant(cx: Context, pointee: Storage, constant: Storage): boolean {
  if (pointee.holder?.leaf.rank !== 0 || !constant.isReadOnly || !mayLieIn(cx, pointee, constant)) return false;
  const element = wholeType(cx, constant);
  if (!sameShape(elementOf(cx, startOf(pointee)), element.kind === 'array' ? element.of : element)) return false;
  const { alternatives } = cx.usage;
  alternatives.set(pointee.key, (alternatives.get(pointee.key) ?? new Map()).set(constant.key, startOf(constant)));
  return true;
}

/** `a - b` in objects of that type, and when they lie in the same object so that it means something. */
function distance(
  cx: Context,
  a: Address,
  b: Address,
  unit?: Type,
): { together: Term; apart: Term } | 'apart' | 'unknown' {
  const relation = relate(cx, a.storage, b.storage);
  if (cx.usage.comparisons.has(pairKey(a.storage, b.storage)))
    for (const { storage } of [a, b]) note(cx, storage, 'compared');
  if (relation !== 'shared') return relation;
  if (a.storage.key !== b.storage.key) for (const { storage } of [a, b]) markIndexed(cx, storage);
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

/** Objects that do not overlap may still be neighbours, so that the end of one is the start of the other. */
function mayBeAtEnd(cx: Context, address: Address): Term {
  const { storage } = address;
  if (isBlock(storage)) return storage.kind === 'heap' ? FALSE : not(isZero(address.offset));
  const type = wholeType(cx, storage);
  return type.kind === 'array' && !type.length ? TRUE : equal(bytesIntoObject(cx, address), byteSize(cx, type));
}

export function pointersEqual(cx: Context, a: Pointer, b: Pointer): Term {
  if (guardOfKinds(b, 'null') === TRUE) return isNull(cx, a);
  if (guardOfKinds(a, 'null') === TRUE) return isNull(cx, b);
  if (guardOfKinds(b, 'null') !== FALSE) isNull(cx, a);
  if (guardOfKinds(a, 'null') !== FALSE) isNull(cx, b);
  const doubts: Term[] = [];
  const equalIn = (guard: Term, left: Target, right: Target): Term => {
    if (left.kind === 'null' || right.kind === 'null') return bool(left.kind === right.kind);
    if (left.kind === 'function' && right.kind === 'function') return bool(left.fn === right.fn);
    if (left.kind !== 'data' || right.kind !== 'data') doubts.push(guard);
    else {
      const found = distance(cx, left, right);
      if (typeof found === 'object') return and(found.together, isZero(found.apart));
      // Two inputs that are apart are still equal when both are null.
      const areInputs = left.storage.kind === 'pointee' && right.storage.kind === 'pointee';
      if (areInputs && !cx.usage.comparisons.has(pairKey(left.storage, right.storage)))
        for (const each of [left, right]) isNull(cx, pointer(a.type, each));
      const areLiterals = [left, right].every(
        ({ storage }) => storage.initialiser?.kind === 'string' && !storage.declaration,
      );
      // In a specification, pointers into different objects differ.
      const mayTouch = cx.spec ? FALSE : or(mayBeAtEnd(cx, left), mayBeAtEnd(cx, right));
      doubts.push(found === 'unknown' || areLiterals ? guard : and(guard, mayTouch));
    }
    return FALSE;
  };
  const surely = any(pairsOf(a, b).map(({ guard, left, right }) => and(guard, equalIn(guard, left, right))));
  return or(surely, inDoubt(cx, any(doubts)));
}

/** Either truth value, in the runs where the condition holds. Only those runs are inexact. */
function inDoubt(cx: Context, condition: Term): Term {
  const reason = 'a comparison of pointers whose objects may overlap or touch in unknown ways';
  if (condition === FALSE) return FALSE;
  if (cx.spec) refuse(cx, reason);
  let guess = ZERO;
  when(cx, condition, (inner) => (guess = approximateValue(inner, 'pointers are equal', unsignedRange(1), reason)));
  return and(condition, not(isZero(guess)));
}

/** With no unit, only its sign means anything. Between different objects it is that of their addresses. */
export function pointerDifference(cx: Context, a: Pointer, b: Pointer, unit?: Type): Term {
  const [pointless, unrelated]: [Term[], Term[]] = [[], []];
  const cases = pairsOf(a, b).flatMap(({ guard, left, right }) => {
    if (left.kind === 'null' && right.kind === 'null') return [{ guard, apart: ZERO }];
    if ([left, right].some(({ kind }) => kind === 'null' || kind === 'invalid')) {
      pointless.push(guard);
      return [];
    }
    const found = left.kind === 'data' && right.kind === 'data' ? distance(cx, left, right, unit) : 'unknown';
    unrelated.push(typeof found === 'object' ? and(guard, not(found.together)) : guard);
    return typeof found === 'object' ? [{ guard, apart: found.apart }] : [];
  });
  check(cx, 'undefined', all(pointless.map(not)), 'the pointers that are compared point to objects');
  const related = select(cases, ({ apart }) => apart, ZERO);
  const areUnrelated = any(unrelated);
  if (areUnrelated === FALSE) return related;
  if (cx.spec) refuse(cx, 'an order or a distance between pointers to different objects');
  // A distance from a fixed address, such as the start of RAM, tells where the object lies.
  if (unit && b.cases.some(({ target }) => target.kind === 'data' && target.storage.kind === 'device')) expose(cx, a);
  let bytes = ZERO;
  when(cx, areUnrelated, (inner) => (bytes = subtract(numberOfAddress(inner, a), numberOfAddress(inner, b))));
  const difference = unit ? div(wrap(bytes, signedRange(8 * cx.machine.pointerBytes)), byteSize(cx, unit)) : bytes;
  return ite(areUnrelated, difference, related);
}
