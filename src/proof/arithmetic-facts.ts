/** Valid formulas about products, divisions and bit operations, which let linear reasoning go further. */
import {
  add,
  and,
  atMost,
  between,
  div,
  equal,
  factors,
  FALSE,
  implies,
  int,
  isZero,
  less,
  mod,
  multiply,
  negate,
  nonNegative,
  ONE,
  operand,
  or,
  signedWidth,
  splitMultiples,
  subterms,
  subtract,
  unsignedRange,
  ZERO,
  type Term,
} from '../ir';
import { isBitOperation, isNonlinear } from '../tools';

/** Comparing products is quadratic in their number. */
const MOST_COFACTORS = 9;

export function arithmeticFacts(formulas: readonly Term[]): Term[] {
  const terms = subterms(formulas);
  const divisions = terms.filter((term) => isNonlinear(term) && term.kind !== 'product').flatMap(divisionFacts);
  const products = subterms([...formulas, ...divisions]).filter((term) => term.kind === 'product');
  const isHalved = terms.some(
    (term) =>
      (term.kind === 'div' || term.kind === 'mod') &&
      operand(term).kind === 'sum' &&
      operand(term).args.some(isNonlinear),
  );
  return [
    ...divisions,
    ...productFacts(products, terms),
    ...(isHalved ? products.flatMap(powerFacts) : []),
    ...terms.filter(isBitOperation).flatMap(bitFacts),
  ];
}

function divisionFacts(term: Term): Term[] {
  const [dividend, divisor] = [operand(term), operand(term, 1)];
  const [exact, rest] = [div(dividend, divisor), mod(dividend, divisor)];
  const { quotient, remainder } = splitMultiples(dividend, divisor);
  const near = [-1, 0, 1].map((step) => {
    const shifted = subtract(remainder, multiply(int(step), divisor));
    return implies(between(ZERO, shifted, divisor), and(equal(exact, add(quotient, int(step))), equal(rest, shifted)));
  });
  return [
    equal(dividend, add(multiply(divisor, exact), rest)),
    implies(less(ZERO, divisor), between(ZERO, rest, divisor)),
    ...near,
  ];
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

/** From a comparison of one term with a constant that is more than an offset, and less than a type's limit. */
function limitIn(gap: Term): { of: Term; value: Term } | undefined {
  if (gap.kind !== 'sum' || gap.args.length > 1 || gap.constant > -8n || gap.constant < -(1n << 30n)) return undefined;
  return { of: operand(gap), value: int(-gap.constant) };
}

function orderFacts(factor: Term, gap: Term): Term[] {
  const product = multiply(factor, gap);
  const oneWay = (difference: Term, scaled: Term): Term[] => [
    implies(equal(difference, ONE), equal(scaled, factor)),
    implies(and(less(ZERO, difference), nonNegative(factor)), atMost(factor, scaled)),
    implies(and(less(ZERO, difference), less(factor, ZERO)), atMost(scaled, factor)),
  ];
  return [implies(isZero(gap), isZero(product)), ...oneWay(gap, product), ...oneWay(negate(gap), negate(product))];
}

/** Closed forms divide products of consecutive numbers, and those divisions are exact. */
function powerFacts(product: Term): Term[] {
  const base = operand(product);
  if (product.args.length > 3 || product.args.some((factor) => factor !== base)) return [];
  return [isZero(mod(subtract(product, base), int(product.args.length === 2 ? 2 : 6)))];
}

/** The mask has a 1 wherever the value's type can. */
function covers(mask: Term, { range }: Term): Term {
  return range && range.low >= 0n ? equal(mask, int(unsignedRange(signedWidth(range) - 1).high)) : FALSE;
}

function bitFacts(term: Term): Term[] {
  const [a, b] = [operand(term), operand(term, 1)];
  const bothWays = (fact: (x: Term, y: Term) => Term[]): Term[] => [...fact(a, b), ...fact(b, a)];
  const areNatural = and(nonNegative(a), nonNegative(b));
  const atMostTheirSum = implies(areNatural, and(nonNegative(term), atMost(term, add(a, b))));
  if (term.kind === 'bitAnd')
    return bothWays((x, y) => [
      implies(nonNegative(x), and(nonNegative(term), atMost(term, x))),
      implies(or(equal(x, int(-1)), equal(x, y), covers(x, y)), equal(term, y)),
    ]);
  if (term.kind === 'bitOr')
    return [
      atMostTheirSum,
      equal(isZero(term), and(isZero(a), isZero(b))),
      ...bothWays((x, y) => [implies(isZero(x), equal(term, y)), implies(areNatural, atMost(x, term))]),
    ];
  return [
    atMostTheirSum,
    equal(isZero(term), equal(a, b)),
    ...bothWays((x, y) => [implies(isZero(x), equal(term, y))]),
  ];
}
