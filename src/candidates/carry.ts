/** Carries a clause about a later point back to the top of a loop. */
import {
  all,
  apply,
  conjuncts,
  freeVariables,
  isUnit,
  linearIn,
  multiply,
  not,
  read,
  rewriter,
  rootsIn,
  substitute,
  substitution,
  subtract,
  TRUE,
  unwrapped,
  type Read,
  type Term,
  type Variable,
} from '../ir';
import { isInside, nestOf, type Checker, type LoopTrace, type Obligation } from '../proof';
import { simplified, testsOf, tripBound } from '../tiling';
import { casesOf, clausesOf, formulaOf, mapped, split, type Clause } from './clauses';
import { aboutCellsOnly } from './cursors';

/** A clause that is still to be proved, as the trace states it and with all that is known put in. */
export interface Need {
  readonly stated?: Clause;
  readonly resolved: readonly Clause[];
}

export async function needsOf(checker: Checker, obligation: Obligation): Promise<Need[]> {
  const resolve = (clause: Clause): Clause => mapped(clause, (term) => checker.resolve(term));
  const clauses = clausesOf(obligation);
  const formulas = clauses.map((clause) => formulaOf(resolve(clause)));
  const proved =
    clauses.length > 1 ? await checker.implied(TRUE, formulas, obligation, { rounds: 2, isGlance: true }) : new Set();
  const throughContracts = resultsOfCalls(checker, obligation);
  const needs: Need[] = [];
  for (const stated of clauses.filter((_, at) => !proved.has(formulas[at]))) {
    const { variables, premises, conclusion } = resolve(stated);
    const plain: Term[] = [];
    for (const premise of premises)
      plain.push(await simplified(checker, premise, { now: obligation, given: all(plain) }));
    const simpler = await simplified(checker, conclusion, { now: obligation, given: all(premises) });
    needs.push({
      stated,
      resolved: split(mapped({ variables, premises: plain, conclusion: simpler }, throughContracts)),
    });
  }
  return needs;
}

/** Replaces what a callee returned by the loop's value that its contract equates it with. */
function resultsOfCalls(checker: Checker, { path }: Obligation): (term: Term) => Term {
  const { inputs, carriedVariables } = checker.trace;
  const results = [...freeVariables(path)].filter(
    (symbol) => symbol.rank === 0 && inputs.get(symbol)?.statement.origin === 'call',
  );
  const known = results.flatMap((result) => {
    const value = rootsIn(checker.resolve(path), result).find(
      (root) => root.kind === 'read' && carriedVariables.has(root.variable),
    );
    return value ? [{ result, value }] : [];
  });
  return substitution(
    known.map(({ result }) => result),
    known.map(({ value }) => value),
  );
}

/** The need as it reads with the loop's variables. `extended` adds rarer readings. */
export function carriedTo(checker: Checker, loop: LoopTrace, { stated, resolved }: Need, extended: boolean): Clause[] {
  const nest = nestOf(loop);
  const carriedVariables = new Set([...checker.trace.carriedVariables.keys()]);
  const atCounters = rewriter((term) => {
    const around =
      term.kind === 'read' ? nest.find(({ trips }) => (trips as Read).variable === term.variable) : undefined;
    return around && read(around.counter);
  });
  const readings = [
    ...resolved.flatMap((reading) => [reading, ...casesOf(reading, carriedVariables)]),
    ...(stated ? split(mapped(stated, (term) => checker.resolve(atCounters(term)))) : []),
  ];
  const restate = restater(checker, loop);
  const known = new Set(conjuncts(checker.resolve(loop.entered.path)));
  const restated = readings.flatMap((reading): Clause[] => {
    const conclusion = restate(reading.conclusion);
    const premises = reading.premises
      .filter((premise) => !known.has(premise))
      .flatMap((premise) => restate(premise) ?? []);
    const variables = reading.variables.filter((variable) => !loop.counters.includes(variable));
    return conclusion ? [{ variables, premises, conclusion }] : [];
  });
  const flagged = exitFlags(checker, loop).flatMap((flag) => {
    const premise = restate(flag);
    return premise ? restated.map((each) => ({ ...each, premises: [...each.premises, premise] })) : [];
  });
  const bare = extended ? restated.map(aboutCellsOnly) : [];
  return [...restated, ...restated.flatMap((each) => upToCounter(checker, loop, each)), ...flagged, ...bare];
}

/** Reads a variable at the top of the loop wherever a term reads it later. Undefined if that cannot be done. */
function restater(checker: Checker, loop: LoopTrace): (term: Term) => Term | undefined {
  const { trace } = checker;
  const isOver = (other: LoopTrace): boolean => other.order < loop.order && !isInside(loop, other);
  const lasts = new Map(
    trace.loops.filter((other) => !isOver(other)).map((other) => [(other.last as Read).variable, other]),
  );
  const restate = rewriter((term, rewrite) => {
    if (term.kind !== 'read') return undefined;
    const counted = lasts.get(term.variable);
    if (counted && isInside(loop, counted)) return read(counted.counter);
    const carried = trace.carriedVariables.get(term.variable);
    if (!carried || isOver(carried.loop)) return undefined;
    const value = loop.values.get(carried.variable);
    return (
      value &&
      apply({ ...value, body: checker.resolve(value.body) }, term.args.slice(carried.loop.counters.length).map(rewrite))
    );
  });
  const isLater = (symbol: Variable): boolean =>
    lasts.has(symbol) || (trace.carriedVariables.get(symbol)?.loop.order ?? 0) > loop.order;
  return (term) => {
    const restated = restate(term);
    return [...freeVariables(restated)].some(isLater) ? undefined : restated;
  };
}

/** The conditions on the loop's own data, such as `!swapped`, under which it or a loop around it ends. */
function exitFlags(checker: Checker, loop: LoopTrace): Term[] {
  const isFlag = (test: Term): boolean =>
    [...freeVariables(test)].some((symbol) => checker.trace.carriedVariables.get(symbol)?.cell.length === 0);
  return nestOf(loop).flatMap((around) => testsOf(checker, around).filter(isFlag).map(not));
}

/** What holds of `n` at the end may hold of the counter on the way. */
function upToCounter(checker: Checker, loop: LoopTrace, clause: Clause): Clause[] {
  const bound = tripBound(checker, loop);
  const count =
    bound && unwrapped(bound.kind === 'ite' ? (bound.args.slice(1).find((arg) => arg.kind !== 'int') ?? bound) : bound);
  return [...(count ? freeVariables(count) : [])].flatMap((size) => {
    const line = count && size.rank === 0 && !loop.counters.includes(size) ? linearIn(count, size) : undefined;
    if (!line || !isUnit(line.slope)) return [];
    const value = multiply(line.slope, subtract(read(loop.counter), line.offset));
    return [mapped(clause, (term) => substitute(term, [size], [value]))];
  });
}
