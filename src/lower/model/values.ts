/** What an expression evaluates to. Its terms read the current state. */
import { and, asInteger, FALSE, ite, or, TRUE, ZERO, type Statement, type Term, type Variable } from '../../ir';
import type { Expression, FunctionDeclaration } from '../../syntax';
import { BOOL, indicesOf, shapeOf, VOID, withIndices } from '../../typing';
import type { IntegerType, PointerType, Step, Type } from '../../typing';
import type { Storage } from './storage';

/** A point of the run whose state a specification may ask for: `\old`, `\at`, `loop_entry`. */
export interface ProgramPoint {
  readonly name: string;
  readonly time: number;
  /** Where the copies are made. */
  readonly out: Statement[];
  readonly copies: Map<Variable, Variable>;
}

export interface Integer {
  readonly kind: 'integer';
  readonly type: IntegerType;
  readonly term: Term;
}

/** The member array that an address was taken from, where the struct is a view and so no part of the path. */
export interface ViewedMember {
  /** In bytes from the start of the object. */
  readonly start: Term;
  readonly bytes: bigint;
}

/** `offset` elements into the array at `path`, or past the single object there. */
export interface Address {
  readonly kind: 'data';
  readonly storage: Storage;
  readonly path: readonly Step[];
  readonly offset: Term;
  /** The bytes in one step of `offset`, when that is not a whole element. */
  readonly grain?: bigint;
  readonly member?: ViewedMember;
  readonly point?: ProgramPoint;
}

/** The bytes from an address on. */
export interface Span {
  readonly address: Address;
  readonly bytes: Term;
}

/** An `invalid` pointer is uninitialised, and a `dangling` one has outlived its object. */
export type Target =
  | Address
  | { readonly kind: 'null' | 'invalid' | 'dangling' | 'unknown function' }
  | { readonly kind: 'function'; readonly fn: FunctionDeclaration };

export interface Case<T extends Target = Target> {
  readonly guard: Term;
  readonly target: T;
}

/** Exactly one guard holds. There is no case at all until some round has seen the pointer being set. */
export interface Pointer {
  readonly kind: 'pointer';
  readonly type: PointerType;
  readonly cases: readonly Case[];
}

export interface Location {
  readonly guard: Term;
  readonly storage: Storage;
  readonly path: readonly Step[];
  /** The byte at which it starts in a wider integer. */
  readonly byte?: Term;
  /** How many narrower integers of an array it is laid over. The path leads to the first. */
  readonly cells?: number;
  /** For a bit-field that is laid over other memory: the bytes that hold it, as one integer, and its first bit there. */
  readonly bitField?: { readonly unit: IntegerType; readonly first: number };
  /** When this holds, a pointer has left the single object, or the member of a view, that it pointed to. */
  readonly stray?: Term;
  readonly member?: ViewedMember;
  readonly point?: ProgramPoint;
}

/** An lvalue. */
export interface Place {
  readonly kind: 'place';
  readonly type: Type;
  readonly locations: readonly Location[];
  /** The pointer to its start, if it is laid over memory of another shape. An array or struct then has no locations. */
  readonly window?: Pointer;
  readonly source?: Expression;
}

/** A struct's value is the place that holds it. An `opaque` one is void, or a float, of which only a constant is known. */
export type Value =
  Integer | Pointer | Place | { readonly kind: 'opaque'; readonly type: Type; readonly constant?: number };

export const NOTHING: Value = { kind: 'opaque', type: VOID };

export function integer(type: IntegerType, term: Term): Integer {
  return { kind: 'integer', type, term };
}

/** C gives it the type `int`, to which it is promoted wherever it is used. */
export function truthValue(condition: Term): Integer {
  return integer(BOOL, asInteger(condition));
}

export function pointer(type: PointerType, target: Target): Pointer {
  return { kind: 'pointer', type, cases: [{ guard: TRUE, target }] };
}

