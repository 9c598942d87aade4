/** The test merge is what gets checked, but annotations and links belong on the head commit, with its line numbers. */
import type { CheckedFunction } from '../changes';
import type { Report } from '../report';
import type { Checkout } from './checkout';

interface Place {
  readonly file: string;
  readonly line?: number;
}

/** Lines `from` up to `to` of the working tree stand where the head has `headFrom` up to `headTo`. Ends are excluded. */
interface Hunk {
  readonly from: number;
  readonly to: number;
  readonly headFrom: number;
  readonly headTo: number;
}

type Move = <Placed extends Place>(place: Placed) => Placed;

const PLAIN_DIFF = ['diff', '--find-renames', '--no-ext-diff', '--no-textconv', '--no-color', '--ignore-submodules'];

export async function withHeadLines(report: Report, checkout: Checkout, head: string): Promise<Report> {
  const files = new Set<string>();
  moveReport(report, (place) => {
    files.add(place.file);
    return place;
  });
  if (files.size === 0) return report;

  const differences = new Map<string, { headFile: string; hunks: Hunk[] }>();
  const listed = await checkout.git(...PLAIN_DIFF, '--name-status', '--diff-filter=MR', '-z', head, '--');
  for (const [, modified, oldName, newName] of listed.matchAll(/M\0([^\0]+)\0|R\d+\0([^\0]+)\0([^\0]+)\0/g)) {
    const [headFile = '', file = ''] = [modified ?? oldName, modified ?? newName];
    if (!files.has(file)) continue;
    const bare = ['--text', '--unified=0', '--inter-hunk-context=0'];
    const patch = await checkout.git(...PLAIN_DIFF, ...bare, head, '--', headFile, file);
    differences.set(file, { headFile, hunks: hunksOf(patch) });
  }
  return moveReport(report, (place) => {
    const difference = differences.get(place.file);
    if (!difference) return place;
    return { ...place, file: difference.headFile, line: place.line && headLine(place.line, difference.hunks) };
  });
}

function hunksOf(patch: string): Hunk[] {
  // An empty range is written with the line before it.
  const range = (start = '', count = '1'): [number, number] =>
    count === '0' ? [Number(start) + 1, Number(start) + 1] : [Number(start), Number(start) + Number(count)];
  return [...patch.matchAll(/\n@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/g)].map((match) => {
    const [headFrom, headTo] = range(match[1], match[2]);
    const [from, to] = range(match[3], match[4]);
    return { from, to, headFrom, headTo };
  });
}

/** A line that only the base has gets the head's nearest. */
function headLine(line: number, hunks: readonly Hunk[]): number {
  const hunk = hunks.findLast(({ from }) => from <= line);
  if (!hunk) return line;
  if (line >= hunk.to) return line - hunk.to + hunk.headTo;
  return Math.max(1, Math.min(line - hunk.from + hunk.headFrom, hunk.headTo - 1));
}

function moveReport(report: Report, move: Move): Report {
  return {
    ...report,
    functions: report.functions.map((fn) => moveFunction(fn, move)),
    skipped: report.skipped.map(move),
    errors: report.errors.map(move),
    warnings: report.warnings.map(move),
  };
}

function moveFunction(fn: CheckedFunction, move: Move): CheckedFunction {
  // A bare `line 44` in a sentence is a line of the function's own file.
  const inText = (text: string): string =>
    text.replace(/(?<=\bline )\d+\b(?! of )/g, (line) => String(move({ file: fn.file, line: Number(line) }).line));
  const { counterexample, explanation, withoutOverlap } = fn;
  return {
    ...move(fn),
    assumptions: fn.assumptions.map(inText),
    unchecked: fn.unchecked?.map(inText),
    tiles: fn.tiles.map((tile) => ({ ...tile, loop: move(tile.loop) })),
    facts: fn.facts?.map((fact) => ({ ...fact, loop: move(fact.loop) })),
    warnings: fn.warnings?.map(move),
    withoutOverlap: withoutOverlap && {
      ...withoutOverlap,
      summary: inText(withoutOverlap.summary),
      fix: inText(withoutOverlap.fix),
    },
    explanation: explanation && {
      message: inText(explanation.message),
      hint: explanation.hint && inText(explanation.hint),
      position: explanation.position && move(explanation.position),
    },
    counterexample: counterexample && {
      ...counterexample,
      position: move(counterexample.position),
      arrays: counterexample.arrays.map((array) => ({
        ...array,
        cells: array.cells.map((cell) => ({ ...cell, writtenBy: cell.writtenBy && inText(cell.writtenBy) })),
      })),
    },
  };
}
