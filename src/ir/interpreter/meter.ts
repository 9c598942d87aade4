import type { Assume, Check } from '../program';

/** Why a run ended before the end of the program. */
export type Stop =
  /** A chosen check was false: the only ending that is a counterexample. */
  | { readonly kind: 'failed'; readonly statement: Check }
  /** An assumption was false, or a check that was not chosen. */
  | { readonly kind: 'excluded'; readonly statement: Assume | Check }
  /** Out of steps or memory. */
  | { readonly kind: 'exhausted' }
  /** It met `inexact`, or a quantifier without bounds. */
  | { readonly kind: 'inconclusive' };

/** One object for every halt: a new Error would collect a stack trace on each of thousands of runs. */
const HALT = new Error('the run was halted');

/** About 500 MB. */
const MOST_CELLS = 64_000_000;

/** Keeps a read through a pile of lazy fills well inside the call stack. */
const DEEPEST_READ = 800;

/** What a run may still use up. A step is about one statement. */
export class Meter {
  stop: Stop | undefined;
  private cells = 0;
  private depth = 0;

  constructor(public steps: number) {}

  halt(stop: Stop): never {
    this.stop = stop;
    throw HALT;
  }

  spend(steps: number): void {
    if ((this.steps -= steps) < 0) this.halt({ kind: 'exhausted' });
  }

  allocate(cells: number): void {
    if ((this.cells += cells) > MOST_CELLS) this.halt({ kind: 'exhausted' });
    this.spend(cells >> 4);
  }

  release(cells: number): void {
    this.cells -= cells;
  }

  descend(): void {
    if (++this.depth > DEEPEST_READ) this.halt({ kind: 'exhausted' });
    this.spend(16);
  }

  ascend(): void {
    this.depth--;
  }

  /** Starts afresh, for looking at the state that a run left. */
  refill(steps: number): void {
    this.steps = steps;
    this.cells = this.depth = 0;
  }
}

/** Undefined if the meter halted the work. */
export function unlessHalted<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error === HALT) return undefined;
    throw error;
  }
}
