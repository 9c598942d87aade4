/** The shape of each object as regions see it, and the way from its paths to their indices. */
import {
  add,
  and,
  atMost,
  div,
  int,
  multiply,
  ONE,
  read,
  signedRange,
  splitMultiples,
  subtract,
  TRUE,
  ZERO,
} from '../../ir';
import type { Term, Variable } from '../../ir';
import { BYTE, byteOffset, byteSize, indicesOf, shapeOf, typeAlong, withIndices } from '../../typing';
import type { Step, Type } from '../../typing';
import { has, note } from './facts';
import type { MemoryMap } from './memory-map';
import { isBlock, type Leaf, type Storage } from './storage';
import type { Address, Span } from './values';

/** The length that is given to a global array whose declaration has none. */
const PLENTY = 1n << 24n;

export function isRaw({ regions }: MemoryMap, { key }: Storage): boolean {
  return regions.raw.has(key);
}

/** Void, or a struct that is never defined. */
export function isOpaque(type: Type): boolean {
  return type.kind === 'void' || (type.kind === 'record' && !type.record.members);
}

/** The type that C code gives to the elements of the object. */
export function declaredElement({ usage }: MemoryMap, storage: Storage): Type {
  const { type, key } = storage;
  if (!isBlock(storage)) return type.kind === 'array' ? type.of : type;
  return usage.elementTypes.get(key) ?? (isOpaque(type) ? BYTE : type);
}

export function elementType(map: MemoryMap, storage: Storage): Type {
  return isRaw(map, storage) ? BYTE : declaredElement(map, storage);
}

export function wholeType(map: MemoryMap, storage: Storage): Type {
  if (!isBlock(storage)) {
    if (!isRaw(map, storage)) return storage.type;
    const hasLength = storage.type.kind !== 'array' || storage.type.length;
    return { kind: 'array', of: BYTE, length: hasLength ? byteSize(map, storage.type) : undefined };
  }
  let type = elementType(map, storage);
  for (let level = 0; level <= storage.instances; level++) type = { kind: 'array', of: type };
  return type;
}

export function typeAt(map: MemoryMap, storage: Storage, path: readonly Step[]): Type {
  return typeAlong(map, wholeType(map, storage), path);
}

/** In elements. */
export function globalLength({ type }: Storage): bigint {
  if (type.kind !== 'array') return 1n;
  return type.length?.kind === 'int' ? type.length.value : PLENTY;
}

/** A block of which only the first element is used needs no index for it. */
export function isSingle(map: MemoryMap, storage: Storage): boolean {
  return isBlock(storage) && !isRaw(map, storage) && !has(map, storage, 'indexed');
}

export function markIndexed(map: MemoryMap, storage: Storage): void {
  if (isBlock(storage)) note(map, storage, 'indexed');
}

/** Then any other index is out of bounds, and no reason to give the block one. */
export function holdsOneElement(map: MemoryMap, storage: Storage): boolean {
  if (!isSingle(map, storage)) return false;
  if (storage.kind === 'heap') return map.pointsTo.sizes.get(storage.key) === byteSize(map, elementType(map, storage));
  const [extent, ...others] = map.promises.extents.get(storage.key) ?? [];
  if (others.length > 0 || extent?.guard !== TRUE || extent.unit !== 'element') return false;
  return extent.low === ZERO && extent.end === ONE;
}

export function allocatedBytes({ pointsTo }: MemoryMap, storage: Storage, path: readonly Step[]): Term {
  const bytes = pointsTo.sizes.get(storage.key) ?? ZERO;
  return 'rank' in bytes ? read(bytes, indicesOf(path).slice(0, storage.instances)) : bytes;
}

export function isShared({ regions }: MemoryMap, { key }: Storage): boolean {
  return regions.aliasClasses.has(key);
}

/** The object in whose regions this one lies. */
export function ownerOf({ regions }: MemoryMap, storage: Storage): Storage {
  return regions.aliasClasses.get(storage.key)?.members[0] ?? storage;
}

