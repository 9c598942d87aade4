/** The verdict on one function. It is plain JSON: integers that may be large are decimal strings. */
import type { Position } from '../ir';
import type { Counterexample } from '../refute';
import type { Diagnostic } from '../syntax';
import type { ChosenCheck } from './settings';

export type Verdict = 'proved' | 'violated' | 'unknown';
export type Reason = 'no-proof' | 'timeout' | 'unsupported' | 'vacuous';

/** T1: the tiles cover the cells asserted. T2*: an iteration establishes its tile. T3*: it leaves the others alone. */
export interface TileCondition {
  readonly name: 'T1' | 'T2*' | 'T3*';
  /** In a proof, T1 is false where the assertion also reads cells that this loop leaves alone. */
  readonly holds: boolean;
}

export interface Tile {
  readonly loop: Position;
  readonly array: string;
  /** In the user's names: `4*i - 4 ≤ j < 4*i`. */
  readonly formula: string;
  /** For a small size, the iteration that owns each cell, or null for none. One row unless the array has two dimensions. */
  readonly picture: readonly (readonly (number | null)[])[];
  readonly conditions: readonly TileCondition[];
}

/** A loop invariant or mid-condition that the proof used. */
export interface Fact {
  readonly loop: Position;
  readonly formula: string;
  /** Where the guess came from: `the assertion`, `your loop invariant`, `Daikon`. */
  readonly source: string;
}

/** Why a function is `unknown`. */
export interface Explanation {
  readonly message: string;
  readonly position?: Position;
  /** What the user could add or change. */
  readonly hint?: string;
}

export interface Outcome {
  readonly verdict: Verdict;
  readonly reason?: Reason;
  readonly explanation?: Explanation;
  /** The verdict on each chosen kind of check. Absent from a report that an earlier release stored. */
  readonly checks?: Partial<Record<ChosenCheck, Verdict>>;
  /** For a function that fails or is undecided only because its pointers may overlap. */
  readonly withoutOverlap?: { readonly provedWith: 'same' | 'none'; readonly summary: string; readonly fix: string };
  readonly assumptions: readonly string[];
  /** The pointers whose bounds a proof could not check, for want of an extent. */
  readonly unboundedPointers?: readonly string[];
  /** Clauses that were read but not checked. */
  readonly unchecked?: readonly string[];
  /** Those of the proof or, under `no-proof`, those that were tried. */
  readonly tiles: readonly Tile[];
  readonly facts?: readonly Fact[];
  readonly counterexample?: Counterexample;
  readonly warnings?: readonly Diagnostic[];
}

export interface FunctionResult extends Outcome {
  readonly file: string;
  readonly name: string;
  readonly line: number;
  readonly seconds: number;
}
