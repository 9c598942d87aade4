/** Adding statements to the program. */
import { allStatements, FALSE, freeVariables, implies, newVariable, not, read, TRUE } from '../ir';
import type { CheckKind, NamedValue, Range, Statement, Term, Variable } from '../ir';
import { refuse, variableFor, type Context, type Moment } from './context';
import type { Cause, Subject } from './sites';

/** Labels of blocks that only hold a place for statements to come. */
const PLACEHOLDER = -1;
const PENDING_EFFECT = -2;

export function emit(cx: Context, statement: Statement): void {
  cx.pass.size++;
  cx.out.push(statement);
}

export function assign(cx: Context, target: Variable, value: Term, indices: readonly Term[] = []): void {
  emit(cx, { kind: 'assign', target, indices, value, position: cx.position });
}

/** Sets every cell of a region, or a scalar. */
export function fill(cx: Context, target: Variable, valueAt: (indices: Term[]) => Term): void {
  if (target.rank === 0) return assign(cx, target, valueAt([]));
  const indices = indexVariables(target.rank);
  const value = valueAt(indices.map((index) => read(index)));
  emit(cx, { kind: 'fill', target, indices, value, position: cx.position });
}

export function indexVariables(rank: number): Variable[] {
  return Array.from({ length: rank }, (_, at) => newVariable(rank === 1 ? 'k' : `k${at + 1}`));
}

export function havoc(cx: Context, target: Variable, { origin, site }: Cause): void {
  emit(cx, {
    kind: 'havoc',
    target,
    origin,
    site: cx.pass.sites.push({ ...site, copy: cx.frame.key }) - 1,
    position: cx.position,
  });
}

export function arbitrary(cx: Context, name: string, range: Range | undefined, cause: Cause): Term {
  const variable = newVariable(name, 0, range);
  havoc(cx, variable, cause);
  cx.pass.steady.add(variable);
  return read(variable);
}

export function assume(cx: Context, condition: Term): void {
  if (condition !== TRUE) emit(cx, { kind: 'assume', condition, position: cx.position });
}

/** An assertion stays even when it is plainly true: it is what the function is checked for. */
export function check(
  cx: Context,
  kind: CheckKind,
  condition: Term,
  text: string,
  values: () => NamedValue[] = () => [],
  subject?: Subject,
): void {
  if (kind !== 'assertion' && (condition === TRUE || cx.spec)) return;
  const statement: Statement = { kind: 'check', check: kind, condition, text, values: values(), position: cx.position };
  if (subject) cx.pass.subjects.set(statement, subject);
  emit(cx, statement);
}

export function inexact(cx: Context, reason: string): void {
  emit(cx, { kind: 'inexact', reason, position: cx.position });
}

export function exit(cx: Context, label: number): void {
  emit(cx, { kind: 'exit', label, position: cx.position });
}

/** Runs in which the condition is false cannot be modelled: while one may exist, there is no proof. */
export function refuseUnless(cx: Context, condition: Term, construct: string): void {
  if (condition === TRUE) return;
  if (condition === FALSE || cx.spec) refuse(cx, construct);
  when(cx, not(condition), (inner) => {
    inexact(inner, construct);
    check(inner, 'assertion', FALSE, construct);
  });
}

export function captured<T>(cx: Context, work: (cx: Context) => T): { statements: Statement[]; result: T } {
  const statements: Statement[] = [];
  return { statements, result: work({ ...cx, out: statements }) };
}

export function append(cx: Context, statements: readonly Statement[]): void {
  for (const statement of statements) cx.out.push(statement);
}

export function branch(cx: Context, condition: Term, then: Statement[], otherwise: Statement[] = []): void {
  if (condition.kind === 'bool') append(cx, condition.value ? then : otherwise);
  else emit(cx, { kind: 'if', condition, then, otherwise, position: cx.position });
}

export function when(cx: Context, condition: Term, work: (cx: Context) => void): void {
  if (condition !== FALSE) branch(cx, condition, captured(cx, work).statements);
}

/** Exactly one guard holds, judged before any of the work is done. */
export function inEachCase<T extends { readonly guard: Term }>(
  cx: Context,
  cases: readonly T[],
  work: (cx: Context, each: T) => void,
): void {
  const [first, ...rest] = cases;
  if (!first) return;
  if (rest.length === 0) return work(cx, first);
  const then = captured(cx, (inner) => work(inner, first)).statements;
  branch(cx, first.guard, then, captured(cx, (inner) => inEachCase(inner, rest, work)).statements);
}

export function block(cx: Context, work: (cx: Context, label: number) => void): void {
  const label = cx.pass.clock++;
  const body = captured(cx, (inner) => work(inner, label)).statements;
  emit(cx, { kind: 'block', label, body, position: cx.position });
}

export function placeholder(cx: Context, label = PLACEHOLDER): Statement[] {
  const body: Statement[] = [];
  emit(cx, { kind: 'block', label, body, position: cx.position });
  return body;
}

/** Emits here, but only once every region is known. */
export function pendingEffect(cx: Context, work: (cx: Context) => void): void {
  const out = placeholder(cx, PENDING_EFFECT);
  cx.pass.effects.push(() => work({ ...cx, out }));
}

export function hasPendingEffect(statements: readonly Statement[]): boolean {
  return allStatements(statements).some((each) => each.kind === 'block' && each.label === PENDING_EFFECT);
}

export function markMoment(cx: Context, name: string): Moment {
  return { name, time: cx.pass.clock++, out: placeholder(cx), copies: new Map() };
}

export function changesNothing(statements: readonly Statement[]): boolean {
  return statements.every((each) => each.kind === 'check' || each.kind === 'assume');
}

/** Emits checks and assumptions that apply only under the guard. */
export function appendGuarded(cx: Context, guard: Term, statements: readonly Statement[]): void {
  for (const statement of statements) {
    if (statement.kind !== 'check' && statement.kind !== 'assume') throw new Error('only a condition can be guarded');
    const condition = implies(guard, statement.condition);
    const [guarded, subject] = [{ ...statement, condition }, cx.pass.subjects.get(statement)];
    if (subject) cx.pass.subjects.set(guarded, subject);
    if (condition !== TRUE) cx.out.push(guarded);
  }
}

export function isSteady(cx: Context, term: Term): boolean {
  return [...freeVariables(term)].every((variable) => cx.pass.steady.has(variable));
}

/** The term's present value, whatever is written later. With a key, its variable is the same in every pass. */
export function held(cx: Context, term: Term, name: string, range?: Range, key?: string): Term {
  if (isSteady(cx, term) || cx.spec?.describesMemory === false) return term;
  const variable = key ? variableFor(cx, key, name, 0, range) : newVariable(name, 0, range);
  assign(cx, variable, term);
  cx.pass.steady.add(variable);
  return read(variable);
}
