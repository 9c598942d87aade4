/** Valid formulas about products, divisions and bit operations, which let linear reasoning go further. */
import {
  add,
  and,
  atMost,
  between,
  div,
  equal,
  factors,
  implies,
  int,
  isBitOperation,
  isNonlinear,
  isZero,
  less,
  mod,
  multiply,
  negate,
  nonNegative,
  ONE,
  operand,
  scale,
  splitMultiples,
  subterms,
  subtract,
  ZERO,
  type Term,
} from '../ir';
import { bitFacts, conversionFacts } from './bit-facts';

/** Comparing products is quadratic in their number. */
const MOST_COFACTORS = 9;
/** Enough for the writes of a loop that is unrolled eight times, and its two ends. */
const MOST_MULTIPLES = 10;

/** There are none about the products that `isIgnored` picks. */
export function arithmeticFacts(
  formulas: readonly Term[],
  isIgnored: (product: Term) => boolean = () => false,
): Term[] {
  const terms = subterms(formulas);
  const divisions = terms
    .filter((term) => isNonlinear(term) && term.kind !== 'product')
    .flatMap((term) => [...divisionFacts(term), ...multipleFacts(term, terms)]);
  const products = subterms([...formulas, ...divisions]).filter((term) => term.kind === 'product' && !isIgnored(term));
  const isHalved = terms.some(
    (term) =>
      (term.kind === 'div' || term.kind === 'mod') &&
      operand(term).kind === 'sum' &&
      operand(term).args.some(isNonlinear),
  );
  return [
    ...divisions,
    ...productFacts(products, terms),
    ...factoredFacts(products, terms),
    ...(isHalved ? products.flatMap(powerFacts) : []),
    ...terms.filter(isBitOperation).flatMap(bitFacts),
    ...terms.flatMap(conversionFacts),
  ];
}

/**
 * With `q = a div d` and `r = a mod d`:
 *
 *     a == d*q + r
 *     d > 0  ==>  0 <= r < d
 *     0 <= a - k*d < d  ==>  q == k && r == a - k*d      for the k near what a's multiples of d suggest
 *     a >= 0 && d >= c  ==>  0 <= c*q <= a               for c = 2 and c = 10
 */
function divisionFacts(term: Term): Term[] {
  const [dividend, divisor] = [operand(term), operand(term, 1)];
  const [exact, rest] = [div(dividend, divisor), mod(dividend, divisor)];
  const { quotient, remainder } = splitMultiples(dividend, divisor);
  const near = [-1, 0, 1].map((step) => {
    const shifted = subtract(remainder, multiply(int(step), divisor));
    return implies(between(ZERO, shifted, divisor), and(equal(exact, add(quotient, int(step))), equal(rest, shifted)));
  });
  const shrinks = [2n, 10n].map((least) =>
    implies(
      and(nonNegative(dividend), atMost(int(least), divisor)),
      and(nonNegative(exact), atMost(scale(exact, least), dividend)),
    ),
  );
  return [
    equal(dividend, add(multiply(divisor, exact), rest)),
    implies(less(ZERO, divisor), between(ZERO, rest, divisor)),
    ...near,
    ...shrinks,
  ];
}

/**
 * Where a formula compares the dividend with a multiple of the divisor, that is a comparison of the quotient:
 *
 *     d > 0  ==>  (a >= d*t  <==>  a div d >= t)
 *     a div d == t  ==>  a mod d == a - d*t
 *     d > 0 && a == d*t  ==>  a div d == t
 */
function multipleFacts(term: Term, terms: readonly Term[]): Term[] {
  const [dividend, divisor] = [operand(term), operand(term, 1)];
  const gaps = terms.flatMap((test) => (test.kind === 'nonNegative' || test.kind === 'isZero' ? [operand(test)] : []));
  const times = gaps
    .flatMap((gap) => [subtract(dividend, gap), add(dividend, gap)])
    .map((other) => splitMultiples(other, divisor))
    .filter(
      ({ quotient, remainder }) =>
        remainder.kind === 'int' && quotient.kind !== 'int' && !subterms([quotient]).includes(div(dividend, divisor)),
    )
    .map(({ quotient }) => quotient);
  return [...new Set(times)].slice(0, MOST_MULTIPLES).flatMap((count) => {
    const [quotient, rest] = [div(dividend, divisor), subtract(dividend, multiply(divisor, count))];
    return [
      implies(less(ZERO, divisor), equal(nonNegative(rest), atMost(count, quotient))),
      implies(equal(quotient, count), equal(mod(dividend, divisor), rest)),
      implies(and(less(ZERO, divisor), isZero(rest)), equal(quotient, count)),
    ];
  });
}

