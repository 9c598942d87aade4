/** Operands whose order C leaves open. They are evaluated from left to right. */
import {
  allStatements,
  asBoolean,
  asInteger,
  equal,
  freeVariables,
  isZero,
  ite,
  mentions,
  not,
  read,
  unsignedRange,
} from '../ir';
import type { Statement, Term, Variable } from '../ir';
import { keyOf, refuse, type Context } from './context';
import { append, arbitrary, assign, captured, hasPendingEffect, held, inexact, when } from './emit';
import { leavesOf, regionOf } from './memory/storage';
import { temporary } from './objects';
import { MODEL } from './sites';
import { termsOf } from './tidy';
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
  return allStatements(statements)
    .flatMap(termsOf)
    .flatMap((term) => [...freeVariables(term)]);
}

export function inOrder(cx: Context, operands: readonly Operand[]): Value[] {
  const lowered = operands.map((operand) => {
    const callsBefore = cx.pass.undefinedCalls;
    const { statements, result } = captured(cx, operand.lower);
    const callsOut = cx.pass.undefinedCalls > callsBefore;
    return {
      operand,
      statements,
      result,
      writes: writtenBy(statements),
      isOpen: hasPendingEffect(statements),
      callsOut,
    };
  });
  if (lowered.some(({ writes }) => writes.size > 0)) noteDependence(cx, lowered);
  const readEarly: [Term, Term][] = [];
  const values = lowered.map(({ operand, statements, result }, at) => {
    append(cx, statements);
    const later = lowered.slice(at + 1).filter(({ writes, isOpen }) => isOpen || writes.size > 0);
    if (later.length === 0) return result;
    if (result.kind === 'place' && !operand.isLvalue)
      return temporary(cx, `operand ${keyOf(cx, operand.node)}`, 'operand', result);
    const mayChange = (term: Term): boolean => later.some(({ writes, isOpen }) => isOpen || mentions(term, writes));
    return mapTerms(result, (term) => {
      if (!mayChange(term)) return term;
      const kept = heldTerm(cx, term, 'operand');
      if (later.some(({ callsOut }) => callsOut) && readsPublicGlobal(cx, term)) readEarly.push([kept, term]);
      return kept;
    });
  });
  for (const [kept, term] of readEarly) mayReadLate(cx, kept, term);
  return values;
}

function readsPublicGlobal(cx: Context, term: Term): boolean {
  const globals = [...cx.pass.accessed].filter(({ declaration }) => declaration?.storage === 'global');
  return mentions(
    term,
    globals.flatMap((global) => leavesOf(cx, global).map((leaf) => regionOf(cx, global, leaf))),
  );
}

/** In `count + next()` a compiler may well make the call first, and an undefined function may change `count`. */
function mayReadLate(cx: Context, kept: Term, term: Term): void {
  const [variable] = freeVariables(kept);
  if (!variable || kept !== read(variable)) return;
  when(cx, not(equal(kept, term)), (inner) => {
    inexact(
      inner,
      'one operand reads a global and another calls an undefined function, in an order that C leaves open',
    );
    const readsFirst = isZero(arbitrary(inner, 'call comes first', unsignedRange(1), MODEL));
    assign(inner, variable, ite(readsFirst, kept, term));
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
