/** Bounds on quantified variables, drawn from a condition. They may be too wide and are never too narrow. */
import { factors } from '../arithmetic';
import { freeVariables } from '../inspect';
import { euclideanDiv, sizeOf } from '../range';
import { operand, type Term, type Variable } from '../term';
import {
  divided,
  EVERYTHING,
  isEmpty,
  join,
  meet,
  point,
  product,
  scaled,
  sum,
  unscaled,
  type Interval,
} from './interval';
import type { Value } from './value';

/** Where each quantified variable may lie. */
export type Box = ReadonlyMap<Variable, Interval>;

/** The value of a term that mentions no variable of the box. */
export type Known = (term: Term) => Value;

/** `constant + weight * term + ...`, with what is known multiplied out. */
interface Linear {
  readonly constant: bigint;
  readonly parts: readonly { readonly weight: bigint; readonly term: Term }[];
}

/** A part of the box outside which the condition never has the wanted value. Undefined if it has it nowhere. */
export function narrow(condition: Term, wanted: boolean, box: Box | undefined, known: Known): Box | undefined {
  if (!box) return undefined;
  switch (condition.kind) {
    case 'bool':
      return condition.value === wanted ? box : undefined;
    case 'not':
      return narrow(operand(condition), !wanted, box, known);
    case 'and':
      if (!wanted) return condition.args.map((part) => narrow(part, false, box, known)).reduce(either);
      return condition.args.reduce<Box | undefined>((rest, part) => narrow(part, true, rest, known), box);
    case 'ite':
      return overBranches(condition, box, known, (branch, part) => narrow(branch, wanted, part, known));
    case 'nonNegative':
      return confine(operand(condition), wanted ? { low: 0n } : { high: -1n }, box, known);
    case 'isZero':
      if (wanted) return confine(operand(condition), point(0n), box, known);
      return [{ low: 1n }, { high: -1n }].map((side) => confine(operand(condition), side, box, known)).reduce(either);
    case 'forall':
      return wanted ? box : narrowInside(condition.bound, operand(condition), box, known);
    default:
      return box;
  }
}

function narrowInside(bound: readonly Variable[], body: Term, box: Box, known: Known): Box | undefined {
  const inner = whereFalse(body, new Map([...box, ...openBox(bound)]), known);
  return (
    inner &&
    new Map([...box].map(([each, interval]) => [each, bound.includes(each) ? interval : (inner.get(each) ?? interval)]))
  );
}

export function openBox(variables: readonly Variable[]): Box {
  return new Map(variables.map((variable) => [variable, EVERYTHING]));
}

/** Bounds pass from one variable to the next, as in `0 <= i < j < n`, so there is a round for each. */
export function whereFalse(body: Term, box: Box, known: Known): Box | undefined {
  let result: Box | undefined = box;
  for (let round = 0; round < box.size; round++) result = narrow(body, false, result, known);
  return result;
}

function either(a: Box | undefined, b: Box | undefined): Box | undefined {
  if (!a || !b || a === b) return a ?? b;
  return new Map([...a].map(([variable, interval]) => [variable, join(interval, b.get(variable) ?? EVERYTHING)]));
}

function overBranches(
  choice: Term,
  box: Box,
  known: Known,
  within: (branch: Term, box: Box) => Box | undefined,
): Box | undefined {
  return [true, false]
    .map((taken) => {
      const part = narrow(operand(choice), taken, box, known);
      return part && within(operand(choice, taken ? 1 : 2), part);
    })
    .reduce(either);
}

function confine(term: Term, allowed: Interval, box: Box | undefined, known: Known): Box | undefined {
  if (!box) return undefined;
  const interval = meet(allowed, intervalOf(term, box, known));
  if (isEmpty(interval)) return undefined;
  if (!isOpen(term, box)) return box;
  if (term.kind === 'read') return box.has(term.variable) ? new Map(box).set(term.variable, interval) : box;
  if (term.kind === 'ite')
    return overBranches(term, box, known, (branch, part) => confine(branch, interval, part, known));
  const divisor = divisorOf(term, box, known);
  if (divisor)
    return confine(operand(term), sum(scaled(interval, divisor), { low: 0n, high: divisor - 1n }), box, known);
  const linear = linearOf(term, box, known);
  if (!linear) return box;
  return linear.parts.reduce<Box | undefined>((rest, part) => {
    const others = linearSpan({ ...linear, parts: linear.parts.filter((other) => other !== part) }, box, known);
    return confine(part.term, unscaled(sum(interval, scaled(others, -1n)), part.weight), rest, known);
  }, box);
}

function intervalOf(term: Term, box: Box, known: Known): Interval {
  if (!isOpen(term, box)) return point(BigInt(known(term)));
  if (term.kind === 'read') return box.get(term.variable) ?? term.range ?? EVERYTHING;
  const linear = linearOf(term, box, known);
  if (linear) return linearSpan(linear, box, known);
  if (term.kind === 'product') return term.args.map((factor) => intervalOf(factor, box, known)).reduce(product);
  const divisor = divisorOf(term, box, known);
  return divisor ? divided(intervalOf(operand(term), box, known), divisor) : (term.range ?? EVERYTHING);
}

function linearSpan({ constant, parts }: Linear, box: Box, known: Known): Interval {
  return parts.reduce(
    (interval, { weight, term }) => sum(interval, scaled(intervalOf(term, box, known), weight)),
    point(constant),
  );
}

function linearOf(term: Term, box: Box, known: Known): Linear | undefined {
  if (term.kind === 'sum') {
    const parts = term.coefficients.map((weight, at) => ({ weight, term: operand(term, at) }));
    return { constant: term.constant, parts };
  }
  if (term.kind === 'product') {
    const [open, ...moreOpen] = factors(term).filter((factor) => isOpen(factor, box));
    if (!open || moreOpen.length > 0) return undefined;
    const weight = factors(term).reduce((all, factor) => (factor === open ? all : all * BigInt(known(factor))), 1n);
    return { constant: 0n, parts: weight === 0n ? [] : [{ weight, term: open }] };
  }
  if (term.kind !== 'wrap') return undefined;
  // A wrap is a shift as long as its operand stays within one period.
  const size = sizeOf(term.into);
  const { low, high } = intervalOf(operand(term), box, known);
  if (low === undefined || high === undefined) return undefined;
  const period = euclideanDiv(low - term.into.low, size);
  if (period !== euclideanDiv(high - term.into.low, size)) return undefined;
  return { constant: -period * size, parts: [{ weight: 1n, term: operand(term) }] };
}

/** Of a division by a known positive number. */
function divisorOf(term: Term, box: Box, known: Known): bigint | undefined {
  if (term.kind !== 'div' || isOpen(operand(term, 1), box)) return undefined;
  const divisor = known(operand(term, 1));
  return divisor > 0 ? BigInt(divisor) : undefined;
}

function isOpen(term: Term, box: Box): boolean {
  for (const variable of freeVariables(term)) if (box.has(variable)) return true;
  return false;
}
