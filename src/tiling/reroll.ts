/** An unrolled loop as the plain loop that it came from, whose summary needs no division by the block's size. */
import {
  add,
  conjuncts,
  factors,
  FALSE,
  gcd,
  int,
  isDescending,
  mentions,
  multiply,
  negate,
  operand,
  read,
  rewriter,
  scale,
  splitMultiples,
  subtract,
  summands,
  weightedSum,
  ZERO,
  type Summand,
  type Term,
  type Variable,
} from '../ir';
import { currentValue, type CarriedVariable } from '../proof';
import { atIteration, type Tile } from './tiles';
import { unwrappedWhereCounting } from './trips';

/** Beyond this a stride is a row's length, not a count of copies. */
const MOST_COPIES = 16n;

export interface Rerolled {
  /** How many iterations of the plain loop one iteration makes. */
  readonly copies: bigint;
  /** The tile of the plain loop, and the region's contents after one of its iterations. */
  readonly tile: Tile;
  readonly next: Term;
}

/** Defined if each copy of the body does what the first does, one step further on. */
export function rerolled(carried: CarriedVariable, tiles: readonly Tile[], next: Term): Rerolled | undefined {
  const plain = unwrappedWhereCounting(next, carried.loop.counter);
  for (const block of tiles.filter(({ period }) => !period)) {
    const content = summands(block.slope).reduce((common, [, weight]) => gcd(common, weight), 0n);
    for (let copies = MOST_COPIES; copies > 1n; copies--) {
      const found = content % copies === 0n ? asCopies(carried, block, plain, copies) : undefined;
      if (found) return found;
    }
  }
  return undefined;
}

function asCopies(carried: CarriedVariable, block: Tile, next: Term, copies: bigint): Rerolled | undefined {
  const { counter } = carried.loop;
  const slope = splitMultiples(block.slope, int(copies)).quotient;
  const offset = isDescending(slope) ? add(block.offset, subtract(slope, block.slope)) : block.offset;
  const tile = { ...block, slope, offset };
  const stepOf = (copy: bigint): Term => add(scale(read(counter), copies), int(copy));
  const writesOf = (copy: bigint): Term => writesInto(carried, tile, stepOf(copy), next);
  const first = overSteps(carried, writesOf(0n), copies);
  if (!first || first === currentValue(carried)) return undefined;
  const unwritten = (term: Term): Term => rewriter((part) => (part === currentValue(carried) ? ZERO : undefined))(term);
  for (let copy = 1n; copy < copies; copy++)
    if (atIteration(unwritten(first), counter, stepOf(copy)) !== unwritten(writesOf(copy))) return undefined;
  return { copies, tile, next: first };
}

/** The contents after only those writes that fall in the tile of that step. */
function writesInto({ cell }: CarriedVariable, tile: Tile, step: Term, next: Term): Term {
  const index = cell[tile.dimension] as Variable;
  const fromStart = subtract(read(index), add(tile.offset, multiply(tile.slope, step)));
  const width = tile.slope.kind === 'int' ? (isDescending(tile.slope) ? -tile.slope.value : tile.slope.value) : 1n;
  const isElsewhere = (test: Term): boolean =>
    test.kind === 'isZero' &&
    mentions(test, [index]) &&
    ![operand(test), negate(operand(test))]
      .map((gap) => subtract(fromStart, gap))
      .some((place) => place.kind === 'int' && place.value >= 0n && place.value < width);
  return rewriter((term) => (term.isBoolean && conjuncts(term).some(isElsewhere) ? FALSE : undefined))(next);
}

/** The term with `copies * l` replaced by `l`, if the counter occurs in no other way. */
function overSteps(carried: CarriedVariable, term: Term, copies: bigint): Term | undefined {
  const counter = read(carried.loop.counter);
  let isWhole = true;
  const result = rewriter((part, rewrite) => {
    if (part === currentValue(carried)) return part;
    if (part.kind !== 'sum' && !factors(part).includes(counter)) return undefined;
    const scaled = summands(part).map(([monomial, weight]): Summand => {
      if (!factors(monomial).includes(counter)) return [rewrite(monomial), weight];
      isWhole &&= weight % copies === 0n;
      return [monomial, weight / copies];
    });
    return weightedSum(scaled);
  })(term);
  return isWhole ? result : undefined;
}
