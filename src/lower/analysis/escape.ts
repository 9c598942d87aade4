/**
 * Who can write what. Code that is not known holds on to every pointer that it is given or can find, so an object
 * that has escaped stays escaped. Time is counted in calls to such code: an object that escapes at time t can be
 * reached by the call with the number t and by all later ones.
 */
import type { FunctionDeclaration, ObjectDeclaration, Unit } from '../../syntax';
import { innermost, isByte, sameForAliasing, type Type } from '../../typing';
import { haveSameEntries } from '../model/facts';
import { declaredElement, isOpaque, ownerOf } from '../model/geometry';
import type { MemoryMap } from '../model/memory-map';
import { rootOf, type ObjectKey, type Storage } from '../model/storage';
import { closure, fileFlowOf, type FileFlow } from './file-flow';

/** From `time` on, whoever can read the holder has a pointer to the object. Without a holder, unknown code has one. */
export interface Link {
  readonly holder?: Storage;
  readonly object: Storage;
  readonly isWritable: boolean;
  readonly time: number;
}

/** What one walk saw of the target's dealings with unknown code. */
export interface Contacts {
  readonly links: Link[];
  /** The objects whose address has become an integer, which a device may be given. */
  readonly exposed: Link[];
  /** The file's own functions that an unknown call may be, or may call, beyond those whose address leaves the file. */
  readonly standIns: Set<FunctionDeclaration>;
  /** How many calls to unknown code, and volatile accesses, there have been so far. */
  time: number;
}

/** Since when each object can be read, and written. */
export interface Escape {
  readonly readable: ReadonlyMap<ObjectKey, number>;
  readonly writable: ReadonlyMap<ObjectKey, number>;
  /** Since when a device may write it. */
  readonly exposed: ReadonlyMap<ObjectKey, number>;
  /** What the caller or the rest of the file could hand to unknown code unseen. That they do not is an assumption. */
  readonly trusted: ReadonlySet<ObjectKey>;
}

export const NO_ESCAPE: Escape = { readable: new Map(), writable: new Map(), exposed: new Map(), trusted: new Set() };

/** The target in its file. */
export interface Surroundings {
  readonly unit: Unit;
  readonly target: FunctionDeclaration;
  readonly assertNames: readonly string[];
}

function flowOf({ unit, assertNames }: Surroundings): FileFlow {
  return fileFlowOf(unit, assertNames);
}

/** A static that its file never writes, and whose address does not leave it, keeps its first value. */
export function isNeverWritten(surroundings: Surroundings, object: ObjectDeclaration): boolean {
  if (object.storage === 'global') return false;
  const flow = flowOf(surroundings);
  return !flow.mayBeWritten(object) && !flow.leak(object);
}

/** Whether a pointer among the target's inputs may point to the global. */
export function isVisibleToCaller(surroundings: Surroundings, { declaration }: Storage): boolean {
  const { target } = surroundings;
  if (target.name === 'main') return false;
  return (
    !declaration || declaration.storage === 'global' || flowOf(surroundings).isReachableOnEntry(target, declaration)
  );
}

export function isAddressTaken(surroundings: Surroundings, fn: FunctionDeclaration): boolean {
  return flowOf(surroundings).isAddressTaken(fn);
}

export function analyseEscape(surroundings: Surroundings, map: MemoryMap, contacts: Contacts): Escape {
  const objects = [...map.pointsTo.objects.values()];
  const exposed = [
    ...contacts.exposed,
    ...givenBack(map, contacts, contacts.exposed),
    ...exposedOnEntry(surroundings, objects),
  ];
  const meetsOthers =
    contacts.time > 0 ||
    exposed.length > 0 ||
    objects.some(({ kind }) => kind === 'outside') ||
    // An interrupt handler can reach a local whose address is left in memory.
    contacts.links.some(({ holder, object }) => object.kind === 'local' && holder?.kind !== 'local');
  if (!meetsOthers) return NO_ESCAPE;
  const stored = new Map<ObjectKey, Link[]>();
  const links = [...contacts.links, ...givenBack(map, contacts, contacts.links)];
  for (const link of links) {
    const key = link.holder ? ownerOf(map, link.holder).key : undefined;
    if (key) stored.set(key, [...(stored.get(key) ?? []), link]);
  }
  const linksFrom = (storage: Storage): readonly Link[] => stored.get(ownerOf(map, storage).key) ?? [];
  const given = links.filter(({ holder }) => !holder);
  const roots = [...given, ...exposed, ...escapedOnEntry(surroundings, objects, contacts)];
  const isCallers = ({ kind }: Storage): boolean => kind === 'pointee' || kind === 'global';
  const trusted = closure(objects.filter(isCallers), (storage) => linksFrom(storage).map(({ object }) => object));
  return {
    ...spread(roots, linksFrom),
    exposed: spread(exposed, linksFrom).writable,
    trusted: new Set([...trusted].map(({ key }) => key)),
  };
}

