/** Adding statements to the program. */
import { FALSE, freeVariables, implies, newVariable, not, read, TRUE } from '../../ir';
import type { CheckKind, NamedValue, Range, Statement, Term, Variable } from '../../ir';
import { refuse } from '../../typing';
import type { Cause, Subject } from '../model/provenance';
import type { ProgramPoint } from '../model/values';
import type { Context, Frame } from './context';

/** The label of a block that nothing exits: it only holds statements together, or a place for those to come. */
const NO_LABEL = -1;

export function emit(cx: Context, statement: Statement): void {
  cx.output.counts.statements++;
  cx.out.push(statement);
}

export function tick(cx: Context): number {
  return cx.output.counts.clock++;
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
  const number = cx.provenance.sites.push({ ...site, copy: cx.frame.key }) - 1;
  emit(cx, { kind: 'havoc', target, origin, site: number, position: cx.position });
}

/** A scalar that is set once. A round that repeats the last one makes the same variables, so their terms agree. */
function steadyVariable(cx: Context, name: string, range: Range | undefined, key?: string): Variable {
  const variable = cx.names.variableFor(key ?? `temporary ${cx.output.counts.temporaries++} ${name}`, name, 0, range);
  cx.output.steady.add(variable);
  return variable;
}

export function arbitrary(cx: Context, name: string, range: Range | undefined, cause: Cause): Term {
  const variable = steadyVariable(cx, name, range);
  havoc(cx, variable, cause);
  return read(variable);
}

export function assume(cx: Context, condition: Term): void {
  if (condition !== TRUE) emit(cx, { kind: 'assume', condition, position: cx.position });
}

/** Whether the checks at hand are obligations. Around a function that is judged by its callers, they are not. */
export function isInFocus({ subject: { focus }, frame }: Pick<Context, 'subject' | 'frame'>): boolean {
  for (let each: Frame | undefined = frame; each; each = each.caller) if (each.fn === focus) return true;
  return !focus;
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
  const isWanted = !cx.spec || (kind === 'bounds' && cx.spec.checksBounds);
  if (kind !== 'assertion' && (condition === TRUE || !isWanted)) return;
  if (!isInFocus(cx)) return assume(cx, condition);
  const statement: Statement = { kind: 'check', check: kind, condition, text, values: values(), position: cx.position };
  if (subject) cx.provenance.subjects.set(statement, subject);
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
  when(cx, not(condition), (inner) => giveUp(inner, construct));
}

/** What cannot be modelled may do anything, so a run that gets here stands in the way of every kind of check. */
export function giveUp(cx: Context, construct: string): void {
  inexact(cx, construct);
  for (const kind of ['assertion', 'bounds', 'overflow'] as const)
    emit(cx, { kind: 'check', check: kind, condition: FALSE, text: construct, values: [], position: cx.position });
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
  const label = tick(cx);
  const body = captured(cx, (inner) => work(inner, label)).statements;
  emit(cx, { kind: 'block', label, body, position: cx.position });
}

/** Emits what the work does as one statement, which joins each of the sets. */
export function grouped<T>(cx: Context, sets: readonly Set<Statement>[], work: (cx: Context) => T): T {
  const { statements: body, result } = captured(cx, work);
  if (body.length === 0) return result;
  const group: Statement = { kind: 'block', label: NO_LABEL, body, position: cx.position };
  for (const set of sets) set.add(group);
  cx.out.push(group);
  return result;
}

export function placeholder(cx: Context): Statement[] {
  const body: Statement[] = [];
  emit(cx, { kind: 'block', label: NO_LABEL, body, position: cx.position });
  return body;
}

export function markPoint(cx: Context, name: string): ProgramPoint {
  return { name, time: tick(cx), out: placeholder(cx), copies: new Map() };
}

export function changesNothing(statements: readonly Statement[]): boolean {
  return statements.every((each) => each.kind === 'check' || each.kind === 'assume');
}

/** Emits the statements, with the condition of each check and assumption among them changed. */
export function appendRestated(
  cx: Context,
  statements: readonly Statement[],
  restate: (condition: Term) => Term,
): void {
  for (const statement of statements) {
    if (statement.kind !== 'check' && statement.kind !== 'assume') {
      cx.out.push(statement);
      continue;
    }
    const restated = { ...statement, condition: restate(statement.condition) };
    const subject = cx.provenance.subjects.get(statement);
    if (subject) cx.provenance.subjects.set(restated, subject);
    if (restated.condition !== TRUE) cx.out.push(restated);
  }
}

/** Emits checks and assumptions that apply only under the guard. */
export function appendGuarded(cx: Context, guard: Term, statements: readonly Statement[]): void {
  appendRestated(cx, statements, (condition) => implies(guard, condition));
}

/** The term's present value, whatever is written later. The same key gives the same variable. */
export function held(cx: Context, term: Term, name: string, range?: Range, key?: string): Term {
  const isSteady = [...freeVariables(term)].every((variable) => cx.output.steady.has(variable));
  if (isSteady || cx.spec?.describesMemory === false) return term;
  const variable = steadyVariable(cx, name, range, key);
  assign(cx, variable, term);
  return read(variable);
}
