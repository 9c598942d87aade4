/** Tiles: which iteration owns which cells, guessed from the indices that a loop writes or reads. */
import {
  add,
  all,
  and,
  atMost,
  between,
  blockOf,
  conjuncts,
  equal,
  FALSE,
  int,
  isDescending,
  isUnit,
  ite,
  less,
  linearIn,
  mentions,
  mod,
  multiply,
  negate,
  not,
  ONE,
  operand,
  or,
  read,
  readsIn,
  substitute,
  subterms,
  subtract,
  TRUE,
  ZERO,
  type Linear,
  type Term,
  type Variable,
} from '../ir';
import { currentValue, type CarriedVariable, type LoopTrace } from '../proof';
import { slackOf, unwrappedWhereCounting } from './trips';

/** In one dimension, iteration `l` owns the `|slope|` indices from `slope * l + offset` upwards. */
export interface Tile extends Linear {
  readonly loop: LoopTrace;
  readonly dimension: number;
  /** If present, it owns instead the indices that are `l + offset` modulo this: a flattened column, or a ring's slot. */
  readonly period?: Term;
}

export function ownerOf(tile: Tile, index: Term): Term {
  return tile.period ? mod(subtract(index, tile.offset), tile.period) : blockOf(index, tile);
}

/** Whether the index's owner comes before the iteration. Indices in front of the first tile count as such. */
export function isOwnedBefore(tile: Tile, index: Term, iteration: Term = read(tile.loop.counter)): Term {
  if (tile.period) return less(ownerOf(tile, index), iteration);
  const start = add(tile.offset, multiply(tile.slope, iteration));
  return isDescending(tile.slope) ? atMost(subtract(start, tile.slope), index) : less(index, start);
}

export function isVisited(tile: Tile, index: Term, iteration?: Term): Term {
  return and(not(isOwnedBefore(tile, index, ZERO)), isOwnedBefore(tile, index, iteration));
}

export function isInTile(tile: Tile, index: Term): Term {
  const counter = read(tile.loop.counter);
  if (tile.period || isUnit(tile.slope)) return equal(ownerOf(tile, index), counter);
  const start = add(tile.offset, multiply(tile.slope, counter));
  return between(start, index, add(start, isDescending(tile.slope) ? negate(tile.slope) : tile.slope));
}

/** Whether an iteration may write the cell, given the region's contents after it. */
export function writtenCells(carried: CarriedVariable, next: Term): Term {
  const done = new Map<Term, Term>();
  const of = (term: Term): Term => {
    if (term === currentValue(carried)) return FALSE;
    if (term.kind !== 'ite' || !mentions(term, carried.cell)) return TRUE;
    let result = done.get(term);
    if (!result) {
      const [then, otherwise] = [of(operand(term, 1)), of(operand(term, 2))];
      const isAboutIndices = (test: Term): boolean =>
        mentions(test, carried.cell) &&
        readsIn(test).every(({ args }) => !args.some((arg) => mentions(arg, carried.cell)));
      const where = all(conjuncts(operand(term)).filter(isAboutIndices));
      done.set(term, (result = ite(where, where === operand(term) ? then : or(then, otherwise), otherwise)));
    }
    return result;
  };
  return of(next);
}

/** One tile for each run of neighbouring writes. Tiles of the same stride are ordered by who writes a cell first. */
export function tilesOfWrites(carried: CarriedVariable, next: Term): Tile[] {
  const tests = subterms([next], (term) => term.kind === 'ite' && mentions(term, carried.cell)).filter(
    (term) => term.kind === 'ite',
  );
  const conditions = tests.filter((test) => writtenCells(carried, test) !== TRUE).map((test) => operand(test));
  const found = conditions.flatMap((condition) => tileOfCondition(carried, condition) ?? []);
  const kept: Tile[] = [];
  for (const tile of found.sort((a, b) => Number(gapBetween(b, a) ?? 0n))) {
    const isAbsorbed = (other: Tile): boolean => {
      const gap = gapBetween(other, tile);
      const width = other.slope.kind === 'int' ? other.slope.value : undefined;
      return gap !== undefined && gap >= 0n && (width === undefined || gap < width || gap < -width);
    };
    if (!kept.some(isAbsorbed)) kept.push(tile);
  }
  return kept.sort((a, b) => (isRewrittenBy(a, b) ? -1 : isRewrittenBy(b, a) ? 1 : 0));
}

/** The paper's Algorithm 2: a cell that a later iteration writes again belongs to that one's tile only. */
export function lastWriters(tiles: readonly Tile[]): Tile[] {
  return tiles.filter((tile) => !tiles.some((other) => isRewrittenBy(tile, other)));
}

function isRewrittenBy(tile: Tile, other: Tile): boolean {
  const gap = gapBetween(tile, other) ?? 0n;
  return isDescending(tile.slope) ? gap > 0n : gap < 0n;
}

/** How far the second tile lies above the first, if they move together. */
function gapBetween(first: Tile, second: Tile): bigint | undefined {
  const gap = subtract(second.offset, first.offset);
  const isParallel =
    first.slope === second.slope && first.dimension === second.dimension && first.period === second.period;
  return isParallel && gap.kind === 'int' ? gap.value : undefined;
}

/** A store compares the cell with its index; an inner loop's summary gives it a lower bound. */
function tileOfCondition({ loop, cell }: CarriedVariable, condition: Term): Tile | undefined {
  const tests = conjuncts(unwrappedWhereCounting(condition, loop.counter)).filter((test) =>
    mentions(test, [loop.counter]),
  );
  const equalities = tests.flatMap((test) => (test.kind === 'isZero' ? [operand(test), negate(operand(test))] : []));
  for (const gap of [...equalities, ...tests.flatMap((test) => slackOf(test) ?? [])])
    for (const [dimension, index] of cell.entries()) {
      const start = subtract(read(index), gap);
      const tile = mentions(start, cell) ? undefined : tileOfIndex(loop, dimension, start);
      if (tile) return tile;
    }
  return undefined;
}

export function tileOfIndex(loop: LoopTrace, dimension: number, index: Term): Tile | undefined {
  const plain = unwrappedWhereCounting(index, loop.counter);
  const period = plain.kind === 'mod' ? operand(plain, 1) : undefined;
  const line = linearIn(period ? operand(plain) : plain, loop.counter);
  if (!line || line.slope === ZERO || (period && line.slope !== ONE)) return undefined;
  return { loop, dimension, ...line, period };
}

/** When an inner loop strides further than this one, its iterations interleave: each owns a column. */
export function columnsOf(tile: Tile, inner: readonly Tile[]): Tile[] {
  const periods = inner.filter(
    ({ slope, dimension }) => dimension === tile.dimension && !isUnit(slope) && !isDescending(slope),
  );
  return tile.slope === ONE
    ? [...new Set(periods.map(({ slope }) => slope))].map((period) => ({ ...tile, period }))
    : [];
}

export function atIteration(term: Term, counter: Variable, iteration: number | Term): Term {
  return substitute(term, [counter], [typeof iteration === 'number' ? int(iteration) : iteration]);
}
