/**
 * Inputs of different types share no region, so their overlap is modelled only loosely. To show that it breaks an
 * assertion, the function is lowered again with one pointer placed inside the other object, which is exact.
 */
import { read, ZERO } from '../../ir';
import { learnAfresh, variableFor, type Context } from '../context';
import { havoc } from '../emit';
import { globalStorage } from '../objects';
import { innermost, isByte, sameForAliasing, type PointerType } from '../types';
import { pointer, type Target } from '../values';
import { meet } from './birth';
import type { Step } from './layout';
import { advanced } from './pointers';
import { isRestrictedForAWhile } from './restrict';
import { elementType, leavesOf, type Storage } from './storage';

export interface Placement {
  /** As they were in the first lowering. Their keys are the same in the next. */
  readonly part: Storage;
  readonly whole: Storage;
  /** To the array or the scalar of the whole that the pointer points into. */
  readonly path: readonly Step[];
}

const FURTHEST_OFFSET = 63n;

export function placementsIn(cx: Context): Placement[] {
  const found = new Map<string, Placement>();
  for (const { part, whole } of cx.pass.overlaps) {
    if (part.holder?.leaf.rank !== 0 || whole.instances > 0 || whole.isCommon) continue;
    if (isRestrictedForAWhile(cx, part) || isRestrictedForAWhile(cx, whole)) continue;
    const element = innermost(elementType(part));
    for (const leaf of leavesOf(cx, whole)) {
      if (leaf.type.kind !== 'integer' || !(isByte(element) || sameForAliasing(element, leaf.type))) continue;
      const path = leaf.path.slice(0, leaf.path.findLastIndex((step) => typeof step === 'string') + 1);
      found.set(`${part.key} ${leaf.key}`, { part, whole, path });
    }
  }
  return [...found.values()];
}

/** Where the pointer to `pointee` points instead, if it is the one to be placed. */
export function placedTarget(cx: Context, pointee: Storage, type: PointerType): Target | undefined {
  const { placement, storages } = cx.pass.known;
  if (!placement || !pointee.holder) return undefined;
  if (pointee.key === placement.whole.key) learnAfresh(cx, 'the whole has been met');
  if (pointee.key !== placement.part.key) return undefined;
  const { declaration, key, name } = placement.whole;
  const storage = declaration ? globalStorage(cx, declaration) : storages.get(key);
  if (!storage) return undefined;
  const offset = variableFor(cx, 'placement', `offset of ${pointee.name} in ${name}`, 0, {
    low: 0n,
    high: FURTHEST_OFFSET,
  });
  if (!cx.pass.placed) havoc({ ...cx, out: cx.pass.inputs }, offset, { origin: 'parameter', site: { kind: 'model' } });
  const start = pointer(type, { kind: 'data', storage, path: placement.path, offset: ZERO });
  const target = advanced(cx, start, read(offset)).cases[0]?.target;
  if (target?.kind === 'data') cx.pass.placed = { holder: pointee.holder, address: target };
  meet(cx, storage);
  return target;
}