/** Multiplying by one factor keeps the order of the others. */
function productFacts(products: readonly Term[], terms: readonly Term[]): Term[] {
  const cofactors = new Map<Term, Set<Term>>();
  for (const product of products)
    factors(product).forEach((factor, at, parts) => {
      const others = multiply(...parts.filter((_, position) => position !== at));
      cofactors.set(factor, (cofactors.get(factor) ?? new Set([ZERO])).add(others));
    });
  const limits = terms.flatMap((term) => (term.kind === 'nonNegative' ? (limitIn(operand(term)) ?? []) : []));
  return [...cofactors].flatMap(([factor, others]) => {
    const limit = limits.find(({ of }) => others.has(of));
    const kept = [...[...others].slice(0, MOST_COFACTORS), ...(limit ? [limit.value] : [])];
    return kept.flatMap((a, at) => kept.slice(0, at).flatMap((b) => orderFacts(factor, subtract(a, b))));
  });
}

/** A comparison such as `y + h*x < h*w` turns on the sign of all that one factor multiplies, here `w - x`. */
function factoredFacts(products: readonly Term[], terms: readonly Term[]): Term[] {
  const gaps = terms.flatMap((test) =>
    test.kind === 'nonNegative' && operand(test).kind === 'sum' ? [operand(test)] : [],
  );
  const factored = gaps.flatMap((gap) => {
    const shared = new Set(gap.args.filter((part) => products.includes(part)).flatMap(factors));
    return [...shared].map((factor) => ({ factor, rest: splitMultiples(gap, factor).quotient }));
  });
  return factored
    .filter(({ rest }) => rest.kind === 'sum' && rest.args.length > 1)
    .slice(0, MOST_MULTIPLES)
    .flatMap(({ factor, rest }) => orderFacts(factor, rest));
}

/** From a comparison of one term with a constant that is more than an offset, and less than a type's limit. */
function limitIn(gap: Term): { of: Term; value: Term } | undefined {
  if (gap.kind !== 'sum' || gap.args.length > 1 || gap.constant > -8n || gap.constant < -(1n << 30n)) return undefined;
  return { of: operand(gap), value: int(-gap.constant) };
}

/**
 * For a factor f, and for g each of the gap and its negation:
 *
 *     g == 0  ==>  f*g == 0
 *     g == 1  ==>  f*g == f
 *     g > 0 && f >= 0  ==>  f <= f*g
 *     g > 0 && f < 0   ==>  f*g <= f
 */
function orderFacts(factor: Term, gap: Term): Term[] {
  const product = multiply(factor, gap);
  const oneWay = (difference: Term, scaled: Term): Term[] => [
    implies(equal(difference, ONE), equal(scaled, factor)),
    implies(and(less(ZERO, difference), nonNegative(factor)), atMost(factor, scaled)),
    implies(and(less(ZERO, difference), less(factor, ZERO)), atMost(scaled, factor)),
  ];
  return [implies(isZero(gap), isZero(product)), ...oneWay(gap, product), ...oneWay(negate(gap), negate(product))];
}

/**
 * Closed forms divide products of consecutive numbers, and those divisions are exact:
 *
 *     (x*x - x) mod 2 == 0
 *     (x*x*x - x) mod 6 == 0
 */
function powerFacts(product: Term): Term[] {
  const base = operand(product);
  if (product.args.length > 3 || product.args.some((factor) => factor !== base)) return [];
  return [isZero(mod(subtract(product, base), int(product.args.length === 2 ? 2 : 6)))];
}
