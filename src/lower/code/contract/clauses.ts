/** Single clauses, and the target's own contract. */
import { all, implies, type Term } from '../../../ir';
import { childrenOf, conjunctsOf, nodesIn } from '../../../syntax';
import type { Behaviour, Clause, FunctionDeclaration, LogicDefinition, SyntaxNode } from '../../../syntax';
import { Unsupported } from '../../../typing';
import { attempt, warn, type Context, type Specification } from '../../emit/context';
import { assume, check, inexact } from '../../emit/emit';
import { namedValues } from '../../memory/access';
import type { Value } from '../../model/values';
import { assumption, noteAssertion } from '../assertions';
import { condition } from '../expressions';
import { withSpecification } from './logic';

/** What may give a pointer its extent. */
const ABOUT_EXTENTS = /valid|fresh|_ok\b|block_length|OBJECT_SIZE/;

export function behavioursOf(fn: FunctionDeclaration): Behaviour[] {
  return fn.contracts.flatMap((contract) => contract.behaviours);
}

function inClause(cx: Context, clause: Clause, changes: Partial<Specification> = {}): Context {
  const inner = withSpecification(cx, { checksBounds: false, ...changes, dialect: clause.dialect });
  return { ...inner, position: clause.position };
}

export function clauseCondition(cx: Context, clause: Clause, changes?: Partial<Specification>): Term {
  return condition(inClause(cx, clause, changes), clause.condition);
}

/** A clause of CBMC's is C, so what it reads must be in bounds. In ACSL a stray read gives an unspecified value. */
export function asObligation({ dialect }: Clause): Partial<Specification> {
  return { checksBounds: dialect === 'cbmc' };
}

export function checkClause(cx: Context, clause: Clause): void {
  const holds = clauseCondition(cx, clause, asObligation(clause));
  noteAssertion(cx, holds);
  const inner = inClause(cx, clause);
  check(inner, 'assertion', holds, clause.text, () => namedValues(inner, clause.condition), { kind: 'assert', clause });
}

export function assumeClause(cx: Context, clause: Clause): void {
  assumption({ ...cx, position: clause.position }, clauseCondition(cx, clause), clause.text);
}

/** When a behaviour applies, judged on entry. */
export function applies(cx: Context, behaviour: Behaviour, changes?: Partial<Specification>): Term {
  return all(behaviour.assumes.map((clause) => clauseCondition(cx, clause, changes)));
}

/** What cannot be read is not assumed: a proof stands without it, but a counterexample might break it. */
export function assumePreconditions(cx: Context): void {
  for (const behaviour of behavioursOf(cx.frame.fn))
    for (const clause of behaviour.requires) {
      const parts = conjunctsOf(clause.condition);
      const assumed = parts.filter((part) =>
        assumePart(inClause(cx, clause, { describesMemory: true }), behaviour, part),
      );
      const suffix = behaviour.name ? ` (behaviour ${behaviour.name})` : '';
      if (cx.subject.isCallee) continue;
      for (const { text } of assumed.length === parts.length ? [clause] : assumed)
        cx.notes.assumptions.add(text + suffix);
    }
  for (const clause of behavioursOf(cx.frame.fn).flatMap(({ requires }) => requires)) checkQuantifiedReads(cx, clause);
}

/** It comes after all the preconditions, as any of them may give the extent. */
function checkQuantifiedReads(cx: Context, clause: Clause): void {
  if (clause.dialect !== 'cbmc') return;
  for (const part of conjunctsOf(clause.condition))
    if (nodesIn(part).some(({ kind }) => kind === 'quantifier') && !mayGiveExtent(cx, part, new Set()))
      attempt(() => condition(inClause(cx, clause, asObligation(clause)), part));
}

function assumePart(cx: Context, behaviour: Behaviour, part: Clause['condition']): boolean {
  const error = attempt(() => {
    const guard = applies({ ...cx, spec: undefined }, behaviour);
    assume(cx, implies(guard, condition({ ...cx, promised: { bound: [], guard } }, part)));
  });
  if (!(error instanceof Unsupported)) return true;
  if (cx.subject.checksBounds && mayGiveExtent(cx, part, new Set()))
    throw new Unsupported(`${error.construct}, in a precondition that may give an extent`, error.position);
  inexact(cx, `a precondition cannot be read, because of ${error.construct}`);
  warn(cx, `a part of this precondition is not used, because of ${error.construct}`);
  return false;
}

function mayGiveExtent(cx: Context, node: SyntaxNode, seen: Set<LogicDefinition>): boolean {
  const pointers = [...cx.frame.objects].filter(([, { type }]) => type.kind === 'pointer').map(([{ name }]) => name);
  const namesPointer = (text: string): boolean => (text.match(/\w+/g) ?? []).some((word) => pointers.includes(word));
  if (node.kind === 'unsupported') return 'text' in node && (ABOUT_EXTENTS.test(node.text) || namesPointer(node.text));
  if (node.kind === 'builtin' && ABOUT_EXTENTS.test(node.name)) return true;
  if (node.kind === 'call' && (ABOUT_EXTENTS.test(node.callee.text) || namesPointer(node.text))) return true;
  const definitions = node.kind === 'logic call' ? node.overloads.filter((each) => !seen.has(each)) : [];
  for (const definition of definitions) seen.add(definition);
  const isOpaque = ({ body, returns }: LogicDefinition): boolean => !body && returns.kind === 'boolean';
  if ('text' in node && definitions.some(isOpaque) && namesPointer(node.text)) return true;
  const bodies = definitions.flatMap(({ body }) => body ?? []);
  return [...childrenOf(node), ...bodies].some((each) => mayGiveExtent(cx, each, seen));
}

function afterCall(cx: Context, result: Value): Partial<Specification> {
  return { result, parametersAt: cx.frame.points.get('Pre') };
}

export function postcondition(
  cx: Context,
  behaviour: Behaviour,
  clause: Clause,
  result: Value,
  changes?: Partial<Specification>,
): Term {
  const guard = applies(cx, behaviour, { point: cx.frame.points.get('Pre') });
  return implies(guard, clauseCondition(cx, clause, { ...afterCall(cx, result), ...changes }));
}

/** Gives back the conditions that it checks. */
export function checkPostconditions(cx: Context, result: Value): Term[] {
  return behavioursOf(cx.frame.fn).flatMap((behaviour) =>
    behaviour.ensures.map((clause) => {
      const holds = postcondition(cx, behaviour, clause, result, asObligation(clause));
      const inner = inClause(cx, clause, afterCall(cx, result));
      const returned =
        result.kind === 'integer'
          ? [{ name: clause.dialect === 'acsl' ? '\\result' : 'return value', value: result.term }]
          : [];
      check(inner, 'assertion', holds, clause.text, () => [...namedValues(inner, clause.condition), ...returned], {
        kind: 'ensures',
        clause,
        behaviour,
        fn: cx.frame.fn,
      });
      return holds;
    }),
  );
}
