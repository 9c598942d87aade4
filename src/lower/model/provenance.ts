/** What the program's arbitrary values and checks stand for in the source, so that a reproducer can be written. */
import type { Origin, Statement, Term } from '../../ir';
import type { Behaviour, Clause, Expression, FunctionDeclaration, LogicDefinition } from '../../syntax';
import type { Type } from '../../typing';
import type { Holder, Leaf, Storage } from './storage';
import type { Address, Location, Span, Target } from './values';

export type Site =
  /** The first contents of an object, or whether a pointer in it is null. */
  | { readonly kind: 'contents' | 'null'; readonly storage: Storage; readonly leaf: Leaf }
  /** Unless the value is 0, a pointer among the inputs points to this constant or function, and not to its pointee. */
  | { readonly kind: 'constant'; readonly storage: Storage; readonly leaf: Leaf; readonly target: Target }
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
  /** `source` is the pointer argument of `memset` or its like, and `size` the argument that counts the bytes, if one does. */
  | { readonly kind: 'span'; readonly source: Expression; readonly size?: Expression; readonly span: Span }
  /** A library function reads the bytes that `source` points to, up to a zero or a match. */
  | { readonly kind: 'string'; readonly source: Expression }
  /** An index into an array of that length, which is a view of other memory. */
  | { readonly kind: 'index'; readonly source: Expression; readonly length: Term }
  /** What the call `source` may write by its contract. */
  | { readonly kind: 'assigns'; readonly source: Expression; readonly span: Span }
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

export interface Provenance {
  /** By the number of the havoc. `copy` is the key of the frame. */
  readonly sites: (Site & { readonly copy: string })[];
  readonly subjects: Map<Statement, Subject>;
  /** Those that library functions access. */
  readonly spans: Span[];
  /** Of each expression as it was last translated, with arrays left as arrays. */
  readonly types: Map<Expression, Type>;
  readonly overloads: Map<Expression, LogicDefinition>;
  /** The lvalues of which each read is a new value. */
  readonly volatileReads: Set<Expression>;
  /** The pointer that a placement has put into another object. */
  placed?: { readonly holder: Holder; readonly address: Address };
}
