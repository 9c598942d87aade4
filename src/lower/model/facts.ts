/** What a walk over the target finds out about its memory. Each part only grows. */
import type { Term, Variable } from '../../ir';
import type { RecordDefinition } from '../../syntax';
import type { Type } from '../../typing';
import type { Holder, Leaf, ObjectKey, Storage } from './storage';
import type { Target } from './values';

export type Trait =
  | 'accessed'
  | 'written'
  | 'freed'
  /** A block of which more than the first element is used. */
  | 'indexed'
  /** No path of fields describes all its accesses, so it is kept as an array of bytes. */
  | 'raw'
  /** Its integers are accessed through characters, or by `memset` and its like. */
  | 'bytewise'
  /** It is accessed as a type that it does not have, other than a character. */
  | 'reinterpreted'
  /** A struct with volatile members is laid over it. */
  | 'registers'
  /** A specification reads it, and may do so out of bounds. */
  | 'specified'
  /** The pointer to it is tested for null. Until then an arbitrary pointer need not be null. */
  | 'null-tested'
  /** The pointer to it is compared with a pointer to another input. */
  | 'compared'
  /** A precondition makes some of it valid, in a way that gives no usable extent. */
  | 'vague extent'
  | 'fresh'
  /** A `restrict` local points to it for the whole of the target, or only for a while. */
  | 'restricted'
  | 'briefly restricted';

/** How the objects are used. It holds whatever their regions are. */
export interface Usage {
  readonly traits: Map<Trait, Set<ObjectKey>>;
  /** What the conversions of pointers tell about the elements of a block. */
  readonly elementTypes: Map<ObjectKey, Type>;
  readonly unionMembers: Map<RecordDefinition, Set<string>>;
  /** Pairs of inputs whose addresses are compared, by `pairKey`. */
  readonly comparisons: Set<string>;
  /** By pointee: the constants and functions that the pointer to it is compared with, and so may point to instead. */
  readonly alternatives: Map<ObjectKey, Map<string, Target>>;
  testsUninitialisedPointer: boolean;
}

/** What the pointers in one leaf may point to. A term that is the same in every such pointer needs no variable. */
export interface Slot extends Holder {
  readonly targets: Map<string, { readonly target: Target; readonly fixed: readonly (Term | undefined)[] }>;
}

/** The points-to graph. It is stated in regions, so it starts afresh when they change. */
export interface PointsTo {
  readonly objects: Map<ObjectKey, Storage>;
  readonly leaves: Map<ObjectKey, Map<string, Leaf>>;
  /** By the key of the leaf. */
  readonly slots: Map<string, Slot>;
  /** The bytes that were asked for each heap block: with instances, a region of them. */
  readonly sizes: Map<ObjectKey, Term | Variable>;
  /** The variables that are written after their initialisation. */
  readonly changed: Set<Variable>;
  /** By the key of the leaf: why a write to another object may overwrite the pointers in it. */
  readonly clobbered: Map<string, string>;
}

export interface Facts {
  readonly usage: Usage;
  readonly pointsTo: PointsTo;
}

export function noUsage(): Usage {
  return {
    traits: new Map(),
    elementTypes: new Map(),
    unionMembers: new Map(),
    comparisons: new Set(),
    alternatives: new Map(),
    testsUninitialisedPointer: false,
  };
}

export function noPointsTo(): PointsTo {
  return {
    objects: new Map(),
    leaves: new Map(),
    slots: new Map(),
    sizes: new Map(),
    changed: new Set(),
    clobbered: new Map(),
  };
}

function mapValues<Key, Value>(map: ReadonlyMap<Key, Value>, change: (value: Value) => Value): Map<Key, Value> {
  return new Map([...map].map(([key, value]) => [key, change(value)]));
}

/** A copy that a walk may add to. */
export function copyOf({ usage, pointsTo }: Facts): Facts {
  return {
    usage: {
      traits: mapValues(usage.traits, (keys) => new Set(keys)),
      elementTypes: new Map(usage.elementTypes),
      unionMembers: mapValues(usage.unionMembers, (names) => new Set(names)),
      comparisons: new Set(usage.comparisons),
      alternatives: mapValues(usage.alternatives, (targets) => new Map(targets)),
      testsUninitialisedPointer: usage.testsUninitialisedPointer,
    },
    pointsTo: {
      objects: new Map(pointsTo.objects),
      leaves: mapValues(pointsTo.leaves, (leaves) => new Map(leaves)),
      slots: mapValues(pointsTo.slots, (slot) => ({ ...slot, targets: new Map(slot.targets) })),
      sizes: new Map(pointsTo.sizes),
      changed: new Set(pointsTo.changed),
      clobbered: new Map(pointsTo.clobbered),
    },
  };
}

/** Whether nothing was added between the two that changes how objects are cut into regions. */
export function haveSameShapes(before: Usage, after: Usage): boolean {
  const count = ({ traits, unionMembers }: Usage): number =>
    totalSize([traits.get('indexed'), traits.get('raw'), ...unionMembers.values()]);
  return count(before) === count(after) && haveSameEntries(before.elementTypes, after.elementTypes);
}

/** Whether nothing at all was added between the two. */
export function areSameFacts(before: Facts, after: Facts): boolean {
  const isSameCount = countOf(before) === countOf(after);
  const haveSameSizes = haveSameEntries(before.pointsTo.sizes, after.pointsTo.sizes);
  return isSameCount && haveSameSizes && haveSameShapes(before.usage, after.usage);
}

function countOf({ usage, pointsTo }: Facts): number {
  const targets = [...pointsTo.slots.values()].flatMap((slot) => [...slot.targets.values()]);
  const varyingTerms = targets.flatMap(({ fixed }) => fixed.filter((term) => !term));
  const collections = [
    ...[usage.comparisons, ...usage.traits.values(), ...usage.alternatives.values()],
    ...[pointsTo.objects, pointsTo.changed, pointsTo.clobbered, ...pointsTo.leaves.values()],
  ];
  return totalSize(collections) + targets.length + varyingTerms.length + Number(usage.testsUninitialisedPointer);
}

function totalSize(collections: readonly ({ readonly size: number } | undefined)[]): number {
  return collections.reduce((sum, each) => sum + (each?.size ?? 0), 0);
}

export function haveSameEntries<Key, Value>(a: ReadonlyMap<Key, Value>, b: ReadonlyMap<Key, Value>): boolean {
  return a.size === b.size && [...a].every(([key, value]) => b.get(key) === value);
}

export function has({ usage }: Pick<Facts, 'usage'>, { key }: Storage, trait: Trait): boolean {
  return usage.traits.get(trait)?.has(key) === true;
}

export function note({ usage }: Pick<Facts, 'usage'>, { key }: Storage, trait: Trait): void {
  usage.traits.set(trait, (usage.traits.get(trait) ?? new Set()).add(key));
}

export function pairKey(a: Storage, b: Storage): string {
  return [a.key, b.key].sort().join(' and ');
}
