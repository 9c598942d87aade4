/** Where a pointer points that the target did not set: one among its inputs, or one that unknown code made. */
import { all, and, isZero, not, ONE, read, scalars, signedRange, subtract, unsignedRange, ZERO } from '../../ir';
import type { Origin, Term, Variable } from '../../ir';
import { refuse, type PointerType } from '../../typing';
import { assumeOf, onEntry, type Context } from '../emit/context';
import { arbitrary, havoc, indexVariables } from '../emit/emit';
import { has } from '../model/facts';
import { globalLength, ownerOf, ownersLeaf, regionIndices } from '../model/geometry';
import { MODEL } from '../model/provenance';
import { chainLength, rootOf, type Holder, type Storage } from '../model/storage';
import { guardedCases, pointer, shapeOfTarget, startOf } from '../model/values';
import type { Address, Case, Location, Target } from '../model/values';
import { advanced } from './arithmetic';
import { addTarget } from './slots';

/** How many pointers may be followed from a parameter or a global. */
const LONGEST_CHAIN = 6;
/** How far into another object a placement may put a pointer. */
const FURTHEST_PLACEMENT = 63n;

/** The object that has this key, which is the one described if there is none yet. */
export function known({ pointsTo: { objects } }: Context, description: Storage): Storage {
  const storage = objects.get(description.key) ?? description;
  objects.set(storage.key, storage);
  return storage;
}

export function originOf(storage: Storage): Origin {
  if (storage.kind === 'heap') return 'allocation';
  if (storage.start !== 'input') return 'uninitialised';
  return rootOf(storage).kind === 'global' ? 'global' : 'parameter';
}

function offsetRange(cx: Context): Variable['range'] {
  return signedRange(8 * cx.machine.pointerBytes);
}

/** The memory behind all the pointers that one place of the source gets from unknown code. Null is up to the caller. */
export function outsideTarget(cx: Context, key: string, name: string, { to }: PointerType, offset: Term): Target {
  if (to.kind === 'function') return { kind: 'unknown function' };
  const storage = known(cx, { key: `outside ${key}`, name, kind: 'outside', type: to, start: 'input', instances: 0 });
  return { ...startOf(storage), offset };
}

/** Two runs of one place may give the same pointer, or overlapping ones. */
export function outsideOffset(cx: Context, name: string): Term {
  return cx.loopTop ? arbitrary(cx, `&${name}`, offsetRange(cx), MODEL) : ZERO;
}

/** Whether the target needs the case of null beside it. */
export function mayBeNull(cx: Context, target: Target): boolean {
  if (target.kind === 'data') return has(cx, target.storage, 'null-tested');
  return target.kind === 'invalid' ? cx.usage.testsUninitialisedPointer : target.kind === 'unknown function';
}

export function orNull(isNull: Term, cases: readonly Case[]): Case[] {
  return [{ guard: isNull, target: { kind: 'null' } }, ...guardedCases(not(isNull), cases)];
}

function pointeeOf(cx: Context, holder: Holder, type: PointerType): Storage {
  const { storage, leaf } = holder;
  if (chainLength(storage) >= LONGEST_CHAIN) refuse(cx, 'a linked data structure');
  const isAssumedApart = leaf.rank > 0 && cx.subject.overlap !== 'any';
  const isCommon = leaf.rank > 0 && !isAssumedApart && !type.isRestrict;
  const isArray = leaf.path.slice(storage.kind === 'pointee' ? 1 : 0).some((step) => typeof step !== 'string');
  if (isAssumedApart && (isArray || has(cx, storage, 'indexed')))
    for (const caveat of ['apart by setting', 'never equal'] as const)
      assumeOf(cx, caveat, { name: `${leaf.name}[..]` });
  return known(cx, {
    key: `*(${leaf.key} ${leaf.rank})`,
    name: leaf.name,
    kind: storage.kind === 'outside' ? 'outside' : 'pointee',
    type: type.to,
    start: 'input',
    instances: isCommon ? 0 : leaf.rank,
    holder,
    isCommon,
  });
}

