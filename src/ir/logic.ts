/** Comparisons, connectives, conditionals and quantifiers. */
import { add, negate, scale, subtract, weightedSum } from './arithmetic';
import { freeVariables } from './inspect';
import { euclideanDiv, gcd, hull } from './range';
import { bool, FALSE, int, intern, ONE, operand, TRUE, ZERO, type Range, type Term, type Variable } from './term';

export function nonNegative(term: Term): Term {
  if (term.range && term.range.low >= 0n) return TRUE;
  if (term.range && term.range.high < 0n) return FALSE;
  const lifted = overConstantBranches(term, nonNegative);
  if (lifted) return lifted;
  if (term.kind !== 'sum') return intern({ kind: 'nonNegative' }, [term]);
  if ((term.coefficients[0] ?? 0n) < 0n) return not(nonNegative(subtract(negate(term), ONE)));
  return intern({ kind: 'nonNegative' }, [reduced(term)]);
}

export function isZero(term: Term): Term {
  if (term === ZERO) return TRUE;
  if (term.range && (term.range.low > 0n || term.range.high < 0n)) return FALSE;
  const lifted = overConstantBranches(term, isZero);
  if (lifted) return lifted;
  if (term.kind !== 'sum') return intern({ kind: 'isZero' }, [term]);
  if ((term.coefficients[0] ?? 0n) < 0n) return isZero(negate(term));
  if (term.constant % term.coefficients.reduce(gcd, 0n) !== 0n) return FALSE;
  return intern({ kind: 'isZero' }, [reduced(term)]);
}

function reduced(sum: Extract<Term, { kind: 'sum' }>): Term {
  const divisor = sum.coefficients.reduce(gcd, 0n);
  if (divisor === 1n) return sum;
  const parts = sum.coefficients.map((coefficient, at) => [operand(sum, at), coefficient / divisor] as const);
  return add(weightedSum(parts), int(euclideanDiv(sum.constant, divisor)));
}

/** C's truth values are `c ? 1 : 0`; comparing one with a constant gives back `c`. */
function overConstantBranches(term: Term, test: (branch: Term) => Term): Term | undefined {
  const isScaled = term.kind === 'sum' && term.args.length === 1;
  const choice = isScaled ? operand(term) : term;
  if (choice.kind !== 'ite' || operand(choice, 1).kind !== 'int' || operand(choice, 2).kind !== 'int') return undefined;
  const outcome = (at: number): Term => {
    const branch = operand(choice, at);
    return test(isScaled ? add(scale(branch, term.coefficients[0] ?? 1n), int(term.constant)) : branch);
  };
  return ite(operand(choice), outcome(1), outcome(2));
}

export function atMost(a: Term, b: Term): Term {
  return nonNegative(subtract(b, a));
}

export function less(a: Term, b: Term): Term {
  return not(atMost(b, a));
}

/** Of two integers or two booleans. */
export function equal(a: Term, b: Term): Term {
  return a.isBoolean ? ite(a, b, not(b)) : isZero(subtract(a, b));
}

export function allEqual(left: readonly Term[], right: readonly Term[]): Term {
  return all(left.map((term, at) => equal(term, right[at] ?? term)));
}

/** `low <= term < end` */
export function between(low: Term, term: Term, end: Term): Term {
  return and(atMost(low, term), less(term, end));
}

export function inRange(term: Term, range: Range): Term {
  return and(atMost(int(range.low), term), atMost(term, int(range.high)));
}

export function not(term: Term): Term {
  if (!term.isBoolean) throw new Error('an integer was used as a boolean');
  if (term.kind === 'bool') return bool(!term.value);
  return term.kind === 'not' ? operand(term) : intern({ kind: 'not' }, [term]);
}

export function conjuncts(term: Term): readonly Term[] {
  if (term === TRUE) return [];
  return term.kind === 'and' ? term.args : [term];
}

export function all(terms: readonly Term[]): Term {
  const parts = new Set<Term>();
  for (const term of terms) {
    if (!term.isBoolean) throw new Error('an integer was used as a boolean');
    for (const part of conjuncts(term)) parts.add(part);
  }
  for (const part of parts) if (part === FALSE || (part.kind === 'not' && parts.has(operand(part)))) return FALSE;
  const sorted = [...parts].sort((a, b) => a.id - b.id);
  return sorted.length < 2 ? (sorted[0] ?? TRUE) : intern({ kind: 'and' }, sorted);
}

export function any(terms: readonly Term[]): Term {
  return not(all(terms.map(not)));
}

export function and(...terms: Term[]): Term {
  return all(terms);
}

export function or(...terms: Term[]): Term {
  return any(terms);
}

export function implies(premise: Term, conclusion: Term): Term {
  return not(and(premise, not(conclusion)));
}

export function ite(condition: Term, then: Term, otherwise: Term): Term {
  if (condition.kind === 'bool') return condition.value ? then : otherwise;
  if (condition.kind === 'not') return ite(operand(condition), otherwise, then);
  if (!condition.isBoolean || then.isBoolean !== otherwise.isBoolean) throw new Error('a conditional mixes sorts');
  if (then.kind === 'ite' && operand(then) === condition) return ite(condition, operand(then, 1), otherwise);
  if (otherwise.kind === 'ite' && operand(otherwise) === condition) return ite(condition, then, operand(otherwise, 2));
  if (then === otherwise) return then;
  if (then.kind === 'bool') return then.value ? or(condition, otherwise) : and(not(condition), otherwise);
  if (otherwise.kind === 'bool') return otherwise.value ? implies(condition, then) : and(condition, then);
  const rangeOf = then.isBoolean ? undefined : (): Range | undefined => hull(then.range, otherwise.range);
  return intern({ kind: 'ite' }, [condition, then, otherwise], rangeOf);
}

export function maximum(a: Term, b: Term): Term {
  return ite(atMost(b, a), a, b);
}

export function minimum(a: Term, b: Term): Term {
  return ite(atMost(a, b), a, b);
}

/** The bound variables are scalars without a range: a C type's range is a premise in the body. */
export function forall(variables: readonly Variable[], body: Term): Term {
  if (variables.some((variable) => variable.range || variable.rank > 0)) throw new Error('cannot bind that variable');
  const free = freeVariables(body);
  const bound = variables.filter((variable) => free.has(variable));
  if (bound.length === 0) return body;
  if (body.kind === 'forall') return intern({ kind: 'forall', bound: [...bound, ...body.bound] }, body.args);
  return intern({ kind: 'forall', bound }, [body]);
}

export function exists(variables: readonly Variable[], body: Term): Term {
  return not(forall(variables, not(body)));
}

/** C's reading of a value as a condition. */
export function asBoolean(term: Term): Term {
  return term.isBoolean ? term : not(isZero(term));
}

export function asInteger(term: Term): Term {
  return term.isBoolean ? ite(term, ONE, ZERO) : term;
}