export function shareRegions(map: MemoryMap, a: Storage, b: Storage): boolean {
  return ownerOf(map, a).key === ownerOf(map, b).key;
}

export function addressVariable({ machine, names, regions }: MemoryMap, { key, name }: Storage): Variable {
  const isFixed = regions.aliasClasses.get(key)?.address !== undefined;
  return names.variableFor(
    `address ${key}`,
    `&${name}`,
    0,
    isFixed ? undefined : signedRange(8 * machine.pointerBytes),
  );
}

/** In elements, within the memory that it shares. */
export function addressOfStorage(map: MemoryMap, storage: Storage): Term {
  const member = map.regions.aliasClasses.get(storage.key);
  if (!member) return ZERO;
  if (member.sameAs) return addressOfStorage(map, member.sameAs);
  return member.address === undefined ? read(addressVariable(map, storage)) : int(member.address);
}

function isArrayLike(map: MemoryMap, storage: Storage): boolean {
  return isBlock(storage) || isRaw(map, storage) || storage.type.kind === 'array';
}

/** From the indices of a path to those of its region. */
export function regionIndices(map: MemoryMap, storage: Storage, path: readonly Step[]): Term[] {
  const indices = indicesOf(path);
  if (indices[storage.instances] !== ZERO && !holdsOneElement(map, storage)) markIndexed(map, storage);
  if (!isShared(map, storage)) return isSingle(map, storage) ? indices.toSpliced(storage.instances, 1) : indices;
  const [first = ZERO, ...rest] = isArrayLike(map, storage) ? indices : [ZERO, ...indices];
  return [add(addressOfStorage(map, storage), first), ...rest];
}

/** The inverse of `regionIndices`, for the cells that belong to the object. */
export function pathIndices(map: MemoryMap, storage: Storage, indices: readonly Term[]): Term[] {
  if (!isShared(map, storage))
    return isSingle(map, storage) ? indices.toSpliced(storage.instances, 0, ZERO) : [...indices];
  const [first = ZERO, ...rest] = indices;
  return isArrayLike(map, storage) ? [subtract(first, addressOfStorage(map, storage)), ...rest] : rest;
}

function pathInElement(map: MemoryMap, storage: Storage, path: readonly Step[]): readonly Step[] {
  return isArrayLike(map, storage) ? path.slice(storage.instances + 1) : path;
}

function pathToElement(map: MemoryMap, storage: Storage): Step[] {
  return isArrayLike(map, storage) ? Array<Step>(storage.instances + 1).fill(ZERO) : [];
}

/** Also notes that the leaf is used, so that it gets a first value. */
export function leafAt(map: MemoryMap, storage: Storage, fullPath: readonly Step[]): Leaf {
  const path = withIndices(fullPath, []);
  const owner = ownerOf(map, storage);
  const rank = regionIndices(map, storage, path).length;
  const inElement = pathInElement(map, storage, path);
  const key = `${owner.key}${shapeOf(inElement)}`;
  const leaves = map.pointsTo.leaves.get(storage.key) ?? new Map<string, Leaf>();
  map.pointsTo.leaves.set(storage.key, leaves);
  const known = leaves.get(key);
  // The ranks differ only in the round that finds the block to be indexed, whose result is thrown away.
  if (known?.rank === rank) return known;
  const type = typeAlong(map, elementType(map, owner), inElement);
  const leaf = { key, name: nameOfLeaf(map, storage, path), path, rank, type };
  leaves.set(key, leaf);
  if (owner.key !== storage.key) leafAt(map, owner, [...pathToElement(map, owner), ...inElement]);
  return leaf;
}

export function leavesOf({ pointsTo }: MemoryMap, { key }: Storage): Leaf[] {
  return [...(pointsTo.leaves.get(key)?.values() ?? [])];
}

/** The leaf as the owner of its region has it. */
export function ownersLeaf(map: MemoryMap, storage: Storage, leaf: Leaf): Leaf {
  return map.pointsTo.leaves.get(ownerOf(map, storage).key)?.get(leaf.key) ?? leaf;
}