/** Where the pointer to `pointee` points instead, if it is the one to be placed. */
function placedAddress(cx: Context, pointee: Storage, type: PointerType): Address | undefined {
  const { placement } = cx.subject;
  if (!pointee.holder || pointee.key !== placement?.part.key) return undefined;
  const storage = known(cx, placement.whole);
  const name = `offset of ${pointee.name} in ${storage.name}`;
  const offset = cx.names.variableFor('placement', name, 0, { low: 0n, high: FURTHEST_PLACEMENT });
  if (!cx.provenance.placed) havoc(onEntry(cx), offset, { origin: 'parameter', site: { kind: 'model' } });
  const start = pointer(type, { ...startOf(storage), path: placement.path });
  const address = advanced(cx, start, read(offset)).cases[0]?.target;
  if (address?.kind !== 'data') return undefined;
  cx.provenance.placed = { holder: pointee.holder, address };
  return address;
}

/** A pointer's first value, and how to give the arbitrary choices in it their values. */
export interface FirstPointer {
  readonly cases: readonly Case[];
  readonly choose: (cx: Context) => void;
}

export function firstPointer(cx: Context, holder: Holder, indices: readonly Term[]): FirstPointer {
  const { storage, leaf } = holder;
  const choices: ((cx: Context) => void)[] = [];
  const choice = (key: string, name: string, range: Variable['range'], cause: Parameters<typeof havoc>[2]): Term => {
    const variable = cx.names.variableFor(`${key} ${leaf.key}`, name, leaf.rank, range);
    choices.push((entry) => havoc(entry, variable, cause));
    return read(variable, indices);
  };
  const choose = (entry: Context): void => choices.forEach((each) => each(entry));
  if (storage.start === 'given' || leaf.type.kind !== 'pointer') return { cases: [], choose };

  const origin = originOf(storage);
  let target: Target = { kind: storage.start === 'zero' ? 'null' : 'invalid' };
  const others: Case[] = [];
  if (storage.start === 'input' && leaf.type.to.kind === 'function') target = { kind: 'unknown function' };
  else if (storage.start === 'input') {
    const pointee = pointeeOf(cx, holder, leaf.type);
    const offset = pointee.isCommon
      ? choice('offsets', `&${leaf.name}`, offsetRange(cx), {
          origin: 'address',
          site: { kind: 'address', storage: pointee },
        })
      : ZERO;
    target = placedAddress(cx, pointee, leaf.type) ?? {
      ...startOf(pointee),
      path: pointee.isCommon ? [] : indices,
      offset,
    };
    for (const each of cx.usage.alternatives.get(pointee.key)?.values() ?? []) {
      if (each.kind !== 'data') continue;
      // 0 leaves the pointer with its pointee, and k + 1 puts it at the constant's element k.
      const range = { low: 0n, high: globalLength(each.storage) + 1n };
      const site = { kind: 'constant', storage, leaf, target: each } as const;
      const chosen = choice(shapeOfTarget(each), `${leaf.name} in ${each.storage.name}`, range, { origin, site });
      const guard = and(not(isZero(chosen)), all(others.map((other) => not(other.guard))));
      others.push({ guard, target: { ...startOf(known(cx, each.storage)), offset: subtract(chosen, ONE) } });
    }
  }
  const cases = [...others, { guard: all(others.map(({ guard }) => not(guard))), target }];
  if (!mayBeNull(cx, target)) return { cases, choose };
  const flag = choice('null', `${leaf.name} == NULL`, unsignedRange(1), {
    origin,
    site: { kind: 'null', storage, leaf },
  });
  return { cases: orNull(not(isZero(flag)), cases), choose };
}

function ownersHolder(cx: Context, { storage, leaf }: Holder): Holder {
  return { storage: known(cx, ownerOf(cx, storage)), leaf: ownersLeaf(cx, storage, leaf) };
}

/** Lets a pointer be read in the round that first meets it. */
export function addFirstTargets(cx: Context, holder: Holder): void {
  const owner = ownersHolder(cx, holder);
  for (const { target } of firstPointer(cx, owner, scalars(indexVariables(owner.leaf.rank))).cases)
    addTarget(cx, owner, target);
}

/** The value on entry of a pointer among the inputs, whatever it is set to later. */
export function pointerOnEntry(
  cx: Context,
  { storage, path }: Location,
  leaf: Holder['leaf'],
): readonly Case[] | undefined {
  if (storage.start !== 'input') return undefined;
  return firstPointer(cx, ownersHolder(cx, { storage, leaf }), regionIndices(cx, storage, path)).cases;
}
