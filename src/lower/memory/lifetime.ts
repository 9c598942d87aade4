/** The start of each object's life, with the first values of the leaves that are used, and its end. */
import { all, between, ite, read, scalars, substitute, TRUE, ZERO } from '../../ir';
import { dimensionsAlong, withIndices } from '../../typing';
import { isInScope, type Context } from '../emit/context';
import { assign, fill, havoc, indexVariables, tick } from '../emit/emit';
import { has } from '../model/facts';
import {
  addressOfStorage,
  addressVariable,
  declaredElement,
  leavesOf,
  ownerOf,
  pathIndices,
  regionOf,
  wholeType,
} from '../model/geometry';
import { MODEL } from '../model/provenance';
import type { Leaf, Storage } from '../model/storage';
import type { Target } from '../model/values';
import { freedFlag, inBounds } from './bounds';
import { clobberedFlag } from './interference';
import { firstPointer, originOf } from './pointees';
import { encodePointer, makeDangling, slotVariables } from './slots';

/** Of a local or a heap block. Its description may differ from the last round's in the terms of its type. */
export function beginLife(cx: Context, storage: Storage): Storage {
  cx.pointsTo.objects.set(storage.key, storage);
  cx.output.births.set(storage.key, tick(cx));
  giveFirstValues({ ...cx, spec: undefined }, storage);
  return storage;
}

/** Pointers that an earlier run of the scope left behind point to its old locals, and not to the new ones. */
export function enterScope(outer: Context, key: string): Context {
  const isGone = (target: Target): boolean => target.kind === 'data' && target.storage.scope === key;
  if (outer.loopTop)
    for (const slot of outer.pointsTo.slots.values())
      if (isInScope(outer, slot.storage)) makeDangling(outer, slot, isGone);
  return { ...outer, scope: { key, outer: outer.scope } };
}

export function giveFirstValues(cx: Context, storage: Storage): void {
  if (cx.regions.aliasClasses.has(storage.key)) placeInAliasClass(cx, storage);
  if (storage.kind !== 'heap' && has(cx, storage, 'freed')) fill(cx, freedFlag(cx, storage), () => ZERO);
  if (ownerOf(cx, storage).key !== storage.key) return;
  for (const leaf of leavesOf(cx, storage)) {
    if (leaf.type.kind === 'pointer') giveFirstPointers(cx, storage, leaf);
    else if (leaf.type.kind === 'integer') giveFirstIntegers(cx, storage, leaf);
  }
}

function placeInAliasClass(cx: Context, storage: Storage): void {
  const [offset, address] = [addressVariable(cx, storage), addressOfStorage(cx, storage)];
  // A pointer that only marks the end of a range is in effect a size.
  const origin = has(cx, storage, 'accessed') ? 'address' : originOf(storage);
  if (address === read(offset)) havoc(cx, offset, { origin, site: { kind: 'address', storage } });
  else assign(cx, offset, address);
  if (address === read(offset) && declaredElement(cx, storage).kind === 'array')
    cx.notes.assumptions.add(`where ${storage.name} overlaps another array, their rows line up`);
  for (const leaf of leavesOf(cx, storage).filter(({ type }) => type.kind === 'integer'))
    cx.output.views.push({ name: leaf.name, region: regionOf(cx, storage, leaf), offset });
}

function giveFirstIntegers(cx: Context, storage: Storage, leaf: Leaf): void {
  const region = regionOf(cx, storage, leaf);
  if (storage.start === 'given' && leaf.rank === 0) return;
  if (storage.kind === 'outside') return havoc(cx, region, MODEL);
  const isArbitrary = storage.start === 'input' || storage.start === 'uninitialised';
  if (isArbitrary) return havoc(cx, region, { origin: originOf(storage), site: { kind: 'contents', storage, leaf } });
  if (leaf.rank === 0 || !has(cx, storage, 'specified')) return fill(cx, region, () => ZERO);
  // A specification may read past the end, and must not find zeros there.
  havoc(cx, region, MODEL);
  fill(cx, region, (indices) => {
    const path = withIndices(leaf.path, pathIndices(cx, storage, indices));
    const dimensions = dimensionsAlong(cx, wholeType(cx, storage), path);
    const declared = dimensions.map(({ index, length }) => (length ? between(ZERO, index, length) : TRUE));
    const inside = storage.kind === 'heap' ? inBounds(cx, storage, path) : all(declared);
    return ite(inside, ZERO, read(region, indices));
  });
}

function giveFirstPointers(cx: Context, storage: Storage, leaf: Leaf): void {
  if (cx.pointsTo.clobbered.has(leaf.key)) assign(cx, clobberedFlag(cx, leaf), ZERO);
  const holder = { storage, leaf };
  const bound = indexVariables(leaf.rank);
  const { cases, choose } = firstPointer(cx, holder, scalars(bound));
  choose(cx);
  const values = new Map(encodePointer(cx, holder, cases));
  const variables = slotVariables(cx, holder);
  if (cases.length === 0 && leaf.rank === 0 && variables.length < 2) return;
  for (const variable of variables)
    fill(cx, variable, (indices) => substitute(values.get(variable) ?? ZERO, bound, indices));
}
