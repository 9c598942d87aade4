/**
 * Terms over mathematical integers and booleans. They are interned and normalised by the constructors in
 * arithmetic.ts, logic.ts and machine.ts, so `===` is structural equality. Every term is total: nothing traps.
 */

/** Both ends included. */
export interface Range {
  readonly low: bigint;
  readonly high: bigint;
}

/** An integer scalar (rank 0) or a total map from `rank` integer indices to integers. */
export interface Variable {
  readonly id: number;
  /** As the user would write it. Not unique. */
  readonly name: string;
  readonly rank: number;
  /** Every value it holds lies here, and the constructors rely on that. Absent for a mathematical integer. */
  readonly range?: Range;
}

export type Shape =
  | { readonly kind: 'int'; readonly value: bigint }
  | { readonly kind: 'bool'; readonly value: boolean }
  /** A scalar, or the cell at the indices `args`. */
  | { readonly kind: 'read'; readonly variable: Variable }
  /** `constant + coefficients[0] * args[0] + ...` */
  | { readonly kind: 'sum'; readonly constant: bigint; readonly coefficients: readonly bigint[] }
  | { readonly kind: 'product' }
  /** Euclidean: the remainder is never negative. `x div 0` is 0 and `x mod 0` is x. */
  | { readonly kind: 'div' | 'mod' }
  /** The value in `into` that is congruent to `args[0]`. */
  | { readonly kind: 'wrap'; readonly into: Range }
  /** On two's complement integers of unlimited width. */
  | { readonly kind: 'bitAnd' | 'bitOr' | 'bitXor' }
  /** The branches are both integers or both booleans. */
  | { readonly kind: 'ite' }
  | { readonly kind: 'nonNegative' | 'isZero' | 'not' | 'and' }
  | { readonly kind: 'forall'; readonly bound: readonly Variable[] };

export type Term = Shape & {
  readonly id: number;
  readonly args: readonly Term[];
  readonly isBoolean: boolean;
  /** Contains every value of an integer term. Absent when no bound is known. */
  readonly range: Range | undefined;
};

export type Read = Extract<Term, { kind: 'read' }>;
export type Quantifier = Extract<Term, { kind: 'forall' }>;

const terms = new Map<string, Term>();
const integers = new Map<bigint, Term>();
let variableCount = 0;

export const TRUE: Term = { kind: 'bool', value: true, id: -1, args: [], isBoolean: true, range: undefined };
export const FALSE: Term = { kind: 'bool', value: false, id: -2, args: [], isBoolean: true, range: undefined };

/**
 * Forgets every term and variable but the constants. Operands are ordered by id, so starting afresh for each
 * function makes its queries, and so its verdict, independent of what the process did before.
 */
export function forgetTerms(): void {
  terms.clear();
  variableCount = 0;
}

export function newVariable(name: string, rank = 0, range?: Range): Variable {
  return { id: variableCount++, name, rank, range };
}

export function int(number: bigint | number): Term {
  const value = BigInt(number);
  let term = integers.get(value);
  if (!term) {
    term = {
      kind: 'int',
      value,
      id: -3 - integers.size,
      args: [],
      isBoolean: false,
      range: { low: value, high: value },
    };
    integers.set(value, term);
  }
  return term;
}

export const ZERO = int(0);
export const ONE = int(1);

export function bool(value: boolean): Term {
  return value ? TRUE : FALSE;
}

export function read(variable: Variable, indices: readonly Term[] = []): Term {
  if (indices.length !== variable.rank) throw new Error(`${variable.name} takes ${variable.rank} indices`);
  return intern({ kind: 'read', variable }, indices, () => variable.range);
}

/** For the constructors only: it normalises nothing. A boolean term has no `rangeOf`. */
export function intern(shape: Shape, args: readonly Term[], rangeOf?: () => Range | undefined): Term {
  let key = keyOf(shape);
  for (const arg of args) key += ` ${arg.id}`;
  let term = terms.get(key);
  if (!term) {
    term = Object.assign({ id: terms.size, args, isBoolean: !rangeOf, range: rangeOf?.() }, shape);
    terms.set(key, term);
  }
  return term;
}

function keyOf(shape: Shape): string {
  switch (shape.kind) {
    case 'read':
      return `r${shape.variable.id}`;
    case 'sum':
      return `s${shape.constant},${shape.coefficients.join()}`;
    case 'wrap':
      return `w${shape.into.low},${shape.into.high}`;
    case 'forall':
      return `f${shape.bound.map((variable) => variable.id).join()}`;
    default:
      return shape.kind;
  }
}

/** The operand at a position that the term's kind guarantees. */
export function operand(term: Term, position = 0): Term {
  const found = term.args[position];
  if (!found) throw new Error(`${term.kind} has no operand ${position}`);
  return found;
}
