/** A replayed failure, as plain JSON: integers are decimal strings. */
import type { Position } from '../ir';

export interface ShownValue {
  readonly name: string;
  readonly value: string;
}

export interface ShownCell {
  /** `3`, or `1][2` in two dimensions. */
  readonly index: string;
  /** Its arbitrary value on entry, if it has one. */
  readonly before?: string;
  /** When the check failed. */
  readonly after: string;
  /** The last write: `i=1, line 44`. Absent if there was none. */
  readonly writtenBy?: string;
  /** The failing check reads it. */
  readonly failing: boolean;
}

/** Only the cells around the failure. */
export interface ShownArray {
  readonly name: string;
  readonly cells: readonly ShownCell[];
}

export interface Counterexample {
  readonly check: 'assertion' | 'bounds' | 'overflow';
  readonly position: Position;
  /** The assertion, access or operation as the user wrote it. */
  readonly text: string;
  /** The scalars that the check names, when it failed: `j = 3`. */
  readonly at: readonly ShownValue[];
  /** The arbitrary scalars that were chosen: parameters, globals, results of undefined functions. */
  readonly inputs: readonly ShownValue[];
  readonly arrays: readonly ShownArray[];
  /** Present when the failure needs overlapping pointers: how they overlap, and the fix. */
  readonly overlap?: string;
  /** A standalone C program that fails when compiled and run. */
  readonly reproducer?: string;
}
