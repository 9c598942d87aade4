/** Symbolic execution of a program into its trace. No guess takes part, save how many iterations to peel. */
import {
  add,
  allEqual,
  allStatements,
  and,
  atMost,
  equal,
  FALSE,
  int,
  ite,
  newVariable,
  nonNegative,
  not,
  any,
  read,
  readsIn,
  scalars,
  substitute,
  substitution,
  TRUE,
  type Assign,
  type Block,
  type Check,
  type CheckKind,
  type Havoc,
  type If,
  type Loop,
  type Program,
  type Statement,
  type Term,
  type Variable,
} from '../ir';
import { branch, contents, evaluate, merge, type State } from './state';
import { tabulated } from './tabulate';
import {
  COUNTER_RANGE,
  type Access,
  type CarriedVariable,
  type Input,
  type LoopTrace,
  type Obligation,
  type Trace,
} from './trace';

export interface EncodeOptions {
  /** The kinds of check that later code may take to have passed. Leaving one out only loses knowledge. */
  readonly relyOn: ReadonlySet<CheckKind>;
  /** Checks of those kinds to leave out all the same. */
  readonly ignored?: ReadonlySet<Check>;
  /** Iterations to write out before the rest of the loop, if any run gets that far. */
  readonly peel?: ReadonlyMap<Loop, number>;
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

interface Escape {
  readonly label: number;
  readonly state: State;
}

export function encode(program: Program, options: EncodeOptions): Trace {
  const encoder = new Encoder(options);
  encoder.run(program.body, { values: new Map(), path: TRUE, decisions: TRUE });
  const { loops, obligations, carriedVariables, inputs, inexact } = encoder;
  return { loops, obligations, carriedVariables, inputs, inexact };
}

/** Each method takes a state, which it may change, and returns the state after, or undefined if no run gets there. */
class Encoder {
  readonly loops: LoopTrace[] = [];
  readonly obligations: Obligation[] = [];
  readonly carriedVariables = new Map<Variable, CarriedVariable>();
  readonly inputs = new Map<Variable, Input>();
  readonly inexact: Trace['inexact'][number][] = [];
  private readonly indexVariables: Variable[] = [];
  private readonly escapes: Escape[] = [];
  private readonly iterations: Term[] = [];
  private accesses: Access[] = [];
  private current: LoopTrace | undefined;

  constructor(private readonly options: EncodeOptions) {}

  run(body: readonly Statement[], start: State | undefined): State | undefined {
    let state = start;
    for (const statement of body) {
      if (!state || state.path === FALSE) return undefined;
      state = this.step(statement, state);
    }
    return state?.path === FALSE ? undefined : state;
  }

  private step(statement: Statement, state: State): State | undefined {
    switch (statement.kind) {
      case 'assign':
        return this.assign(statement, state);
      case 'fill': {
        const value = evaluate(statement.value, state.values);
        return this.set(
          state,
          statement.target,
          substitute(value, statement.indices, scalars(this.cellOf(statement.target))),
        );
      }
      case 'havoc':
        return this.havoc(statement, state);
      case 'assume':
        return { ...state, path: and(state.path, evaluate(statement.condition, state.values)) };
      case 'check':
        return this.check(statement, state);
      case 'if':
        return this.conditional(statement, state);
      case 'loop':
        return this.peeledLoop(statement, state);
      case 'block':
        return this.block(statement, state);
      case 'exit':
        this.escapes.push({ label: statement.label, state });
        return undefined;
      case 'inexact':
        this.inexact.push({ statement, path: state.path });
        return state;
    }
  }

  private assign({ target, indices, value }: Assign, state: State): State {
    const cell = this.cellOf(target);
    const written = indices.map((index) => this.evaluateAccesses(index, state));
    if (target.rank > 0) this.accesses.push({ region: target, indices: written, isWrite: true });
    const stored = tabulated(this.evaluateAccesses(value, state));
    return this.set(state, target, ite(allEqual(scalars(cell), written), stored, contents(state, target, cell)));
  }

  private havoc(statement: Havoc, state: State): State {
    const { target } = statement;
    const counters = this.current?.counters ?? [];
    const symbol = newVariable(target.name, counters.length + target.rank, target.range);
    this.inputs.set(symbol, { statement, counters, iterations: [...this.iterations] });
    return this.set(state, target, read(symbol, scalars([...counters, ...this.cellOf(target)])));
  }

  private check(statement: Check, state: State): State {
    const condition = tabulated(evaluate(statement.condition, state.values));
    const { path, decisions } = state;
    this.obligations.push({
      statement,
      condition,
      path,
      decisions,
      loop: this.current,
      loopsBefore: this.loops.length,
    });
    const isReliedOn = this.options.relyOn.has(statement.check) && !this.options.ignored?.has(statement);
    return isReliedOn ? { ...state, path: and(path, condition) } : state;
  }

