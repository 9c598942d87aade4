/** One array of a counterexample, as the rows of a table. */
import type { ShownArray, ShownCell } from '../refute';

export interface CellTable {
  readonly cells: readonly ShownCell[];
  /** Each has one value for each cell. A row that would say nothing is left out. */
  readonly rows: readonly { readonly label: string; readonly values: readonly string[] }[];
}

/** The cells around the first that fails. */
export function cellTable(array: ShownArray, maxCells: number): CellTable {
  const failing = array.cells.findIndex((cell) => cell.failing);
  const start = Math.max(0, Math.min(failing - maxCells / 2, array.cells.length - maxCells));
  const cells = array.cells.slice(start, start + maxCells);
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
