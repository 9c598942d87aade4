/** Removes what the walk left that says nothing: placeholders, dead code, repeated checks. */
import { allStatements, FALSE, freeVariables, mentions, not, type Statement, type Term, type Variable } from '../../ir';

function termsOf(statement: Statement): Term[] {
  if (statement.kind === 'assign') return [statement.value, ...statement.indices];
  if (statement.kind === 'fill') return [statement.value];
  if (statement.kind === 'check') return [statement.condition, ...statement.values.map(({ value }) => value)];
  if (statement.kind === 'loop') return statement.hints.map(({ condition }) => condition);
  return 'condition' in statement ? [statement.condition] : [];
}

export function writtenBy(statements: readonly Statement[]): Set<Variable> {
  return new Set(allStatements(statements).flatMap((statement) => ('target' in statement ? [statement.target] : [])));
}

export function readBy(statements: readonly Statement[]): Variable[] {
  return allStatements(statements)
    .flatMap(termsOf)
    .flatMap((term) => [...freeVariables(term)]);
}

/** Drops the approximations that change only what is never read again. */
export function withoutIdle(body: readonly Statement[], approximations: ReadonlySet<Statement>): Statement[] {
  const readLater = new Set<Variable>();
  const noteReads = (variables: Iterable<Variable>): void => {
    for (const variable of variables) readLater.add(variable);
  };
  const swept = (statement: Statement): Statement[] => {
    if (approximations.has(statement) && ![...writtenBy([statement])].some((each) => readLater.has(each))) return [];
    // The next iteration reads what this one writes.
    if (statement.kind === 'loop') noteReads(readBy([statement]));
    if (statement.kind === 'loop' || statement.kind === 'block') return [{ ...statement, body: sweep(statement.body) }];
    const kept =
      statement.kind === 'if'
        ? { ...statement, then: sweep(statement.then), otherwise: sweep(statement.otherwise) }
        : statement;
    for (const term of termsOf(statement)) noteReads(freeVariables(term));
    return [kept];
  };
  const sweep = (list: readonly Statement[]): Statement[] => list.toReversed().flatMap(swept).reverse();
  return approximations.size === 0 ? [...body] : sweep(body);
}

/** Gives no run a different outcome. */
export function tidy(body: readonly Statement[]): Statement[] {
  return tidyList(body, new Set(), new Set());
}

/** `ends` holds the labels that falling off the end of this list reaches; `used` collects the labels that are exited. */
function tidyList(list: readonly Statement[], ends: ReadonlySet<number>, used: Set<number>): Statement[] {
  const result: Statement[] = [];
  let established: Term[] = [];
  const add = (statement: Statement): void => {
    if (statement.kind === 'check' || statement.kind === 'assume') {
      const isAssertion = statement.kind === 'check' && statement.check === 'assertion';
      if (!isAssertion && established.includes(statement.condition)) return;
      established = [...established.slice(-20), statement.condition];
    } else established = 'target' in statement ? established.filter((each) => !mentions(each, [statement.target])) : [];
    const previous = result.at(-1);
    const overwrites =
      statement.kind === 'assign' && statement.target.rank === 0 && !mentions(statement.value, [statement.target]);
    if (overwrites && previous?.kind === 'havoc' && previous.target === statement.target) result.pop();
    result.push(statement);
  };
  const lastAt = list.findLastIndex((each) => each.kind !== 'block' || each.body.length > 0);
  for (const [at, statement] of list.entries()) {
    tidyStatement(statement, at >= lastAt ? ends : new Set(), used).forEach(add);
    const last = result.at(-1);
    if (last?.kind === 'exit') break;
  }
  return result;
}

function tidyStatement(statement: Statement, ends: ReadonlySet<number>, used: Set<number>): Statement[] {
  switch (statement.kind) {
    case 'exit':
      if (ends.has(statement.label)) return [];
      used.add(statement.label);
      return [statement];
    case 'block': {
      const body = tidyList(statement.body, new Set([...ends, statement.label]), used);
      return used.has(statement.label) ? [{ ...statement, body }] : body;
    }
    case 'loop':
      return [{ ...statement, body: tidyList(statement.body, new Set(), used) }];
    case 'if': {
      const [then, otherwise] = [tidyList(statement.then, ends, used), tidyList(statement.otherwise, ends, used)];
      const { condition, position } = statement;
      if (stops(then)) return [{ kind: 'assume', condition: not(condition), position }, ...otherwise];
      if (stops(otherwise)) return [{ kind: 'assume', condition, position }, ...then];
      return then.length + otherwise.length === 0 ? [] : [{ ...statement, then, otherwise }];
    }
    default:
      return [statement];
  }
}

function stops([first]: readonly Statement[]): boolean {
  return first?.kind === 'assume' && first.condition === FALSE;
}