/** As `strchr` does, unknown code may return a `const` pointer without the `const`, and then be given it to write. */
function givenBack(map: MemoryMap, contacts: Contacts, links: readonly Link[]): Link[] {
  const results = links.filter(({ object, isWritable }) => isWritable && object.kind === 'outside');
  const readOnly = contacts.links.filter(({ holder, isWritable }) => !holder && !isWritable);
  return results.flatMap((result) => {
    const isHandle = isOpaque(result.object.type) && result.object.type.kind !== 'void';
    if (isHandle) return [];
    const element = declaredElement(map, result.object);
    const isUntyped = result.object.type.kind === 'void' || isByte(element);
    const mayHold = (whole: Type): boolean =>
      isUntyped || whole.kind === 'record' || sameForAliasing(whole, innermost(element));
    return readOnly
      .filter(({ object, time }) => time <= result.time && mayHold(innermost(declaredElement(map, object))))
      .map(({ object }) => ({ ...result, object }));
  });
}

/** A driver often gives a device its buffer in one function, and waits for the device in another. */
function exposedOnEntry(surroundings: Surroundings, objects: readonly Storage[]): Link[] {
  const isExposed = (object: Storage): boolean => {
    const { declaration } = rootOf(object);
    if (!declaration) return false;
    if (object.kind === 'global') return flowOf(surroundings).isKnownToDevice(declaration);
    return object.kind === 'pointee' && flowOf(surroundings).leadsToDeviceMemory(declaration);
  };
  return objects.filter(isExposed).map((object) => ({ object, isWritable: true, time: 0 }));
}

function escapedOnEntry(surroundings: Surroundings, objects: readonly Storage[], { standIns }: Contacts): Link[] {
  const flow = flowOf(surroundings);
  const namedByCallbacks = flow.namedBy([...flow.callbacks(), ...standIns]);
  const staticsOfCallbacks = [...namedByCallbacks].some((node) => 'storage' in node && node.storage !== 'parameter');
  return objects.flatMap((object): Link[] => {
    const { kind, declaration } = object;
    if (kind === 'outside') return [{ object, isWritable: true, time: 0 }];
    if (kind !== 'global') return [];
    // A compound literal at file scope has no name to follow.
    if (!declaration) return [{ object, isWritable: true, time: 0 }];
    const isCallbacks =
      staticsOfCallbacks && (namedByCallbacks.has(declaration) || isVisibleToCaller(surroundings, object));
    const leak = flow.leak(declaration);
    if (!leak && !isCallbacks) return [];
    return [{ object, isWritable: leak === 'writable' || (isCallbacks && flow.mayBeWritten(declaration)), time: 0 }];
  });
}

/** An object is reached when the last link on the way to it is there. */
function spread(
  roots: readonly Link[],
  linksFrom: (storage: Storage) => readonly Link[],
): Pick<Escape, 'readable' | 'writable'> {
  const [readable, writable] = [new Map<ObjectKey, number>(), new Map<ObjectKey, number>()];
  const pending = [...roots];
  for (let link = pending.pop(); link; link = pending.pop()) {
    const { object, time } = link;
    const isEarlier = (known: ReadonlyMap<ObjectKey, number>): boolean => time < (known.get(object.key) ?? Infinity);
    if (link.isWritable && !object.isReadOnly && isEarlier(writable)) writable.set(object.key, time);
    if (!isEarlier(readable)) continue;
    readable.set(object.key, time);
    for (const next of linksFrom(object)) pending.push({ ...next, time: Math.max(time, next.time) });
  }
  return { readable, writable };
}

export function isSameEscape(a: Escape, b: Escape): boolean {
  const isSameTrust = a.trusted.size === b.trusted.size && [...a.trusted].every((key) => b.trusted.has(key));
  return (
    isSameTrust && (['readable', 'writable', 'exposed'] as const).every((part) => haveSameEntries(a[part], b[part]))
  );
}
