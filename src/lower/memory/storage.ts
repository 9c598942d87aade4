/** Objects, and the regions that hold them: one for each path of fields, with an index for each array on the way. */
import { add, int, ONE, read, signedRange, subtract, TRUE, ZERO, type Term, type Variable } from '../../ir';
import type { Expression, ObjectDeclaration } from '../../syntax';
import { knows, learnAfresh, variableFor, type Context } from '../context';
import { BYTE, wordBytes, type Type } from '../types';
import type { Target } from '../values';
import { byteSize, indicesOf, shapeOf, typeAlong, withIndices, type Step } from './layout';

export interface Storage {
  readonly key: string;
  readonly name: string;
  /** A `pointee` is whatever a pointer among the inputs points to. A `device` lies at a constant address, and has no regions. */
  readonly kind: 'local' | 'global' | 'pointee' | 'heap' | 'device';
  /** Of a pointee or a heap block, the type of its elements: void until a conversion tells. */
  type: Type;
  /** `given` by an initialiser that sets all of it. */
  start: 'input' | 'uninitialised' | 'zero' | 'given';
  /** How many leading indices choose one of many such objects, as for `malloc` in a loop. */
  readonly instances: number;
  /** When its life began, on the pass's clock. */
  born: number;
  constant?: Term;
  readonly declaration?: ObjectDeclaration;
  /** The call that allocates a heap block, and the bytes that it asked for: with instances, a region of them. */
  readonly allocation?: Expression;
  bytes?: Term | Variable;
  /** The pointer that points to a pointee. */
  readonly holder?: { readonly storage: Storage; readonly leaf: Leaf };
  /** A pointee of a whole array of pointers, each at an arbitrary offset in it. */
  readonly isCommon?: boolean;
}

/** The scalars at one path of fields in an object. */
export interface Leaf {
  readonly key: string;
  readonly name: string;
  readonly path: readonly Step[];
  readonly rank: number;
  readonly type: Type;
}

/** What the pointers in one leaf may point to. A term that is the same in every such pointer needs no variable. */
export type Slot = Map<string, { target: Target; readonly fixed: (Term | undefined)[] }>;

/** Objects that may overlap lie in the regions of the first of them. */
export interface Membership {
  readonly members: readonly Storage[];
  /** Arbitrary when absent. */
  readonly address?: bigint;
}

/** While the guard holds, a precondition makes the elements `low <= k < end` valid. */
export interface Extent {
  readonly guard: Term;
  readonly low: Term;
  readonly end: Term;
}

/** The same object in every pass, since a pointer may be read before this pass has met its target. */
export function storageFor(cx: Context, description: Storage): Storage {
  const { storages } = cx.pass.known;
  const existing = storages.get(description.key);
  if (!existing) storages.set(description.key, description);
  else Object.assign(existing, description, description.type.kind === 'void' ? { type: existing.type } : {});
  return existing ?? description;
}

export function isBlock(storage: Storage): boolean {
  return storage.kind !== 'local' && storage.kind !== 'global';
}

export function elementType(storage: Storage): Type {
  if (isBlock(storage)) return storage.type.kind === 'void' ? BYTE : storage.type;
  return storage.type.kind === 'array' ? storage.type.of : storage.type;
}

export function wholeType(storage: Storage): Type {
  if (!isBlock(storage)) return storage.type;
  let type = elementType(storage);
  for (let level = 0; level <= storage.instances; level++) type = { kind: 'array', of: type };
  return type;
}

export function typeAt(cx: Context, storage: Storage, path: readonly Step[]): Type {
  return typeAlong(cx, wholeType(storage), path);
}

/** A block of which only the first element is used needs no index for it. */
export function isSingle(cx: Context, storage: Storage): boolean {
  return isBlock(storage) && !knows(cx, `indexed ${storage.key}`);
}

export function markIndexed(cx: Context, storage: Storage): void {
  if (isBlock(storage)) learnAfresh(cx, `indexed ${storage.key}`);
}

export function holdsOneElement(cx: Context, storage: Storage): boolean {
  if (!isSingle(cx, storage)) return false;
  const element = elementType(storage);
  if (storage.kind === 'heap')
    return !(element.kind === 'record' && element.record.unusualLayout) && storage.bytes === byteSize(cx, element);
  const [extent, ...others] = cx.pass.extents.get(storage) ?? [];
  return others.length === 0 && extent?.guard === TRUE && extent.low === ZERO && extent.end === ONE;
}

