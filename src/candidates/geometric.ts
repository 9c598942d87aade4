/** Variables that each iteration divides or multiplies, such as a number being printed, run out within their width. */
import {
  all,
  and,
  atMost,
  equal,
  freeVariables,
  implies,
  inRange,
  int,
  isBitOperation,
  isZero,
  magnitude,
  mod,
  operand,
  read,
  readsIn,
  subterms,
  summands,
  TRUE,
  less,
  type Read,
  type Term,
} from '../ir';
import type { Checker, LoopTrace } from '../proof';
import { before, during, replaced, testsOf, type Sequence } from '../tiling';
import type { Candidate } from './candidate';

/** One for each bit of the widest integer. */
const MOST_ITERATIONS = 64;
/** What a divisor that is not constant may be known to be at least: a number is printed in one of these bases. */
const USUAL_BASES = [2n, 10n];
const EFFORT = { rounds: 2 };

/** Whether the sequence is scaled or loses bits, and decides when its loop ends. */
export function isGeometric(checker: Checker, sequence: Sequence): boolean {
  const { variable } = sequence.current as Read;
  const isTested = testsOf(checker, sequence.loop).some((test) => freeVariables(test).has(variable));
  return isTested && (divisorsOf(sequence).length > 0 || factorsOf(sequence).length > 0 || losesBits(sequence));
}

/** Claims that give the value a bound for each iteration. */
export async function geometricBounds(checker: Checker, sequence: Sequence): Promise<Candidate[]> {
  const { loop, current } = sequence;
  const limit = current.range ? magnitude(current.range) : 0n;
  const byIteration = (claims: readonly Term[]): Term =>
    all(claims.map((claim, iteration) => implies(atMost(int(iteration), read(loop.counter)), claim)));
  const multiples = (factor: bigint): Term =>
    byIteration(powersUpTo(factor, limit * factor).map((power) => isZero(mod(current, int(power)))));
  const claims = [...exactValues(sequence), atMost(int(0), current)];
  for (const divisor of divisorsOf(sequence)) {
    const largest = await largestOnEntry(checker, sequence, divisor, limit);
    const bounds = powersUpTo(divisor, largest * divisor).map((power) => largest / power);
    claims.push(byIteration(bounds.map((high) => inRange(current, { low: -high, high }))));
  }
  for (const factor of factorsOf(sequence)) {
    const floors = powersUpTo(factor, limit * factor).map((power) => (power > 1n ? atMost(int(power), current) : TRUE));
    claims.push(byIteration(floors), multiples(factor));
  }
  if (losesBits(sequence)) claims.push(multiples(2n));
  return claims.map((holds) => ({ loop, indices: [], holds, source: 'geometric' }));
}

/** The least constant that the loop's counter is known to stay within, if it is small. */
export async function iterationBound(checker: Checker, loop: LoopTrace): Promise<Candidate | undefined> {
  const counts = Array.from({ length: MOST_ITERATIONS + 1 }, (_, count) => int(count));
  const goesOnBelow = (count: Term): Term => less(read(loop.counter), count);
  const known = await checker.implied(TRUE, counts.map(goesOnBelow), during(loop), EFFORT);
  const least = counts.find((count) => known.has(goesOnBelow(count)));
  return least && { loop, indices: [], holds: atMost(read(loop.counter), least), source: 'bounds' };
}

function divisorsOf({ current, next }: Sequence): bigint[] {
  const divisions = subterms([next]).filter((term) => term.kind === 'div' && isOnlyOf(current, operand(term)));
  const divisors = divisions
    .map((term) => operand(term, 1))
    .flatMap((by) => (by.kind === 'int' ? by.value : USUAL_BASES));
  return [...new Set(divisors)];
}

/** Not so for the distance between two cursors, which a binary search halves. */
function isOnlyOf(current: Term, dividend: Term): boolean {
  const cells = readsIn(dividend);
  return cells.includes(current as Read) && cells.every((cell) => cell === current || cell.args.length === 0);
}

function factorsOf({ current, next }: Sequence): bigint[] {
  const parts = subterms([next]).flatMap((term) => (term.kind === 'sum' ? summands(term) : []));
  return [...new Set(parts.flatMap(([part, weight]) => (part === current && weight > 1n ? [weight] : [])))];
}

/** As in `x &= x - 1`, which clears the lowest bit that is set. */
export function losesBits({ current, next }: Sequence): boolean {
  const isOfCurrent = (term: Term): boolean => subterms([term]).includes(current);
  return subterms([next]).some((term) => isBitOperation(term) && term.args.every(isOfCurrent));
}

/** From 1, up to the first that is above `limit / base`. */
function powersUpTo(base: bigint, limit: bigint): bigint[] {
  const powers = [1n];
  for (let power = base; power <= limit && powers.length <= MOST_ITERATIONS; power *= base) powers.push(power);
  return powers;
}

/** A precondition may allow fewer digits than the type does. */
async function largestOnEntry(checker: Checker, sequence: Sequence, base: bigint, limit: bigint): Promise<bigint> {
  const fits = (high: bigint): Term => inRange(sequence.entry, { low: -high, high });
  const highs = powersUpTo(base, limit).flatMap((power) => [power - 1n, power]);
  const known = await checker.implied(TRUE, highs.map(fits), before(sequence.loop), EFFORT);
  return highs.find((high) => known.has(fits(high))) ?? limit;
}

/** A walking mask, or a length that doubles: from a constant start, each value is known. */
function exactValues({ loop, current, entry, next }: Sequence): Term[] {
  const values: Term[] = [];
  for (let value = entry; values.length <= MOST_ITERATIONS; value = replaced(next, current, value)) {
    if (value.kind !== 'int') return [];
    if (values.includes(value) || inRange(value, current.range ?? { low: 0n, high: 0n }) !== TRUE) break;
    values.push(value);
  }
  const cases = values.map((value, at) => implies(equal(read(loop.counter), int(at)), equal(current, value)));
  return [and(...cases)];
}
