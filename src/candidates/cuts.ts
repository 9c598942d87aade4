/** A clause cut down to the cells that a loop has dealt with so far. */
import {
  add,
  all,
  atZero,
  equal,
  mentions,
  newVariable,
  not,
  ONE,
  read,
  readsIn,
  scalars,
  TRUE,
  unwrapped,
  type Term,
} from '../ir';
import { currentValue, isInside, nestOf, type Checker, type CarriedVariable, type LoopTrace } from '../proof';
import {
  isInTile,
  isOwnedBefore,
  isVisited,
  tileOfIndex,
  tilesOfWrites,
  tilingOf,
  type Tile,
  type Tiling,
} from '../tiling';
import { formulaOf, type Clause } from './clauses';
import { sidesOf } from './cursors';

const MOST_TILE_PATHS = 10;

export interface Cut {
  readonly premise: Term;
  readonly inTile?: Term;
  readonly tiling?: Tiling;
}

/** One tile for each loop, from the outermost down, that moves some access. */
export interface TilePath {
  readonly rank: number;
  readonly tiles: readonly Tile[];
  readonly tiling: Tiling;
}

/** The tiles of the nest's writes first, and then those of each access. */
export function tilePathsOf(checker: Checker, loop: LoopTrace, regions: readonly CarriedVariable[]): TilePath[] {
  const nest = nestOf(loop);
  const written = regions.flatMap((carried) => {
    const next = checker.resolve(carried.next);
    const tiles = tilesOfWrites(carried, next);
    const { tiling } = tilingOf(carried, tiles, next);
    return tiling.tiles.map((tile) => ({ rank: carried.cell.length, tiles: [tile], tiling }));
  });
  const related = checker.trace.loops.filter((other) => isInside(other, nest[0] as LoopTrace));
  const accessed = related.flatMap((owner) =>
    [...owner.accesses]
      .sort((a, b) => Number(b.isWrite) - Number(a.isWrite))
      .flatMap(({ region, indices }): TilePath[] => {
        const tiles = nest
          .filter((around) => isInside(owner, around))
          .flatMap((around) => {
            const inner = nestOf(owner)
              .slice(around.counters.length)
              .map(({ counter }) => counter);
            const moved = indices.map((index, dimension) =>
              tileOfIndex(around, dimension, atZero(checker.resolve(index), inner)),
            );
            return moved.find((tile) => tile !== undefined) ?? [];
          });
        const cell = indices.map(() => newVariable('j'));
        const owns = all(tiles.map((tile) => isInTile(tile, scalars(cell)[tile.dimension] as Term)));
        return tiles.length > 0
          ? [{ rank: indices.length, tiles, tiling: { region: region.name, tiles: tiles.slice(-1), cell, owns } }]
          : [];
      }),
  );
  const keyOf = ({ rank, tiles }: TilePath): string =>
    `${rank} ${tiles.map((tile) => `${tile.loop.order},${tile.dimension},${tile.slope.id},${tile.offset.id}`).join(' ')}`;
  const distinct = new Map<string, TilePath>();
  for (const path of [...written, ...accessed]) if (!distinct.has(keyOf(path))) distinct.set(keyOf(path), path);
  return [...distinct.values()].slice(0, MOST_TILE_PATHS);
}

/** The paper's claim: the property holds on the tiles before the current one. */
export function tileCuts(
  checker: Checker,
  loop: LoopTrace,
  clause: Clause,
  paths: readonly TilePath[],
  { extended }: { extended: boolean },
): Cut[] {
  const cells = cellsOf(checker, clause);
  return paths.flatMap(({ rank, tiles, tiling }) => {
    const fitting = cells.filter((cell) => cell.length === rank);
    const groups = [...fitting.map((cell) => [cell]), ...(fitting.length > 1 ? [fitting] : [])];
    return groups.flatMap((group) =>
      tiles.flatMap((tile, depth): Cut[] => {
        const each = (test: (tile: Tile, index: Term) => Term, chosen: readonly Tile[] = [tile]): Term =>
          all(group.flatMap((cell) => chosen.map((one) => test(one, cell[one.dimension] as Term))));
        const around = each(isInTile, tiles.slice(0, depth));
        const throughCurrent = each((one, index) => isOwnedBefore(one, index, add(read(one.loop.counter), ONE)));
        const earlier = all([around, each(isOwnedBefore)]);
        const own = tile.loop === loop ? { inTile: all([around, throughCurrent, not(earlier)]), tiling } : {};
        const rarer = [
          each(isOwnedBefore),
          all([around, each(isVisited)]),
          all([around, throughCurrent]),
          not(each(isOwnedBefore)),
        ];
        return [{ premise: earlier, ...own }, ...(extended ? rarer.map((premise) => ({ premise })) : [])];
      }),
    );
  });
}

/** The cells on one side of a cursor that does not move in step with the counter. */
export function cursorCuts(checker: Checker, clause: Clause, cursors: readonly CarriedVariable[]): Cut[] {
  const indices = new Set(
    cellsOf(checker, clause)
      .flat()
      .filter((index) => mentions(index, clause.variables)),
  );
  return [...indices].flatMap((index) =>
    cursors.flatMap((cursor) => sidesOf(index, currentValue(cursor)).map((premise) => ({ premise }))),
  );
}

/** The indices of the cells that the clause ranges over. */
function cellsOf({ trace }: Checker, clause: Clause): Term[][] {
  const found = readsIn(formulaOf(clause))
    .map(({ variable, args }) =>
      args.slice(trace.carriedVariables.get(variable)?.loop.counters.length ?? 0).map((index) => unwrapped(index)),
    )
    .filter((cell) => cell.some((index) => mentions(index, clause.variables)));
  const cells = [...found, ...clause.variables.map((variable) => [read(variable)]).filter(() => found.length === 0)];
  return cells.filter(
    (cell, at) =>
      cells.findIndex(
        (other) =>
          other.length === cell.length &&
          all(other.map((index, position) => equal(index, cell[position] as Term))) === TRUE,
      ) === at,
  );
}
