/** The report for a terminal. Errors and warnings are only counted: the command line prints them with their source. */
import type { CheckedFunction } from '../changes';
import type { Counterexample, ShownArray } from '../refute';
import type { Tile } from '../verify';
import { cellTable } from './cell-table';
import { counted, oneLine } from './plain-text';
import { failuresFirst, type Report } from './report';
import { reviewFlags } from './review';
import {
  assignments,
  conditionPhrase,
  effectOfChange,
  failureSentence,
  gateSentence,
  headline,
  place,
  whyUnknown,
} from './wording';

const CODES = { plain: 0, bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 } as const;
/** All text passes through it, so that none of the checked code's can hold an escape sequence or start a line. */
type Paint = (style: keyof typeof CODES, text: string) => string;

const MARKS = { proved: ['green', '✓'], violated: ['red', '✗'], unknown: ['yellow', '?'] } as const;
const TILE_COLOURS = ['blue', 'green', 'yellow', 'magenta', 'cyan'] as const;

function painter(colour: boolean): Paint {
  return (style, text) =>
    colour && style !== 'plain' ? `\x1b[${CODES[style]}m${oneLine(text)}\x1b[0m` : oneLine(text);
}

export function renderText(report: Report, options: { readonly colour?: boolean } = {}): string {
  const paint = painter(options.colour ?? false);
  const warnings = report.warnings.length > 0 ? `, ${counted(report.warnings.length, 'warning')}` : '';
  const paragraphs = [
    ...failuresFirst(report.functions).map((fn) => functionLines(fn, paint)),
    report.skipped
      .filter((fn) => !fn.isNew)
      .map((fn) => paint('dim', `- ${fn.name} ${place(fn)} skipped: ${fn.reason}`)),
    reviewFlags(report).flatMap((flag) => [
      `${paint('yellow', '!')} ${paint('bold', flag.name)} ${paint('dim', place(flag))} ${flag.what}`,
      ...indent(flag.quotes.map(({ label, text }) => paint('plain', `${label}: ${text}`))),
    ]),
    [
      `${paint('bold', `tilecheck: ${headline(report)}${warnings}.`)} ` +
        paint(report.gate === 'pass' ? 'green' : 'red', gateSentence(report)),
    ],
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

/** A counterexample as plain text, for annotations. */
export function describeCounterexample(counterexample: Counterexample): string[] {
  return counterexampleLines(counterexample, painter(false));
}

function functionLines(fn: CheckedFunction, paint: Paint): string[] {
  const [colour, mark] = MARKS[fn.verdict];
  const status = { proved: 'proved for every size', violated: 'violated', unknown: `unknown: ${whyUnknown(fn)}` };
  const effect = effectOfChange(fn);
  const title = [
    `${paint(colour, mark)} ${paint('bold', fn.name)}`,
    paint('dim', place(fn)),
    paint(colour, status[fn.verdict]) + (effect ? ` (${effect})` : ''),
  ];
  const { counterexample, explanation } = fn;
  const labelled = (label: string, text: string): string => `${paint('dim', `${label}:`)} ${paint('plain', text)}`;
  const body: string[] = [];
  if (counterexample) {
    body.push(paint('plain', `${place(counterexample.position)}: ${failureSentence(counterexample)}`));
    body.push(...counterexampleLines(counterexample, paint));
  }
  if (explanation) {
    body.push(paint('plain', (explanation.position ? `${place(explanation.position)}: ` : '') + explanation.message));
  }
  body.push(...fn.tiles.flatMap((tile) => tileLines(tile, fn, paint)));
  for (const { loop, formula, source } of fn.facts ?? []) {
    body.push(labelled(`uses, at line ${loop.line}`, `${formula} (from ${source})`));
  }
  if (fn.verdict !== 'violated') body.push(...fn.assumptions.map((text) => labelled('assumes', text)));
  body.push(...(fn.unchecked ?? []).map((text) => labelled('not checked', text)));
  if (explanation?.hint) body.push(labelled('hint', explanation.hint));
  return [title.join('  '), ...indent(body)];
}

function counterexampleLines({ inputs, overlap, arrays }: Counterexample, paint: Paint): string[] {
  return [
    ...(inputs.length > 0 ? [paint('plain', `input: ${assignments(inputs)}`)] : []),
    ...(overlap ? [paint('plain', overlap)] : []),
    ...arrays.filter((array) => array.cells.length > 0).flatMap((array) => arrayLines(array, paint)),
  ];
}

/** A line for each cell, which keeps the table narrow. */
function arrayLines(array: ShownArray, paint: Paint): string[] {
  const { cells, rows } = cellTable(array);
  const names = { label: 'cell', values: cells.map((cell) => `${array.name}[${cell.index}]`) };
  const columns = [names, ...rows].map(({ label, values }) => [label, ...values].map(oneLine));
  const widths = columns.map((column) => Math.max(...column.map((text) => text.length)));
  const line = (row: number, style: keyof typeof CODES): string =>
    columns
      .map((column, k) => paint(style, column[row]!) + ' '.repeat(widths[k]! - column[row]!.length))
      .join('  ')
      .trimEnd();
  return [
    `  ${line(0, 'dim')}`,
    ...cells.map((cell, k) => (cell.failing ? `> ${line(k + 1, 'red')}` : `  ${line(k + 1, 'plain')}`)),
  ];
}

function tileLines(tile: Tile, fn: CheckedFunction, paint: Paint): string[] {
  const width = tile.picture.flat().reduce((most: number, owner) => Math.max(most, String(owner ?? '').length), 1);
  const cell = (owner: number | null): string =>
    ' '.repeat(width - String(owner ?? '·').length) +
    (owner === null ? paint('dim', '·') : paint(TILE_COLOURS[owner % TILE_COLOURS.length] ?? 'plain', String(owner)));
  const label = 'iteration of each cell:';
  const picture = tile.picture
    .filter((row) => row.length > 0)
    .map((row, k) => `${k === 0 ? paint('dim', label) : ' '.repeat(label.length)} ${row.map(cell).join(' ')}`);
  const conditions = tile.conditions.map((condition) => conditionPhrase(condition, fn.verdict));
  const verb = fn.verdict === 'proved' ? 'tile' : 'tried tile';
  return [
    paint('plain', `loop at line ${tile.loop.line}, ${verb} of ${tile.array}: ${tile.formula}`),
    ...indent([...picture, ...(conditions.length > 0 ? [conditions.join('   ')] : [])]),
  ];
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
