/** Which iteration owns each cell, for a small size. */
import { FALSE, int, isDescending, rewriter, substitute, ZERO, type Term } from '../../ir';
import type { Checker, LoopTrace } from '../../proof';
import type { Tiling } from '../../tiling';

const SIZE = { line: 12, grid: 4 };
const SHOWN = { line: 16, rows: 4, columns: 8 };

type Owner = number | null;

export function pictureOf(checker: Checker, loop: LoopTrace, { tiles, cell, owns }: Tiling): Owner[][] {
  const [tile] = tiles;
  if (!tile) return [];
  const stride = tile.period ?? (tile.slope.kind === 'int' ? undefined : tile.slope);
  const isGrid = cell.length > 1 || stride !== undefined;
  const small = rewriter((term) => {
    if (term.kind !== 'read' || term.variable === loop.counter || cell.includes(term.variable)) return undefined;
    if (loop.counters.includes(term.variable)) return ZERO;
    const input = checker.trace.inputs.get(term.variable);
    if (!input || term.args.length > 0) return undefined;
    return input.statement.origin === 'address' ? ZERO : int(isGrid ? SIZE.grid : SIZE.line);
  });
  const number = (term: Term, otherwise: number): number => {
    const value = small(term);
    return value.kind === 'int' ? Number(value.value) : otherwise;
  };
  const iterations = count(Math.min(number(checker.resolve(loop.trips), SHOWN.line), SHOWN.line));
  const test = small(owns);
  const ownerAt = (at: ReadonlyMap<number, number>): Owner => {
    const here = substitute(
      test,
      cell,
      cell.map((_, dimension) => int(at.get(dimension) ?? 0)),
    );
    return iterations.findLast((iteration) => substitute(here, [loop.counter], [int(iteration)]) !== FALSE) ?? null;
  };
  const start = (shown: number): number => {
    const first = number(tile.offset, 0);
    if (isDescending(tile.slope)) return Math.max(0, first - number(tile.slope, -1) - shown);
    return first < shown / 2 ? 0 : first;
  };
  if (!isGrid) return trimmed([count(SHOWN.line).map((at) => ownerAt(new Map([[0, start(SHOWN.line) + at]])))]);
  if (cell.length === 1) {
    const width = Math.min(number(stride ?? ZERO, SIZE.grid), SHOWN.columns);
    return trimmed(
      count(SHOWN.rows).map((row) => count(width).map((column) => ownerAt(new Map([[0, row * width + column]])))),
    );
  }
  const across = Math.max(tile.dimension, 1);
  const index = (dimension: number, at: number, shown: number): [number, number] => [
    dimension,
    at + (dimension === tile.dimension ? start(shown) : 0),
  ];
  return trimmed(
    count(SHOWN.rows).map((row) =>
      count(SHOWN.columns).map((column) =>
        ownerAt(new Map([index(across - 1, row, SHOWN.rows), index(across, column, SHOWN.columns)])),
      ),
    ),
  );
}

function count(length: number): number[] {
  return Array.from({ length: Math.max(length, 0) }, (_, at) => at);
}

/** Without the rows and columns past the last owned cell. */
function trimmed(rows: readonly (readonly Owner[])[]): Owner[][] {
  const ends = rows.map((row) => row.findLastIndex((owner) => owner !== null) + 1);
  return rows.slice(0, ends.findLastIndex((end) => end > 0) + 1).map((row) => row.slice(0, Math.max(...ends)));
}
