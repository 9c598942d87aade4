/**
 * What code that is not known does to memory. What a call can reach from its own arguments and the public globals,
 * it writes in exact runs. Whatever else has escaped by then, it writes in the worst case.
 */
import { and, FALSE, isWithin, isZero, not, TRUE, unsignedRange, ZERO, type Range, type Term } from '../../ir';
import type { Expression } from '../../syntax';
import { holdsUnion, indicesOf, innermost, shapeOf, type Step, type Type } from '../../typing';
import { receiverOf } from '../analysis/uses';
import { assumeOf, isInScope, keyOf, now, type Context } from '../emit/context';
import { arbitrary, grouped, when } from '../emit/emit';
import { heldValue } from '../emit/hold';
import { has, note } from '../model/facts';
import {
  elementType,
  enclosingArray,
  isShared,
  isSingle,
  leavesOf,
  ownerOf,
  typeAt,
  usedPaths,
} from '../model/geometry';
import type { Cause } from '../model/provenance';
import { isBlock, type Leaf, type Storage } from '../model/storage';
import { integer, type Case, type Value } from '../model/values';
import { addressOf } from './arithmetic';
import { inBounds, respectsGlobals } from './bounds';
import { havocCells } from './bulk';
import { loadPointer } from './cells';
import { interfere, scramble } from './interference';
import { beginLife } from './lifetime';
import { orNull, outsideOffset, outsideTarget } from './pointees';
import { wholeObject } from './pointers';

/** An argument, and whether the callee may write what it points to. */
export interface Handed {
  readonly value: Value;
  readonly isWritable: boolean;
}

/** The part of an object at `base`, which the callee can get at whenever the guard holds. */
interface Reached {
  readonly guard: Term;
  readonly storage: Storage;
  readonly base: readonly Step[];
  readonly isWritable: boolean;
}

export function effectOf(source: Expression, storage: Storage): (leaf: Leaf) => Cause {
  return (leaf) => ({ origin: 'call', site: { kind: 'effect', source, storage, leaf } });
}

export function arbitraryResult(cx: Context, type: Type, name: string, source: Expression, range?: Range): Value {
  const cause: Cause = { origin: 'call', site: { kind: 'result', source } };
  if (type.kind === 'integer')
    return integer(
      type,
      arbitrary(cx, name, range && isWithin(range, type.range ?? range) ? range : type.range, cause),
    );
  const key = `returned ${keyOf(cx, source)}`;
  if (type.kind === 'pointer') {
    const isNull = not(isZero(arbitrary(cx, `${name} == NULL`, unsignedRange(1), cause)));
    const target = outsideTarget(cx, key, receiverOf(cx.frame.fn, source) ?? name, type, outsideOffset(cx, name));
    return { kind: 'pointer', type, cases: orNull(isNull, [{ guard: TRUE, target }]) };
  }
  if (type.kind !== 'record') return { kind: 'opaque', type };
  const storage = beginLife(cx, { key, name, kind: 'local', type, start: 'given', instances: 0, scope: cx.scope.key });
  for (const inner of usedPaths(cx, storage))
    havocCells(cx, { storage, base: [], inner }, () => TRUE, effectOf(source, storage));
  return wholeObject(cx, storage);
}

/** A struct that is passed by value hands over the pointers in it. */
function startsOf(cx: Context, { value, isWritable }: Handed): Reached[] {
  const cases: readonly Case[] =
    value.kind === 'place' ? addressOf(cx, value).cases : value.kind === 'pointer' ? value.cases : [];
  return cases.flatMap(({ guard, target }) => {
    if (target.kind !== 'data' || target.storage.kind === 'device') return [];
    return [
      {
        guard,
        storage: target.storage,
        base: enclosingArray(target),
        isWritable: isWritable && value.kind === 'pointer',
      },
    ];
  });
}

/** From here on, unknown code may hold the pointers among these values. */
export function handOver(cx: Context, args: readonly Handed[]): void {
  for (const arg of args)
    for (const { storage, isWritable } of startsOf(cx, arg)) {
      // The callee gets a copy of a struct, and not its address.
      const given = arg.value.kind === 'pointer' ? [{ object: storage, isWritable }] : pointersIn(cx, storage);
      for (const each of given) cx.contacts.links.push({ ...each, time: now(cx) });
    }
}

/** Every pointer that the object may hold at any time. */
function pointersIn(cx: Context, holder: Storage): { object: Storage; isWritable: boolean }[] {
  return leavesOf(cx, ownerOf(cx, holder)).flatMap(({ key, type }) => {
    const isWritable = type.kind === 'pointer' && !innermost(type.to).isConst;
    const targets = [...(cx.pointsTo.slots.get(key)?.targets.values() ?? [])];
    return targets.flatMap(({ target }) => (target.kind === 'data' ? [{ object: target.storage, isWritable }] : []));
  });
}

/** The used scalars at or below the base, by their paths from it. */
function usedBelow(cx: Context, { storage, base }: Reached): Step[][] {
  const paths = usedPaths(cx, storage).filter((path) => shapeOf(path.slice(0, base.length)) === shapeOf(base));
  return paths.map((path) => path.slice(base.length));
}

