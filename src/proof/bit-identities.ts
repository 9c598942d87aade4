/**
 * Two integers that differ do so at some bit, and `&`, `|` and `^` work on each bit alone. So one unknown bit
 * position for each equation settles identities such as `(x ^ k) ^ k == x`, at any width and without bit-vectors.
 */
import {
  equal,
  int,
  isBitOperation,
  newVariable,
  nonNegative,
  not,
  operand,
  or,
  read,
  subterms,
  ZERO,
  type Term,
  type Variable,
} from '../ir';
import { onBits } from './bit-facts';

/** Each repeats the meaning of every operation in the query. */
const MOST_EQUATIONS = 6;

/** For two sides, a symbol that is not negative at those integers which have a 1 at its position. */
const bitSymbols = new WeakMap<Term, Map<Term, Variable>>();

/**
 * For an equation `left == right`, with `bit(x)` the bit of x at a position where the sides differ, if they do:
 *
 *     left != right  ==>  bit(left) != bit(right)
 *     !bit(0) && bit(-1)
 *     bit(a op b) == bit(a) op bit(b)
 *
 * The equations that come first in the formulas are preferred.
 */
export function bitIdentities(formulas: readonly Term[]): Term[] {
  const terms = subterms(formulas);
  const operations = terms.filter(isBitOperation);
  if (operations.length === 0) return [];
  const equations = terms.flatMap(sidesOf).filter((sides) => sides.some(isMadeOfBits));
  return equations.slice(0, MOST_EQUATIONS).flatMap(([left, right]) => {
    const symbol = symbolFor(left, right);
    const bit = (term: Term): Term => nonNegative(read(symbol, [term]));
    const meanings = operations.map((term) => {
      const [a, b] = [bit(operand(term)), bit(operand(term, 1))];
      return equal(bit(term), onBits(term.kind, a, b));
    });
    return [or(equal(left, right), not(equal(bit(left), bit(right)))), not(bit(ZERO)), bit(int(-1)), ...meanings];
  });
}

function symbolFor(left: Term, right: Term): Variable {
  const known = bitSymbols.get(left) ?? new Map<Term, Variable>();
  const symbol = known.get(right) ?? newVariable('bit', 1);
  bitSymbols.set(left, known.set(right, symbol));
  return symbol;
}

/** Of `a == b`, or of `(T)a == (T)b`. */
function sidesOf(term: Term): [Term, Term][] {
  const gap = term.kind === 'isZero' ? operand(term) : undefined;
  if (gap?.kind !== 'sum' || gap.constant !== 0n || gap.coefficients.join() !== '1,-1') return [];
  const [left, right] = gap.args.map((side) => (side.kind === 'wrap' ? operand(side) : side));
  return left && right ? [[left, right]] : [];
}

function isMadeOfBits(term: Term): boolean {
  return subterms([term], ({ kind }) => kind === 'ite').some(isBitOperation);
}
