/**
 * Writes that regions do not express. An object that may overlap the one that is written, and shares no region with
 * it, gets arbitrary contents in the worst case.
 */
import { isZero, newVariable, not, ONE, read, scalars, signedRange, substitute, TRUE } from '../../ir';
import { unsignedRange, type Variable } from '../../ir';
import { hasFlexibleMember, holdsUnion, innermost, isByte, type PointerType, type Type } from '../../typing';
import { aliasesAnything, containsType, mayLieIn, relationOf, type Relation } from '../analysis/overlap';
import { haveSameElements } from '../analysis/regions';
import { inWorstCase } from '../emit/approximate';
import { assumeOf, isInScope, type Context } from '../emit/context';
import { assign, fill, giveUp, havoc, indexVariables, when } from '../emit/emit';
import { has, note } from '../model/facts';
import { declaredElement, isRaw, leavesOf, ownerOf, regionOf, shareRegions } from '../model/geometry';
import { MODEL } from '../model/provenance';
import { isBorrowed, type Holder, type Leaf, type Storage } from '../model/storage';
import type { Case } from '../model/values';
import { mayBeNull, orNull, outsideTarget } from './pointees';
import { encodePointer } from './slots';

/** Lists the assumption, if it is one that keeps them apart. */
export function relyOn(cx: Context, a: Storage, b: Storage): Relation['kind'] {
  const relation = relationOf(cx, a, b);
  if (relation.kind === 'apart by setting') {
    assumeOf(cx, 'apart by setting', a, b);
    // Only single pointers among the inputs have a case in which they are equal.
    const others = [a, b].filter(({ kind, instances }) => kind !== 'pointee' || instances > 0);
    if (others.length > 0 && haveSameElements(cx, a, b)) assumeOf(cx, 'never equal', ...others);
  }
  if (relation.kind === 'apart by restrict') assumeOf(cx, 'restrict', relation.because);
  if (relation.kind === 'apart by type') assumeOf(cx, 'own type', relation.because);
  return relation.kind;
}

/** Shared regions leave out that a struct may lie in the flexible array member of another. */
function isExact(cx: Context, writer: Storage, victim: Storage): boolean {
  return shareRegions(cx, victim, writer) && !hasFlexibleMember(cx, declaredElement(cx, victim));
}

/** Follows a write of that type to the object. */
export function interfere(cx: Context, writer: Storage, type: Type): void {
  note(cx, writer, 'written');
  const isPrivate = (writer.kind === 'local' || writer.kind === 'heap') && !cx.escape.readable.has(writer.key);
  if (isPrivate) return;
  for (const victim of cx.sharedObjects) {
    const isAtRisk = has(cx, victim, 'accessed') && !victim.isReadOnly && isInScope(cx, victim);
    if (isAtRisk && !isExact(cx, writer, victim) && relyOn(cx, writer, victim) === 'may overlap')
      overwrite(cx, writer, victim, type);
  }
}

function overwrite(cx: Context, writer: Storage, victim: Storage, type: Type): void {
  const isUntyped = (each: Storage): boolean =>
    aliasesAnything(cx, each) ||
    isRaw(cx, each) ||
    isByte(innermost(declaredElement(cx, each))) ||
    has(cx, each, 'reinterpreted') ||
    holdsUnion(cx, declaredElement(cx, each));
  const hitsAll = isUntyped(writer) || isUntyped(victim);
  const leaves = leavesOf(cx, ownerOf(cx, victim)).filter((leaf) => hitsAll || containsType(cx, type, leaf.type));
  if (mayLieIn(cx, writer, victim)) cx.output.overlaps.push({ part: writer, whole: victim });
  if (mayLieIn(cx, victim, writer)) cx.output.overlaps.push({ part: victim, whole: writer });
  const reason = `\`${writer.name}\` may overlap \`${victim.name}\`: ${wayOut(cx, writer, victim)}`;
  const isPointer = (leaf: Leaf): boolean => leaf.type.kind === 'pointer';
  for (const leaf of leaves.filter(isPointer)) clobber(cx, leaf, reason);
  scramble(
    cx,
    victim,
    leaves.filter((leaf) => !isPointer(leaf)),
    reason,
  );
}

export function clobberedFlag(cx: Context, { key, name }: Leaf): Variable {
  return cx.names.variableFor(`clobbered ${key}`, `${name}.clobbered`, 0, unsignedRange(1));
}

/** A pointer with some bytes overwritten could point anywhere. That matters only if it is read again. */
function clobber(cx: Context, leaf: Leaf, reason: string): void {
  if (!cx.pointsTo.clobbered.has(leaf.key)) cx.pointsTo.clobbered.set(leaf.key, reason);
  const flag = clobberedFlag(cx, leaf);
  inWorstCase(cx, reason, (inner) => assign(inner, flag, ONE));
}

/** Comes before each read of a pointer. */
export function refuseIfClobbered(cx: Context, leaf: Leaf): void {
  const reason = cx.pointsTo.clobbered.get(leaf.key);
  if (reason === undefined) return;
  when(cx, not(isZero(read(clobberedFlag(cx, leaf)))), (inner) => giveUp({ ...inner, spec: undefined }, reason));
}

function wayOut(cx: Context, a: Storage, b: Storage): string {
  const outside = [a, b].find(({ kind }) => kind === 'outside');
  if (outside) return `an undefined function chose where \`${outside.name}\` points, so give it a body or a contract`;
  const pointer = isBorrowed(a) && mayLieIn(cx, a, b) ? a : b;
  return `if they cannot, declare \`${pointer.name}\` restrict or use --overlap none`;
}

/** In the worst case, those leaves of the object's regions get arbitrary contents. */
export function scramble(cx: Context, object: Storage, leaves: readonly Leaf[], reason: string): void {
  const storage = ownerOf(cx, object);
  for (const leaf of leaves) {
    const { type } = leaf;
    if (type.kind === 'pointer') inWorstCase(cx, reason, (inner) => scramblePointers(inner, { storage, leaf }, type));
    if (type.kind !== 'integer') continue;
    const region = regionOf(cx, storage, leaf);
    cx.pointsTo.changed.add(region);
    inWorstCase(cx, reason, (inner) => havoc(inner, region, MODEL));
  }
}

function scramblePointers(cx: Context, holder: Holder, type: PointerType): void {
  const { key, name, rank } = holder.leaf;
  const bound = indexVariables(rank);
  const chosen = (label: string, range: ReturnType<typeof signedRange>): ReturnType<typeof read> => {
    const variable = newVariable(label, rank, range);
    havoc(cx, variable, MODEL);
    return read(variable, scalars(bound));
  };
  const target = outsideTarget(cx, key, name, type, chosen(`&${name}`, signedRange(8 * cx.machine.pointerBytes)));
  const cases: Case[] = [{ guard: TRUE, target }];
  const withNull = mayBeNull(cx, target)
    ? orNull(not(isZero(chosen(`${name} == NULL`, unsignedRange(1)))), cases)
    : cases;
  for (const [variable, term] of encodePointer(cx, holder, withNull)) {
    cx.pointsTo.changed.add(variable);
    fill(cx, variable, (indices) => substitute(term, bound, indices));
  }
}
