/** That a write goes to no constant, and stays within what the target's `assigns` names. */
import { allEqual, and, any, FALSE, forall, implies, TRUE, type Term, type Variable } from '../../ir';
import { indicesOf, shapeOf, type Step } from '../../typing';
import type { Context } from '../emit/context';
import { check } from '../emit/emit';
import type { GuardedCells } from '../model/cells';
import type { Storage } from '../model/storage';

/** The cell at the path is written for all values of `bound` for which `isWritten` holds. */
export function checkWritable(
  cx: Context,
  storage: Storage,
  path: readonly Step[],
  isWritten: Term = TRUE,
  bound: readonly Variable[] = [],
): void {
  if (storage.isReadOnly) check(cx, 'undefined', FALSE, `the constant \`${storage.name}\` is not written`);
  if (!cx.assignable || storage.kind === 'local' || storage.kind === 'heap') return;
  const names = ({ storage: { key }, base, inner }: GuardedCells): boolean =>
    key === storage.key && shapeOf([...base, ...inner]) === shapeOf(path);
  const holds = ({ guard, base, holds: holdsInner }: GuardedCells): Term =>
    and(guard, allEqual(indicesOf(base), indicesOf(path.slice(0, base.length))), holdsInner(path.slice(base.length)));
  const isAssignable = forall(bound, implies(isWritten, any(cx.assignable.filter(names).map(holds))));
  const text = `the write to ${storage.name} is within what ${cx.subject.target.name} assigns`;
  if (isAssignable !== TRUE) check(cx, 'assertion', isAssignable, text, undefined, { kind: 'other' });
}
