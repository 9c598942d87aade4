/** Whether two objects may overlap, and if only an assumption keeps them apart, which. */
import { atMost, int, ONE, TRUE, ZERO, type Term } from '../../ir';
import type { Overlap } from '../../syntax';
import {
  fieldsOf,
  hasFlexibleMember,
  innermost,
  isByte,
  sameForAliasing,
  type Type,
  type TypeScope,
} from '../../typing';
import { has } from '../model/facts';
import { declaredElement, globalLength, isOpaque, isRaw, isSingle } from '../model/geometry';
import type { MemoryMap } from '../model/memory-map';
import { isBorrowed, type Storage } from '../model/storage';
import { isVisibleToCaller, type Escape, type Surroundings } from './escape';

export interface OverlapView extends MemoryMap {
  readonly subject: Surroundings & { readonly overlap: Overlap; readonly isCallee: boolean };
  readonly escape: Escape;
}

export type Relation =
  | { readonly kind: 'apart' | 'may overlap' }
  /** Each of these holds only by assumption. */
  | { readonly kind: 'apart by setting' }
  | { readonly kind: 'apart by restrict' | 'apart by type'; readonly because: Storage };

const APART: Relation = { kind: 'apart' };
const MAY_OVERLAP: Relation = { kind: 'may overlap' };

export function containsType(scope: TypeScope, outer: Type, inner: Type): boolean {
  const type = innermost(outer);
  if (sameForAliasing(type, innermost(inner))) return true;
  return type.kind === 'record' && fieldsOf(scope, type).some((field) => containsType(scope, field.type, inner));
}

/** Whether C's type rules let the block lie in an object of any type. */
export function aliasesAnything(map: MemoryMap, storage: Storage): boolean {
  if (!isBorrowed(storage)) return false;
  const element = innermost(declaredElement(map, storage));
  const isUntypedBytes = isOpaque(storage.type) && has(map, storage, 'bytewise');
  const isRetyped = isRaw(map, storage) || has(map, storage, 'reinterpreted');
  return isByte(element) || element.mayAlias === true || isUntypedBytes || isRetyped || !map.machine.strictAliasing;
}

export function mayLieIn(map: MemoryMap, part: Storage, whole: Storage): boolean {
  if (!isBorrowed(part)) return false;
  // Bytes that are used as other types hold objects of those types.
  if (aliasesAnything(map, part) || isRaw(map, whole) || has(map, whole, 'reinterpreted')) return true;
  const element = declaredElement(map, whole);
  // Allocated bytes have no declared type.
  return (
    (whole.kind === 'heap' && isByte(innermost(element))) || containsType(map, element, declaredElement(map, part))
  );
}

/** Whether a pointer that came from elsewhere, as `other` did, may lead to the object. */
function isWithinReach(view: OverlapView, storage: Storage, other: Storage): boolean {
  if (isBorrowed(storage)) return true;
  if (other.kind === 'outside' && view.escape.readable.has(storage.key)) return true;
  return storage.kind === 'global' && isVisibleToCaller(view.subject, storage);
}

/** Whether a pointer to one could point into the other at all, whatever the settings and `restrict` say. */
export function couldMeet(view: OverlapView, a: Storage, b: Storage): boolean {
  const isCandidate = a.key !== b.key && (isBorrowed(a) || isBorrowed(b));
  return isCandidate && isWithinReach(view, a, b) && isWithinReach(view, b, a);
}

/** A call shows only that the fresh pointers are apart from each other, so a callee's proof may rest on no more. */
export function areApartAsFresh(view: OverlapView, a: Storage, b: Storage): boolean {
  const fresh = [a, b].filter((each) => has(view, each, 'fresh'));
  return fresh.length >= (view.subject.isCallee ? 2 : 1);
}

export function relationOf(view: OverlapView, a: Storage, b: Storage): Relation {
  if (!couldMeet(view, a, b)) return APART;
  const typesAllow = mayLieIn(view, a, b) || mayLieIn(view, b, a);
  if (typesAllow && (mayBeGivenBack(view, a, b) || mayBeGivenBack(view, b, a))) return MAY_OVERLAP;
  if (areApartAsFresh(view, a, b) || areWhollySeparated(view, a, b)) return APART;
  if (!typesAllow) {
    const because = [a, b].find(
      (each) => isBorrowed(each) && has(view, each, 'bytewise') && has(view, each, 'written'),
    );
    return because ? { kind: 'apart by type', because } : APART;
  }
  const because = [a, b].find((each) => each.holder?.leaf.type.isRestrict || has(view, each, 'restricted'));
  if (because) return { kind: 'apart by restrict', because };
  return view.subject.overlap === 'any' ? MAY_OVERLAP : { kind: 'apart by setting' };
}

/** An undefined function may give back a pointer that it was given, whatever was promised of the inputs. */
function mayBeGivenBack(view: OverlapView, result: Storage, given: Storage): boolean {
  if (result.kind !== 'outside' || given.kind === 'outside' || !view.escape.readable.has(given.key)) return false;
  if (view.escape.exposed.has(given.key)) return true;
  if (view.subject.overlap === 'any' || given.kind === 'local' || given.kind === 'heap') return true;
  const [a, b] = [innermost(declaredElement(view, result)), innermost(declaredElement(view, given))];
  return sameForAliasing(a, b) && (given.kind === 'pointee' || given.type.kind === 'array');
}

export function hasKnownExtent(map: MemoryMap, storage: Storage): boolean {
  return map.promises.extents.has(storage.key) && !has(map, storage, 'vague extent');
}

/** Whether one `\separated` names all that may be used of both. */
function areWhollySeparated(map: MemoryMap, a: Storage, b: Storage): boolean {
  const covers = (storage: Storage, low: Term, end: Term): boolean => {
    const isWithin = (from: Term, to: Term): boolean => atMost(low, from) === TRUE && atMost(to, end) === TRUE;
    if (storage.kind === 'global') return !isRaw(map, storage) && isWithin(ZERO, int(globalLength(storage)));
    // A flexible array member lies beyond the elements that `\separated` names.
    if (has(map, storage, 'compared') || hasFlexibleMember(map, declaredElement(map, storage))) return false;
    const extents = hasKnownExtent(map, storage) ? (map.promises.extents.get(storage.key) ?? []) : [];
    if (extents.some(({ unit, bound }) => unit === 'byte' || bound.length > 0)) return false;
    if (isSingle(map, storage)) return isWithin(ZERO, ONE);
    return extents.length > 0 && extents.every((extent) => isWithin(extent.low, extent.end));
  };
  return map.promises.separations.some((ranges) =>
    [a, b].every((each) => ranges.some(({ storage, low, end }) => storage.key === each.key && covers(each, low, end))),
  );
}
