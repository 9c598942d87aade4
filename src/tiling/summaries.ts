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
  scale,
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
import {
  currentValue,
  isCurrent,
  type Checker,
  type Guess,
  type LoopTrace,
  type CarriedVariable,
  definition,
} from '../proof';
import { closedForms, isAboutNest, replaced, sumBelow, type Sequence } from './closed-form';
import { rerolled } from './reroll';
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
  readonly cell: CarriedVariable['cell'];
  /** Whether the current iteration owns the cell. */
  readonly owns: Term;
}

export interface TiledGuess extends Guess {
  readonly tiling?: Tiling;
  /** For an unrolled loop: the contents after some steps of the plain loop, and how many it has made when it ends. */
  readonly plainLoop?: { readonly contentsAfter: (steps: Term) => Term; readonly steps: Term };
}

export interface Surroundings {
  /** The tiles of the loops inside. */
  readonly inner: readonly Tile[];
  /** Of the unrolled loop that wrote the region last, if one did. */
  readonly blocks: TiledGuess['plainLoop'];
}

/** Guesses for a region that the loop changes, cheapest first. */
export async function* summariesOf(
  checker: Checker,
  carried: CarriedVariable,
  { inner, blocks }: Surroundings,
): AsyncGenerator<TiledGuess> {
  const { loop, cell } = carried;
  const entry = checker.resolve(carried.entry);
  const raw = checker.resolve(carried.next);
  if (raw === currentValue(carried)) return yield definition(carried, entry);
  const next = await simplified(checker, fromEntryValues(checker, carried, raw), { now: during(loop), open: cell });
  const tiles = tilesOfWrites(carried, next);
  const [only] = tiles;
  if (!only) return yield* untiledSummaries(checker, carried, raw);
  const tiled = (chosen: readonly Tile[], value: Term): TiledGuess => ({
    ...definition(carried, value),
    ...tilingOf(carried, chosen, next),
  });
  // The tail of an unrolled loop goes on where the blocks stopped.
  if (blocks) yield tiled(tiles, blocks.contentsAfter(add(blocks.steps, read(loop.counter))));
  const plain = rerolled(carried, tiles, next);
  if (plain) {
    const summary = composed(carried, [plain.tile], plain.next, entry);
    const contentsAfter = (steps: Term): Term => atIteration(summary, loop.counter, steps);
    const plainLoop = { contentsAfter, steps: scale(checker.resolve(loop.trips), plain.copies) };
    yield { ...tiled(tiles, contentsAfter(scale(read(loop.counter), plain.copies))), plainLoop };
  }
  if (tiles.length === 1) {
    const closed = await recurrence(checker, carried, only);
    if (closed) yield tiled(tiles, ite(isVisited(only, indexOf(carried, only)), closed, entry));
    for (const column of columnsOf(only, inner)) yield tiled([column], composed(carried, [column], next, entry));
  }
  yield tiled(tiles, composed(carried, tiles, next, entry));
  if (inner.length > 0) yield* accumulations(checker, carried, raw);
}

/** For a region without a summary: the cells that no iteration has written keep their entry values. */
export function framesOf(checker: Checker, carried: CarriedVariable): TiledGuess[] {
  const next = checker.resolve(carried.next);
  const tiles = tilesOfWrites(carried, next);
  const written = writtenCells(carried, next);
  const isKept = equal(currentValue(carried), checker.resolve(carried.entry));
  const visited = tiles.map((tile) => {
    const index = indexOf(carried, tile);
    return all([isVisited(tile, index), atIteration(written, carried.loop.counter, ownerOf(tile, index))]);
  });
  const touched = mentions(written, [carried.loop.counter]) ? any(visited) : written;
  return [{ loop: carried.loop, indices: carried.cell, holds: implies(not(touched), isKept) }];
}

export function tilingOf(
  carried: CarriedVariable,
  tiles: readonly Tile[],
  next: Term,
): { inTile: Term; tiling: Tiling } {
  const within = (chosen: readonly Tile[]): Term => any(chosen.map((tile) => isInTile(tile, indexOf(carried, tile))));
  const owners = lastWriters(tiles);
  const owns = all([within(owners), writtenCells(carried, next)]);
  return { inTile: within(tiles), tiling: { region: carried.variable.name, tiles: owners, cell: carried.cell, owns } };
}

function indexOf({ cell }: CarriedVariable, { dimension }: Tile): Term {
  return scalars(cell)[dimension] as Term;
}

/** Supposes that each cell which the iteration reads has not been written before. */
export function onEntryValues(checker: Checker, loop: LoopTrace, term: Term): Term {
  return rewriter((part, rewrite) => {
    const carried = part.kind === 'read' ? checker.trace.carriedVariables.get(part.variable) : undefined;
    if (carried?.loop !== loop || carried.cell.length === 0 || !isCurrent(part, carried)) return undefined;
    const entry = { parameters: carried.cell, body: checker.resolve(carried.entry) };
    return apply(entry, part.args.slice(loop.counters.length).map(rewrite));
  })(term);
}

