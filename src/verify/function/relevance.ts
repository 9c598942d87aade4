/** Arithmetic that no chosen check depends on, such as a filter's accumulator, would only slow every query down. */
import {
  allStatements,
  freeVariables,
  isNonlinear,
  subterms,
  type Check,
  type CheckKind,
  type Program,
  type Statement,
  type Term,
  type Variable,
} from '../../ir';

/** The overflow checks, if those were not chosen, on products and variables that no chosen check depends on. */
export function idleChecks(program: Program, chosen: ReadonlySet<CheckKind>): Set<Check> {
  const statements = allStatements(program.body);
  const isOptional = (statement: Statement): statement is Check =>
    statement.kind === 'check' && statement.check === 'overflow' && !chosen.has('overflow');
  const conditions = statements.flatMap((each) => ('condition' in each && !isOptional(each) ? [each.condition] : []));
  const relevant = new Set(conditions.flatMap((condition) => [...freeVariables(condition)]));
  const assigned = new Map<Variable, Term[]>();
  for (const each of statements)
    if (each.kind === 'assign' || each.kind === 'fill')
      assigned.set(each.target, [
        ...(assigned.get(each.target) ?? []),
        each.value,
        ...(each.kind === 'assign' ? each.indices : []),
      ]);
  for (const variable of relevant)
    for (const term of assigned.get(variable) ?? []) for (const source of freeVariables(term)) relevant.add(source);
  const isIdle = ({ condition }: Check): boolean =>
    subterms([condition]).some(isNonlinear) &&
    [...freeVariables(condition)].some((variable) => !relevant.has(variable));
  return new Set(statements.filter(isOptional).filter(isIdle));
}
