/** All that it takes to say where a cell of an object lies. The walk has one, and so has whoever reads its result. */
import type { Term, Variable } from '../../ir';
import type { TypeScope } from '../../typing';
import type { Facts } from './facts';
import type { Names } from './names';
import type { ObjectKey, Storage } from './storage';

/** Objects that may overlap lie in the regions of the first of them. */
export interface AliasClass {
  readonly members: readonly Storage[];
  /** Where this member starts, in elements. Without it the address is arbitrary, or that of `sameAs`. */
  readonly address?: bigint;
  readonly sameAs?: Storage;
}

/** Two objects that are put into one alias class: at the same address if they are equal, else at any. */
export interface Join {
  readonly pair: readonly [Storage, Storage];
  readonly areEqual: boolean;
}

export interface Regions {
  readonly joins: readonly Join[];
  readonly aliasClasses: ReadonlyMap<ObjectKey, AliasClass>;
  /** The objects that are kept as arrays of bytes. */
  readonly raw: ReadonlySet<ObjectKey>;
}

/** For all values of `bound` for which the guard holds, a precondition makes `low <= k < end` valid. */
export interface Extent {
  readonly bound: readonly Variable[];
  readonly guard: Term;
  /** The leading indices that choose one of many objects. */
  readonly instance: readonly Term[];
  readonly unit: 'element' | 'byte';
  readonly low: Term;
  readonly end: Term;
}

/** The elements `low <= k < end`, as one operand of `\separated` names them. */
export interface SeparatedRange {
  readonly storage: Storage;
  readonly low: Term;
  readonly end: Term;
}

/** What the target's preconditions say of memory. */
export interface Promises {
  readonly extents: Map<ObjectKey, Extent[]>;
  readonly separations: SeparatedRange[][];
}

export interface MemoryMap extends TypeScope, Facts {
  readonly regions: Regions;
  readonly promises: Promises;
  readonly names: Names;
}
