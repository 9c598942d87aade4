/** The memory that the target's pointers lead to: buffers just large enough for the failing run. */
import { addressOfStorage, declaredElement, elementType, globalLength, isRaw, isShared, ownerOf } from '../lower';
import type { Storage } from '../lower';
import { byteSize, hasFlexibleMember } from '../typing';
import { CannotReproduce } from './cannot-reproduce';
import { bytesOf, cellPath, type Cell } from './cells';
import { declareResolved, staticObject } from './declarations';
import { freshName, type Buffer, type Printer } from './printer';

/** Elements further apart than this lie in different buffers. */
const WIDEST_GAP = 1n << 25n;
/** In structs: the room that is left after one with a flexible member. */
const FLEXIBLE_ROOM = 1n << 16n;

export function pointeesOf({ translation }: Printer): Storage[] {
  return [...translation.pointsTo.objects.values()].filter(({ kind }) => kind === 'pointee');
}

function pointeesIn(printer: Printer, owner: Storage): Storage[] {
  return pointeesOf(printer).filter((storage) => ownerOf(printer.translation, storage).key === owner.key);
}

/** In the machine's layout. An object that is kept as bytes has elements of one byte. */
function elementSize({ translation, replay }: Printer, storage: Storage): bigint {
  return replay.valueOf(byteSize(translation, elementType(translation, storage)));
}

/** The bytes that preconditions without a quantifier promise, counted from the pointer. */
export function promisedBytes(printer: Printer, storage: Storage): [low: bigint, end: bigint][] {
  const { translation, replay } = printer;
  const extents = translation.promises.extents.get(storage.key) ?? [];
  return extents
    .filter(({ bound, guard }) => bound.length === 0 && replay.valueOf(guard) !== 0n)
    .map(({ unit, low, end }) => {
      const size = unit === 'byte' ? 1n : elementSize(printer, storage);
      return [replay.valueOf(low) * size, replay.valueOf(end) * size];
    });
}

/** The first and the last element of each range that is promised. */
function promisedEnds(printer: Printer, storage: Storage): bigint[] {
  const ranges = promisedBytes(printer, storage).filter(([low, end]) => low < end && end - low < WIDEST_GAP);
  return ranges.flatMap(([low, end]) => [low, end - 1n].map((byte) => byte / (elementSize(printer, storage) || 1n)));
}

/** A pointer to a pointee. */
interface Holding {
  /** Its indices in the region that holds it. */
  readonly cell: readonly bigint[];
  readonly instance: string;
  /** What it points to. */
  readonly element: bigint;
}

export function pointersTo(printer: Printer, storage: Storage): Holding[] {
  const { translation, replay } = printer;
  if (storage.isCommon) {
    const own = (replay.supplies.get(undefined) ?? []).filter(
      ({ site }) => site.kind === 'address' && site.storage.key === storage.key,
    );
    return own.map(({ indices, value }) => ({ cell: [...indices], instance: '', element: value }));
  }
  if (storage.instances === 0)
    return [{ cell: [], instance: '', element: replay.valueOf(addressOfStorage(translation, storage)) }];
  return [...(replay.used.get(storage.key)?.keys() ?? [])].map((instance) => ({
    cell: instance.split(',').map(BigInt),
    instance,
    element: 0n,
  }));
}

/** By instance, enough of the elements that must exist to tell where they all lie. */
function neededElements(printer: Printer, owner: Storage): Map<string, bigint[]> {
  const { translation, replay } = printer;
  const needed = new Map(
    [...(replay.used.get(owner.key) ?? [])].map(([instance, elements]) => [instance, [...elements]]),
  );
  const note = (instance: string, ...elements: bigint[]): unknown =>
    needed.set(instance, [...(needed.get(instance) ?? []), ...elements]);
  for (const storage of pointeesIn(printer, owner))
    for (const { instance, element } of pointersTo(printer, storage))
      note(instance, element, ...promisedEnds(printer, storage).map((end) => element + end));
  for (const storage of pointeesOf(printer)) {
    if (storage.holder?.storage.key !== owner.key) continue;
    for (const { cell } of pointersTo(printer, storage)) {
      const path = isShared(translation, owner) ? cell : cellPath(printer, owner, cell);
      note(path.slice(0, owner.instances).join(), path[owner.instances] ?? 0n);
    }
  }
  return needed;
}

