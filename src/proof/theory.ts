/**
 * What is known about a trace: axioms that hold of every finite run, and the lemmas that the checker has proved.
 * Outside the iterations that a run makes, a symbol's value means nothing, so every fact is guarded by `active`.
 */
import {
  add,
  allEqual,
  and,
  any,
  apply,
  atMost,
  equal,
  FALSE,
  forall,
  freeVariables,
  implies,
  int,
  isZero,
  less,
  mentions,
  multiply,
  newVariable,
  ONE,
  read,
  rewriter,
  scalars,
  substitute,
  substitution,
  subterms,
  subtract,
  TRUE,
  type Lambda,
  type Read,
  type Term,
  type Variable,
} from '../ir';
import { Folds } from './folds';
import { newFlag, type FactsAbout } from './ground';
import { patternsIn, stopsIn, type Fact } from './matching';
import { beyond } from './state';
import { COUNTER_RANGE, isInside, nestOf, type CarriedVariable, type LoopTrace, type Trace } from './trace';

/** Unfolding x(l) = next(l-1) adds array reads, and each triggers more instances, so it waits for round 3. */
const UNFOLDING_ROUND = 3;

/** A claim about the top of every iteration of a loop, for all values of `indices`. */
export interface Claim {
  readonly loop: LoopTrace;
  readonly indices: readonly Variable[];
  readonly holds: Term;
}

/** A point in a run: the loop's `counters` say which iteration. */
export interface ProgramPoint {
  readonly loop: LoopTrace;
  readonly phase: 'entry' | 'step';
}

export class Theory {
  readonly folds = new Folds();
  private readonly definitions = new Map<Variable, Lambda>();
  private readonly tripCounts = new Map<Variable, Lambda>();
  private readonly lemmas = new Map<Claim, Term>();
  /** For each loop, a symbol that no formula uses: a read of it asks for the facts about that iteration. */
  private readonly visits = new Map<LoopTrace, Variable>();
  private readonly loopsByLast = new Map<Variable, LoopTrace>();
  /** What lemmas bind in place of the counters, which stand for the current iterations in a query. */
  private readonly iterations: Variable[] = [];
  private readonly resolved = new Map<Term, Term>();
  private readonly facts = new Map<LoopTrace | CarriedVariable | Claim, readonly Fact[]>();

  constructor(private readonly trace: Trace) {
    for (const loop of trace.loops) {
      this.visits.set(loop, newVariable('visit', loop.counters.length));
      this.loopsByLast.set((loop.last as Read).variable, loop);
      this.tripCounts.set((loop.trips as Read).variable, { parameters: loop.counters.slice(0, -1), body: loop.last });
    }
  }

  /**
   * A term of the trace with every definition put in. Only such a term keeps its meaning: it reads a symbol only
   * at iterations that the run makes, where the definition is proved. A guess may read anywhere.
   */
  readonly resolve: (term: Term) => Term = rewriter((term, resolve) => {
    if (term.kind !== 'read') return undefined;
    const value = this.definitions.get(term.variable) ?? this.tripCounts.get(term.variable);
    return value && apply({ ...value, body: this.expand(value.body, value.parameters) }, term.args.map(resolve));
  }, this.resolved);

  /** A guess about one iteration with the definitions put in, but only where it reads that same iteration. */
  expand(guess: Term, counters: readonly Variable[]): Term {
    return rewriter((term, expand) => {
      const value = term.kind === 'read' ? this.definitions.get(term.variable) : undefined;
      const own = term.kind === 'read' ? this.trace.carriedVariables.get(term.variable)?.loop.counters : undefined;
      const isCurrent = own?.every((counter, at) => counter === counters[at] && term.args[at] === read(counter));
      return value && isCurrent ? apply({ ...value, body: expand(value.body) }, term.args.map(expand)) : undefined;
    })(guess);
  }

  isDefined(carried: CarriedVariable): boolean {
    return this.definitions.has(carried.symbol);
  }

  define({ symbol, loop, cell }: CarriedVariable, value: Term): void {
    this.definitions.set(symbol, { parameters: [...loop.counters, ...cell], body: value });
    this.forget(symbol, loop);
  }

