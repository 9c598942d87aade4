/** `restrict` on a local or on a callee's parameter. On the target's own parameters it is a matter for overlap.ts. */
import { between, int, subtract, ZERO } from '../../ir';
import { learn, type Context } from '../context';
import { inexact, when } from '../emit';
import { placeAt } from '../values';
import { load } from './access';
import { addressOfStorage, type Storage } from './storage';

/** Cells between two inputs that no replayed run crosses. */
const FAR = 1n << 25n;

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
    else distrustOverlap(cx, storage, pointer.name);
  }
}

function lastsThroughTarget({ frame: { caller, fn } }: Context, { declaration }: Storage): boolean {
  return (
    !caller &&
    fn.body?.kind === 'block' &&
    fn.body.body.some((each) => each.kind === 'declare' && each.declaration === declaration)
  );
}

/** A run in which inputs overlap may break the promise of `restrict`, and then it shows nothing. */
function distrustOverlap(cx: Context, storage: Storage, name: string): void {
  for (const other of cx.pass.known.pools.get(storage)?.members ?? []) {
    if (other === storage || (other.kind === 'global' && storage.kind === 'global')) continue;
    const distance = subtract(addressOfStorage(cx, storage), addressOfStorage(cx, other));
    const reason = `\`${name}\` is restrict, but \`${storage.name}\` may overlap \`${other.name}\`: if they cannot, declare one restrict`;
    when(cx, between(int(-FAR), distance, int(FAR)), (inner) => inexact(inner, reason));
  }
}