function globalBuffers(printer: Printer, owner: Storage): Buffer[] {
  const { translation, replay } = printer;
  const members = translation.regions.aliasClasses.get(owner.key)?.members ?? [];
  return members
    .filter(({ kind }) => kind === 'global')
    .map((global) => {
      const [object, isBytes] = [staticObject(printer, global), isRaw(translation, global)];
      const name = isBytes ? bytesOf(object) : global.type.kind === 'array' ? object : `(&${object})`;
      const low = replay.valueOf(addressOfStorage(translation, global));
      const length = isBytes ? replay.valueOf(byteSize(translation, global.type)) : globalLength(global);
      return { name, instance: '', low, end: low + length + 1n, length, isGlobal: true };
    });
}

/** Ranges that hold all of the elements. */
function rangesOver(elements: readonly bigint[]): { low: bigint; end: bigint }[] {
  const ranges: { low: bigint; end: bigint }[] = [];
  for (const element of elements.toSorted((a, b) => Number(a - b))) {
    const last = ranges.at(-1);
    if (last && element - last.end < WIDEST_GAP) last.end = element + 1n;
    else ranges.push({ low: element, end: element + 1n });
  }
  return ranges;
}

/** How many more elements the code may touch than the run is known to use: the rest of a struct, or a flexible member. */
function spareElements({ translation, replay }: Printer, storage: Storage): bigint {
  const declared = declaredElement(translation, storage);
  if (hasFlexibleMember(translation, declared)) return FLEXIBLE_ROOM;
  return isRaw(translation, storage) && declared.kind === 'record'
    ? replay.valueOf(byteSize(translation, declared))
    : 0n;
}

function buffersOf(printer: Printer, owner: Storage): Buffer[] {
  const known = printer.buffers.get(owner.key);
  if (known) return known;
  const buffers = globalBuffers(printer, owner);
  const pointees = pointeesIn(printer, owner);
  const [first = owner] = pointees;
  const starts = pointees.flatMap((storage) => pointersTo(printer, storage));
  for (const [instance, elements] of neededElements(printer, owner))
    for (const { low, end } of rangesOver(elements.map(wrapped).filter((each) => !findIn(buffers, instance, each)))) {
      // Cells that far from every pointer would need more memory than a machine has.
      if (!starts.some((start) => start.instance === instance && low <= start.element && start.element < end))
        throw new CannotReproduce();
      const name = freshName(printer, `${first.name}_cells`);
      const element = elementType(printer.translation, first);
      printer.sections.globals.push(`static ${declareResolved(printer, element, `*${name}`)};`);
      buffers.push({ name, instance, low, end, length: end - low + spareElements(printer, first) });
    }
  printer.buffers.set(owner.key, buffers);
  return buffers;
}

/** On a machine, `a[SIZE_MAX]` is `a[-1]`. */
function wrapped(element: bigint): bigint {
  return BigInt.asIntN(64, element);
}

function findIn(buffers: readonly Buffer[], instance: string, element: bigint): Buffer | undefined {
  return buffers.find((buffer) => buffer.instance === instance && buffer.low <= element && element < buffer.end);
}

/** A cell of a region that belongs to a pointee, or that one shares. */
export function inputCell(printer: Printer, storage: Storage, indices: readonly bigint[]): Cell | undefined {
  const path = isShared(printer.translation, storage) ? indices : cellPath(printer, storage, indices);
  const [first = 0n, ...rest] = path.slice(storage.instances);
  const element = wrapped(first);
  const buffer = findIn(
    buffersOf(printer, ownerOf(printer.translation, storage)),
    path.slice(0, storage.instances).join(),
    element,
  );
  if (!buffer || (buffer.isGlobal && element === buffer.end - 1n)) return undefined;
  return { root: buffer.name, indices: [element - buffer.low, ...rest] };
}

export function pointerText(printer: Printer, storage: Storage, instance: string, element: bigint): string {
  const buffer = findIn(buffersOf(printer, ownerOf(printer.translation, storage)), instance, element);
  if (!buffer) throw new CannotReproduce();
  return element === buffer.low ? buffer.name : `${buffer.name} + ${element - buffer.low}`;
}

export function startOf(printer: Printer, storage: Storage): string {
  return pointerText(printer, storage, '', printer.replay.valueOf(addressOfStorage(printer.translation, storage)));
}
