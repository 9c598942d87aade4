/** The report for a terminal. Errors and warnings are only counted: the command line prints them with their source. */
import picocolors from 'picocolors';
import type { CheckedFunction } from '../changes';
import type { ShownArray } from '../refute';
import type { Tile, Verdict } from '../verify';
import { assumptionsOf, unboundedSentence } from './assumptions';
import { byCause } from './causes';
import { cellTable } from './cell-table';
import { failedDemotions, type Judged } from './gate';
import { counted, oneLine } from './plain-text';
import { failuresFirst, hasReadLittle, type Report } from './report';
import { reviewFlags } from './review';
import {
  assignments,
  conditionPhrase,
  demotionSentences,
  effectOfChange,
  explanationSentence,
  failureSentence,
  gateSentence,
  headline,
  overlapAdvice,
  place,
  statusOf,
} from './wording';

type Style = 'plain' | 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'blue' | 'magenta' | 'cyan';
/** All text passes through it, so that none of the checked code's can hold an escape sequence or start a line. */
type Paint = (style: Style, text: string) => string;

const MARKS = { proved: ['green', '✓'], violated: ['red', '✗'], unknown: ['yellow', '?'] } as const;
const TILE_COLOURS = ['blue', 'green', 'yellow', 'magenta', 'cyan'] as const;
const MAX_CELLS = 16;

function painter(colour: boolean): Paint {
  const colours = picocolors.createColors(colour);
  return (style, text) => (style === 'plain' ? oneLine(text) : colours[style](oneLine(text)));
}

export function renderText(report: Report, options: { readonly colour?: boolean } = {}): string {
  const paint = painter(options.colour ?? false);
  const warnings = report.warnings.length > 0 ? `, ${counted(byCause(report.warnings).length, 'warning')}` : '';
  const passing = hasReadLittle(report) ? 'yellow' : 'green';
  const paragraphs = [
    ...failedDemotions(report, report.failOn).map((fn) => demotionLines(fn, paint)),
    ...failuresFirst(report).map((fn) => functionLines(fn, paint)),
    report.skipped
      .filter((fn) => !fn.isNew)
      .map((fn) => paint('dim', `- ${fn.name} ${place(fn)} skipped: ${fn.reason}`)),
    reviewFlags(report).flatMap((flag) => [
      `${paint('yellow', '!')} ${paint('bold', flag.name)} ${paint('dim', place(flag))} ${flag.what}`,
      ...indent(flag.quotes.map(({ label, text }) => paint('plain', `${label}: ${text}`))),
    ]),
    [
      `${paint('bold', `tilecheck: ${headline(report)}${warnings}.`)} ` +
        paint(report.gate === 'pass' ? passing : 'red', gateSentence(report)),
    ],
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

/** A function's counterexample as plain text, for annotations. */
export function describeCounterexample(fn: CheckedFunction): string[] {
  return counterexampleLines(fn, painter(false));
}

function demotionLines(fn: Judged, paint: Paint): string[] {
  const { message, hint } = demotionSentences(fn);
  const title = titleLine(fn, 'violated', 'an assertion has turned into a precondition', paint);
  return [`${title} (loses a proof)`, ...indent([paint('plain', message), labelled('hint', hint, paint)])];
}

function functionLines(fn: CheckedFunction, paint: Paint): string[] {
  const { counterexample, explanation, withoutOverlap } = fn;
  const body: string[] = [];
  const add = (label: string, text: string | undefined): void => {
    if (text !== undefined) body.push(labelled(label, text, paint));
  };
  if (withoutOverlap) body.push(paint('bold', withoutOverlap.summary));
  if (counterexample) {
    body.push(paint('plain', `${place(counterexample.position)}: ${failureSentence(counterexample)}`));
    body.push(...counterexampleLines(fn, paint));
  }
  const why = explanationSentence(fn);
  if (why) body.push(paint('plain', explanation?.position ? `${place(explanation.position)}: ${why}` : why));
  body.push(...fn.tiles.flatMap((tile) => tileLines(tile, fn, paint)));
  for (const { loop, formula, source } of fn.facts ?? [])
    add(`uses, at line ${loop.line}`, `${formula} (from ${source})`);
  if (fn.verdict !== 'violated') for (const text of assumptionsOf(fn)) add('assumes', text);
  for (const text of [unboundedSentence(fn), ...(fn.unchecked ?? [])]) add('not checked', text);
  add('hint', withoutOverlap ? overlapAdvice(withoutOverlap) : explanation?.hint);
  const effect = effectOfChange(fn);
  return [titleLine(fn, fn.verdict, statusOf(fn), paint) + (effect ? ` (${effect})` : ''), ...indent(body)];
}

function titleLine(fn: Judged, verdict: Verdict, status: string, paint: Paint): string {
  const [colour, mark] = MARKS[verdict];
  return `${paint(colour, mark)} ${paint('bold', fn.name)}  ${paint('dim', place(fn))}  ${paint(colour, status)}`;
}

function labelled(label: string, text: string, paint: Paint): string {
  return `${paint('dim', `${label}:`)} ${paint('plain', text)}`;
}

function counterexampleLines({ counterexample, withoutOverlap }: CheckedFunction, paint: Paint): string[] {
  const { inputs = [], overlap, arrays = [] } = counterexample ?? {};
  return [
    ...(inputs.length > 0 ? [paint('plain', `input: ${assignments(inputs)}`)] : []),
    ...(overlap && !withoutOverlap ? [paint('plain', overlap)] : []),
    ...arrays.filter((array) => array.cells.length > 0).flatMap((array) => arrayLines(array, paint)),
  ];
}

/** A line for each cell, which keeps the table narrow. */
function arrayLines(array: ShownArray, paint: Paint): string[] {
  const { cells, rows } = cellTable(array, MAX_CELLS);
  const names = { label: 'cell', values: cells.map((cell) => `${array.name}[${cell.index}]`) };
  const columns = [names, ...rows].map(({ label, values }) => [label, ...values].map(oneLine));
  const widths = columns.map((column) => Math.max(...column.map((text) => text.length)));
  const line = (row: number, style: Style): string =>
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
