/** What a look at the program says about the inputs that are worth trying. */
import { allStatements, asBoolean, childrenOf, conjuncts, freeVariables, operand, read, readsIn } from '../ir';
import { stepsOf, subterms, toValue } from '../ir';
import type { Havoc, Loop, Program, Statement, Term, Value, Variable } from '../ir';

export type Role =
  /** Decides how long a loop runs. */
  | 'size'
  | 'scalar'
  /** Makes many choices: a region, or a scalar in a loop. */
  | 'series'
  /** The offset of a view, or of a pointer that only marks where one ends, or of each pointer in an array. */
  | 'address'
  | 'end'
  | 'pointers'
  /** Unless it is 0, the run becomes inexact. */
  | 'inexact';

export interface Profile {
  readonly program: Program;
  readonly roles: ReadonlyMap<Havoc, Role>;
  readonly parents: ReadonlyMap<Statement, Statement>;
  /** The numbers that the program compares with or stores, smallest magnitude first. */
  readonly constants: readonly Value[];
  /** The largest number that bounds a loop. */
  readonly longestLoop: number;
  /** The steps of one iteration of every loop. */
  readonly stepsPerRound: number;
  /** And of the costliest iteration, with the reading of a few new cells. */
  readonly stepsPerIteration: number;
  /** The offsets of views that the program sets to a constant. */
  readonly fixedOffsets: ReadonlyMap<Variable, Value>;
  /** For each `end`, the offset of the view that it ends. */
  readonly ends: ReadonlyMap<Havoc, Variable>;
  /** The variable, and those whose values may flow into it. */
  readonly feeding: (variable: Variable) => ReadonlySet<Variable>;
}

/** No run with a longer loop would end within any budget. */
export const LARGEST_SIZE = 2 ** 25;

export function profileOf(program: Program): Profile {
  const statements = allStatements(program.body);
  const parents = new Map<Statement, Statement>();
  for (const parent of statements) for (const child of childrenOf(parent)) parents.set(child, parent);
  const feeding = flowsOf(statements);

  const loops = statements.filter((statement) => statement.kind === 'loop');
  const tests = loops.flatMap(exitTests).flatMap(comparisons).filter(readsNoCell);
  const premises = subterms(statements.flatMap(conditionOf)).flatMap((term) =>
    term.kind === 'forall' ? comparisons(operand(term)).filter((atom) => readsNoCell(atom) && binds(term, atom)) : [],
  );
  const limits = [...tests, ...premises];
  const sizes = new Set(limits.flatMap((atom) => [...freeVariables(atom)]).flatMap((each) => [...feeding(each)]));
  const ends = endsOf(program, statements, feeding);
  const switches = new Set(
    statements.flatMap((each) => (each.kind === 'if' && each.then[0]?.kind === 'inexact' ? [each.condition] : [])),
  );
  const roleOf = (havoc: Havoc): Role => {
    if (havoc.origin === 'address' && havoc.target.rank > 0) return 'pointers';
    if (havoc.target.rank > 0 || loopsAround(parents, havoc).length > 0) return 'series';
    if (havoc.origin === 'address') return ends.has(havoc) ? 'end' : 'address';
    if (switches.has(asBoolean(read(havoc.target)))) return 'inexact';
    return sizes.has(havoc.target) ? 'size' : 'scalar';
  };

  const assigns = statements.filter((statement) => statement.kind === 'assign');
  const limitValues = assigns.filter(({ target }) => sizes.has(target)).map(({ value }) => value);
  const lengths = constantsIn([...limits, ...limitValues]).filter((value) => value <= LARGEST_SIZE);
  return {
    program,
    parents,
    feeding,
    ends,
    fixedOffsets: new Map(
      assigns.flatMap(({ target, value }) =>
        value.kind === 'int' && program.views.some(({ offset }) => offset === target)
          ? [[target, toValue(value.value)]]
          : [],
      ),
    ),
    stepsPerIteration: Math.max(0, ...loops.map(({ body }) => stepsOf(body))) + 40,
    roles: new Map(statements.flatMap((each) => (each.kind === 'havoc' ? [[each, roleOf(each)]] : []))),
    constants: constantsIn([...statements.flatMap(conditionOf), ...assigns.map(({ value }) => value)]),
    longestLoop: Number(lengths.at(-1) ?? 0),
    stepsPerRound: loops.reduce((steps, loop) => steps + 1 + stepsOf(loop.body), 1),
  };
}

