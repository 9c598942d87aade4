/** Closed forms for sequences that grow by a polynomial in the iteration. */
import {
  add,
  atMost,
  between,
  blockOf,
  div,
  factors,
  FALSE,
  freeVariables,
  gcd,
  int,
  isUnit,
  isZero,
  ite,
  linearIn,
  maximum,
  mentions,
  mod,
  multiply,
  ONE,
  operand,
  read,
  readsIn,
  rewriter,
  scale,
  substitute,
  subterms,
  subtract,
  summands,
  TRUE,
  unwrapped,
  weightedSum,
  wrap,
  ZERO,
  type Summand,
  type Term,
  type Variable,
} from '../ir';
import { isInside, type Checker, type LoopTrace } from '../proof';
import { during, simplified } from './simplify';

/** Each nested sum adds one, and the solver decides little beyond this. */
const HIGHEST_DEGREE = 5;
/** Each test of the counter doubles the cases of a sum. */
const MOST_SPLITS = 3;

/** A value that a loop changes: a scalar, or one cell. All three are resolved. */
export interface Sequence {
  readonly loop: LoopTrace;
  readonly current: Term;
  readonly entry: Term;
  readonly next: Term;
  /** The indices, if it stands for every cell of a region. */
  readonly cell?: readonly Variable[];
}

/** Guesses for `current` in terms of the counter, cheapest first. */
export async function* closedForms(checker: Checker, sequence: Sequence): AsyncGenerator<Term> {
  const { loop, current, entry, next } = sequence;
  const counter = read(loop.counter);
  const grown = (step: Term): Term[] => {
    const total = sumBelow(increment(step.kind === 'wrap' ? operand(step) : step, current), loop.counter);
    if (!total) return [];
    return [add(entry, total), ...(step.kind === 'wrap' ? [wrap(add(entry, total), step.into)] : [])];
  };
  // A test that the context settles would only clutter the sum.
  if (!subterms([next]).some(({ kind }) => kind === 'ite')) yield* grown(next);
  // A value that is handed on, as in a shift across limbs, may come from a cell that only seems to depend on the loop.
  const isHandedOn = !sequence.cell && isAboutNest(checker, loop, next) && !subterms([next]).includes(current);
  const handedOn = isHandedOn ? await simplified(checker, next, { now: during(loop) }) : next;
  if (!isAboutNest(checker, loop, handedOn)) {
    yield ite(isZero(counter), entry, substitute(handedOn, [loop.counter], [subtract(counter, ONE)]));
    return;
  }
  if (dependsOnOtherVariables(sequence)) return;
  const later = await simplified(checker, next, {
    now: during(loop),
    given: atMost(ONE, counter),
    open: sequence.cell,
  });
  yield* grown(later);
  yield* grown(unwrapped(later));
  yield* grown(next);
  const period = periodOf(unwrapped(later), current);
  if (period) yield mod(add(entry, counter), period);
  const total = sumBelow(increment(later, current), loop.counter);
  if (!total) return;
  const first = substitute(replaced(next, current, entry), [loop.counter], [ZERO]);
  yield ite(isZero(counter), entry, add(first, subtract(total, substitute(total, [loop.counter], [ONE]))));
}

/** The size of the ring that a cursor goes round, by a remainder or by a test that resets it. */
function periodOf(next: Term, current: Term): Term | undefined {
  const advanced = add(current, ONE);
  if (next.kind === 'mod') return operand(next) === advanced ? operand(next, 1) : undefined;
  if (next.kind !== 'ite' || !next.args.includes(ZERO) || !next.args.includes(advanced)) return undefined;
  const gap = operand(operand(next));
  const sign = summands(gap).find(([part]) => part === current)?.[1];
  // `x - n >= 0` resets at n, and `n - x >= 0` goes on up to n.
  const isUpTo = sign === -1n && operand(next).kind === 'nonNegative';
  return sign ? add(subtract(advanced, scale(gap, sign)), isUpTo ? ONE : ZERO) : undefined;
}

/** Whether a term reads something that the loop, or one inside it, changes and that has no definition. */
export function isAboutNest({ trace }: Checker, loop: LoopTrace, term: Term): boolean {
  return [...freeVariables(term)].some((symbol) => isInside(trace.carriedVariables.get(symbol)?.loop, loop));
}

function dependsOnOtherVariables({ loop, current, next }: Sequence): boolean {
  const others = loop.carriedVariables.filter(({ cell }) => cell.length === 0).map(({ symbol }) => symbol);
  return mentions(replaced(next, current, ZERO), others);
}

export function replaced(term: Term, old: Term, replacement: Term): Term {
  return rewriter((part) => (part === old ? replacement : undefined))(term);
}

/** `next - current`, with the subtraction taken into the branches so that it cancels. */
export function increment(next: Term, current: Term): Term {
  const done = new Map<Term, Term>();
  const of = (term: Term): Term => {
    const parts = summands(term);
    const choice = parts.find(([part, weight]) => weight === 1n && part.kind === 'ite' && holds(part))?.[0];
    if (!choice || parts.some(([part]) => part === current)) return subtract(term, current);
    let step = done.get(choice);
    if (!step) done.set(choice, (step = ite(operand(choice), of(operand(choice, 1)), of(operand(choice, 2)))));
    return add(subtract(term, choice), step);
  };
  const holds = (choice: Term): boolean =>
    current.kind === 'read' && choice.args.slice(1).some((branch) => mentions(branch, [current.variable]));
  return of(next);
}

