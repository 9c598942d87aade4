/** `restrict` on a local or on a callee's parameter. On the target's own parameters it is a matter for overlap.ts. */
import { ZERO } from '../../ir';
import { knows, learn, type Context } from '../context';
import { placeAt } from '../values';
import { load } from './access';
import { type Storage } from './storage';

/** A run in which this input overlaps another may break a promise of `restrict`, so it is no counterexample. */
export function isRestrictedForAWhile(cx: Context, { key }: Storage): boolean {
  return knows(cx, `restricted for a while ${key}`);
}

/** The pointer has just been given its first value. */
export function noteRestrict(cx: Context, pointer: Storage): void {
  if (pointer.type.kind !== 'pointer' || !pointer.type.isRestrict) return;
  const value = load(cx, placeAt(pointer.type, pointer));
  const cases = value.kind === 'pointer' ? value.cases.filter(({ target }) => target.kind === 'data') : [];
  for (const { target } of cases) {
    if (target.kind !== 'data') continue;
    const { storage, path, offset } = target;
    const isWholeInput = cases.length === 1 && storage.kind === 'pointee' && path.length === 0 && offset === ZERO;
    if (isWholeInput && lastsThroughTarget(cx, pointer)) learn(cx, `restricted ${storage.key}`);
    else if (storage.kind === 'pointee' || storage.kind === 'global')
      learn(cx, `restricted for a while ${storage.key}`);
  }
}

function lastsThroughTarget({ frame: { caller, fn } }: Context, { declaration }: Storage): boolean {
  return (
    !caller &&
    fn.body?.kind === 'block' &&
    fn.body.body.some((each) => each.kind === 'declare' && each.declaration === declaration)
  );
}
