/** One array of a counterexample, as the rows of a table. */
import type { ShownArray, ShownCell } from '../refute';

const MAX_CELLS = 16;

export interface CellTable {
  readonly cells: readonly ShownCell[];
  /** Each has one value for each cell. A row that would say nothing is left out. */
  readonly rows: readonly { readonly label: string; readonly values: readonly string[] }[];
}

export function cellTable(array: ShownArray): CellTable {
  const failing = array.cells.findIndex((cell) => cell.failing);
  const start = Math.max(0, Math.min(failing - MAX_CELLS / 2, array.cells.length - MAX_CELLS));
  const cells = array.cells.slice(start, start + MAX_CELLS);
  const isWritten = cells.some((cell) => cell.writtenBy !== undefined);
  const after = cells.map((cell) => cell.after);
  if (!isWritten) return { cells, rows: [{ label: 'value', values: after }] };
  const before = { label: 'before', values: cells.map((cell) => cell.before ?? '') };
  const rows = [
    ...(cells.some((cell) => cell.before !== undefined) ? [before] : []),
    { label: 'after', values: after },
    { label: 'written by', values: cells.map((cell) => cell.writtenBy ?? 'nothing') },
  ];
  return { cells, rows };
}
