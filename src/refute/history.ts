/** One more run of the final input, which notes its choices and who wrote the cells that will be shown. */
import { allStatements, bind, evaluate, freeVariables, mentions, operand, read, scalars } from '../ir';
import type { Assign, Choice, Fill, Havoc, Loop, State, Value, Variable } from '../ir';
import { exitTests, loopsAround } from './profile';
import { toChoice } from './recipe';
import type { Runner, Trial } from './trial';

export interface WatchedCell {
  readonly region: Variable;
  readonly indices: readonly Value[];
  /** The havoc that first gave the region its contents, and the loop counters then. */
  entry?: { readonly havoc: Havoc; readonly counters: readonly Value[] };
  wasChosen?: boolean;
  writtenBy?: string;
}

export interface History {
  /** Those that are not 0, in the order of the havocs' executions. */
  readonly choices: Choice[];
  readonly areChoicesComplete: boolean;
  readonly state: State;
}

/** More would not fit in memory, let alone in a reproducer. */
const MOST_CHOICES = 1_000_000;

/** Fills in the watched cells. */
export function recordHistory(runner: Runner, trial: Trial, cells: readonly WatchedCell[]): History {
  const byRegion = new Map<Variable, Map<Value | undefined, WatchedCell[]>>();
  for (const cell of cells) {
    const byIndex = byRegion.get(cell.region) ?? new Map<Value | undefined, WatchedCell[]>();
    byRegion.set(cell.region, byIndex.set(cell.indices.at(-1), [...(byIndex.get(cell.indices.at(-1)) ?? []), cell]));
  }
  const watching = (region: Variable, at: readonly Value[]): WatchedCell[] | undefined =>
    byRegion
      .get(region)
      ?.get(at.at(-1))
      ?.filter(({ indices }) => indices.every((index, k) => index === at[at.length - indices.length + k]));

  const counters = new Map<Loop, Variable | undefined>();
  const signature = (write: Assign | Fill | Havoc, state: State): string => {
    const values = loopsAround(runner.profile.parents, write).flatMap((loop) => {
      if (!counters.has(loop)) counters.set(loop, counterOf(loop));
      const counter = counters.get(loop);
      return counter ? [`${counter.name}=${evaluate(read(counter), state)}`] : [];
    });
    return [...values, `line ${write.position.line}`].join(', ');
  };

  let clock = 0;
  const havockedAt = new Map<string, number>();
  const timed: { time: number; choice: Choice }[] = [];
  const { state } = runner.run(trial.recipe, 2 * trial.steps + 1_000_000, {
    onChoice: (havoc, at, value) => {
      const { rank } = havoc.target;
      if (rank > 0) for (const cell of watching(havoc.target, at) ?? []) cell.wasChosen = true;
      if (value === 0 || timed.length > MOST_CHOICES) return;
      const time = rank > 0 ? havockedAt.get(`${havoc.site} ${at.slice(0, -rank).join()}`) : clock++;
      timed.push({ time: time ?? 0, choice: toChoice(havoc, { at, value }) });
    },
    beforeWrite: (write, at, state) => {
      if (write.kind === 'assign') {
        for (const cell of watching(write.target, at) ?? []) cell.writtenBy = signature(write, state);
        return;
      }
      if (write.kind === 'havoc') havockedAt.set(`${write.site} ${at.join()}`, clock++);
      for (const cell of cells.filter(({ region }) => region === write.target)) {
        if (write.kind === 'havoc' && write.origin !== 'call') {
          cell.entry = { havoc: write, counters: at };
          cell.writtenBy = undefined;
        } else if (write.kind === 'havoc' || changes(write, cell, state)) cell.writtenBy = signature(write, state);
      }
    },
  });
  const choices = timed.sort((a, b) => a.time - b.time).map(({ choice }) => choice);
  return { state, choices, areChoicesComplete: choices.length <= MOST_CHOICES };
}

/** The scalar that the loop steps and tests, or else any that it steps. */
function counterOf(loop: Loop): Variable | undefined {
  const stepped = allStatements(loop.body).flatMap((each) =>
    each.kind === 'assign' && each.target.rank === 0 && mentions(each.value, [each.target]) ? [each.target] : [],
  );
  const tested = exitTests(loop).flatMap((test) => [...freeVariables(test)]);
  return tested.find((variable) => stepped.includes(variable)) ?? stepped[0];
}

/** A fill such as memcpy's gives most cells their own value. */
function changes({ target, indices, value }: Fill, cell: WatchedCell, state: State): boolean {
  const there = bind(state, indices, cell.indices);
  let branch = value;
  while (branch.kind === 'ite') branch = operand(branch, evaluate(operand(branch), there) ? 1 : 2);
  return branch !== read(target, scalars(indices));
}
