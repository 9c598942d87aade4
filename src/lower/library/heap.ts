/** `malloc` and its like. */
import { add, and, FALSE, int, isZero, minimum, ONE, read, ZERO, type Term } from '../../ir';
import type { Call } from '../calls';
import { keyOf, knows, learn, refuse, variableFor, type Context } from '../context';
import { asSize, convert } from '../conversions';
import { assign, check, fill, held, inEachCase, inexact } from '../emit';
import { beginLife } from '../memory/birth';
import { allocatedBytes, freedFlag, isAlive } from '../memory/bounds';
import { copyBytes } from '../memory/bytes';
import { indicesOf } from '../memory/layout';
import { addressesOf, retyped } from '../memory/pointers';
import { storageFor } from '../memory/storage';
import { heldTerm, heldValue } from '../order';
import { pointerOf } from '../places';
import { pointerTo, VOID } from '../types';
import { receiverOf } from '../uses';
import { NOTHING, pointer, type Pointer, type Value } from '../values';

/** In a loop, each iteration has a block of its own. */
export function allocate(cx: Context, source: Call, bytes: Term, start: 'uninitialised' | 'zero'): Pointer {
  const key = `heap ${keyOf(cx, source)}`;
  const name = receiverOf(cx.frame.fn, source) ?? `(${source.text})`;
  const instances = cx.loopTop ? 1 : 0;
  const born = cx.pass.clock++;
  const storage = storageFor(cx, { key, name, kind: 'heap', type: VOID, start, instances, born, allocation: source });
  const entry = { ...cx, out: cx.pass.inputs };
  const path: Term[] = [];
  const before = storage.bytes;
  if (cx.loopTop) {
    const counter = variableFor(cx, `count ${key}`, `${name}.number`);
    assign(entry, counter, int(-1));
    assign({ ...cx, out: cx.loopTop }, counter, add(read(counter), ONE));
    path.push(read(counter));
  }
  if (cx.loopTop && bytes.kind !== 'int') {
    const sizes = variableFor(cx, `bytes ${key}`, `${name}.bytes`, 1);
    fill(entry, sizes, () => ZERO);
    assign(cx, sizes, bytes, path);
    storage.bytes = sizes;
  } else storage.bytes = held(cx, bytes, `${name}.bytes`, bytes.range, `bytes ${key}`);
  if (before && before !== storage.bytes) cx.pass.learnt = true;
  if (knows(cx, `freed ${key}`)) fill(entry, freedFlag(cx, storage), () => ZERO);
  beginLife(cx, storage, cx.loopTop && cx.pass.inputs);
  return pointer(pointerTo(VOID), { kind: 'data', storage, path, offset: ZERO });
}

export function release(cx: Context, source: Call, value: Value | undefined): Value {
  const freed = pointerOf(cx, convert(cx, value ?? NOTHING, pointerTo(VOID)));
  inEachCase(cx, freed.cases, (inner, { target }) => {
    if (target.kind === 'null' || target.kind === 'unknown') return;
    if (target.kind === 'data' && target.storage.kind === 'pointee')
      return void cx.pass.assumptions.add(`${target.storage.name} is not used after ${source.text}`);
    const text = `${source.text} is given a block that is still allocated`;
    if (target.kind !== 'data' || target.storage.kind !== 'heap') return check(inner, 'undefined', FALSE, text);
    const { storage, path, offset } = target;
    learn(cx, `freed ${storage.key}`);
    check(inner, 'undefined', and(isZero(offset), isAlive(inner, storage, path)), text);
    assign(inner, freedFlag(cx, storage), ONE, indicesOf(path).slice(0, storage.instances));
  });
  return NOTHING;
}

/** Only a block that the target allocated has a known size to copy. */
export function reallocate(cx: Context, source: Call, [given, size]: Value[]): Value {
  const old = heldValue(cx, pointerOf(cx, convert(cx, given ?? NOTHING, pointerTo(VOID))), 'block');
  const bytes = heldTerm(cx, asSize(cx, size), 'size');
  if (cx.loopTop) refuse(cx, 'realloc in a loop');
  const block = allocate(cx, source, bytes, 'uninitialised');
  inexact(cx, 'realloc is taken to move its block');
  inEachCase(cx, old.cases, (inner, { target }) => {
    // In `p = realloc(p, n)` the new block is among the targets of `p`, though not yet.
    if (
      target.kind === 'null' ||
      target.kind === 'invalid' ||
      (target.kind === 'data' && target.storage.allocation === source)
    )
      return;
    if (target.kind !== 'data' || target.storage.kind !== 'heap')
      return refuse(cx, 'realloc of a block that the function did not allocate');
    const [to] = addressesOf(inner, retyped(inner, block, pointerTo(target.storage.type)), source.text);
    if (to)
      copyBytes(
        inner,
        { address: to.target, bytes: minimum(bytes, allocatedBytes(target.storage, target.path)) },
        target,
      );
  });
  release(cx, source, old);
  return block;
}
