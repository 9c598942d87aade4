/** Evaluating a term by walking it: for bounds and explanations, where compiling would not pay. */
import { operand, type Quantifier, type Term, type Variable } from '../term';
import type { Meter } from './meter';
import { findWitness } from './quantifier';
import type { Region } from './region';
import { bits, plus, quotient, remainder, times, toValue, wrapped, type Value } from './value';

export interface State {
  readonly contentOf: (variable: Variable) => Value | Region;
  readonly meter: Meter;
  /** The latest witness of each quantifier, which saves searching for it again. */
  readonly witnesses: Map<Quantifier, readonly Value[]>;
}

export function bind(state: State, variables: readonly Variable[], contents: readonly (Value | Region)[]): State {
  return { ...state, contentOf: (variable) => contents[variables.indexOf(variable)] ?? state.contentOf(variable) };
}

/** A boolean is 0 or 1. `values` is the memo, and may start with terms that are to have some other value. */
export function evaluate(term: Term, state: State, values = new Map<Term, Value>()): Value {
  if (term.kind === 'int') return toValue(term.value);
  if (term.kind === 'read' && term.args.length === 0)
    return values.get(term) ?? (state.contentOf(term.variable) as Value);
  let value = values.get(term);
  if (value === undefined) values.set(term, (value = compute(term, state, values)));
  return value;
}

function compute(term: Exclude<Term, { kind: 'int' }>, state: State, values: Map<Term, Value>): Value {
  const of = (part: Term): Value => evaluate(part, state, values);
  const arg = (at: number): Value => of(operand(term, at));
  switch (term.kind) {
    case 'bool':
      return Number(term.value);
    case 'read':
      return (state.contentOf(term.variable) as Region).cell(term.args.map(of));
    case 'sum':
      return term.coefficients.reduce((sum, by, at) => plus(sum, times(toValue(by), arg(at))), toValue(term.constant));
    case 'product':
      return term.args.map(of).reduce(times);
    case 'div':
      return quotient(arg(0), arg(1));
    case 'mod':
      return remainder(arg(0), arg(1));
    case 'wrap':
      return wrapped(arg(0), term.into);
    case 'bitAnd':
    case 'bitOr':
    case 'bitXor':
      return bits(term.kind, arg(0), arg(1));
    case 'ite':
      return arg(arg(0) ? 1 : 2);
    case 'nonNegative':
      return Number(arg(0) >= 0);
    case 'isZero':
    case 'not':
      return Number(arg(0) === 0);
    case 'and':
      return Number(term.args.every(of));
    case 'forall':
      return Number(!witnessOf(term, state));
  }
}

/** Values of the bound variables that make the body false, if there are any. */
export function witnessOf(quantifier: Quantifier, state: State): readonly Value[] | undefined {
  const holds = (...values: Value[]): boolean =>
    evaluate(operand(quantifier), bind(state, quantifier.bound, values)) === 1;
  const latest = state.witnesses.get(quantifier);
  return latest && !holds(...latest) ? latest : searchWitness(quantifier, state, holds);
}

export function searchWitness(
  quantifier: Quantifier,
  state: State,
  holds: (...values: Value[]) => boolean,
): readonly Value[] | undefined {
  const values = new Map<Term, Value>();
  const witness = findWitness(quantifier, holds, (term) => evaluate(term, state, values), state.meter);
  if (witness) state.witnesses.set(quantifier, witness);
  return witness;
}