/** Follows the single pointers that the target uses, with the values that they have now. */
function reachedFrom(cx: Context, start: Reached, visited: readonly string[] = []): Reached[] {
  const { guard, storage, base } = start;
  if (guard === FALSE || visited.includes(storage.key) || storage.kind === 'outside' || !isInScope(cx, storage))
    return [];
  const hasElementIndex =
    isBlock(storage) && base.length === storage.instances && (isSingle(cx, storage) || isShared(cx, storage));
  const further = usedBelow(cx, start).flatMap((inner) => {
    const path = [...base, ...inner];
    const type = typeAt(cx, storage, path);
    if (type.kind !== 'pointer' || indicesOf(inner).length > Number(hasElementIndex)) return [];
    const value: Value = { kind: 'pointer', type, cases: loadPointer(cx, { guard: TRUE, storage, path }) };
    return startsOf(cx, { value, isWritable: !innermost(type.to).isConst }).flatMap((next) =>
      reachedFrom(cx, { ...next, guard: and(guard, next.guard) }, [...visited, storage.key]),
    );
  });
  return [start, ...further];
}

/** Whether a cell of shared memory is the object's own. */
export function belongsTo(cx: Context, storage: Storage, path: readonly Step[]): Term {
  if (!isShared(cx, storage)) return TRUE;
  return and(inBounds(cx, storage, path), respectsGlobals(cx, storage, indicesOf(path)[0] ?? ZERO));
}

function writeIntegers(cx: Context, source: Expression, reached: Reached): void {
  const { guard, storage, base } = reached;
  note(cx, storage, 'accessed');
  when(cx, guard, (inner) => {
    for (const steps of usedBelow(cx, reached)) {
      const type = typeAt(cx, storage, [...base, ...steps]);
      if (type.kind !== 'integer' || isConstMember(cx, storage, type)) continue;
      const belongs = (cell: Step[]): Term => belongsTo(inner, storage, [...base, ...cell]);
      havocCells(inner, { storage, base, inner: steps }, belongs, effectOf(source, storage));
    }
    // What the target never reads through this pointer, it may read through another.
    interfere(inner, storage, base.length > storage.instances ? typeAt(cx, storage, base) : elementType(cx, storage));
  });
}

/** What is defined `const` stays as it is. What a pointer or one member of a union merely sees as `const` need not. */
function isConstMember(cx: Context, storage: Storage, type: Type): boolean {
  if (!type.isConst || isBlock(storage) || storage.declaration?.storage === 'parameter') return false;
  return !holdsUnion(cx, storage.type);
}

/** One call, named `callee`, that may write whatever it can reach. */
export function writeAnything(cx: Context, source: Expression, callee: string, given: readonly Handed[]): void {
  // Where a later argument points is fixed before an earlier one is written through.
  const args = given.map((arg) =>
    arg.value.kind === 'integer' ? arg : { ...arg, value: heldValue(cx, arg.value, 'argument') },
  );
  handOver(cx, args);
  const globals = cx.sharedObjects.filter(({ declaration }) => declaration?.storage === 'global');
  const starts = [
    ...args.flatMap((arg) => startsOf(cx, arg)),
    ...globals.map((storage) => ({ guard: TRUE, storage, base: [], isWritable: true })),
  ];
  const written = starts
    .flatMap((start) => reachedFrom(cx, start))
    .filter(({ isWritable, storage }) => isWritable && !storage.isReadOnly && !cx.output.constants.has(storage.key));
  const isWhole = ({ guard, base }: Reached): boolean => guard === TRUE && base.length === 0;
  const wholly = new Map(written.filter(isWhole).map((each) => [each.storage.key, each]));
  grouped(cx, [cx.output.foreignWrites], (inner) => {
    for (const reached of [...wholly.values(), ...written.filter(({ storage }) => !wholly.has(storage.key))])
      writeIntegers(inner, source, reached);
  });
  writeEscaped(cx, callee, new Set(wholly.keys()));
}

/** The worst case of a call to unknown code. The integers of the objects in `done` are already arbitrary. */
export function writeEscaped(cx: Context, callee: string, done: ReadonlySet<string> = new Set()): void {
  const time = cx.contacts.time++;
  for (const storage of cx.sharedObjects) {
    if (!has(cx, storage, 'accessed') || storage.isReadOnly || !isInScope(cx, storage)) continue;
    if ((cx.escape.writable.get(storage.key) ?? Infinity) > time) {
      if (cx.escape.trusted.has(storage.key)) assumeOf(cx, 'left alone', storage);
      continue;
    }
    const isLeft = ({ type }: Leaf): boolean =>
      !isConstMember(cx, storage, type) && (type.kind === 'pointer' || !done.has(storage.key));
    const reason = `${callee} may write \`${storage.name}\`, as it can hold a pointer to it: if it does not, give it a contract with \`assigns\``;
    scramble(cx, storage, leavesOf(cx, ownerOf(cx, storage)).filter(isLeft), reason);
  }
}
