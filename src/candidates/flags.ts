/** Flags, carries and masks: variables that take two values, or that tell whether anything has happened yet. */
import {
  between,
  equal,
  forall,
  implies,
  inRange,
  int,
  isZero,
  mentions,
  or,
  read,
  substitute,
  subterms,
  isBitOperation,
  ZERO,
  type Term,
  type Variable,
} from '../ir';
import { isAboutData, type Checker } from '../proof';
import { onEntryValues, replaced, type Sequence } from '../tiling';

/** Whether the variable starts from a constant, and is updated by bit operations, by a carry, or with constants. */
export function isFlagLike({ entry, next, current }: Sequence): boolean {
  const isUpdate = (term: Term): boolean =>
    term.kind === 'ite' ? term.args.slice(1).every(isUpdate) : term === current || term.kind === 'int';
  const isLossy = (term: Term): boolean =>
    (isBitOperation(term) || term.kind === 'div' || term.kind === 'ite') && subterms([term]).includes(current);
  const isCounter = subterms([next]).some((term) => term.kind === 'ite' && term.args.slice(1).includes(current));
  return (
    entry.kind === 'int' &&
    (isUpdate(next) || subterms([next]).some(isBitOperation) || (!isCounter && subterms([next]).some(isLossy)))
  );
}

/** It is a bit, or a mask of all ones or none. */
export function twoValues({ current }: Sequence): Term[] {
  const allOnes = current.range && current.range.low >= 0n ? int(current.range.high) : int(-1);
  return [inRange(current, { low: 0n, high: 1n }), or(isZero(current), equal(current, allOnes))];
}

/** It still has its first value just if every iteration so far would have kept that value. */
export function stickyFlag(checker: Checker, sequence: Sequence, iteration: Variable): Term[] {
  const { loop, current, entry, next } = sequence;
  const keeps = onEntryValues(checker, loop, equal(replaced(next, current, entry), entry));
  const symbols = loop.carriedVariables.map(({ symbol }) => symbol);
  if (mentions(keeps, symbols) || !isAboutData(checker.trace, keeps)) return [];
  const isEarlier = between(ZERO, read(iteration), read(loop.counter));
  const kept = implies(isEarlier, substitute(keeps, [loop.counter], [read(iteration)]));
  const isUntouched = equal(current, entry);
  return [implies(isUntouched, kept), implies(forall([iteration], kept), isUntouched)];
}

/** Until the flag changes, neither does the other variable. */
export function guardedBy(flag: Sequence, other: Sequence): Term {
  return implies(equal(flag.current, flag.entry), equal(other.current, other.entry));
}
