/**
 * Tile summaries: the whole contents of a region at the top of an iteration. A visited cell holds what its owner
 * wrote, and any other cell what it held on entry.
 */
import {
  add,
  allEqual,
  any,
  apply,
  atMost,
  isZero,
  ite,
  mentions,
  not,
  ONE,
  read,
  readsIn,
  rewriter,
  scalars,
  substitute,
  subtract,
  implies,
  equal,
  all,
  ZERO,
  TRUE,
  conjuncts,
  multiply,
  operand,
  solve,
  substitution,
  summands,
  weightedSum,
  type Term,
} from '../ir';
import { currentValue, isCurrent, type Checker, type Guess, type Head, definition } from '../proof';
import { closedForms, isAboutNest, replaced, sumBelow, type Sequence } from './closed-form';
import { during, simplified } from './simplify';
import {
  atIteration,
  columnsOf,
  isInTile,
  isVisited,
  lastWriters,
  ownerOf,
  tilesOfWrites,
  writtenCells,
  type Tile,
} from './tiles';
import { unwrappedWhereCounting } from './trips';

/** What the report shows of a guess that rests on tiles. */
export interface Tiling {
  readonly region: string;
  readonly tiles: readonly Tile[];
  readonly cell: Head['cell'];
  /** Whether the current iteration owns the cell. */
  readonly owns: Term;
}

export interface TiledGuess extends Guess {
  readonly tiling?: Tiling;
}

/** Guesses for a region that the loop changes, cheapest first. `inner` are the tiles of the loops inside. */
export async function* summariesOf(checker: Checker, head: Head, inner: readonly Tile[]): AsyncGenerator<TiledGuess> {
  const { loop, cell } = head;
  const entry = checker.resolve(head.entry);
  const raw = checker.resolve(head.next);
  if (raw === currentValue(head)) return yield definition(head, entry);
  const next = await simplified(checker, fromEntryValues(checker, head, raw), { now: during(loop), open: cell });
  const tiles = tilesOfWrites(head, next);
  const [only] = tiles;
  if (!only) return yield* untiledSummaries(checker, head, raw);
  const tiled = (chosen: readonly Tile[], value: Term): TiledGuess => ({
    ...definition(head, value),
    ...tilingOf(head, chosen, next),
  });
  if (tiles.length === 1) {
    const closed = await recurrence(checker, head, only);
    if (closed) yield tiled(tiles, ite(isVisited(only, indexOf(head, only)), closed, entry));
    for (const column of columnsOf(only, inner)) yield tiled([column], composed(head, [column], next, entry));
  }
  yield tiled(tiles, composed(head, tiles, next, entry));
  if (inner.length > 0) yield* accumulations(checker, head, raw);
}

/** For a region without a summary: the cells that no iteration has written keep their entry values. */
export function framesOf(checker: Checker, head: Head): TiledGuess[] {
  const next = checker.resolve(head.next);
  const tiles = tilesOfWrites(head, next);
  const written = writtenCells(head, next);
  const isKept = equal(currentValue(head), checker.resolve(head.entry));
  const visited = tiles.map((tile) => {
    const index = indexOf(head, tile);
    return all([isVisited(tile, index), atIteration(written, head.loop.counter, ownerOf(tile, index))]);
  });
  const touched = mentions(written, [head.loop.counter]) ? any(visited) : written;
  return [{ loop: head.loop, indices: head.cell, holds: implies(not(touched), isKept) }];
}

export function tilingOf(head: Head, tiles: readonly Tile[], next: Term): { inTile: Term; tiling: Tiling } {
  const within = (chosen: readonly Tile[]): Term => any(chosen.map((tile) => isInTile(tile, indexOf(head, tile))));
  const owners = lastWriters(tiles);
  const owns = all([within(owners), writtenCells(head, next)]);
  return { inTile: within(tiles), tiling: { region: head.variable.name, tiles: owners, cell: head.cell, owns } };
}

function indexOf({ cell }: Head, { dimension }: Tile): Term {
  return scalars(cell)[dimension] as Term;
}

/** Supposes that each cell which the iteration reads has not been written before. Unwritten cells stay recognisable. */
function fromEntryValues(checker: Checker, head: Head, term: Term): Term {
  const regions = new Map(head.loop.heads.filter(({ cell }) => cell.length > 0).map((other) => [other.symbol, other]));
  const onEntry = rewriter((part, rewrite) => {
    const other = part.kind === 'read' ? regions.get(part.variable) : undefined;
    if (!other || !isCurrent(part, other)) return undefined;
    return apply(
      { parameters: other.cell, body: checker.resolve(other.entry) },
      part.args.slice(head.loop.counters.length).map(rewrite),
    );
  });
  return rewriter((part, rewrite) => {
    if (part === currentValue(head)) return part;
    if (part.kind !== 'ite') return onEntry(part);
    const [condition, then, otherwise] = part.args as [Term, Term, Term];
    return ite(onEntry(condition), rewrite(then), rewrite(otherwise));
  })(term);
}

