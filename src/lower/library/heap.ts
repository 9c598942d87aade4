/** `malloc` and its like. */
import { add, FALSE, int, isZero, minimum, multiply, ONE, read, ZERO, type Term } from '../../ir';
import { indicesOf, pointerTo, refuse, VOID } from '../../typing';
import { receiverOf } from '../analysis/uses';
import { keyOf, onEntry, type Context } from '../emit/context';
import { assign, check, fill, held, inEachCase, inexact } from '../emit/emit';
import { heldTerm, heldValue } from '../emit/hold';
import { pointerOf, retyped } from '../memory/arithmetic';
import { freedFlag, isAlive } from '../memory/bounds';
import { beginLife } from '../memory/lifetime';
import { copyBytes } from '../memory/spans';
import { has, note } from '../model/facts';
import { allocatedBytes, bytesIntoObject, declaredElement } from '../model/geometry';
import { isBorrowed, type Storage } from '../model/storage';
import { NOTHING, pointer, startOf, type Address, type Value } from '../model/values';
import { asSize, convert } from '../values/conversions';
import type { Call, LibraryCall } from './call';

const ARGUMENT_COUNTS = new Map(
  Object.entries({ malloc: 1, alloca: 1, aligned_alloc: 2, calloc: 2, realloc: 2, free: 1 }),
);

/** Undefined for any other function. */
export function heapCall(cx: Context, { name, source, args }: LibraryCall): Value | undefined {
  if (ARGUMENT_COUNTS.get(name) !== args.length) return undefined;
  if (name === 'free') return release(cx, source, args[0]);
  if (name === 'realloc') return reallocate(cx, source, args);
  const bytes = name === 'calloc' ? multiply(...args.map((arg) => asSize(cx, arg))) : asSize(cx, args.at(-1));
  const description = {
    start: name === 'calloc' ? 'zero' : 'uninitialised',
    scope: name === 'alloca' ? cx.frame.key : undefined,
  } as const;
  return pointer(pointerTo(VOID), allocate(cx, source, bytes, description));
}

/** In a loop, each iteration has a block of its own. */
export function allocate(
  cx: Context,
  source: Call,
  bytes: Term,
  description: Pick<Storage, 'start' | 'scope'>,
): Address {
  const key = `heap ${keyOf(cx, source)}`;
  const name = receiverOf(cx.frame.fn, source) ?? `(${source.text})`;
  const storage: Storage = {
    ...description,
    key,
    name,
    kind: 'heap',
    type: VOID,
    instances: cx.loopTop ? 1 : 0,
    allocation: source,
  };
  const entry = onEntry(cx);
  const path: Term[] = [];
  if (cx.loopTop) {
    const counter = cx.names.variableFor(`count ${key}`, `${name}.number`);
    assign(entry, counter, int(-1));
    assign({ ...cx, out: cx.loopTop }, counter, add(read(counter), ONE));
    path.push(read(counter));
  }
  if (cx.loopTop && bytes.kind !== 'int') {
    const sizes = cx.names.variableFor(`bytes ${key}`, `${name}.bytes`, 1);
    fill(entry, sizes, () => ZERO);
    assign(cx, sizes, bytes, path);
    cx.pointsTo.sizes.set(key, sizes);
  } else cx.pointsTo.sizes.set(key, held(cx, bytes, `${name}.bytes`, bytes.range, `bytes ${key}`));
  if (has(cx, storage, 'freed')) fill(entry, freedFlag(cx, storage), () => ZERO);
  beginLife(cx.loopTop ? entry : cx, storage);
  return { ...startOf(storage), path };
}

export function release(cx: Context, source: Call, value: Value = NOTHING): Value {
  const freed = pointerOf(cx, convert(cx, value, pointerTo(VOID)));
  inEachCase(cx, freed.cases, (inner, { target }) => {
    if (target.kind === 'null') return;
    const text = `${source.text} is given the start of an allocated block`;
    const isBlock = target.kind === 'data' && (target.storage.kind === 'heap' || isBorrowed(target.storage));
    if (!isBlock) return check(inner, 'undefined', FALSE, text);
    const { storage, path } = target;
    if (storage.kind === 'heap') check(inner, 'undefined', isZero(bytesIntoObject(cx, target)), text);
    // Which of the pointers that share it was freed is not told by its region.
    if (storage.isCommon || storage.kind === 'outside')
      return void cx.notes.assumptions.add(`the block is not used after ${source.text}`);
    if (storage.kind !== 'heap')
      cx.notes.assumptions.add(`no other pointer to ${storage.name} is used after ${source.text}`);
    note(cx, storage, 'freed');
    check(inner, 'bounds', isAlive(inner, storage, path), source.text, undefined, { kind: 'other' });
    assign(inner, freedFlag(cx, storage), ONE, indicesOf(path).slice(0, storage.instances));
    cx.pointsTo.changed.add(freedFlag(cx, storage));
  });
  return NOTHING;
}

/** Only a block that the target allocated has a known size to copy. */
function reallocate(cx: Context, source: Call, [given = NOTHING, size]: readonly Value[]): Value {
  const old = heldValue(cx, pointerOf(cx, convert(cx, given, pointerTo(VOID))), 'block');
  const bytes = heldTerm(cx, asSize(cx, size), 'size');
  if (cx.loopTop) refuse(cx, 'realloc in a loop');
  const address = allocate(cx, source, bytes, { start: 'uninitialised' });
  const block = pointer(pointerTo(VOID), address);
  inexact(cx, 'realloc is taken to move its block');
  inEachCase(cx, old.cases, (inner, { target }) => {
    // In `p = realloc(p, n)` the new block is among the targets of `p`, though not yet.
    if (target.kind !== 'data' || target.storage.allocation === source) return;
    if (target.storage.kind !== 'heap') return refuse(cx, 'realloc of a block that the function did not allocate');
    retyped(inner, block, pointerTo(declaredElement(cx, target.storage)));
    copyBytes(inner, { address, bytes: minimum(bytes, allocatedBytes(cx, target.storage, target.path)) }, target);
  });
  release(cx, source, old);
  return block;
}
