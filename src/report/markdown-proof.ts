/** How a proof went, or how it was tried, in Markdown: the tiles and the facts. */
import type { CheckedFunction } from '../changes';
import type { Tile } from '../verify';
import { assumptionsOf, uncheckedOf } from './assumptions';
import { code, prose } from './markdown-text';
import { conditionPhrase } from './wording';

const TILE_COLOURS = ['🟦', '🟩', '🟨', '🟧', '🟪', '🟫'];
const MAX_PICTURE = { rows: 8, columns: 24 };
const MAX_ITEMS = 20;

export function proofParagraphs(fn: CheckedFunction): string[] {
  const facts = (fn.facts ?? []).map(
    ({ formula, loop, source }) => `${code(formula)} in the loop at line ${loop.line}, from ${prose(source)}`,
  );
  return [
    ...fn.tiles.slice(0, MAX_ITEMS).map((tile) => tileParagraph(tile, fn)),
    ...(fn.tiles.length > MAX_ITEMS ? [`… and ${fn.tiles.length - MAX_ITEMS} more tiles.`] : []),
    ...list('Facts proved on the way', facts),
  ];
}

/** In full, for where the line that stays in view has no room. */
export function assumptionParagraphs(fn: CheckedFunction): string[] {
  return [...list('Assumes', assumptionsOf(fn).map(prose)), ...list('Not checked', uncheckedOf(fn).map(prose))];
}

function list(title: string, items: readonly string[]): string[] {
  if (items.length <= 1) return items.map((item) => `**${title}:** ${item}`);
  const more = items.length > MAX_ITEMS ? [`… and ${items.length - MAX_ITEMS} more`] : [];
  return [`**${title}:**\n${[...items.slice(0, MAX_ITEMS), ...more].map((item) => `- ${item}`).join('\n')}`];
}

function tileParagraph(tile: Tile, fn: CheckedFunction): string {
  const handles = fn.verdict === 'proved' ? 'handles' : 'was taken to handle';
  const lines = [
    `Each iteration of the **loop at line ${tile.loop.line}** ${handles} its own part of ${code(tile.array)}, ` +
      `its tile: ${code(tile.formula)}.`,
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
