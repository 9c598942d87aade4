/** What the program's arbitrary values and checks stand for in the source, so that a reproducer can be written. */
import type { Origin } from '../ir';
import type { Behaviour, Clause, Expression, FunctionDeclaration } from '../syntax';
import type { Span } from './memory/bytes';
import type { Leaf, Storage } from './memory/storage';
import type { Location } from './values';

export type Site =
  /** The first contents of an object, or whether a pointer in it is null. */
  | { readonly kind: 'contents' | 'null'; readonly storage: Storage; readonly leaf: Leaf }
  /** Where a pointer points in memory that it shares. */
  | { readonly kind: 'address'; readonly storage: Storage }
  /** The result of a call, or of a volatile read. */
  | { readonly kind: 'result'; readonly source: Expression }
  /** What an undefined function writes. */
  | { readonly kind: 'effect'; readonly source: Expression; readonly storage: Storage; readonly leaf: Leaf }
  /** A value that no C program could choose. */
  | { readonly kind: 'model' };

export interface Cause {
  readonly origin: Origin;
  readonly site: Site;
}

export const MODEL: Cause = { origin: 'uninitialised', site: { kind: 'model' } };

/** A check without one is an assertion that is written as a call. */
export type Subject =
  | { readonly kind: 'access'; readonly source: Expression; readonly locations: readonly Location[] }
  /** `source` is the pointer argument of `memset` or its like, and `size` the count of bytes. */
  | { readonly kind: 'span'; readonly source: Expression; readonly size: Expression; readonly span: Span }
  | { readonly kind: 'operation'; readonly source: Expression }
  | { readonly kind: 'assert'; readonly clause: Clause }
  | {
      readonly kind: 'requires' | 'ensures';
      readonly clause: Clause;
      readonly behaviour: Behaviour;
      readonly fn: FunctionDeclaration;
    }
  /** Nothing in the source could test it. */
  | { readonly kind: 'other' };
