/** The section of a Markdown report about one function. */
import type { CheckedFunction } from '../changes';
import type { Counterexample, ShownArray } from '../refute';
import type { Tile } from '../verify';
import { cellTable } from './cell-table';
import { code, codeBlock, folded, htmlCode, prose, sourceLink, tableRow } from './markdown-text';
import { clip, oneLine } from './plain-text';
import { failsGate } from './gate';
import type { Report } from './report';
import { assignments, conditionPhrase, failurePoint, FAILURES, localCommand, whyUnknown } from './wording';

export const ICONS = { proved: '✅', violated: '❌', unknown: '⚠️' } as const;

const TILE_COLOURS = ['🟦', '🟩', '🟨', '🟧', '🟪', '🟫'];
const MAX_PICTURE = { rows: 8, columns: 24 };
const MAX_ITEMS = 20;
const MAX_ARRAYS = 6;
const MAX_INLINE_LIST = 90;

export interface SectionOptions {
  readonly sourceUrl?: string;
  readonly withReproducer: boolean;
}

/** What fails the gate, and any violation, is open; the rest is folded. */
export function isOpen(fn: CheckedFunction, report: Report): boolean {
  return fn.verdict === 'violated' || failsGate(fn, report.failOn);
}

export function functionSection(fn: CheckedFunction, report: Report, options: SectionOptions): string {
  const command = folded(
    'Command that repeats this check',
    codeBlock('sh', clip(oneLine(localCommand(fn, report.flags)), 4000)),
  );
  if (fn.verdict === 'proved') {
    const parts = [...explanationParts(fn, options.sourceUrl), ...proofParts(fn)];
    const body = parts.length > 0 ? parts.join('\n\n') : 'It rests on no assumption.';
    return folded(`${ICONS.proved} ${htmlCode(fn.name)}: proved for every size`, body);
  }
  if (fn.verdict === 'violated') {
    const parts = fn.counterexample
      ? violationParts(fn.name, fn.counterexample, options)
      : [`### ${ICONS.violated} ${code(fn.name)} fails`, ...explanationParts(fn, options.sourceUrl)];
    return [...parts, command].join('\n\n');
  }
  const body = [...explanationParts(fn, options.sourceUrl), ...proofParts(fn), command].join('\n\n');
  return isOpen(fn, report)
    ? `### ${ICONS.unknown} ${code(fn.name)}: ${whyUnknown(fn)}\n\n${body}`
    : folded(`${ICONS.unknown} ${htmlCode(fn.name)}: ${whyUnknown(fn)}`, body);
}

function violationParts(name: string, counterexample: Counterexample, options: SectionOptions): string[] {
  const { check, text, inputs, position, overlap, arrays, reproducer } = counterexample;
  const point = code(failurePoint(counterexample));
  const when = point && ` at ${point}`;
  const input = inputs.length > 0 ? ` with the input ${code(assignments(inputs))}` : '';
  const shown = arrays.filter((array) => array.cells.length > 0);
  return [
    `### ${ICONS.violated} ${code(name)}: ${code(text)} ${FAILURES[check]}${when}`,
    `At ${sourceLink(position, options.sourceUrl)}${input}.`,
    ...(overlap ? [`**Overlap:** ${prose(overlap)}`] : []),
    ...shown.slice(0, MAX_ARRAYS).map(arrayTable),
    ...(shown.length > MAX_ARRAYS ? [`… and ${shown.length - MAX_ARRAYS} more arrays.`] : []),
    ...(reproducer && options.withReproducer
      ? [folded('C program that reproduces it', codeBlock('c', reproducer))]
      : []),
  ];
}

function arrayTable(array: ShownArray): string {
  const { cells, rows } = cellTable(array);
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

function explanationParts(fn: CheckedFunction, sourceUrl: string | undefined): string[] {
  const { explanation } = fn;
  const at = explanation?.position ? ` (${sourceLink(explanation.position, sourceUrl)})` : '';
  return [
    ...(explanation ? [`**Why:** ${prose(explanation.message)}${at}`] : []),
    ...(explanation?.hint ? [`**What to try:** ${prose(explanation.hint)}`] : []),
  ];
}

function proofParts(fn: CheckedFunction): string[] {
  const facts = (fn.facts ?? []).map(
    ({ formula, loop, source }) => `${code(formula)} at line ${loop.line}, from ${prose(source)}`,
  );
  return [
    ...fn.tiles.slice(0, MAX_ITEMS).map((tile) => tileParagraph(tile, fn)),
    ...(fn.tiles.length > MAX_ITEMS ? [`… and ${fn.tiles.length - MAX_ITEMS} more tiles.`] : []),
    ...list('Facts used', facts),
    ...list('Assumes', fn.assumptions.map(code)),
    ...list('Read but not checked', (fn.unchecked ?? []).map(code)),
  ];
}

function list(title: string, items: readonly string[]): string[] {
  if (items.length === 0) return [];
  const inline = items.join('; ');
  if (items.length === 1 || inline.length <= MAX_INLINE_LIST) return [`**${title}:** ${inline}`];
  const more = items.length > MAX_ITEMS ? [`… and ${items.length - MAX_ITEMS} more`] : [];
  return [`**${title}:**\n${[...items.slice(0, MAX_ITEMS), ...more].map((item) => `- ${item}`).join('\n')}`];
}

function tileParagraph(tile: Tile, fn: CheckedFunction): string {
  const verb = fn.verdict === 'proved' ? 'tile' : 'tried the tile';
  const lines = [
    `**Loop at line ${tile.loop.line}**, ${verb} of ${code(tile.array)}: ${code(tile.formula)}`,
    ...picture(tile),
    tile.conditions.map((condition) => conditionPhrase(condition, fn.verdict)).join(' &ensp; '),
  ];
  return lines.filter((line) => line !== '').join('<br>');
}

function picture(tile: Tile): string[] {
  const rows = tile.picture
    .filter((row) => row.length > 0)
    .slice(0, MAX_PICTURE.rows)
    .map((row) => row.slice(0, MAX_PICTURE.columns));
  const square = (owner: number | null): string =>
    (owner !== null && TILE_COLOURS[owner % TILE_COLOURS.length]) || '⬜';
  const untouched = rows.flat().includes(null) ? ', ⬜ in no tile' : '';
  const legend = ` &ensp; <sub>a square is a cell, a colour an iteration${untouched}</sub>`;
  return rows.map((row, k) => row.map(square).join('') + (k === rows.length - 1 ? legend : ''));
}
