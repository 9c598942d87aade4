/**
 * A whole run as terms. Whatever changes in a loop is an unknown function of that loop's ghost counter and of the
 * counters around it, so one finite run gives every symbol a value, and a loop invariant is a lemma about them.
 */
import {
  freeVariables,
  readsIn,
  type Check,
  type Havoc,
  type Inexact,
  type Lambda,
  type Loop,
  type Term,
  type Variable,
} from '../ir';

/** What a variable that the loop changes holds at the top of each iteration. */
export interface CarriedVariable {
  readonly variable: Variable;
  /** Takes the loop's `counters`, then the variable's indices. */
  readonly symbol: Variable;
  readonly loop: LoopTrace;
  /** Before the loop, at the indices `cell`. */
  readonly entry: Term;
  /** After an iteration that goes on, at the indices `cell`. */
  readonly next: Term;
  readonly cell: readonly Variable[];
}

/** The conditions for being at some point. */
export interface Place {
  readonly path: Term;
  /** The part of `path` that branches decided, as opposed to assumptions and passed checks. */
  readonly decisions: Term;
}

export interface Access {
  readonly region: Variable;
  readonly indices: readonly Term[];
  readonly isWrite: boolean;
}

export interface LoopTrace {
  readonly statement: Loop;
  readonly parent: LoopTrace | undefined;
  /** Loops are numbered in the order in which they begin. */
  readonly order: number;
  readonly counter: Variable;
  /** Outermost first, ending with `counter`. */
  readonly counters: readonly Variable[];
  /** The number of the last iteration that began. */
  readonly last: Term;
  /** Equals `last` if the loop was left by an exit. The code after the loop speaks of this one. */
  readonly trips: Term;
  readonly entered: Place;
  /** Iteration `counter` began. */
  readonly active: Term;
  /** It ran to the end of the body. */
  readonly continued: Place;
  /** It left the loop. */
  readonly exited: Term;
  readonly carriedVariables: readonly CarriedVariable[];
  /** Those outside inner loops. */
  readonly accesses: readonly Access[];
  /** Every variable at the top of the body. */
  readonly values: ReadonlyMap<Variable, Lambda>;
}

/** A check, at one place where a run can meet it. */
export interface Obligation extends Place {
  readonly statement: Check;
  readonly condition: Term;
  readonly loop: LoopTrace | undefined;
  /** How many loops begin before it. */
  readonly loopsBefore: number;
}

/** The arbitrary values of one havoc. Its symbol takes `counters`, then the indices. */
export interface Input {
  readonly statement: Havoc;
  readonly counters: readonly Variable[];
  /** The iteration of each loop around it, peeled or not. */
  readonly iterations: readonly Term[];
}

export interface Trace {
  readonly loops: readonly LoopTrace[];
  readonly obligations: readonly Obligation[];
  readonly carriedVariables: ReadonlyMap<Variable, CarriedVariable>;
  readonly inputs: ReadonlyMap<Variable, Input>;
  readonly inexact: readonly { readonly statement: Inexact; readonly path: Term }[];
}

/**
 * Runs in which a loop's body begins more often than this are not considered. That takes years, and without the limit
 * every `2 * i` in `size_t` might wrap.
 */
export const COUNTER_RANGE = { low: 0n, high: 1n << 56n };

/** Whether a term reads the contents of a region, or a value that each iteration chooses anew. */
export function isAboutData({ carriedVariables, inputs }: Trace, term: Term): boolean {
  for (const symbol of freeVariables(term))
    if ((inputs.has(symbol) && symbol.rank > 0) || (carriedVariables.get(symbol)?.cell.length ?? 0) > 0) return true;
  return false;
}

/** Whether a term reads a cell that a loop picks, such as a sample, as opposed to a size that is kept in memory. */
export function readsSamples({ inputs, carriedVariables }: Trace, term: Term): boolean {
  return readsIn(term).some(({ variable, args }) => {
    const depth = carriedVariables.get(variable)?.loop.counters.length ?? 0;
    const isRegion = inputs.has(variable) || carriedVariables.has(variable);
    return isRegion && args.slice(depth).some((index) => [...freeVariables(index)].some((part) => !inputs.has(part)));
  });
}

/** The loop and those around it, outermost first. */
export function nestOf(loop: LoopTrace | undefined): LoopTrace[] {
  return loop ? [...nestOf(loop.parent), loop] : [];
}

/** Whether `inner` is `outer` or lies inside it. */
export function isInside(inner: LoopTrace | undefined, outer: LoopTrace): boolean {
  return inner !== undefined && (inner === outer || isInside(inner.parent, outer));
}