export function ownerOf(cx: Context, storage: Storage): Storage {
  return cx.pass.known.pools.get(storage)?.members[0] ?? storage;
}

export function addressVariable(cx: Context, storage: Storage): Variable {
  const range = signedRange(8 * wordBytes(cx.pass.unit.dataModel));
  const isFixed = cx.pass.known.pools.get(storage)?.address !== undefined;
  return variableFor(cx, `address ${storage.key}`, `&${storage.name}`, 0, isFixed ? undefined : range);
}

/** In elements, within the memory that it shares. */
export function addressOfStorage(cx: Context, storage: Storage): Term {
  const membership = cx.pass.known.pools.get(storage);
  if (!membership) return ZERO;
  return membership.address === undefined ? read(addressVariable(cx, storage)) : int(membership.address);
}

function isArrayLike(storage: Storage): boolean {
  return wholeType(storage).kind === 'array';
}

/** From the indices of a path to those of its region. */
export function regionIndices(cx: Context, storage: Storage, path: readonly Step[]): Term[] {
  const indices = indicesOf(path);
  const element = indices[storage.instances];
  if (element !== ZERO && !holdsOneElement(cx, storage)) markIndexed(cx, storage);
  if (cx.pass.known.pools.has(storage)) {
    const [first = ZERO, ...rest] = isArrayLike(storage) ? indices : [ZERO, ...indices];
    return [add(addressOfStorage(cx, storage), first), ...rest];
  }
  return isSingle(cx, storage) ? indices.toSpliced(storage.instances, 1) : indices;
}

/** The inverse of `regionIndices`, for the cells that belong to the object. */
export function pathIndices(cx: Context, storage: Storage, indices: readonly Term[]): Term[] {
  if (!cx.pass.known.pools.has(storage))
    return isSingle(cx, storage) ? indices.toSpliced(storage.instances, 0, ZERO) : [...indices];
  const [first = ZERO, ...rest] = indices;
  return isArrayLike(storage) ? [subtract(first, addressOfStorage(cx, storage)), ...rest] : rest;
}

/** Also notes that this pass uses the leaf, so that it gets a first value. */
export function leafAt(cx: Context, storage: Storage, fullPath: readonly Step[]): Leaf {
  const path = withIndices(fullPath, []);
  const owner = ownerOf(cx, storage);
  const rank = regionIndices(cx, storage, path).length;
  const inElement = isArrayLike(storage) ? path.slice(storage.instances + 1) : path;
  const key = `${owner.key}${shapeOf(inElement)} ${rank}`;
  const leaves = cx.pass.leaves.get(storage) ?? new Map<string, Leaf>();
  cx.pass.leaves.set(storage, leaves);
  let leaf = leaves.get(key);
  if (!leaf) {
    const type = typeAlong(cx, elementType(owner), inElement);
    leaves.set(key, (leaf = { key, name: nameOfLeaf(cx, storage, path), path, rank, type }));
    if (owner !== storage) leafAt(cx, owner, isArrayLike(owner) ? [ZERO, ...inElement] : inElement);
  }
  return leaf;
}

export function leavesOf(cx: Context, storage: Storage): Leaf[] {
  return [...(cx.pass.leaves.get(storage)?.values() ?? [])];
}

function nameOfLeaf(cx: Context, storage: Storage, path: readonly Step[]): string {
  const fields = path.filter((step) => typeof step === 'string').filter((field) => !field.startsWith('#'));
  if (!isSingle(cx, storage) || storage.instances > 0) return [storage.name, ...fields].join('.');
  if (fields.length > 0) return `${storage.name}->${fields.join('.')}`;
  return path.length > 1 || cx.pass.known.pools.has(storage) ? storage.name : `*${storage.name}`;
}

/** The region of a leaf of integers. */
export function regionOf(cx: Context, storage: Storage, leaf: Leaf): Variable {
  const range = leaf.type.kind === 'integer' ? leaf.type.range : undefined;
  const owned = cx.pass.leaves.get(ownerOf(cx, storage))?.get(leaf.key) ?? leaf;
  return variableFor(cx, `${leaf.key} ${owned.name}`, owned.name, leaf.rank, range);
}