/** Replays on a cell the iterations that own it, in their order. */
function composed(head: Head, tiles: readonly Tile[], next: Term, entry: Term): Term {
  const replay = (order: readonly Tile[]): Term =>
    order.reduce((held, tile) => {
      const index = indexOf(head, tile);
      const placeholder = atIteration(currentValue(head), head.loop.counter, ownerOf(tile, index));
      const left = atIteration(next, head.loop.counter, ownerOf(tile, index));
      return ite(isVisited(tile, index), replaced(left, placeholder, held), held);
    }, entry);
  const [first, second] = tiles;
  if (!first || !second || tiles.length > 2) return replay(tiles);
  const isInOrder = atMost(ownerOf(first, indexOf(head, first)), ownerOf(second, indexOf(head, second)));
  return ite(isInOrder, replay(tiles), replay([second, first]));
}

/** What a visited cell holds if each iteration writes one cell, which exceeds the one before by a polynomial. */
async function recurrence(checker: Checker, head: Head, tile: Tile): Promise<Term | undefined> {
  const { loop, cell } = head;
  const counter = read(loop.counter);
  const next = checker.resolve(head.next);
  const behind = add(tile.offset, multiply(tile.slope, subtract(counter, ONE)));
  const indicesOf = (part: Term): Term[] =>
    part.args.slice(loop.counters.length).map((index) => unwrappedWhereCounting(index, loop.counter));
  const previous = readsIn(next).find(
    (part) => part.variable === head.symbol && indicesOf(part)[tile.dimension] === behind,
  );
  if (!previous) return undefined;
  const indices = indicesOf(previous).with(tile.dimension, add(behind, tile.slope));
  const written = substitute(next, cell, indices);
  const later = await simplified(checker, written, { now: during(loop), given: atMost(ONE, counter) });
  const isPrevious = (part: Term): boolean =>
    part.kind === 'read' && part.variable === head.symbol && allEqual(indicesOf(part), indicesOf(previous)) === TRUE;
  const growth = weightedSum(summands(later).filter(([part, weight]) => weight !== 1n || !isPrevious(part)));
  const total = sumBelow(growth, loop.counter);
  if (!total) return undefined;
  const start = atIteration(fromEntryValues(checker, head, written), loop.counter, 0);
  const first = await simplified(checker, start, { now: during(loop) });
  const owner = ownerOf(tile, indexOf(head, tile));
  const value = add(
    first,
    subtract(atIteration(total, loop.counter, add(owner, ONE)), atIteration(total, loop.counter, 1)),
  );
  const isWritten = allEqual(
    scalars(cell),
    indices.map((index) => atIteration(index, loop.counter, owner)),
  );
  return ite(isWritten, value, checker.resolve(head.entry));
}

/** The one cell that every iteration writes, if there is just one: it behaves like a scalar. */
export function fixedCellOf(checker: Checker, head: Head): (Sequence & { indices: readonly Term[] }) | undefined {
  const next = checker.resolve(head.next);
  const written = writtenCells(head, next);
  const tests = conjuncts(written).flatMap((test) => (test.kind === 'isZero' ? [operand(test)] : []));
  const binding = solve(
    tests,
    tests.map(() => ZERO),
    head.cell,
  );
  if (binding.size < head.cell.length || mentions(written, [head.loop.counter])) return undefined;
  const indices = head.cell.map((index) => binding.get(index) as Term);
  const at = substitution(head.cell, indices);
  return {
    loop: head.loop,
    indices,
    current: at(currentValue(head)),
    entry: at(checker.resolve(head.entry)),
    next: at(next),
  };
}

/** An inner loop adds to the same cells on each pass, so every cell is a sequence of its own. */
async function* accumulations(checker: Checker, head: Head, next: Term): AsyncGenerator<Guess> {
  const sequence = {
    loop: head.loop,
    cell: head.cell,
    current: currentValue(head),
    entry: checker.resolve(head.entry),
    next,
  };
  for await (const value of closedForms(checker, sequence)) yield definition(head, value);
}

async function* untiledSummaries(checker: Checker, head: Head, next: Term): AsyncGenerator<Guess> {
  const entry = checker.resolve(head.entry);
  const sequence = fixedCellOf(checker, head);
  if (sequence) {
    for await (const value of closedForms(checker, sequence))
      yield definition(head, ite(allEqual(scalars(head.cell), sequence.indices), value, entry));
    return;
  }
  yield* accumulations(checker, head, next);
  // Every iteration may overwrite the same cells, and then only the latest one counts.
  const counter = read(head.loop.counter);
  const latest = replaced(next, currentValue(head), entry);
  if (!isAboutNest(checker, head.loop, latest))
    yield definition(head, ite(isZero(counter), entry, atIteration(latest, head.loop.counter, subtract(counter, ONE))));
}