export function startOf(storage: Storage): Address {
  return { kind: 'data', storage, path: [], offset: ZERO };
}

export function placeAt(type: Type, storage: Storage, path: readonly Step[] = []): Place {
  return { kind: 'place', type, locations: [{ guard: TRUE, storage, path }] };
}

export function partOf(place: Place, type: Type, steps: readonly Step[]): Place {
  const locations = place.locations.map((location) => ({ ...location, path: [...location.path, ...steps] }));
  return { kind: 'place', type, locations, source: place.source };
}

/** The same for targets that differ only in their terms. */
export function shapeOfTarget(target: Target): string {
  if (target.kind === 'function') return `function ${target.fn.name} ${target.fn.linkedFrom}`;
  if (target.kind !== 'data') return target.kind;
  return `${target.storage.key}${shapeOf(target.path)} ${target.grain} ${target.member?.bytes} ${target.point?.time}`;
}

export function termsOfTarget(target: Target): Term[] {
  if (target.kind !== 'data') return [];
  return [...indicesOf(target.path), ...(target.member ? [target.member.start] : []), target.offset];
}

export function targetWithTerms(target: Target, terms: readonly Term[]): Target {
  if (target.kind !== 'data') return target;
  const member = target.member && { ...target.member, start: terms.at(-2) ?? target.member.start };
  return { ...target, path: withIndices(target.path, terms), member, offset: terms.at(-1) ?? target.offset };
}

/** One case for each shape. */
export function mergedCases(cases: readonly Case[]): Case[] {
  const merged = new Map<string, Case>();
  for (const each of cases.filter(({ guard }) => guard !== FALSE)) {
    const shape = shapeOfTarget(each.target);
    const other = merged.get(shape);
    const others = other ? termsOfTarget(other.target) : [];
    const terms = termsOfTarget(each.target).map((term, at) => ite(each.guard, term, others[at] ?? term));
    merged.set(shape, { guard: or(each.guard, other?.guard ?? FALSE), target: targetWithTerms(each.target, terms) });
  }
  return [...merged.values()].map((each) => (merged.size === 1 ? { ...each, guard: TRUE } : each));
}

export function mapAddresses(pointer: Pointer, change: (address: Address) => Address): Pointer {
  const cases = pointer.cases.map((each) =>
    each.target.kind === 'data' ? { ...each, target: change(each.target) } : each,
  );
  return { ...pointer, cases: mergedCases(cases) };
}

export function guardedCases(guard: Term, cases: readonly Case[]): Case[] {
  return cases.map((each) => ({ ...each, guard: and(guard, each.guard) }));
}

/** The term of the case whose guard holds. */
export function select<T extends { readonly guard: Term }>(
  cases: readonly T[],
  termOf: (each: T) => Term,
  ifNone: Term,
): Term {
  const last = cases.at(-1);
  if (!last) return ifNone;
  return cases.slice(0, -1).reduceRight((rest, each) => ite(each.guard, termOf(each), rest), termOf(last));
}

/** Of a place, the terms are those that say where it is. */
export function mapTerms<T extends Value>(value: T, change: (term: Term) => Term): T {
  switch (value.kind) {
    case 'integer':
      return { ...value, term: change(value.term) };
    case 'pointer':
      return {
        ...value,
        cases: value.cases.map(({ guard, target }) => ({
          guard: change(guard),
          target: targetWithTerms(target, termsOfTarget(target).map(change)),
        })),
      };
    case 'place':
      return {
        ...value,
        window: value.window && mapTerms(value.window, change),
        locations: value.locations.map((location) => ({
          ...location,
          guard: change(location.guard),
          path: withIndices(location.path, indicesOf(location.path).map(change)),
          byte: location.byte && change(location.byte),
          stray: location.stray && change(location.stray),
          member: location.member && { ...location.member, start: change(location.member.start) },
        })),
      };
    case 'opaque':
      return value;
  }
}
