/** Integer terms in polynomial normal form. */
import { euclideanDiv, euclideanMod, magnitude, productRange, spanning } from './range';
import { int, intern, ONE, operand, ZERO, type Range, type Term } from './term';

/** Past this many monomials a product is left as it is written. */
const LARGEST_EXPANSION = 100;

/** A monomial and its coefficient. The constant's monomial is ONE. */
export type Summand = readonly [Term, bigint];

export function summands(term: Term): Summand[] {
  if (term.kind === 'int') return term.value === 0n ? [] : [[ONE, term.value]];
  if (term.kind !== 'sum') return [[term, 1n]];
  const parts = term.coefficients.map((coefficient, at): Summand => [operand(term, at), coefficient]);
  return term.constant === 0n ? parts : [...parts, [ONE, term.constant]];
}

export function factors(monomial: Term): readonly Term[] {
  if (monomial === ONE) return [];
  return monomial.kind === 'product' ? monomial.args : [monomial];
}

/** The sum of any terms, each with a weight. */
export function weightedSum(parts: readonly Summand[]): Term {
  let constant = 0n;
  const weights: [Term, bigint][] = [];
  const include = (monomial: Term, weight: bigint): void => {
    let at = weights.length;
    while (at > 0 && (weights[at - 1] as [Term, bigint])[0].id > monomial.id) at--;
    const same = weights[at - 1];
    if (same?.[0] === monomial) same[1] += weight;
    else if (at === weights.length) weights.push([monomial, weight]);
    else weights.splice(at, 0, [monomial, weight]);
  };
  for (const [part, weight] of parts) {
    if (part.isBoolean) throw new Error('a boolean was used as an integer');
    if (part.kind === 'int') constant += weight * part.value;
    else if (part.kind !== 'sum') include(part, weight);
    else {
      constant += weight * part.constant;
      part.coefficients.forEach((coefficient, at) => include(operand(part, at), weight * coefficient));
    }
  }
  const kept = weights.filter(([, weight]) => weight !== 0n);
  const whole = withDividend(kept);
  if (whole) return weightedSum([...whole, [ONE, constant]]);
  const [first] = kept;
  if (!first) return int(constant);
  if (kept.length === 1 && constant === 0n && first[1] === 1n) return first[0];
  return intern(
    { kind: 'sum', constant, coefficients: kept.map(([, weight]) => weight) },
    kept.map(([monomial]) => monomial),
    () => sumRange(constant, kept),
  );
}

/** The summands with one `d*(x div d) + x mod d` replaced by `x`, as where a loop over blocks has a tail. */
function withDividend(parts: readonly Summand[]): Summand[] | undefined {
  for (const part of parts) {
    const remainder = factors(part[0]).find(({ kind }) => kind === 'mod');
    const divisor = remainder && operand(remainder, 1);
    if (!remainder || divisor?.kind !== 'int') continue;
    const isQuotient = (term: Term): boolean =>
      term.kind === 'div' && operand(term) === operand(remainder) && operand(term, 1) === divisor;
    const cofactor = withoutFactors(part[0], remainder) as Term;
    const partner = parts.find(([monomial, weight]) => {
      const quotient = weight === part[1] * divisor.value && factors(monomial).find(isQuotient);
      return quotient && withoutFactors(monomial, quotient) === cofactor;
    });
    const others = parts.filter((other) => other !== part && other !== partner);
    if (partner) return [...others, [multiply(cofactor, operand(remainder)), part[1]]];
  }
  return undefined;
}

function sumRange(constant: bigint, parts: readonly Summand[]): Range | undefined {
  let [low, high] = [constant, constant];
  for (const [{ range }, weight] of parts) {
    if (!range) return undefined;
    low += weight * (weight > 0n ? range.low : range.high);
    high += weight * (weight > 0n ? range.high : range.low);
  }
  return { low, high };
}

export function add(...terms: Term[]): Term {
  return weightedSum(terms.map((term) => [term, 1n]));
}

export function subtract(a: Term, b: Term): Term {
  return weightedSum([
    [a, 1n],
    [b, -1n],
  ]);
}

export function scale(term: Term, factor: bigint): Term {
  return weightedSum([[term, factor]]);
}

export function negate(term: Term): Term {
  return scale(term, -1n);
}

export function multiply(...terms: Term[]): Term {
  return terms.reduce(multiplyTwo, ONE);
}

