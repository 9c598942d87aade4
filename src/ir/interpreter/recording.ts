/** What a run held at the top of each iteration, for testing guesses about loops against it. */
import { allStatements, type Havoc, type Loop, type Program } from '../program';
import type { Variable } from '../term';
import type { State } from './evaluate';
import type { Meter } from './meter';
import { Region, type Source } from './region';
import type { Value } from './value';

export interface Iteration {
  /** Of the loop and those around it, outermost first. */
  readonly counters: readonly number[];
  /** Of the variables that the loop changes. */
  readonly contents: ReadonlyMap<Variable, Value | Region>;
}

export interface RecordedRun {
  /** For each loop in the order of the run, by the counters joined with commas. */
  readonly iterations: ReadonlyMap<Loop, ReadonlyMap<string, Iteration>>;
  /** False if some iterations are missing, or the run was cut short. */
  readonly isWhole: boolean;
  readonly sourceOf: (havoc: Havoc) => Source;
  /** Reading a region spends from it. */
  readonly meter: Meter;
}

/** Each snapshot of a region reads through the one before, so a longer chain would be slow. */
const MOST_ITERATIONS = 400;

export class Recorder {
  readonly iterations = new Map<Loop, Map<string, Iteration>>();
  private readonly around = new Map<Loop, Loop[]>();
  private readonly changed = new Map<Loop, Set<Variable>>();
  private readonly counters = new Map<Loop, number>();
  private count = 0;

  constructor({ body }: Program) {
    for (const loop of allStatements(body).filter((statement) => statement.kind === 'loop')) {
      const inside = allStatements(loop.body);
      this.changed.set(loop, new Set(inside.flatMap((each) => ('target' in each ? [each.target] : []))));
      this.iterations.set(loop, new Map());
      for (const each of [loop, ...inside])
        if (each.kind === 'loop') this.around.set(each, [...(this.around.get(each) ?? []), loop]);
    }
  }

  get isFull(): boolean {
    return this.count >= MOST_ITERATIONS;
  }

  readonly atLoopHead = (loop: Loop, counter: number, state: State): void => {
    if (this.isFull) return;
    this.count++;
    this.counters.set(loop, counter);
    const counters = (this.around.get(loop) ?? []).map((each) => this.counters.get(each) ?? 0);
    const contents = new Map<Variable, Value | Region>();
    for (const variable of this.changed.get(loop) ?? []) {
      const content = state.contentOf(variable);
      contents.set(variable, content instanceof Region ? content.snapshot() : content);
    }
    this.iterations.get(loop)?.set(counters.join(), { counters, contents });
  };
}
