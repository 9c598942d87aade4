/** Operands whose order C leaves open. They are evaluated from left to right. */
import { allStatements, freeVariables, mentions, asBoolean, asInteger } from '../ir';
import type { Statement, Term, Variable } from '../ir';
import { keyOf, refuse, type Context } from './context';
import { append, captured, hasPendingEffect, held, inexact } from './emit';
import { temporary } from './objects';
import { mapTerms, type Value } from './values';

export interface Operand {
  readonly node: object;
  readonly lower: (cx: Context) => Value;
  /** A place that is wanted for where it is, and not for what it holds. */
  readonly isLvalue?: boolean;
}

export function writtenBy(statements: readonly Statement[]): Set<Variable> {
  return new Set(allStatements(statements).flatMap((statement) => ('target' in statement ? [statement.target] : [])));
}

export function heldTerm(cx: Context, term: Term, name: string): Term {
  if (!term.isBoolean) return held(cx, term, name, term.range);
  const number = asInteger(term);
  return asBoolean(held(cx, number, name, number.range));
}

/** The value as it is now. Of a place, where it is now. */
export function heldValue<T extends Value>(cx: Context, value: T, name: string): T {
  return mapTerms(value, (term) => heldTerm(cx, term, name));
}

function variablesOf(value: Value): Variable[] {
  const found: Variable[] = [];
  mapTerms(value, (term) => (found.push(...freeVariables(term)), term));
  return found;
}

function variablesReadBy(statements: readonly Statement[]): Variable[] {
  const terms = allStatements(statements).flatMap((statement) => {
    if (statement.kind === 'assign') return [statement.value, ...statement.indices];
    if (statement.kind === 'fill') return [statement.value];
    return 'condition' in statement ? [statement.condition] : [];
  });
  return terms.flatMap((term) => [...freeVariables(term)]);
}

export function inOrder(cx: Context, operands: readonly Operand[]): Value[] {
  const lowered = operands.map((operand) => {
    const { statements, result } = captured(cx, operand.lower);
    return { operand, statements, result, writes: writtenBy(statements), isOpen: hasPendingEffect(statements) };
  });
  if (lowered.some(({ writes }) => writes.size > 0)) noteDependence(cx, lowered);
  return lowered.map(({ operand, statements, result }, at) => {
    append(cx, statements);
    const later = lowered.slice(at + 1).filter(({ writes, isOpen }) => isOpen || writes.size > 0);
    if (later.length === 0) return result;
    if (result.kind === 'place' && !operand.isLvalue)
      return temporary(cx, `operand ${keyOf(cx, operand.node)}`, 'operand', result);
    const mayChange = (term: Term): boolean => later.some(({ writes, isOpen }) => isOpen || mentions(term, writes));
    return mapTerms(result, (term) => (mayChange(term) ? heldTerm(cx, term, 'operand') : term));
  });
}

/** Where one operand writes what another uses, a compiler may get another result. */
function noteDependence(
  cx: Context,
  lowered: { statements: Statement[]; result: Value; writes: Set<Variable> }[],
): void {
  const uses = lowered.map(({ statements, result, writes }) => [
    ...variablesOf(result),
    ...variablesReadBy(statements),
    ...writes,
  ]);
  const shared = lowered.flatMap(({ writes }, at) =>
    uses
      .toSpliced(at, 1)
      .flat()
      .filter((each) => writes.has(each)),
  );
  const first = shared.find(({ rank }) => rank === 0) ?? shared[0];
  if (!first) return;
  const reason = `one operand that changes \`${first.name}\` and another that uses it, in an order that C leaves open`;
  // Operands that use one array mostly use different cells of it.
  if (first.rank === 0) refuse(cx, reason);
  cx.pass.assumptions.add(`the operands at line ${cx.position.line} are evaluated from left to right`);
  inexact(cx, reason);
}