/** The degree of a polynomial in the variable, or undefined if it occurs in any other way. */
export function degreeIn(term: Term, variable: Variable): number | undefined {
  let degree = 0;
  for (const [monomial] of summands(term)) {
    const varying = factors(monomial).filter((factor) => mentions(factor, [variable]));
    if (varying.some((factor) => factor !== read(variable))) return undefined;
    degree = Math.max(degree, varying.length);
  }
  return degree;
}

/**
 * The sum of a term over the counter's values from 0 up to, and without, the counter. It must be a polynomial between
 * the points where a test of the counter changes, or a constant on each residue.
 */
export function sumBelow(term: Term, counter: Variable, splits = MOST_SPLITS): Term | undefined {
  const plain = polynomialSum(term, counter);
  if (plain || splits === 0 || readsIn(term).some(({ args }) => args.some((index) => mentions(index, [counter]))))
    return plain;
  const end = read(counter);
  const tests = subterms([term]).filter(
    ({ kind, args }) => (kind === 'nonNegative' || kind === 'isZero') && args.some((arg) => mentions(arg, [counter])),
  );
  const test = tests.find((each) => isUnit(linearIn(operand(each), counter)?.slope ?? ZERO)) ?? tests[0];
  if (!test) return undefined;
  const [met, unmet] = [replaced(term, test, TRUE), replaced(term, test, FALSE)];
  const rest = sumBelow(unmet, counter, splits - 1);
  const line = linearIn(operand(test), counter);
  if (!line) {
    const hits = residueCount(test, counter);
    return rest && hits && !mentions(subtract(met, unmet), [counter])
      ? add(rest, multiply(subtract(met, unmet), hits))
      : undefined;
  }
  if (!rest || !isUnit(line.slope)) return undefined;
  const point = blockOf(ZERO, line);
  if (test.kind === 'isZero')
    return add(rest, ite(between(ZERO, point, end), substitute(subtract(met, unmet), [counter], [point]), ZERO));
  const other = sumBelow(met, counter, splits - 1);
  if (!other) return undefined;
  const [early, late, turn] =
    line.slope === ONE ? [rest, other, maximum(point, ZERO)] : [other, rest, maximum(add(point, ONE), ZERO)];
  return ite(atMost(end, turn), early, add(late, substitute(subtract(early, late), [counter], [turn])));
}

/** How many values below the counter pass a test of the form `(counter + a) % m == b`. */
function residueCount(test: Term, counter: Variable): Term | undefined {
  const [[residue, weight] = [], ...others] = summands(operand(test)).filter(([part]) => part !== ONE);
  const line = residue?.kind === 'mod' ? linearIn(operand(residue), counter) : undefined;
  if (!residue || test.kind !== 'isZero' || weight !== 1n || others.length > 0 || line?.slope !== ONE) return undefined;
  const modulus = operand(residue, 1);
  const shift = subtract(add(line.offset, subtract(operand(test), residue)), ONE);
  return subtract(div(add(read(counter), shift), modulus), div(shift, modulus));
}

/** An inner sum such as `(l*l - l) / 2` divides exactly, so the term is a polynomial over one divisor. */
function withoutDivisions(term: Term, counter: Variable): { polynomial: Term; divisor: bigint } {
  const divisorOf = (part: Term): bigint => {
    const by = part.kind === 'div' && (degreeIn(operand(part), counter) ?? 0) > 1 ? operand(part, 1) : ONE;
    return by.kind === 'int' ? by.value : 1n;
  };
  const divisor = summands(term).reduce((product, [part]) => product * divisorOf(part), 1n);
  const scaled = summands(term).map(([part, weight]): Summand => [
    divisorOf(part) > 1n ? operand(part) : part,
    (weight * divisor) / divisorOf(part),
  ]);
  return { polynomial: weightedSum(scaled), divisor };
}

/** By Newton's series. */
function polynomialSum(term: Term, counter: Variable): Term | undefined {
  const { polynomial, divisor } = withoutDivisions(term, counter);
  const degree = degreeIn(polynomial, counter);
  if (degree === undefined || degree > HIGHEST_DEGREE) return undefined;
  let differences = Array.from({ length: degree + 1 }, (_, at) => substitute(polynomial, [counter], [int(at)]));
  let [numerator, denominator, falling] = [ZERO, 1n, ONE];
  for (let order = 1n; differences[0]; order++) {
    falling = multiply(falling, subtract(read(counter), int(order - 1n)));
    numerator = add(scale(numerator, order), multiply(differences[0], falling));
    denominator *= order;
    differences = differences.slice(1).map((value, at) => subtract(value, differences[at] as Term));
  }
  denominator *= divisor;
  const common = summands(numerator).reduce((divisor, [, weight]) => gcd(divisor, weight), denominator);
  return div(
    weightedSum(summands(numerator).map(([part, weight]) => [part, weight / common])),
    int(denominator / common),
  );
}
