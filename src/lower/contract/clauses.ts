/** Single clauses, and the target's own contract. */
import { all, implies, type Term } from '../../ir';
import { conjunctsOf, type Behaviour, type Clause, type FunctionDeclaration } from '../../syntax';
import { assumption, noteAssertion } from '../assertions';
import { attempt, Unsupported, warn, type Context, type Specification } from '../context';
import { assume, check, inexact } from '../emit';
import { condition } from '../expressions';
import { namedValues } from '../places';
import type { Value } from '../values';
import { withSpecification } from './logic';

export function behavioursOf(fn: FunctionDeclaration): Behaviour[] {
  return fn.contracts.flatMap((contract) => contract.behaviours);
}

export function inClause(cx: Context, clause: Clause, changes: Partial<Specification> = {}): Context {
  return { ...withSpecification(cx, { ...changes, dialect: clause.dialect }), position: clause.position };
}

export function clauseCondition(cx: Context, clause: Clause, changes?: Partial<Specification>): Term {
  return condition(inClause(cx, clause, changes), clause.condition);
}

export function checkClause(cx: Context, clause: Clause): void {
  const holds = clauseCondition(cx, clause);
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
      const inner = inClause(cx, clause, { describesMemory: true });
      for (const part of conjunctsOf(clause.condition)) {
        const error = attempt(() => {
          const promised = applies(cx, behaviour);
          assume(inner, implies(promised, condition({ ...inner, promised }, part)));
        });
        if (!(error instanceof Unsupported)) continue;
        inexact(inner, `a precondition cannot be read, because of ${error.construct}`);
        warn(inner, `a part of this precondition is not used, because of ${error.construct}`);
      }
      cx.pass.assumptions.add(behaviour.name ? `${clause.text} (behaviour ${behaviour.name})` : clause.text);
    }
}

function postconditionContext(cx: Context, clause: Clause, result: Value): Context {
  return inClause(cx, clause, { result, parametersAt: cx.frame.moments.get('Pre') });
}

export function postcondition(cx: Context, behaviour: Behaviour, clause: Clause, result: Value): Term {
  const guard = applies(cx, behaviour, { moment: cx.frame.moments.get('Pre') });
  return implies(guard, condition(postconditionContext(cx, clause, result), clause.condition));
}

/** Gives back the conditions that it checks. */
export function checkPostconditions(cx: Context, result: Value): Term[] {
  return behavioursOf(cx.frame.fn).flatMap((behaviour) =>
    behaviour.ensures.map((clause) => {
      const holds = postcondition(cx, behaviour, clause, result);
      const inner = postconditionContext(cx, clause, result);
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
