/**
 * Chooses the regions. Inputs with the same type of element that may overlap form an alias class, and share regions at
 * arbitrary addresses. Any other overlap is left to `memory/interference.ts`.
 */
import { sameForAliasing } from '../../typing';
import { has, pairKey } from '../model/facts';
import { declaredElement, globalLength, isRaw, shareRegions } from '../model/geometry';
import type { AliasClass, Join, MemoryMap, Regions } from '../model/memory-map';
import type { ObjectKey, Storage } from '../model/storage';
import { areApartAsFresh, couldMeet, relationOf, type OverlapView } from './overlap';

/** Cells left between two globals in the same region. */
const GAP = 1024n;

type Pair = Join['pair'];

export function haveSameElements(map: MemoryMap, a: Storage, b: Storage): boolean {
  return sameForAliasing(declaredElement(map, a), declaredElement(map, b));
}

export function canShare(map: MemoryMap, a: Storage, b: Storage): boolean {
  const isPlain = (storage: Storage): boolean => {
    const isInput = storage.kind === 'pointee' || (storage.kind === 'global' && !storage.isReadOnly);
    return isInput && !storage.isCommon && storage.instances === 0 && !isRaw(map, storage);
  };
  return isPlain(a) && isPlain(b) && haveSameElements(map, a, b);
}

/** The pairs that could share regions, do not yet, and for which it would make a difference. */
function pairsThatMatter(view: OverlapView): Pair[] {
  const objects = [...view.pointsTo.objects.values()];
  const matters = (a: Storage, b: Storage): boolean => {
    if (view.usage.comparisons.has(pairKey(a, b))) return true;
    const isBrieflyRestricted = has(view, a, 'briefly restricted') || has(view, b, 'briefly restricted');
    return !isBrieflyRestricted && areBothAccessed(view, a, b) && (has(view, a, 'written') || has(view, b, 'written'));
  };
  return objects
    .filter(({ kind }) => kind === 'pointee')
    .flatMap((a) => objects.map((b): Pair => [a, b]))
    .filter(([a, b]) => !shareRegions(view, a, b) && matters(a, b) && canShare(view, a, b) && couldMeet(view, a, b));
}

function areBothAccessed(map: MemoryMap, a: Storage, b: Storage): boolean {
  return has(map, a, 'accessed') && has(map, b, 'accessed');
}

/** Gives back the view's own regions if they will do. */
export function chooseRegions(view: OverlapView): Regions {
  const mustShare = ([a, b]: Pair): boolean => {
    if (areApartAsFresh(view, a, b)) return false;
    // A pointer that only marks the end of another's range overlaps nothing, whatever is assumed.
    return !areBothAccessed(view, a, b) || relationOf(view, a, b).kind === 'may overlap';
  };
  const added = pairsThatMatter(view).filter(mustShare);
  // When two structs come to share regions, what their pointers lead to becomes another object.
  const current = (storage: Storage): Storage | undefined => view.pointsTo.objects.get(storage.key);
  const kept = view.regions.joins.filter(({ pair }) => pair.every(current) && canShare(view, ...pair));
  if (added.length === 0 && kept.length === view.regions.joins.length) return view.regions;
  return regionsOf([...kept, ...added.map((pair) => ({ pair, areEqual: false }))], view.regions.raw);
}

export function regionsOf(joins: readonly Join[], raw: ReadonlySet<ObjectKey> = new Set()): Regions {
  return { joins, raw, aliasClasses: joins.reduce(joined, new Map()) };
}

/** The pairs of pointers that only the setting keeps from being equal. */
export function possiblyEqual(view: OverlapView): Pair[] {
  return pairsThatMatter(view).filter(
    ([a, b]) => b.kind === 'pointee' && a.key < b.key && relationOf(view, a, b).kind === 'apart by setting',
  );
}

/** A pair that could be equal too, but has no such case, as one of them is kept as bytes. */
export function equalWithoutCase(view: OverlapView): Pair | undefined {
  const pointees = [...view.pointsTo.objects.values()].filter(
    ({ kind, instances }) => kind === 'pointee' && instances === 0,
  );
  const matters = ([a, b]: Pair): boolean =>
    areBothAccessed(view, a, b) && (has(view, a, 'written') || has(view, b, 'written'));
  return pointees
    .filter((a) => isRaw(view, a))
    .flatMap((a) => pointees.map((b): Pair => [a, b]))
    .filter(matters)
    .find((pair) => haveSameElements(view, ...pair) && relationOf(view, ...pair).kind === 'apart by setting');
}

function joined(known: Regions['aliasClasses'], { pair: [a, b], areEqual }: Join): Regions['aliasClasses'] {
  if (known.get(a.key)?.members.some(({ key }) => key === b.key)) return known;
  const all = [a, b].flatMap((each) => known.get(each.key)?.members ?? [each]);
  const members = all.sort((x, y) => Number(y.kind === 'global') - Number(x.kind === 'global'));
  const anchorOf = (member: Storage): Storage => known.get(member.key)?.sameAs ?? member;
  const aliasClasses = new Map<ObjectKey, AliasClass>(known);
  let next = 0n;
  for (const member of members) {
    const anchor = areEqual && anchorOf(member).key === anchorOf(b).key ? anchorOf(a) : anchorOf(member);
    const isFixed = member.kind === 'global' || member === members[0];
    aliasClasses.set(member.key, {
      members,
      address: isFixed ? next : undefined,
      sameAs: anchor.key === member.key ? undefined : anchor,
    });
    if (member.kind === 'global') next += globalLength(member) + GAP;
  }
  return aliasClasses;
}
