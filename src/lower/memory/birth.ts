/** The first value of each object. Only the leaves that the function uses get one. */
import { all, between, int, isZero, ite, not, read, scalars, signedRange, substitute, TRUE } from '../../ir';
import { unsignedRange, ZERO } from '../../ir';
import type { Origin, Statement, Term, Variable } from '../../ir';
import { knows, refuse, variableFor, type Context } from '../context';
import { assign, fill, havoc, indexVariables, placeholder } from '../emit';
import { VOID, wordBytes } from '../types';
import { type Case, type Location, type Target } from '../values';
import { inBounds } from './bounds';
import { dimensionsAlong, withIndices } from './layout';
import { placedTarget } from './placement';
import { admit, encodePointer, slotVariables } from './slots';
import {
  addressVariable,
  leavesOf,
  ownerOf,
  pathIndices,
  regionIndices,
  regionOf,
  storageFor,
  wholeType,
} from './storage';
import type { Leaf, Storage } from './storage';
import { MODEL } from '../sites';

/** How many pointers may be followed from a parameter or a global. */
const LONGEST_CHAIN = 6;

/** The object's life begins here or, with `out`, there. */
export function beginLife(cx: Context, storage: Storage, out: Statement[] = placeholder(cx)): void {
  cx.pass.met.add(storage);
  cx.pass.births.push(() => giveFirstValues({ ...cx, out, spec: undefined }, storage));
}

/** A pointer may lead to a global or a pointee before the function names it. */
export function meet(cx: Context, storage: Storage): void {
  if (cx.pass.met.has(storage) || storage.kind !== 'pointee') return;
  beginLife({ ...cx, position: rootOf(storage).declaration?.position ?? cx.position }, storage, cx.pass.inputs);
}

function rootOf(storage: Storage): Storage {
  return storage.holder ? rootOf(storage.holder.storage) : storage;
}

export function chainLength(storage: Storage): number {
  return storage.holder ? chainLength(storage.holder.storage) + 1 : 0;
}

function originOf(storage: Storage): Origin {
  if (storage.kind === 'heap') return 'allocation';
  if (storage.start !== 'input') return 'uninitialised';
  return rootOf(storage).kind === 'global' ? 'global' : 'parameter';
}

function giveFirstValues(cx: Context, storage: Storage): void {
  const membership = cx.pass.known.pools.get(storage);
  if (membership) placeInPool(cx, storage, membership.address);
  if (ownerOf(cx, storage) !== storage || storage.constant) return;
  for (const leaf of leavesOf(cx, storage)) {
    if (leaf.type.kind === 'pointer') giveFirstPointers(cx, storage, leaf);
    else if (leaf.type.kind === 'integer') giveFirstIntegers(cx, storage, leaf);
  }
}

function placeInPool(cx: Context, storage: Storage, address: bigint | undefined): void {
  const offset = addressVariable(cx, storage);
  // A pointer that only marks the end of a range is in effect a size.
  const origin = cx.pass.accessed.has(storage) ? 'address' : originOf(storage);
  if (address === undefined) havoc(cx, offset, { origin, site: { kind: 'address', storage } });
  else assign(cx, offset, int(address));
  for (const leaf of leavesOf(cx, storage).filter(({ type }) => type.kind === 'integer'))
    cx.pass.views.push({ name: leaf.name, region: regionOf(cx, storage, leaf), offset });
}

function giveFirstIntegers(cx: Context, storage: Storage, leaf: Leaf): void {
  const region = regionOf(cx, storage, leaf);
  if (storage.start === 'given' && leaf.rank === 0) return;
  const isArbitrary = storage.start === 'input' || storage.start === 'uninitialised';
  if (isArbitrary) return havoc(cx, region, { origin: originOf(storage), site: { kind: 'contents', storage, leaf } });
  if (leaf.rank === 0 || !knows(cx, `specified ${storage.key}`)) return fill(cx, region, () => ZERO);
  // A specification may read past the end, and must not find zeros there.
  havoc(cx, region, MODEL);
  fill(cx, region, (indices) => {
    const path = withIndices(leaf.path, pathIndices(cx, storage, indices));
    const dimensions = dimensionsAlong(cx, wholeType(storage), path);
    const declared = dimensions.map(({ index, length }) => (length ? between(ZERO, index, length) : TRUE));
    const inside = storage.kind === 'heap' ? inBounds(cx, storage, path) : all(declared);
    return ite(inside, ZERO, read(region, indices));
  });
}

