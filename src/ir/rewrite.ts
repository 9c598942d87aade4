/** Rebuilding terms through their constructors, which normalises them again. */
import { div, mod, multiply, weightedSum } from './arithmetic';
import { mentions } from './inspect';
import { all, forall, isZero, ite, nonNegative, not } from './logic';
import { bitwise, wrap } from './machine';
import { newVariable, ONE, operand, read, ZERO, type Term, type Variable } from './term';

/** A value for each tuple of indices. A scalar's has no parameters. */
export interface Lambda {
  readonly parameters: readonly Variable[];
  readonly body: Term;
}

export function withOperands(term: Term, args: readonly Term[]): Term {
  if (args.every((arg, at) => arg === term.args[at])) return term;
  const [a, b, c] = args as readonly [Term, Term, Term];
  switch (term.kind) {
    case 'int':
    case 'bool':
      return term;
    case 'read':
      return read(term.variable, args);
    case 'sum':
      return weightedSum([...args.map((arg, at) => [arg, term.coefficients[at] ?? 0n] as const), [ONE, term.constant]]);
    case 'product':
      return multiply(...args);
    case 'div':
      return div(a, b);
    case 'mod':
      return mod(a, b);
    case 'wrap':
      return wrap(a, term.into);
    case 'bitAnd':
    case 'bitOr':
    case 'bitXor':
      return bitwise(term.kind, a, b);
    case 'ite':
      return ite(a, b, c);
    case 'nonNegative':
      return nonNegative(a);
    case 'isZero':
      return isZero(a);
    case 'not':
      return not(a);
    case 'and':
      return all(args);
    case 'forall':
      return forall(term.bound, a);
  }
}

/**
 * A memoised rewriter. `replace` sees each subterm, outermost first, and returns its replacement, or undefined
 * to have its operands rewritten. It does not rename bound variables: use `substitute` where one could be captured.
 */
export function rewriter(
  replace: (term: Term, rewrite: (term: Term) => Term) => Term | undefined,
  done = new Map<Term, Term>(),
): (term: Term) => Term {
  const descend = (term: Term): Term => {
    const condition = term.kind === 'ite' ? rewrite(operand(term)) : undefined;
    if (condition?.kind === 'bool') return rewrite(operand(term, condition.value ? 1 : 2));
    return withOperands(term, term.args.map(rewrite));
  };
  const rewrite = (term: Term): Term => {
    let result = done.get(term);
    if (!result) done.set(term, (result = replace(term, rewrite) ?? descend(term)));
    return result;
  };
  return rewrite;
}

/** Replaces scalars, all at once and without capture. */
export function substitution(variables: readonly Variable[], values: readonly Term[]): (term: Term) => Term {
  return rewriter((term, rewrite) => {
    if (!mentions(term, variables)) return term;
    if (term.kind === 'read') return values[variables.indexOf(term.variable)];
    if (term.kind !== 'forall') return undefined;
    const { bound } = term;
    const clashes = bound.some((each) => variables.includes(each)) || values.some((value) => mentions(value, bound));
    if (!clashes) return undefined;
    const renamed = bound.map((variable) => newVariable(variable.name));
    return forall(renamed, rewrite(substitute(operand(term), bound, scalars(renamed))));
  });
}

export function substitute(term: Term, variables: readonly Variable[], values: readonly Term[]): Term {
  return substitution(variables, values)(term);
}

export function atZero(term: Term, variables: readonly Variable[]): Term {
  return substitute(term, variables, Array<Term>(variables.length).fill(ZERO));
}

export function apply({ parameters, body }: Lambda, indices: readonly Term[]): Term {
  return substitute(body, parameters, indices);
}

export function scalars(variables: readonly Variable[]): Term[] {
  return variables.map((variable) => read(variable));
}
