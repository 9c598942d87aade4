/** The objects of a C program. */
import type { Expression, Initialiser, ObjectDeclaration } from '../../syntax';
import type { Step, Type } from '../../typing';

/** Names the same object in every round of the translation. */
export type ObjectKey = string;

export interface Storage {
  readonly key: ObjectKey;
  readonly name: string;
  /**
   * A `pointee` is whatever a pointer among the inputs points to, and `outside` memory whatever a pointer that an
   * undefined function made points to. A `device` lies at a constant address, and has no regions.
   */
  readonly kind: 'local' | 'global' | 'pointee' | 'outside' | 'heap' | 'device';
  /** As declared. Of a block, which is any but a local or a global, it is the type of the elements, and may be void. */
  readonly type: Type;
  /** It is `given` where an initialiser sets all of it. */
  readonly start: 'input' | 'uninitialised' | 'zero' | 'given';
  /** How many leading indices choose one of many such objects, as for `malloc` in a loop. */
  readonly instances: number;
  /** The key of the scope with which its life ends. */
  readonly scope?: string;
  readonly declaration?: ObjectDeclaration;
  /** Of a global whose first value is known. */
  readonly initialiser?: Initialiser;
  /** A global that nothing writes: it is `const`, a string literal, or a static that its file leaves alone. */
  readonly isReadOnly?: boolean;
  /** The call that allocates a heap block, or the compound literal that makes a local. */
  readonly allocation?: Expression;
  /** The pointer that points to a pointee. */
  readonly holder?: Holder;
  /** A pointee of a whole array of pointers, each at an arbitrary offset in it. */
  readonly isCommon?: boolean;
}

/** The scalars at one path of fields in an object. One region holds them, with an index for each array on the way. */
export interface Leaf {
  readonly key: string;
  readonly name: string;
  /** With 0 for every index. */
  readonly path: readonly Step[];
  readonly rank: number;
  readonly type: Type;
}

export interface Holder {
  readonly storage: Storage;
  readonly leaf: Leaf;
}

/** A block is known only through pointers, as a run of elements. */
export function isBlock({ kind }: Storage): boolean {
  return kind !== 'local' && kind !== 'global';
}

/** Its memory is the caller's or an undefined function's, so its extent is not declared. */
export function isBorrowed({ kind }: Storage): boolean {
  return kind === 'pointee' || kind === 'outside';
}

/** The object at which the chain of pointers to this one starts. */
export function rootOf(storage: Storage): Storage {
  return storage.holder ? rootOf(storage.holder.storage) : storage;
}

export function chainLength(storage: Storage): number {
  return storage.holder ? chainLength(storage.holder.storage) + 1 : 0;
}
