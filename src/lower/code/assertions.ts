/** Assertions and assumptions that are written as calls. */
import { callRole, testsOfFailures, type CallRole } from '../../c';
import { FALSE, subterms, TRUE, type Term } from '../../ir';
import type { Expression, FunctionDeclaration, Statement } from '../../syntax';
import { refuse } from '../../typing';
import type { Context } from '../emit/context';
import { assume, check } from '../emit/emit';
import type { Call } from '../library/call';
import { namedValues } from '../memory/access';
import { convert, truthOf } from '../values/conversions';
import { evaluate } from './expressions';
import { resolved } from './types';

export function roleOf(cx: Context, callee: FunctionDeclaration): CallRole | undefined {
  return callRole(callee, cx.subject.assertNames);
}

export function noteAssertion(cx: Context, condition: Term): void {
  if (cx.loopTop || subterms([condition]).some(({ kind }) => kind === 'forall'))
    cx.output.counts.quantifiedAssertions++;
}

/** At the entry of the target it is a precondition. */
export function assertion(cx: Context, condition: Term, source: Expression, text = source.text): void {
  if (cx.assuming) return assumption(cx, condition, text);
  noteAssertion(cx, condition);
  check(cx, 'assertion', condition, text, () => namedValues(cx, source));
}

export function assumption(cx: Context, condition: Term, text: string): void {
  cx.notes.assumptions.add(cx.loopTop ? `${text}, each time at line ${cx.position.line}` : text);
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
  return { condition: truthOf(cx, converts ? convert(cx, value, resolved(cx, parameter.type)) : value), source };
}

export function fail(cx: Context, call: Call): void {
  assertion(cx, FALSE, call, `${call.text} is not reached`);
}

const failureTests = new WeakMap<FunctionDeclaration, ReadonlySet<Statement>>();

/** A run that reaches the test before a bare `assert(0)` has reached an assertion, so the proof is not vacuous. */
export function noteFailureTest(cx: Context, statement: Statement): void {
  const { fn } = cx.frame;
  if (!failureTests.has(fn) && fn.body) failureTests.set(fn, testsOfFailures(fn.body, cx.subject.assertNames));
  if (!cx.assuming && failureTests.get(fn)?.has(statement)) check(cx, 'assertion', TRUE, 'no failure follows');
}