  defineTrips(loop: LoopTrace, value: Term): void {
    const { variable } = loop.trips as Read;
    this.tripCounts.set(variable, { parameters: loop.counters.slice(0, -1), body: value });
    this.forget(variable, loop);
  }

  addLemma(claim: Claim): void {
    this.lemmas.set(claim, newFlag());
  }

  lemmasOf(selectors: readonly Term[]): Claim[] {
    return [...this.lemmas].flatMap(([claim, selector]) => (selectors.includes(selector) ? [claim] : []));
  }

  visit(loop: LoopTrace, counters: readonly Term[]): Read {
    return read(this.visits.get(loop) as Variable, counters) as Read;
  }

  /** A query that speaks of a loop's last iteration needs the facts about it. */
  readonly impliedVisits = (term: Read): Read[] => {
    const loop = this.loopsByLast.get(term.variable);
    if (!loop) return [];
    return [
      this.visit(loop, [...term.args, substitute(this.resolve(loop.trips), loop.counters.slice(0, -1), term.args)]),
    ];
  };

  /** The facts about the first `loopCount` loops, and some extra ones. `admits` can leave lemmas out. */
  factsAbout(loopCount: number, extra: readonly Fact[], admits: (claim: Claim) => boolean = () => true): FactsAbout {
    let index: Map<Variable, Fact[]> | undefined;
    const build = (): Map<Variable, Fact[]> => {
      const history = this.trace.loops
        .slice(0, loopCount)
        .flatMap((loop) => this.cached(loop, () => this.historyOf(loop)));
      const lemmas = [...this.lemmas]
        .filter(([claim]) => claim.loop.order < loopCount && admits(claim))
        .flatMap(([claim, selector]) => this.cached(claim, () => [this.factOf(claim, selector)]));
      const built = new Map<Variable, Fact[]>();
      for (const fact of [...extra, ...lemmas, ...history])
        for (const symbol of new Set(fact.patterns.map((pattern) => pattern.variable)))
          built.set(symbol, [...(built.get(symbol) ?? []), fact]);
      return built;
    };
    return (symbol) => {
      const carried = this.trace.carriedVariables.get(symbol);
      const own = carried && !this.isDefined(carried) ? this.cached(carried, () => this.transitionsOf(carried)) : [];
      return [...((index ??= build()).get(symbol) ?? []), ...own, ...this.folds.factsAbout(symbol)];
    };
  }

  /**
   * The claim as a fact. With a program point it is an induction hypothesis, given only for what happened before then:
   *
   *     active(l) [&& l is no later than the point]  ==>  for all indices: holds(l)
   */
  factOf({ loop, indices, holds }: Claim, selector: Term, until?: ProgramPoint): Fact {
    while (this.iterations.length < loop.counters.length) this.iterations.push(newVariable('l'));
    const bound = this.iterations.slice(0, loop.counters.length);
    const rename = substitution(loop.counters, scalars(bound));
    const expanded = this.expand(holds, loop.counters);
    // A definition expands to nothing. It stays a fact for the guesses that read its symbol at other iterations.
    const isDefinition = expanded === TRUE;
    const stated = rename(forall(indices, isDefinition ? holds : expanded));
    const guard = and(rename(this.resolve(loop.active)), ...(until ? [isEarlier(loop, bound, until)] : []));
    const visit = this.visit(loop, scalars(bound));
    const patterns = patternsIn(stated, bound).filter(
      (pattern) => !isDefinition || this.definitions.has(pattern.variable),
    );
    return {
      bound,
      body: implies(guard, stated),
      patterns: isDefinition ? patterns : [visit, ...patterns],
      round: 1,
      selector,
    };
  }

  /**
   * Every iteration before the last ran to its end:
   *
   *     active(l) && l < last  ==>  continued(l)
   */
  private historyOf(loop: LoopTrace): Fact[] {
    const { counter, counters, last } = loop;
    const outer = counters.slice(0, -1);
    const ranToEnd = this.resolve(beyond(loop.continued.path, loop.active));
    const body = implies(and(this.resolve(loop.active), less(read(counter), last)), ranToEnd);
    const following = this.visit(loop, [...scalars(outer), add(read(counter), ONE)]);
    const atStops = stopsIn(ranToEnd, counter).map((stop) => ({
      bound: outer,
      body: substitute(body, [counter], [stop]),
      patterns: [last as Read],
      round: 1,
    }));
    return [
      { bound: counters, body, patterns: [following, ...patternsIn(ranToEnd, counters)], round: 1 },
      ...atStops,
      ...this.lengthOf(loop),
    ];
  }