export function havocsWith({ roles }: Profile, role: Role): Havoc[] {
  return [...roles.keys()].filter((havoc) => roles.get(havoc) === role);
}

/** Whether the input says how long the loops are. */
export function isSized(profile: Profile): boolean {
  return profile.ends.size > 0 || havocsWith(profile, 'size').some(({ origin }) => origin !== 'uninitialised');
}

/** Outermost first. */
export function loopsAround(parents: Profile['parents'], statement: Statement): Loop[] {
  const parent = parents.get(statement);
  if (!parent) return [];
  return parent.kind === 'loop' ? [...loopsAround(parents, parent), parent] : loopsAround(parents, parent);
}

/** The conditions that decide directly whether the loop is left. */
export function exitTests(loop: Loop): Term[] {
  const inside = allStatements(loop.body);
  const inner = new Set(inside.flatMap((statement) => (statement.kind === 'block' ? [statement.label] : [])));
  const leaves = (statement: Statement): boolean => statement.kind === 'exit' && !inner.has(statement.label);
  return inside.flatMap((each) => (each.kind === 'if' && childrenOf(each).some(leaves) ? [each.condition] : []));
}

/** The limits of types are left out: extremes are tried anyway. */
function conditionOf(statement: Statement): Term[] {
  if (statement.kind === 'check') return statement.check === 'overflow' ? [] : [statement.condition];
  return statement.kind === 'if' || statement.kind === 'assume' ? [statement.condition] : [];
}

function comparisons(condition: Term): readonly Term[] {
  if (condition.kind === 'not') return comparisons(operand(condition));
  return condition.kind === 'and' ? conjuncts(condition).flatMap(comparisons) : [condition];
}

function readsNoCell(term: Term): boolean {
  return [...freeVariables(term)].every((variable) => variable.rank === 0);
}

function binds({ bound }: { bound: readonly Variable[] }, term: Term): boolean {
  return bound.some((variable) => freeVariables(term).has(variable));
}

function endsOf(
  { views }: Program,
  statements: readonly Statement[],
  feeding: Profile['feeding'],
): Map<Havoc, Variable> {
  if (views.length === 0) return new Map();
  const terms = statements.flatMap((each) => [
    ...conditionOf(each),
    ...(each.kind === 'assign' ? [each.value, read(each.target, each.indices)] : []),
    ...(each.kind === 'fill' ? [each.value] : []),
  ]);
  const indices = readsIn(...terms).flatMap(({ args }) => args.flatMap((index) => [...freeVariables(index)]));
  const indexing = new Set([...new Set(indices)].flatMap((variable) => [...feeding(variable)]));
  return new Map(
    statements.flatMap((each) => {
      if (each.kind !== 'havoc' || indexing.has(each.target)) return [];
      const at = views.findIndex(({ offset }) => offset === each.target);
      const start = views.findLast(({ region }, earlier) => earlier < at && region === views[at]?.region);
      return start ? [[each, start.offset]] : [];
    }),
  );
}

function flowsOf(statements: readonly Statement[]): Profile['feeding'] {
  const direct = new Map<Variable, Variable[]>();
  for (const statement of statements) {
    if (statement.kind !== 'assign' && statement.kind !== 'fill') continue;
    // An index picks a value and is no part of it.
    const reads = subterms([statement.value], (term) => term.kind !== 'read').filter((term) => term.kind === 'read');
    direct.set(statement.target, [...(direct.get(statement.target) ?? []), ...reads.map(({ variable }) => variable)]);
  }
  return (variable) => {
    const found = new Set([variable]);
    for (const each of found) for (const feeder of direct.get(each) ?? []) found.add(feeder);
    return found;
  };
}

function constantsIn(terms: readonly Term[]): Value[] {
  const found = new Set<bigint>();
  for (const term of subterms(terms)) {
    if (term.kind === 'int') found.add(term.value);
    if (term.kind === 'wrap') found.add(term.into.high);
    if (term.kind !== 'sum') continue;
    found.add(term.constant).add(-term.constant);
    // `i / 8 > 250` turns at 8 * 251, and `4 * i > 1000` at 250.
    for (const weight of term.coefficients) found.add(-term.constant / weight);
    for (const part of subterms(term.args)) {
      const divisor = part.kind === 'div' ? operand(part, 1) : undefined;
      if (divisor?.kind === 'int') found.add(-term.constant * divisor.value);
    }
  }
  return [...found].map(toValue).sort((a, b) => Math.abs(Number(a)) - Math.abs(Number(b)) || Number(a) - Number(b));
}
