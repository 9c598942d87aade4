/**
 * Which inputs may overlap. Those with the same type of element share regions, at arbitrary addresses. For any other
 * pair, a write to one gives the other arbitrary contents, in runs that are marked inexact.
 */
import { atMost, int, not, ONE, TRUE, ZERO, type Term } from '../../ir';
import { knows, learn, type Context } from '../context';
import { branch, captured, havoc, inexact, pendingEffect, refuseUnless } from '../emit';
import { fieldsOf } from '../resolve';
import { innermost, isByte, sameForAliasing, type Type } from '../types';
import { addressEscapes } from '../uses';
import { overlapFlag } from './access';
import { comparison, globalLength, hasKnownExtent } from './bounds';
import { holdsUnion } from './layout';
import { isRestrictedForAWhile } from './restrict';
import { elementType, isSingle, leavesOf, ownerOf, regionOf, type Storage } from './storage';
import { MODEL } from '../sites';

/** Cells left between two globals in the same region. */
const GAP = 1024n;

function isInput(cx: Context, storage: Storage): boolean {
  if (storage.kind !== 'global') return storage.kind === 'pointee';
  const { declaration } = storage;
  if (!declaration || cx.pass.target.name === 'main') return false;
  return declaration.storage === 'global' || addressEscapes(cx.pass.unit, declaration);
}

function isConstant(storage: Storage): boolean {
  return storage.kind === 'global' && innermost(storage.type).isConst === true;
}

function contains(cx: Context, outer: Type, inner: Type): boolean {
  const type = innermost(outer);
  if (sameForAliasing(type, innermost(inner))) return true;
  return type.kind === 'record' && fieldsOf(cx, type).some((field) => contains(cx, field.type, inner));
}

function isBytePointee(storage: Storage): boolean {
  return storage.kind === 'pointee' && isByte(innermost(elementType(storage)));
}

function mayLieIn(cx: Context, part: Storage, whole: Storage): boolean {
  return part.kind === 'pointee' && (isBytePointee(part) || contains(cx, elementType(whole), elementType(part)));
}

/** By C's rules alone. */
export function typesAllowOverlap(cx: Context, a: Storage, b: Storage): boolean {
  return a !== b && (mayLieIn(cx, a, b) || mayLieIn(cx, b, a)) && isInput(cx, a) && isInput(cx, b);
}

export function isFresh(cx: Context, storage: Storage): boolean {
  return knows(cx, `fresh ${storage.key}`);
}

/** Also lists the assumption that keeps them apart. */
export function areKeptApart(cx: Context, a: Storage, b: Storage): boolean {
  if (isFresh(cx, a) || isFresh(cx, b) || areWhollySeparated(cx, a, b)) return true;
  const restricted = [a, b].find(({ holder, key }) => holder?.leaf.type.isRestrict || knows(cx, `restricted ${key}`));
  if (restricted) cx.pass.assumptions.add(`${restricted.name} overlaps nothing else (restrict)`);
  else if (cx.pass.settings.assumeNoAlias)
    cx.pass.assumptions.add(`${[a.name, b.name].sort().join(' and ')} do not overlap (--assume-no-alias)`);
  return restricted !== undefined || cx.pass.settings.assumeNoAlias;
}

/** Whether one `\separated` names all that may be used of both. */
function areWhollySeparated(cx: Context, a: Storage, b: Storage): boolean {
  const covers = (storage: Storage, low: Term, end: Term): boolean => {
    const within = (from: Term, to: Term): boolean => atMost(low, from) === TRUE && atMost(to, end) === TRUE;
    if (storage.kind === 'global') return within(ZERO, int(globalLength(storage)));
    if (knows(cx, `compared ${storage.key}`)) return false;
    if (isSingle(cx, storage)) return within(ZERO, ONE);
    const extents = hasKnownExtent(cx, storage) ? (cx.pass.extents.get(storage) ?? []) : [];
    return extents.some(({ guard }) => guard === TRUE) && extents.every((extent) => within(extent.low, extent.end));
  };
  return cx.pass.separations.some((ranges) =>
    [a, b].every((each) => ranges.some(({ storage, low, end }) => storage === each && covers(each, low, end))),
  );
}

