/**
 * One target, with its calls inlined or replaced by their contracts. Memory is a set of regions: variables of
 * rank 1 or more, with one index for each array dimension on the way to an integer. A variable is assigned, filled
 * or havocked before it is read, and only ever holds values of its range.
 */
import type { Term, Variable } from './term';

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
}

/** `undefined` is the undefined behaviour that no `--checks` entry covers, such as a VLA of size 0. */
export type CheckKind = 'assertion' | 'bounds' | 'overflow' | 'undefined';

/** Where an arbitrary value comes from. `address` is the offset of a pointer in a region that it shares. */
export type Origin = 'parameter' | 'global' | 'address' | 'uninitialised' | 'allocation' | 'call' | 'volatile';

/** A C name and its value at some point, for messages. */
export interface NamedValue {
  readonly name: string;
  readonly value: Term;
}

interface Located {
  readonly position: Position;
}

/** Sets a scalar or, with indices, stores one cell. */
export interface Assign extends Located {
  readonly kind: 'assign';
  readonly target: Variable;
  readonly indices: readonly Term[];
  readonly value: Term;
}

/** Sets every cell at once, `target[indices] = value`, from the state before: snapshots, initialisers, memcpy. */
export interface Fill extends Located {
  readonly kind: 'fill';
  readonly target: Variable;
  /** Scalars without a range, bound in `value`. */
  readonly indices: readonly Variable[];
  readonly value: Term;
}

/** Gives a scalar, or every cell of a region, an arbitrary value of its range. */
export interface Havoc extends Located {
  readonly kind: 'havoc';
  readonly target: Variable;
  /** Unique in the program. With the enclosing loops' counters it identifies the choice. */
  readonly site: number;
  readonly origin: Origin;
}

/** A run in which the condition is false ends here without failing. */
export interface Assume extends Located {
  readonly kind: 'assume';
  readonly condition: Term;
}

/** A run in which the condition is false ends here: as a violation if the kind is chosen, else as excluded. */
export interface Check extends Located {
  readonly kind: 'check';
  readonly check: CheckKind;
  readonly condition: Term;
  /** The assertion, access or operation as the user wrote it. */
  readonly text: string;
  /** The scalars that the text names. */
  readonly values: readonly NamedValue[];
}

export interface If extends Located {
  readonly kind: 'if';
  readonly condition: Term;
  readonly then: readonly Statement[];
  readonly otherwise: readonly Statement[];
}

/** Repeats its body until an `exit` leaves an enclosing block. Its ghost counter counts iterations from 0. */
export interface Loop extends Located {
  readonly kind: 'loop';
  readonly body: readonly Statement[];
  /** The user's loop invariants, about the state at the top of the body. They are guesses. */
  readonly hints: readonly Hint[];
}

export interface Hint extends Located {
  readonly condition: Term;
  readonly text: string;
}

export interface Block extends Located {
  readonly kind: 'block';
  readonly label: number;
  readonly body: readonly Statement[];
}

/** Jumps to the end of the enclosing block with that label: `break`, `continue`, `return`, forward `goto`. */
export interface Exit extends Located {
  readonly kind: 'exit';
  readonly label: number;
}

/**
 * From here on the program allows more than the C does. Proofs stay sound, but a run that passes this statement is
 * no counterexample.
 */
export interface Inexact extends Located {
  readonly kind: 'inexact';
  /** The construct, and what the user could do about it. */
  readonly reason: string;
}

export type Statement = Assign | Fill | Havoc | Assume | Check | If | Loop | Block | Exit | Inexact;

/** A C array that lives in a region it may share: `name[k]` is the region's cell `offset + k` in its first index. */
export interface View {
  readonly name: string;
  readonly region: Variable;
  /** A scalar that is havocked once, with origin `address`. */
  readonly offset: Variable;
}

export interface Program extends Located {
  readonly name: string;
  readonly body: readonly Statement[];
  /** Only of shared regions: any other region bears its array's name. */
  readonly views: readonly View[];
  /** What a proof rests on beyond the checks, in the user's words: preconditions, callees' contracts. */
  readonly assumptions: readonly string[];
  /** Clauses that were read but are not checked, such as `assigns`. */
  readonly unchecked: readonly string[];
}

export function childrenOf(statement: Statement): readonly Statement[] {
  if (statement.kind === 'if') return [...statement.then, ...statement.otherwise];
  return statement.kind === 'loop' || statement.kind === 'block' ? statement.body : [];
}

/** Every statement at any depth, in program order. */
export function allStatements(body: readonly Statement[], found: Statement[] = []): Statement[] {
  for (const statement of body) {
    found.push(statement);
    allStatements(childrenOf(statement), found);
  }
  return found;
}

/** One arbitrary value, pinned. */
export interface Choice {
  readonly site: number;
  /** The counters of the loops around the havoc, outermost first, and then the cell's indices. */
  readonly at: readonly bigint[];
  readonly value: bigint;
}