  /**
   * The limit on iterations, applied to all those of an inner loop together. Only a flattened index needs it.
   * For an outer loop in each of whose iterations the inner one runs `trips` times:
   *
   *     active(l)  ==>  l * trips <= 2^56
   */
  private lengthOf(loop: LoopTrace): Fact[] {
    const isWrappedProduct = (term: Term): boolean =>
      term.kind === 'wrap' && subterms(term.args).some(({ kind }) => kind === 'product');
    if (!subterms(loop.accesses.flatMap(({ indices }) => indices)).some(isWrappedProduct)) return [];
    const facts: Fact[] = [];
    let each = ONE;
    for (let [inner, outer] = [loop, loop.parent]; outer; [inner, outer] = [outer, outer.parent]) {
      each = multiply(each, this.resolve(inner.trips));
      const isAlwaysRun = beyond(inner.entered.path, outer.continued.path) === TRUE;
      if (!isAlwaysRun || mentions(each, [outer.counter])) break;
      const isShort = atMost(multiply(read(outer.counter), each), int(COUNTER_RANGE.high));
      const patterns = [this.visit(outer, scalars(outer.counters))];
      facts.push({ bound: outer.counters, body: implies(this.resolve(outer.active), isShort), patterns, round: 1 });
    }
    return facts;
  }

  /**
   * A loop-carried variable starts from its entry value, and then holds what the iteration before left:
   *
   *     active(l) && l == 0  ==>  x(l, j) == entry(j)
   *     active(l) && l >= 1  ==>  continued(l - 1) && x(l, j) == next(l - 1, j)
   */
  private transitionsOf({ symbol, loop, cell, entry, next }: CarriedVariable): Fact[] {
    const { counter, counters } = loop;
    const bound = [...counters, ...cell];
    const here = read(symbol, scalars(bound)) as Read;
    const active = this.resolve(loop.active);
    const ranToEnd = this.resolve(beyond(loop.continued.path, loop.active));
    const before = substitute(ranToEnd, [counter], [subtract(read(counter), ONE)]);
    const left = substitute(this.resolve(next), [counter], [subtract(read(counter), ONE)]);
    return [
      {
        bound,
        body: implies(and(active, isZero(read(counter))), equal(here, this.resolve(entry))),
        patterns: [here],
        round: 1,
      },
      {
        bound,
        body: implies(and(active, atMost(ONE, read(counter))), and(before, equal(here, left))),
        patterns: [here],
        round: UNFOLDING_ROUND,
      },
    ];
  }

  private cached(key: LoopTrace | CarriedVariable | Claim, make: () => readonly Fact[]): readonly Fact[] {
    let facts = this.facts.get(key);
    if (!facts) this.facts.set(key, (facts = make()));
    return facts;
  }

  /** Drops what a new definition outdates. Nests that ended before this one began cannot mention it. */
  private forget(symbol: Variable, loop: LoopTrace): void {
    for (const [term, result] of this.resolved)
      if (freeVariables(term).has(symbol) || freeVariables(result).has(symbol)) this.resolved.delete(term);
    const start = nestOf(loop)[0]?.order ?? 0;
    for (const key of this.facts.keys()) if (('order' in key ? key : key.loop).order >= start) this.facts.delete(key);
  }
}

/** Whether the top of the iteration `counters` of a loop comes no later than the program point's iteration. */
function isEarlier(loop: LoopTrace, counters: readonly Variable[], now: ProgramPoint): Term {
  const shared = nestOf(loop).filter(
    (around) => isInside(now.loop, around) && (around !== now.loop || now.phase === 'step'),
  );
  const [then, current] = [scalars(counters.slice(0, shared.length)), scalars(shared.map((around) => around.counter))];
  const strictly = then.map((counter, at) =>
    and(allEqual(then.slice(0, at), current), less(counter, current[at] as Term)),
  );
  const precedes = loop.order < now.loop.order || (now.phase === 'step' && isInside(loop, now.loop));
  return any([...strictly, precedes ? allEqual(then, current) : FALSE]);
}
