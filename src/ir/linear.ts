/** Solving index expressions. The results are guesses: they ignore wrapping, and round where division is inexact. */
import { div, mod, negate, splitMultiples, subtract, summands } from './arithmetic';
import { mentions } from './inspect';
import { rewriter, substitute } from './rewrite';
import { operand, read, ZERO, type Term, type Variable } from './term';

export type Binding = ReadonlyMap<Variable, Term>;

export interface Linear {
  readonly slope: Term;
  readonly offset: Term;
}

/** The term as it would be if nothing wrapped. */
export function unwrapped(term: Term, where: (wrapping: Term) => boolean = () => true): Term {
  return rewriter((part, rewrite) => (part.kind === 'wrap' && where(part) ? rewrite(operand(part)) : undefined))(term);
}

/** The term as `slope * variable + offset`, where neither mentions the variable. */
export function linearIn(term: Term, variable: Variable): Linear | undefined {
  const { quotient: slope, remainder: offset } = splitMultiples(term, read(variable));
  return mentions(slope, [variable]) || mentions(offset, [variable]) ? undefined : { slope, offset };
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
  const { quotient, remainder } = splitMultiples(distance, slope);
  return remainder === ZERO ? quotient : div(distance, slope);
}

/** Values for as many of the variables as the patterns determine when set equal to the targets. */
export function solve(patterns: readonly Term[], targets: readonly Term[], variables: readonly Variable[]): Binding {
  const binding = new Map<Variable, Term>();
  for (const mostUnknowns of [1, 2, variables.length]) {
    patterns.forEach((pattern, at) => {
      const unknowns = variables.filter((variable) => !binding.has(variable) && mentions(pattern, [variable]));
      const target = targets[at];
      if (!target || unknowns.length === 0 || unknowns.length > mostUnknowns) return;
      const open = substitute(pattern, [...binding.keys()], [...binding.values()]);
      for (const [variable, value] of solveOne(open, target, unknowns)) binding.set(variable, value);
    });
  }
  return binding;
}

function solveOne(pattern: Term, target: Term, unknowns: readonly Variable[]): Binding {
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
  const origin = substitute(
    plain,
    unknowns,
    unknowns.map(() => ZERO),
  );
  let rest = subtract(plain === pattern ? target : unwrapped(target), origin);
  const binding = new Map<Variable, Term>();
  for (const { variable, slope } of digits) {
    const { quotient, remainder } = splitMultiples(rest, slope);
    const isSpeltOut = quotient !== ZERO && binding.size < digits.length - 1;
    binding.set(variable, isSpeltOut ? quotient : blockOf(rest, { slope, offset: ZERO }));
    rest = isSpeltOut ? remainder : mod(rest, slope);
  }
  return binding;
}

function compareStrides(a: Term, b: Term): number {
  const degree = (stride: Term): number =>
    stride.kind === 'int' ? 0 : stride.kind === 'product' ? stride.args.length : 1;
  const size = (stride: Term): number => (stride.kind === 'int' ? Math.abs(Number(stride.value)) : 0);
  return degree(a) - degree(b) || size(a) - size(b);
}
