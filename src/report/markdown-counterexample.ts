/** A counterexample in Markdown: where it fails, and the cells around that. */
import type { Counterexample, ShownArray } from '../refute';
import { cellTable } from './cell-table';
import { code, prose, sourceLink, tableRow } from './markdown-text';
import { listed } from './plain-text';
import { assignments, failurePoint, FAILURES } from './wording';

const MAX_TABLES = { evidence: 2, all: 6 };
const MAX_CELLS = 8;

/** The evidence is what the failing check reads: a table for an array that was written, and values for the others. */
export function counterexampleParagraphs(
  counterexample: Counterexample,
  options: { readonly withInput: boolean; readonly sourceUrl?: string },
): { evidence: string[]; context: string[] } {
  const { check, text, inputs, position } = counterexample;
  const arrays = counterexample.arrays.filter(({ cells }) => cells.length > 0);
  const isCulprit = ({ cells }: ShownArray): boolean =>
    cells.some((cell) => cell.failing) && cells.some((cell) => cell.writtenBy !== undefined);
  const culprits = arrays.filter(isCulprit).slice(0, MAX_TABLES.evidence);
  const others = arrays.filter((array) => !culprits.includes(array));

  const point = code(failurePoint(counterexample));
  const values = others.flatMap(failingCells);
  const failure = [
    `In ${sourceLink(position, options.sourceUrl)}, ${code(text)} ${FAILURES[check]}${point && ` at ${point}`}`,
    ...(values.length > 0 ? [`where ${listed(values, MAX_CELLS)}`] : []),
    ...(options.withInput && inputs.length > 0 ? [`with the input ${code(assignments(inputs))}`] : []),
  ];
  const room = MAX_TABLES.all - culprits.length;
  const unshown = others.slice(room).map(({ name }) => code(name));
  return {
    evidence: [`${failure.join(', ')}.`, ...culprits.map(arrayTable)],
    context: [
      ...others.slice(0, room).map(arrayTable),
      ...(unshown.length > 0 ? [`Not shown: ${listed(unshown, MAX_CELLS)}.`] : []),
    ],
  };
}

function failingCells({ name, cells }: ShownArray): string[] {
  return cells.filter((cell) => cell.failing).map(({ index, after }) => code(`${name}[${index}] = ${after}`));
}

function arrayTable(array: ShownArray): string {
  const { cells, rows } = cellTable(array, MAX_CELLS);
  const header = cells.map((cell) => `${cell.failing ? '👉 ' : ''}${code(`${array.name}[${cell.index}]`)}`);
  const line = (label: string, values: readonly string[]): string =>
    tableRow([label, ...values.map((value, k) => emphasised(value, cells[k]!.failing))]);
  return [
    tableRow(['', ...header]),
    `|---|${':-:|'.repeat(cells.length)}`,
    ...rows.map(({ label, values }) => line(label, values)),
  ].join('\n');
}

function emphasised(value: string, isFailing: boolean): string {
  const text = /^-?\d{1,40}$/.test(value) ? value : prose(value);
  return isFailing && text !== '' ? `**${text}**` : text;
}