/** The same for a region's contents, in which the unwritten cells stay recognisable. */
function fromEntryValues(checker: Checker, carried: CarriedVariable, term: Term): Term {
  const onEntry = (part: Term): Term => onEntryValues(checker, carried.loop, part);
  return rewriter((part, rewrite) => {
    if (part === currentValue(carried)) return part;
    if (part.kind !== 'ite') return onEntry(part);
    const [condition, then, otherwise] = part.args as [Term, Term, Term];
    return ite(onEntry(condition), rewrite(then), rewrite(otherwise));
  })(term);
}

/** Replays on a cell the iterations that own it, in their order. */
function composed(carried: CarriedVariable, tiles: readonly Tile[], next: Term, entry: Term): Term {
  const replay = (order: readonly Tile[]): Term =>
    order.reduce((held, tile) => {
      const index = indexOf(carried, tile);
      const placeholder = atIteration(currentValue(carried), carried.loop.counter, ownerOf(tile, index));
      const left = atIteration(next, carried.loop.counter, ownerOf(tile, index));
      return ite(isVisited(tile, index), replaced(left, placeholder, held), held);
    }, entry);
  const [first, second] = tiles;
  if (!first || !second || tiles.length > 2) return replay(tiles);
  const isInOrder = atMost(ownerOf(first, indexOf(carried, first)), ownerOf(second, indexOf(carried, second)));
  return ite(isInOrder, replay(tiles), replay([second, first]));
}

/** What a visited cell holds if each iteration writes one cell, which exceeds the one before by a polynomial. */
async function recurrence(checker: Checker, carried: CarriedVariable, tile: Tile): Promise<Term | undefined> {
  const { loop, cell } = carried;
  const counter = read(loop.counter);
  const next = checker.resolve(carried.next);
  const behind = add(tile.offset, multiply(tile.slope, subtract(counter, ONE)));
  const indicesOf = (part: Term): Term[] =>
    part.args.slice(loop.counters.length).map((index) => unwrappedWhereCounting(index, loop.counter));
  const previous = readsIn(next).find(
    (part) => part.variable === carried.symbol && indicesOf(part)[tile.dimension] === behind,
  );
  if (!previous) return undefined;
  const indices = indicesOf(previous).with(tile.dimension, add(behind, tile.slope));
  const written = substitute(next, cell, indices);
  const later = await simplified(checker, written, { now: during(loop), given: atMost(ONE, counter) });
  const isPrevious = (part: Term): boolean =>
    part.kind === 'read' && part.variable === carried.symbol && allEqual(indicesOf(part), indicesOf(previous)) === TRUE;
  const growth = weightedSum(summands(later).filter(([part, weight]) => weight !== 1n || !isPrevious(part)));
  const total = sumBelow(growth, loop.counter);
  if (!total) return undefined;
  const start = atIteration(fromEntryValues(checker, carried, written), loop.counter, 0);
  const first = await simplified(checker, start, { now: during(loop) });
  const owner = ownerOf(tile, indexOf(carried, tile));
  const value = add(
    first,
    subtract(atIteration(total, loop.counter, add(owner, ONE)), atIteration(total, loop.counter, 1)),
  );
  const isWritten = allEqual(
    scalars(cell),
    indices.map((index) => atIteration(index, loop.counter, owner)),
  );
  return ite(isWritten, value, checker.resolve(carried.entry));
}

/** The one cell that every iteration writes, if there is just one: it behaves like a scalar. */
export function fixedCellOf(
  checker: Checker,
  carried: CarriedVariable,
): (Sequence & { indices: readonly Term[] }) | undefined {
  const next = checker.resolve(carried.next);
  const written = writtenCells(carried, next);
  const tests = conjuncts(written).flatMap((test) => (test.kind === 'isZero' ? [operand(test)] : []));
  const binding = solve(
    tests,
    tests.map(() => ZERO),
    carried.cell,
  );
  if (binding.size < carried.cell.length || mentions(written, [carried.loop.counter])) return undefined;
  const indices = carried.cell.map((index) => binding.get(index) as Term);
  const at = substitution(carried.cell, indices);
  return {
    loop: carried.loop,
    indices,
    current: at(currentValue(carried)),
    entry: at(checker.resolve(carried.entry)),
    next: at(next),
  };
}

/** An inner loop adds to the same cells on each pass, so every cell is a sequence of its own. */
async function* accumulations(checker: Checker, carried: CarriedVariable, next: Term): AsyncGenerator<Guess> {
  const sequence = {
    loop: carried.loop,
    cell: carried.cell,
    current: currentValue(carried),
    entry: checker.resolve(carried.entry),
    next,
  };
  for await (const value of closedForms(checker, sequence)) yield definition(carried, value);
}

async function* untiledSummaries(checker: Checker, carried: CarriedVariable, next: Term): AsyncGenerator<Guess> {
  const entry = checker.resolve(carried.entry);
  const sequence = fixedCellOf(checker, carried);
  if (sequence) {
    for await (const value of closedForms(checker, sequence))
      yield definition(carried, ite(allEqual(scalars(carried.cell), sequence.indices), value, entry));
    return;
  }
  yield* accumulations(checker, carried, next);
  // Every iteration may overwrite the same cells, and then only the latest one counts.
  const counter = read(carried.loop.counter);
  const latest = replaced(next, currentValue(carried), entry);
  if (!isAboutNest(checker, carried.loop, latest))
    yield definition(
      carried,
      ite(isZero(counter), entry, atIteration(latest, carried.loop.counter, subtract(counter, ONE))),
    );
}