export function canShare(a: Storage, b: Storage): boolean {
  const isPlain = (storage: Storage): boolean => !storage.isCommon && storage.instances === 0 && !isConstant(storage);
  return isPlain(a) && isPlain(b) && sameForAliasing(elementType(a), elementType(b));
}

function mustShare(cx: Context, a: Storage, b: Storage): boolean {
  const { accessed, written } = cx.pass;
  const bothUsed = accessed.has(a) && accessed.has(b);
  const areCompared = knows(cx, comparison(a, b));
  const isLoose = isRestrictedForAWhile(cx, a) || isRestrictedForAWhile(cx, b);
  if (!areCompared && (isLoose || !(bothUsed && (written.has(a) || written.has(b))))) return false;
  if (!canShare(a, b) || !typesAllowOverlap(cx, a, b) || isFresh(cx, a) || isFresh(cx, b)) return false;
  // A pointer that only marks the end of another's range overlaps nothing, whatever is assumed.
  return !bothUsed || !areKeptApart(cx, a, b);
}

/** At the end of a pass that has learnt nothing else: the next one uses these pools. */
export function formPools(cx: Context): void {
  const { pools } = cx.pass.known;
  const inputs = [...cx.pass.met].filter(({ kind }) => kind === 'pointee' || kind === 'global');
  for (const a of inputs.filter(({ kind }) => kind === 'pointee'))
    for (const b of inputs) {
      if (ownerOf(cx, a) === ownerOf(cx, b) || !mustShare(cx, a, b)) continue;
      const joined = [a, b].flatMap((each) => pools.get(each)?.members ?? [each]);
      const members = joined.sort((x, y) => Number(y.kind === 'global') - Number(x.kind === 'global'));
      let next = 0n;
      for (const member of members) {
        const isFixed = member.kind === 'global' || member === members[0];
        pools.set(member, { members, address: isFixed ? next : undefined });
        if (member.kind === 'global') next += globalLength(member) + GAP;
      }
      learn(cx, `shared ${a.key} ${b.key}`);
      cx.pass.reshaped = true;
    }
}

/** Follows a write of that type to the object. */
export function interfere(cx: Context, writer: Storage, type: Type): void {
  if ((writer.kind !== 'pointee' && writer.kind !== 'global') || cx.pass.target.name === 'main') return;
  pendingEffect(cx, (later) => {
    for (const victim of later.pass.accessed) {
      if (ownerOf(cx, victim) === ownerOf(cx, writer) || isConstant(victim)) continue;
      if (typesAllowOverlap(cx, writer, victim) && !areKeptApart(cx, writer, victim))
        overwrite(later, writer, victim, type);
    }
  });
}

function overwrite(cx: Context, writer: Storage, victim: Storage, type: Type): void {
  const hitsAll = [writer, victim].some((each) => isBytePointee(each) || holdsUnion(cx, elementType(each)));
  const leaves = leavesOf(cx, victim).filter((leaf) => hitsAll || contains(cx, type, leaf.type));
  for (const [part, whole] of [
    [writer, victim],
    [victim, writer],
  ] as const)
    if (mayLieIn(cx, part, whole)) cx.pass.overlaps.push({ part, whole });
  const pointee = writer.kind === 'pointee' && mayLieIn(cx, writer, victim) ? writer : victim;
  const fix = `if they cannot, declare \`${pointee.name}\` restrict or pass --assume-no-alias`;
  const reason = `\`${writer.name}\` may overlap \`${victim.name}\`: ${fix}`;
  if (leaves.some((leaf) => leaf.type.kind === 'pointer')) return refuseUnless(cx, not(overlapFlag(cx)), reason);
  for (const leaf of leaves.filter((each) => each.type.kind === 'integer')) {
    const region = regionOf(cx, victim, leaf);
    cx.pass.known.changed.add(region);
    const { statements } = captured(cx, (inner) => {
      inexact(inner, reason);
      havoc(inner, region, MODEL);
    });
    for (const statement of statements) cx.pass.interference.add(statement);
    branch(cx, overlapFlag(cx), statements);
  }
}