function multiplyTwo(a: Term, b: Term): Term {
  if (a.kind === 'int') return scale(b, a.value);
  if (b.kind === 'int') return scale(a, b.value);
  const [left, right] = [summands(a), summands(b)];
  if (left.length * right.length > LARGEST_EXPANSION) return monomialOf([a, b]);
  return weightedSum(
    left.flatMap(([x, p]) => right.map(([y, q]): Summand => [monomialOf([...factors(x), ...factors(y)]), p * q])),
  );
}

function monomialOf(parts: Term[]): Term {
  if (parts.length < 2) return parts[0] ?? ONE;
  parts.sort((a, b) => a.id - b.id);
  return intern({ kind: 'product' }, parts, () => parts.map((part) => part.range).reduce(productRange));
}

/** Splits a term into `quotient * divisor + remainder`, taking out the summands that the divisor divides. */
export function splitMultiples(term: Term, divisor: Term): { quotient: Term; remainder: Term } {
  const [leading] = summands(divisor).sort(([a], [b]) => factors(b).length - factors(a).length);
  if (!leading) return { quotient: ZERO, remainder: term };
  const quotient = weightedSum(
    summands(term).flatMap(([monomial, coefficient]): Summand[] => {
      const rest = withoutFactors(monomial, leading[0]);
      return rest && coefficient % leading[1] === 0n ? [[rest, coefficient / leading[1]]] : [];
    }),
  );
  return { quotient, remainder: subtract(term, multiply(quotient, divisor)) };
}

function withoutFactors(monomial: Term, divisor: Term): Term | undefined {
  const rest = [...factors(monomial)];
  for (const factor of factors(divisor)) {
    const at = rest.indexOf(factor);
    if (at < 0) return undefined;
    rest.splice(at, 1);
  }
  return monomialOf(rest);
}

export function div(a: Term, b: Term): Term {
  if (a === ZERO || b === ZERO) return ZERO;
  if (b.kind !== 'int') return intern({ kind: 'div' }, [a, b], () => a.range && symmetric(magnitude(a.range)));
  if (b.value < 0n) return negate(div(a, negate(b)));
  const { quotient, remainder } = splitMultiples(a, b);
  const { range } = remainder;
  const bounds = range && spanning(euclideanDiv(range.low, b.value), euclideanDiv(range.high, b.value));
  if (bounds && bounds.low === bounds.high) return add(quotient, int(bounds.low));
  return add(
    quotient,
    intern({ kind: 'div' }, [remainder, b], () => bounds),
  );
}

export function mod(a: Term, b: Term): Term {
  if (a === ZERO || b === ZERO) return a;
  if (b.kind !== 'int') return intern({ kind: 'mod' }, [a, b], () => remainderRange(a.range, b.range));
  if (b.value < 0n) return mod(a, negate(b));
  const rest = withoutWraps(splitMultiples(a, b).remainder, b.value);
  if (rest.kind === 'int') return int(euclideanMod(rest.value, b.value));
  const quotient = div(rest, b);
  if (quotient.kind === 'int') return subtract(rest, scale(b, quotient.value));
  return intern({ kind: 'mod' }, [rest, b], () => ({ low: 0n, high: b.value - 1n }));
}

/** A term congruent to the given one, without the reductions by a multiple of the modulus. */
export function withoutWraps(term: Term, modulus: bigint): Term {
  const isRedundant = (part: Term): boolean => {
    if (part.kind === 'wrap') return (part.into.high - part.into.low + 1n) % modulus === 0n;
    const divisor = part.kind === 'mod' ? operand(part, 1) : undefined;
    return divisor?.kind === 'int' && divisor.value % modulus === 0n;
  };
  const parts = summands(term);
  if (!parts.some(([part]) => isRedundant(part))) return term;
  return weightedSum(parts.map(([part, weight]) => [isRedundant(part) ? operand(part) : part, weight]));
}

function symmetric(limit: bigint): Range {
  return { low: -limit, high: limit };
}

function remainderRange(dividend: Range | undefined, divisor: Range | undefined): Range | undefined {
  if (!divisor) return undefined;
  if (divisor.low > 0n) return { low: 0n, high: divisor.high - 1n };
  return dividend && spanning(0n, magnitude(divisor), dividend.low, dividend.high);
}
