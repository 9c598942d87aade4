/** What each arbitrary value of the program stands for in the source, so that a reproducer can supply it. */
import type { Origin } from '../ir';
import type { Expression } from '../syntax';
import type { Leaf, Storage } from './memory/storage';

export type Site =
  /** The first contents of an object, or whether a pointer in it is null. */
  | { readonly kind: 'contents' | 'null'; readonly storage: Storage; readonly leaf: Leaf }
  /** Where a pointer points in memory that it shares. */
  | { readonly kind: 'address'; readonly storage: Storage }
  /** The result of a call, or of a volatile read. */
  | { readonly kind: 'result' | 'volatile'; readonly source: Expression; readonly leaf?: Leaf }
  /** What an undefined function writes. */
  | { readonly kind: 'effect'; readonly source: Expression; readonly storage: Storage; readonly leaf: Leaf }
  /** A value that no C program could choose. */
  | { readonly kind: 'model' };

export interface Cause {
  readonly origin: Origin;
  readonly site: Site;
}