/** The object that a pointer among the inputs points to. */
function pointeeOf(cx: Context, holder: Storage, leaf: Leaf): Storage {
  if (chainLength(holder) >= LONGEST_CHAIN) refuse(cx, 'a linked data structure');
  const type = leaf.type.kind === 'pointer' ? leaf.type.to : VOID;
  const areApart = cx.pass.settings.assumeNoAlias || leaf.type.isRestrict;
  const isCommon = leaf.rank > 0 && !areApart;
  const storage = storageFor(cx, {
    key: `*(${leaf.key})`,
    name: leaf.name,
    kind: 'pointee',
    type,
    start: 'input',
    instances: isCommon ? 0 : leaf.rank,
    born: -1,
    holder: { storage: holder, leaf },
    isCommon,
  });
  meet(cx, storage);
  return storage;
}

function offsetsOf(cx: Context, leaf: Leaf): Variable {
  const range = signedRange(8 * wordBytes(cx.pass.unit.dataModel));
  return variableFor(cx, `offsets ${leaf.key}`, `&${leaf.name}`, leaf.rank, range);
}

function firstTarget(cx: Context, storage: Storage, leaf: Leaf, indices: Term[]): Target | undefined {
  if (storage.start === 'given') return undefined;
  if (storage.start !== 'input') return { kind: storage.start === 'zero' ? 'null' : 'invalid' };
  if (leaf.type.kind === 'pointer' && leaf.type.to.kind === 'function') return { kind: 'unknown' };
  const pointee = pointeeOf(cx, storage, leaf);
  const placed = leaf.type.kind === 'pointer' ? placedTarget(cx, pointee, leaf.type) : undefined;
  if (placed) return placed;
  if (!pointee.isCommon) return { kind: 'data', storage: pointee, path: indices, offset: ZERO };
  return { kind: 'data', storage: pointee, path: [], offset: read(offsetsOf(cx, leaf), indices) };
}

/** The fact that some test for null has met this target: until then, an arbitrary pointer need not be null. */
export function nullTestOf(target: Target): string {
  return `null test ${target.kind === 'data' ? target.storage.key : target.kind}`;
}

function mayBeNull(cx: Context, target: Target): boolean {
  return target.kind !== 'null' && knows(cx, nullTestOf(target));
}

/** Lets a pointer be read in the pass that first meets it. */
export function admitFirstTargets(cx: Context, storage: Storage, leaf: Leaf): void {
  const owner = ownerOf(cx, storage);
  const owned = cx.pass.leaves.get(owner)?.get(leaf.key) ?? leaf;
  const target = firstTarget(cx, owner, owned, scalars(indexVariables(leaf.rank)));
  if (target) admit(cx, leaf, target);
  if (target && mayBeNull(cx, target)) admit(cx, leaf, { kind: 'null' });
}

function nullFlag(cx: Context, leaf: Leaf): Variable {
  return variableFor(cx, `null ${leaf.key}`, `${leaf.name} == NULL`, leaf.rank, unsignedRange(1));
}

function orNull(cx: Context, leaf: Leaf, target: Target, indices: readonly Term[]): Case[] {
  if (!mayBeNull(cx, target)) return [{ guard: TRUE, target }];
  const isSet = isZero(read(nullFlag(cx, leaf), indices));
  return [
    { guard: not(isSet), target: { kind: 'null' } },
    { guard: isSet, target },
  ];
}

/** The value on entry of a pointer among the inputs, whatever it is set to later. */
export function firstPointer(cx: Context, { storage, path }: Location, leaf: Leaf): Case[] | undefined {
  if (storage.start !== 'input') return undefined;
  const owner = ownerOf(cx, storage);
  const indices = regionIndices(cx, storage, path);
  const target = firstTarget(cx, owner, cx.pass.leaves.get(owner)?.get(leaf.key) ?? leaf, indices);
  return target && orNull(cx, leaf, target, indices);
}

function giveFirstPointers(cx: Context, storage: Storage, leaf: Leaf): void {
  const bound = indexVariables(leaf.rank);
  const target = firstTarget(cx, storage, leaf, scalars(bound));
  const cases = target ? orNull(cx, leaf, target, scalars(bound)) : [];
  if (target?.kind === 'data' && target.storage.isCommon)
    havoc(cx, offsetsOf(cx, leaf), { origin: 'address', site: { kind: 'address', storage: target.storage } });
  if (target && mayBeNull(cx, target))
    havoc(cx, nullFlag(cx, leaf), { origin: originOf(storage), site: { kind: 'null', storage, leaf } });
  const values = new Map(encodePointer(cx, leaf, cases));
  const variables = slotVariables(cx, leaf);
  if (!target && leaf.rank === 0 && variables.length < 2) return;
  for (const variable of variables)
    fill(cx, variable, (indices) => substitute(values.get(variable) ?? ZERO, bound, indices));
}
