/** `restrict` on a local or on a callee's parameter. On the target's own parameters, `analysis/overlap.ts` sees it. */
import { ZERO } from '../../ir';
import type { Context } from '../emit/context';
import { note } from '../model/facts';
import type { Storage } from '../model/storage';
import { valueOfObject } from './access';

/**
 * The pointer has just been given its first value. Where its promise holds only for a while, a run in which its
 * input overlaps another may break that promise, and so is no counterexample.
 */
export function noteRestrict(cx: Context, pointer: Storage): void {
  if (pointer.type.kind !== 'pointer' || !pointer.type.isRestrict) return;
  const value = valueOfObject(cx, pointer);
  const addresses =
    value.kind === 'pointer' ? value.cases.flatMap(({ target }) => (target.kind === 'data' ? [target] : [])) : [];
  for (const { storage, path, offset } of addresses) {
    const isWholeInput = addresses.length === 1 && storage.kind === 'pointee' && path.length === 0 && offset === ZERO;
    if (isWholeInput && lastsThroughTarget(cx, pointer)) note(cx, storage, 'restricted');
    else if (storage.kind === 'pointee' || storage.kind === 'global') note(cx, storage, 'briefly restricted');
  }
}

function lastsThroughTarget({ frame: { caller, fn } }: Context, { declaration }: Storage): boolean {
  const statements = fn.body?.kind === 'block' ? fn.body.body : [];
  return !caller && statements.some((each) => each.kind === 'declare' && each.declaration === declaration);
}
