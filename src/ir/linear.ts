/** Solving index expressions. The results are guesses: they ignore wrapping, and round where division is inexact. */
import { div, mod, negate, splitMultiples, subtract, summands } from './arithmetic';
import { freeVariables, mentions, readsIn, subterms } from './inspect';
import { atZero, rewriter, substitute, substitution } from './rewrite';
import { ONE, operand, read, ZERO, type Term, type Variable } from './term';

export type Binding = ReadonlyMap<Variable, Term>;

export interface Linear {
  readonly slope: Term;
  readonly offset: Term;
}

const MOST_ROOTS = 3;
const knownLines = new WeakMap<Term, Map<Variable, Linear | undefined>>();

/** The term as it would be if nothing wrapped. */
export function unwrapped(term: Term, where: (wrapping: Term) => boolean = () => true): Term {
  return rewriter((part, rewrite) => (part.kind === 'wrap' && where(part) ? rewrite(operand(part)) : undefined))(term);
}

/** The term as `slope * variable + offset`, where neither mentions the variable. */
export function linearIn(term: Term, variable: Variable): Linear | undefined {
  if (term.isBoolean) return undefined;
  if (!mentions(term, [variable])) return { slope: ZERO, offset: term };
  const known = knownLines.get(term) ?? new Map<Variable, Linear | undefined>();
  if (!known.has(variable)) {
    const { quotient: slope, remainder: offset } = splitMultiples(term, read(variable));
    const isLinear = !mentions(slope, [variable]) && !mentions(offset, [variable]);
    knownLines.set(term, known.set(variable, isLinear ? { slope, offset } : undefined));
  }
  return known.get(variable);
}

/** Symbolic strides are taken to be positive, so the sign is that of the coefficients. */
export function isDescending(slope: Term): boolean {
  return slope !== ZERO && summands(slope).every(([, weight]) => weight < 0n);
}

export function isUnit(term: Term): boolean {
  return term.kind === 'int' && (term.value === 1n || term.value === -1n);
}

/** The `x` whose block of `|slope|` values, from `slope * x + offset` upwards, holds the target. */
export function blockOf(target: Term, { slope, offset }: Linear): Term {
  if (isDescending(slope)) return negate(blockOf(target, { slope: negate(slope), offset }));
  const distance = subtract(target, offset);
  if (slope === ONE) return distance;
  const { quotient, remainder } = splitMultiples(distance, slope);
  return remainder === ZERO ? quotient : div(distance, slope);
}

/** The first few values of the variable that solve an equation in the formula, outside its quantifiers. */
export function rootsIn(formula: Term, variable: Variable, most = MOST_ROOTS): Term[] {
  const equations = subterms([formula], ({ kind }) => kind !== 'forall').filter(({ kind }) => kind === 'isZero');
  return equations.flatMap((equation) => rootOf(equation, variable) ?? []).slice(0, most);
}

/** The value of the variable at which the test holds, if that is an equation and linear in it. */
export function rootOf(test: Term, variable: Variable): Term | undefined {
  const line =
    test.kind === 'isZero'
      ? linearIn(
          unwrapped(operand(test), (wrapping) => mentions(wrapping, [variable])),
          variable,
        )
      : undefined;
  return line && line.slope !== ZERO ? blockOf(ZERO, line) : undefined;
}

/** Values for as many of the variables as the patterns determine when set equal to the targets. */
export function solve(patterns: readonly Term[], targets: readonly Term[], variables: readonly Variable[]): Binding {
  const binding = new Map<Variable, Term>();
  for (const mostUnknowns of [1, 2, variables.length]) {
    patterns.forEach((pattern, at) => {
      const unknowns = variables.filter((variable) => !binding.has(variable) && mentions(pattern, [variable]));
      const target = targets[at];
      if (!target || unknowns.length === 0 || unknowns.length > mostUnknowns) return;
      const isPartlyKnown = mentions(pattern, binding.keys());
      const open = isPartlyKnown ? substitute(pattern, [...binding.keys()], [...binding.values()]) : pattern;
      for (const [variable, value] of solveOne(open, target, unknowns)) binding.set(variable, value);
    });
  }
  return binding;
}

/**
 * A change of variables after which they are indices themselves: `a[j] <= a[j + k + 1]` becomes `a[j] <= a[k]`, which
 * can be matched with any two cells. It is one to one, so a formula holds for all values before just if it does after.
 */
export function overIndices(
  terms: readonly Term[],
  variables: readonly Variable[],
  cursors: readonly Variable[] = [],
): Term[] {
  const free = new Set(terms.flatMap((term) => [...freeVariables(term)]));
  return variables.reduce(
    (current, variable, at) => {
      const later = variables.slice(at + 1);
      const indices = readsIn(...current).flatMap(({ args }) => args.filter((index) => !mentions(index, later)));
      const lines = indices.flatMap((index) => linearIn(index, variable) ?? []).filter(({ slope }) => slope === ONE);
      const isAnchor = (part: Term): boolean =>
        part.kind === 'read' && (variables.includes(part.variable) || cursors.includes(part.variable));
      const line = lines.find(({ offset }) =>
        summands(offset).some(([part, weight]) => weight === 1n && isAnchor(part)),
      );
      if (!line || [...freeVariables(line.offset)].some((each) => !free.has(each))) return current;
      return current.map(substitution([variable], [subtract(read(variable), line.offset)]));
    },
    [...terms],
  );
}

function solveOne(pattern: Term, target: Term, unknowns: readonly Variable[]): Binding {
  const [only] = unknowns;
  if (pattern.kind === 'read' && pattern.variable === only) return new Map([[only, target]]);
  const plain = linearIn(pattern, unknowns[0] as Variable) ? pattern : unwrapped(pattern);
  const digits = unknowns.flatMap((variable) => {
    const slope = linearIn(plain, variable)?.slope;
    return slope && slope !== ZERO && !mentions(slope, unknowns) ? [{ variable, slope }] : [];
  });
  if (digits.length < unknowns.length) {
    const isAlike =
      pattern.kind === target.kind && pattern.kind !== 'read' && pattern.args.length === target.args.length;
    return isAlike ? solve(pattern.args, target.args, unknowns) : new Map();
  }
  // As in a flattened index: the largest stride takes its share first, and the next one what remains.
  digits.sort((a, b) => compareStrides(b.slope, a.slope));
  const origin = atZero(plain, unknowns);
  // Dividing a wrapped index by a stride would give a new term for what is almost always an old value.
  const isStrided = digits.every(({ slope }) => slope.kind === 'int' && !isUnit(slope));
  let rest = subtract(plain === pattern && !isStrided ? target : unwrapped(target), origin);
  const binding = new Map<Variable, Term>();
  for (const { variable, slope } of digits) {
    const isLast = binding.size === digits.length - 1;
    const { quotient, remainder } = isLast ? { quotient: ZERO, remainder: ZERO } : splitMultiples(rest, slope);
    const isSpeltOut = quotient !== ZERO;
    binding.set(variable, isSpeltOut ? quotient : blockOf(rest, { slope, offset: ZERO }));
    if (!isLast) rest = isSpeltOut ? remainder : mod(rest, slope);
  }
  return binding;
}

function compareStrides(a: Term, b: Term): number {
  const degree = (stride: Term): number =>
    stride.kind === 'int' ? 0 : stride.kind === 'product' ? stride.args.length : 1;
  const size = (stride: Term): number => (stride.kind === 'int' ? Math.abs(Number(stride.value)) : 0);
  return degree(a) - degree(b) || size(a) - size(b);
}
