/** Runs a program exactly, on one input, within a number of steps. */
import type { Assign, Assume, Check, CheckKind, Fill, Havoc, Loop, Program } from '../program';
import type { Quantifier, Variable } from '../term';
import { compile, type Compiled } from './compile';
import { bind, searchWitness, type State } from './evaluate';
import { Meter, unlessHalted, type Stop } from './meter';
import { Region, type Source } from './region';
import { bits, canonical, clamp, minus, plus, quotient, remainder, times, toValue, wrapped, type Value } from './value';

/** The choices of each havoc, by `Choice.at`. One outside the variable's range counts as the nearest inside. */
export type Input = (havoc: Havoc) => Source;

export interface Observer {
  /** A scalar's value is taken at its havoc, and a cell's when it is first read. */
  readonly onChoice?: (havoc: Havoc, at: readonly Value[], value: Value) => void;
  /** Of regions only. `at` is a store's indices, or the loop counters of a havoc. */
  readonly beforeWrite?: (write: Assign | Fill | Havoc, at: readonly Value[], state: State) => void;
  readonly atLoopHead?: (loop: Loop, counter: number, state: State) => void;
}

export interface Execution {
  readonly ending: Stop | { readonly kind: 'finished' };
  readonly steps: number;
  readonly reachedAssertion: boolean;
  /** As the run left it. Reading it spends from its meter, so do that inside `unlessHalted`. */
  readonly state: State;
}

export type Interpreter = (input: Input, steps: number, observer?: Observer) => Execution;

interface Instance {
  readonly main: () => void;
  readonly peek: (id: number) => Value | Region | undefined;
}

interface Loaded extends Compiled {
  readonly instantiate: (...supplies: unknown[]) => Instance;
}

const LIBRARY = { Region, bits, minus, plus, quotient, remainder, times, wrapped };
const SUPPLIES = ['meter', 'sources', 'marks', 'blank', 'refuse', 'forall', 'beforeWrite', 'atLoopHead'] as const;

export function createInterpreter(program: Program, chosen: ReadonlySet<CheckKind>): Interpreter {
  let plain: Loaded | undefined;
  let observed: Loaded | undefined;
  return (input, steps, observer = {}) => {
    const isObserved = observer.beforeWrite ?? observer.atLoopHead;
    const loaded = isObserved ? (observed ??= load(program, true)) : (plain ??= load(program, false));
    return execute(loaded, chosen, input, steps, observer);
  };
}

function load(program: Program, isObserved: boolean): Loaded {
  const compiled = compile(program, isObserved);
  const source = `return (function (${SUPPLIES.join()}) {\n${compiled.source}\n});`;
  const linker = new Function('objects', ...Object.keys(LIBRARY), source) as (
    ...all: unknown[]
  ) => Loaded['instantiate'];
  return { ...compiled, instantiate: linker(compiled.objects, ...Object.values(LIBRARY)) };
}

function execute(
  { havocs, instantiate }: Loaded,
  chosen: ReadonlySet<CheckKind>,
  input: Input,
  steps: number,
  { onChoice, beforeWrite, atLoopHead }: Observer,
): Execution {
  const meter = new Meter(Number.MAX_SAFE_INTEGER);
  const marks = { assertion: false };
  const blank = (): Region => new Region(meter, () => 0);
  const contentOf = ({ id, rank }: Variable): Value | Region => instance.peek(id) ?? (rank > 0 ? blank() : 0);
  const state: State = { meter, contentOf, witnesses: new Map() };
  const supplies = {
    meter,
    marks,
    blank,
    sources: havocs.map((havoc) => reported(havoc, withinRange(havoc, input(havoc)), onChoice)),
    refuse: (statement: Assume | Check): never =>
      statement.kind === 'check' && chosen.has(statement.check)
        ? meter.halt({ kind: 'failed', statement })
        : meter.halt({ kind: 'excluded', statement }),
    forall: (term: Quantifier, free: Variable[], contents: (Value | Region)[], holds: () => boolean): boolean =>
      !searchWitness(term, bind(state, free, contents), holds),
    beforeWrite: (write: Assign | Fill | Havoc, at: Value[]): void => beforeWrite?.(write, at, state),
    atLoopHead: (loop: Loop, counter: number): void => atLoopHead?.(loop, counter, state),
  };
  const instance = instantiate(...SUPPLIES.map((name) => supplies[name]));
  meter.refill(steps);
  unlessHalted(instance.main);
  const ending = meter.stop ?? { kind: 'finished' };
  const used = steps - meter.steps;
  meter.refill(steps);
  return { ending, steps: used, reachedAssertion: marks.assertion, state };
}

export function withinRange({ target: { range } }: Havoc, source: Source): Source {
  if (!range) return (at) => canonical(source(at));
  const [low, high] = [toValue(range.low), toValue(range.high)];
  return (at) => clamp(canonical(source(at)), low, high);
}

function reported(havoc: Havoc, source: Source, onChoice: Observer['onChoice']): Source {
  if (!onChoice) return source;
  return (at) => {
    const value = source(at);
    onChoice(havoc, at, value);
    return value;
  };
}
