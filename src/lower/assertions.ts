/** Assertions and assumptions that are written as calls. */
import { FALSE, subterms, type Position, type Term } from '../ir';
import { callRole } from '../c';
import type { Expression, FunctionDeclaration, Statement } from '../syntax';
import { refuse, type Context } from './context';
import { convert, truthOf } from './conversions';
import { assume, check } from './emit';
import { evaluate } from './expressions';
import { namedValues } from './places';
import { resolve } from './resolve';

type Call = Extract<Expression, { kind: 'call' }>;

export function roleOf(cx: Context, callee: FunctionDeclaration): ReturnType<typeof callRole> {
  return callRole(callee, [...cx.pass.settings.assertNames]);
}

export function noteAssertion(cx: Context, condition: Term): void {
  if (cx.loopTop || subterms([condition]).some(({ kind }) => kind === 'forall')) cx.pass.hasQuantifiedAssertion = true;
}

/** At the entry of the target it is a precondition. */
export function assertion(cx: Context, condition: Term, source: Expression, text = source.text): void {
  if (cx.assuming) return assumption(cx, condition, text);
  noteAssertion(cx, condition);
  check(cx, 'assertion', condition, text, () => namedValues(cx, source));
}

export function assumption(cx: Context, condition: Term, text: string): void {
  cx.pass.assumptions.add(cx.loopTop ? `${text}, each time at line ${cx.position.line}` : text);
  assume(cx, condition);
}

/** A real function gets its argument converted, where a macro would not. */
export function convertsArgument({ body, name }: FunctionDeclaration): boolean {
  return body !== undefined || /^(__VERIFIER_|assume$)/.test(name);
}

export function testedArgument(
  cx: Context,
  callee: FunctionDeclaration,
  { args }: Call,
): { condition: Term; source: Expression } {
  const [source] = args;
  if (!source) return refuse(cx, `${callee.name} without a condition`);
  const value = evaluate(cx, source);
  const [parameter] = callee.type.parameters;

  const converts = convertsArgument(callee) && parameter && value.kind === 'integer';
  return { condition: truthOf(cx, converts ? convert(cx, value, resolve(cx, parameter.type)) : value), source };
}

export function fail(cx: Context, call: Call): void {
  assertion(cx, FALSE, call, `${call.text} is not reached`);
}

function isFalse(source: Expression | undefined): boolean {
  if (source?.kind === 'number') return source.value === 0n;
  if (source?.kind === 'cast') return isFalse(source.operand);
  if (source?.kind === 'unary') return source.operator === '!' && source.operand.kind === 'string';
  return source?.kind === 'binary' && source.operator === '&&' && isFalse(source.left);
}

function isFailure(cx: Context, source: Expression): boolean {
  if (source.kind === 'cast') return isFailure(cx, source.operand);
  if (source.kind !== 'call' || source.callee.kind !== 'name' || source.callee.declaration.kind !== 'function')
    return false;
  const role = roleOf(cx, source.callee.declaration);
  return role === 'fail' || (role === 'assert' && isFalse(source.args[0]));
}

function flattened(statement: Statement): Statement[] {
  if (statement.kind === 'block') return statement.body.flatMap(flattened);
  const isOnce = statement.kind === 'loop' && !statement.testsFirst && isFalse(statement.condition);
  return isOnce ? [...flattened(statement.body), statement] : [statement];
}

/** Where a statement is sure to fail, and the plain statements that come first. */
export function failureIn(cx: Context, statement: Statement): { position: Position; before: Statement[] } | undefined {
  const before: Statement[] = [];
  for (const each of flattened(statement)) {
    if (each.kind === 'label') continue;
    if (each.kind !== 'expression') return undefined;
    if (isFailure(cx, each.expression)) return { position: each.position, before };
    before.push(each);
  }
  return undefined;
}
