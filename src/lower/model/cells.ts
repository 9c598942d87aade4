/** Sets of cells of one leaf. */
import type { Term } from '../../ir';
import type { Step } from '../../typing';
import type { Storage } from './storage';

/** The cells `base` + `inner` of an object, for any indices in `inner`. */
export interface Cells {
  readonly storage: Storage;
  readonly base: readonly Step[];
  readonly inner: readonly Step[];
}

/** Those among them whose path below the base it holds. */
export interface CellSet extends Cells {
  readonly holds: (inner: Step[]) => Term;
}

/** It is empty where the guard is false. */
export interface GuardedCells extends CellSet {
  readonly guard: Term;
}