/** The paths of the object's scalars that are used, through it or through another that shares its regions. */
export function usedPaths(map: MemoryMap, storage: Storage): Step[][] {
  const owner = ownerOf(map, storage);
  return leavesOf(map, owner).map(({ path }) => [...pathToElement(map, storage), ...pathInElement(map, owner, path)]);
}

function nameOfLeaf(map: MemoryMap, storage: Storage, path: readonly Step[]): string {
  if (isRaw(map, storage)) return `bytes of ${storage.name}`;
  const fields = path.filter((step) => typeof step === 'string').filter((field) => !field.startsWith('#'));
  if (!isSingle(map, storage) || storage.instances > 0) return [storage.name, ...fields].join('.');
  if (fields.length > 0) return `${storage.name}->${fields.join('.')}`;
  return path.length > 1 || isShared(map, storage) ? storage.name : `*${storage.name}`;
}

/** The region of a leaf of integers. */
export function regionOf(map: MemoryMap, storage: Storage, leaf: Leaf): Variable {
  const range = leaf.type.kind === 'integer' ? leaf.type.range : undefined;
  const { name } = ownersLeaf(map, storage, leaf);
  return map.names.variableFor(`${leaf.key} ${name}`, name, leaf.rank, range);
}

/** What a pointer steps over: the elements of its array, or its single object. */
export function elementOf(map: MemoryMap, { storage, path }: Address): Type {
  const type = typeAt(map, storage, path);
  return type.kind === 'array' ? type.of : type;
}

/** From the start of the array or the single object at the address's path. */
export function bytesInto(map: MemoryMap, address: Address): Term {
  if (address.offset === ZERO) return ZERO;
  return multiply(address.offset, address.grain ? int(address.grain) : byteSize(map, elementOf(map, address)));
}

/** From the start of the object. */
export function bytesIntoObject(map: MemoryMap, address: Address): Term {
  const { storage, path } = address;
  const inObject = path.map((step, at) => (at < storage.instances ? ZERO : step));
  return add(byteOffset(map, wholeType(map, storage), inObject), bytesInto(map, address));
}

/** Whether the span stays in the member of a view that its address was taken from, if there is one. */
export function withinMember(map: MemoryMap, { address, bytes }: Span): Term {
  if (!address.member) return TRUE;
  const start = subtract(bytesIntoObject(map, address), address.member.start);
  return and(atMost(ZERO, start), atMost(add(start, bytes), int(address.member.bytes)));
}

/** Bytes from the start of the object, or of the memory that it shares. */
export function positionOf(map: MemoryMap, address: Address): Term {
  const start = addressOfStorage(map, address.storage);
  const base = start === ZERO ? ZERO : multiply(start, byteSize(map, elementType(map, address.storage)));
  return add(base, bytesIntoObject(map, address));
}

/** The elements that the span touches, `low <= k < end`. */
export function elementsOf(map: MemoryMap, { address, bytes }: Span): { low: Term; end: Term } {
  const [start, size] = [bytesInto(map, address), byteSize(map, elementOf(map, address))];
  const low = address.grain ? div(start, size) : address.offset;
  const { quotient, remainder } = splitMultiples(add(start, bytes), size);
  return { low, end: add(quotient, remainder === ZERO ? ZERO : div(add(remainder, size, int(-1)), size)) };
}

/** The path to the outermost array of which the address's is a row. */
export function enclosingArray({ storage, path }: Address): readonly Step[] {
  return path.slice(0, Math.max(storage.instances, path.findLastIndex((step) => typeof step === 'string') + 1));
}

/** The same address, counted in bytes from the start of a part of the object that encloses it. */
export function rebased(map: MemoryMap, address: Address, path: readonly Step[]): Address {
  const outer = typeAt(map, address.storage, path);
  const offset = add(byteOffset(map, outer, address.path.slice(path.length)), bytesInto(map, address));
  return { ...address, path, grain: 1n, offset };
}
