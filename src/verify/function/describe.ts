/** The tiles of an attempt, for the report. */
import { clausesOf, formulaOf } from '../../candidates';
import {
  add,
  all,
  any,
  between,
  conjuncts,
  FALSE,
  implies,
  int,
  isDescending,
  isUnit,
  mentions,
  multiply,
  negate,
  not,
  read,
  readsIn,
  substitute,
  subtract,
  ZERO,
  type Program,
  type Term,
} from '../../ir';
import { isInside, type Checker, type Condition, type LoopTrace } from '../../proof';
import { ownerOf, type Tile as TileShape, type TiledGuess, type Tiling } from '../../tiling';
import type { Tile, TileCondition } from '../result';
import { Namer, type Print } from './naming';
import { pictureOf } from './tile-picture';

const WIDEST_TILE_TO_MEASURE = 64n;

/** Each guess with the condition that it failed, if any. For one array in one nest, the outermost and best is shown. */
export async function describeTiles(
  checker: Checker,
  program: Program,
  outcomes: ReadonlyMap<TiledGuess, Condition | undefined>,
): Promise<Tile[]> {
  const ranked = [...outcomes].sort(
    ([a, x], [b, y]) => a.loop.order - b.loop.order || Number(x !== undefined) - Number(y !== undefined),
  );
  const shown: { loop: LoopTrace; tiling: Tiling; failed: Condition | undefined }[] = [];
  for (const [{ loop, tiling }, failed] of ranked) {
    const isRepeat = (other: (typeof shown)[number]): boolean =>
      other.tiling.region === tiling?.region && (isInside(loop, other.loop) || loop.statement === other.loop.statement);
    if (tiling && !shown.some(isRepeat)) shown.push({ loop, tiling, failed });
  }
  const namer = await Namer.of(
    checker,
    program,
    shown.map(({ loop }) => loop),
  );
  const tiles: Tile[] = [];
  for (const { loop, tiling, failed } of shown) {
    const covers = await coversAssertions(checker, loop, tiling);
    const conditions: TileCondition[] = [
      ...(covers === undefined ? [] : [{ name: 'T1', holds: covers } as const]),
      { name: 'T2*', holds: failed === undefined || failed === 'T3*' },
      ...(failed === undefined || failed === 'T3*' ? [{ name: 'T3*', holds: failed === undefined } as const] : []),
    ];
    const array = (tiling.tiles[0] && namer.viewOf(tiling.tiles[0].offset)?.name) ?? tiling.region;
    const formula = formulaOfTiling(namer, loop, tiling);
    tiles.push({
      loop: loop.statement.position,
      array,
      formula,
      picture: pictureOf(checker, loop, tiling),
      conditions,
    });
  }
  return tiles;
}

/** T1: each cell that a later assertion reads from this loop has an owner. Undefined if none reads any. */
async function coversAssertions(
  checker: Checker,
  loop: LoopTrace,
  { region, tiles, cell, owns }: Tiling,
): Promise<boolean | undefined> {
  const trips = checker.resolve(loop.trips);
  const isOwned = (indices: readonly Term[]): Term =>
    any(
      tiles.map((tile) => {
        const owner = ownerOf(tile, indices[tile.dimension] as Term);
        return all([between(ZERO, owner, trips), substitute(owns, [...cell, loop.counter], [...indices, owner])]);
      }),
    );
  const symbols = loop.carriedVariables.filter(({ variable }) => variable.name === region).map(({ symbol }) => symbol);
  let covers: boolean | undefined;
  for (const obligation of checker.trace.obligations.filter(
    (each) => each.statement.check === 'assertion' && !isInside(each.loop, loop),
  )) {
    const claims = clausesOf(obligation).flatMap((clause) => {
      const cells = readsIn(formulaOf(clause)).filter(({ variable }) => symbols.includes(variable));
      const guards = conjuncts(not(formulaOf(clause))).filter((part) => !mentions(part, symbols));
      const premises = checker.resolve(all(guards));
      return cells.map(({ args }) =>
        implies(premises, isOwned(args.slice(loop.counters.length).map((index) => checker.resolve(index)))),
      );
    });
    if (claims.length > 0 && covers !== false) covers = await checker.holdsAt(obligation, all(claims), { rounds: 1 });
  }
  return covers;
}

function formulaOfTiling(namer: Namer, loop: LoopTrace, tiling: Tiling): string {
  const indices = tiling.cell.slice(tiling.tiles[0]?.dimension);
  return namer.phrase(loop, indices, (print) =>
    tiling.tiles.map((tile) => formulaOfTile(namer, tile, tiling, print)).join(' or '),
  );
}

function formulaOfTile(namer: Namer, tile: TileShape, tiling: Tiling, print: Print): string {
  const { loop, slope, dimension, period } = tile;
  const first = add(tile.offset, multiply(slope, read(loop.counter)));
  const start = subtract(first, namer.viewOf(tile.offset)?.start ?? ZERO);
  const low = print(start);
  const isGrid = tiling.cell.length === 2;
  const letter = isGrid ? (dimension === 0 ? 'row' : 'column') : print(read(tiling.cell[dimension] ?? loop.counter));
  const where =
    tiling.cell.length > 2
      ? ` in ${tiling.cell.map((_, at) => (at === dimension ? `[${letter}]` : '[…]')).join('')}`
      : '';
  const width = widthOf(tile, tiling, first);
  if (period) return `${letter} ≡ ${low} (mod ${print(period)})${where}`;
  return `${isUnit(width) ? `${letter} = ${low}` : `${low} ≤ ${letter} < ${print(add(start, width))}`}${where}`;
}

/** Up to the last cell of the stride that is written. */
function widthOf({ slope, dimension }: TileShape, { cell, owns }: Tiling, first: Term): Term {
  const stride = isDescending(slope) ? negate(slope) : slope;
  if (stride.kind !== 'int' || stride.value > WIDEST_TILE_TO_MEASURE) return stride;
  const isOwned = (step: bigint): boolean =>
    substitute(owns, cell.slice(dimension, dimension + 1), [add(first, int(step))]) !== FALSE;
  let width = stride.value;
  while (width > 1n && !isOwned(width - 1n)) width--;
  return int(width);
}