  private conditional(statement: If, state: State): State | undefined {
    const condition = this.evaluateAccesses(statement.condition, state);
    const escapesBefore = this.escapes.length;
    const then = this.run(statement.then, branch(state, condition));
    const otherwise = this.run(statement.otherwise, branch(state, not(condition)));
    return this.settled(merge(then, otherwise, condition), state, escapesBefore);
  }

  private block({ label, body }: Block, state: State): State | undefined {
    const escapesBefore = this.escapes.length;
    let end = this.run(body, state);
    for (const escape of this.escapes.splice(escapesBefore).reverse()) {
      if (escape.label === label) end = merge(escape.state, end);
      else this.escapes.splice(escapesBefore, 0, escape);
    }
    return this.settled(end, state, escapesBefore);
  }

  /** Once every run that began a statement has joined again, the decisions made inside it tell no states apart. */
  private settled(end: State | undefined, start: State, escapesBefore: number): State | undefined {
    return end && this.escapes.length === escapesBefore ? { ...end, decisions: start.decisions } : end;
  }

  private peeledLoop(statement: Loop, start: State): undefined {
    const peeled = this.options.peel?.get(statement) ?? 0;
    let state: State | undefined = start;
    for (let iteration = 0; state && iteration < peeled; iteration++) {
      this.iterations.push(int(iteration));
      state = this.run(statement.body, state);
      this.iterations.pop();
    }
    if (state) this.loop(statement, state, peeled);
    return undefined;
  }

  private loop(statement: Loop, state: State, peeled: number): void {
    const [parent, outerAccesses, escapesBefore] = [this.current, this.accesses, this.escapes.length];
    const outer = parent?.counters ?? [];
    const counter = newVariable('l');
    const counters = [...outer, counter];
    const count = (name: string): Term => read(newVariable(name, outer.length, COUNTER_RANGE), scalars(outer));
    const [last, trips] = [count('iterations'), count('iterations')];
    const active = and(state.path, nonNegative(read(counter)), atMost(read(counter), last));
    const top: State = { values: new Map(state.values), path: active, decisions: state.decisions };
    const entered = { path: state.path, decisions: state.decisions };
    const loop: Mutable<LoopTrace> = {
      ...{ statement, parent, order: this.loops.length, counter, counters, last, trips, entered, active },
      ...{ continued: entered, exited: FALSE, carriedVariables: [], accesses: [], values: top.values },
    };
    const carriedVariables = changedBy(statement).map((variable): Mutable<CarriedVariable> => {
      const cell = this.cellOf(variable);
      const symbol = newVariable(variable.name, counters.length + variable.rank, variable.range);
      const entry = contents(state, variable, cell);
      this.set(top, variable, read(symbol, scalars([...counters, ...cell])));
      return { variable, symbol, loop, entry, next: entry, cell };
    });

    this.loops.push(loop);
    this.iterations.push(add(read(counter), int(peeled)));
    [this.current, this.accesses] = [loop, []];
    const end = this.run(statement.body, branch(top, TRUE));
    loop.accesses = this.accesses;
    [this.current, this.accesses] = [parent, outerAccesses];
    this.iterations.pop();

    loop.carriedVariables = carriedVariables;
    loop.continued = { path: end?.path ?? FALSE, decisions: end?.decisions ?? FALSE };
    for (const carried of carriedVariables) {
      if (end) carried.next = contents(end, carried.variable, carried.cell);
      this.carriedVariables.set(carried.symbol, carried);
    }
    const exits = this.escapes.splice(escapesBefore);
    loop.exited = any(exits.map((exit) => exit.state.path));
    const atExit = substitution([counter], [trips]);
    for (const { label, state: left } of exits) {
      const values = new Map(
        [...left.values].map(([variable, { parameters, body }]) => [variable, { parameters, body: atExit(body) }]),
      );
      this.escapes.push({
        label,
        state: { values, path: and(atExit(left.path), equal(trips, last)), decisions: atExit(left.decisions) },
      });
    }
  }

  /** Also notes the cells that the term reads, for those who guess tiles. */
  private evaluateAccesses(term: Term, state: State): Term {
    for (const { variable: region, args } of this.current ? readsIn(term) : [])
      if (region.rank > 0)
        this.accesses.push({ region, indices: args.map((index) => evaluate(index, state.values)), isWrite: false });
    return evaluate(term, state.values);
  }

  private set(state: State, variable: Variable, body: Term): State {
    state.values.set(variable, { parameters: this.cellOf(variable), body });
    return state;
  }

  /** All regions share these parameters, so their contents can be merged without renaming. */
  private cellOf({ rank }: Variable): readonly Variable[] {
    while (this.indexVariables.length < rank) this.indexVariables.push(newVariable('j'));
    return this.indexVariables.slice(0, rank);
  }
}

function changedBy(loop: Loop): Variable[] {
  return [
    ...new Set(allStatements(loop.body).flatMap((statement) => ('target' in statement ? [statement.target] : []))),
  ];
}
