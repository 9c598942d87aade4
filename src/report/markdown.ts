/** The report as a comment or a job summary: failures first, proofs folded, within a number of bytes. */
import type { CheckedFunction } from '../changes';
import type { Diagnostic } from '../syntax';
import { functionSection, ICONS, isOpen } from './markdown-function';
import { code, folded, prose, sourceLink, tableRow } from './markdown-text';
import { counted } from './plain-text';
import { failuresFirst, type Report } from './report';
import { reviewFlags, type ReviewFlag } from './review';
import { assignments, effectOfChange, gateSentence, headline, whyUnknown } from './wording';

export interface MarkdownOptions {
  /** In UTF-8. At least a few thousand. */
  readonly maxBytes?: number;
  /** The address that a file's path is appended to, for links. */
  readonly sourceUrl?: string;
}

/** Holds the heading, the fixed words around each list, and the note on what was left out. */
const RESERVED_BYTES = 1500;
const OPEN_ROWS = 15;
const MAX_QUOTES = 8;

export function renderMarkdown(report: Report, options: MarkdownOptions = {}): string {
  const { sourceUrl } = options;
  const budget = openBudget((options.maxBytes ?? Infinity) - RESERVED_BYTES);
  const functions = failuresFirst(report.functions);
  const item = (diagnostic: Diagnostic): string => diagnosticItem(diagnostic, sourceUrl);
  const section = (withReproducer: boolean) => (fn: CheckedFunction) =>
    functionSection(fn, report, { sourceUrl, withReproducer });

  // In order of need. The shares keep one long list from crowding out the others.
  const errors = budget.take(report.errors, 'error', item, 0.15);
  const flags = budget.take(reviewFlags(report), 'flagged edit', (flag) => flagItem(flag, sourceUrl), 0.15);
  const rows = budget.take(functions, 'table row', (fn) => overviewRow(fn, report, sourceUrl), 0.4);
  const warnings = budget.take(report.warnings, 'warning', item, 0.05);
  const skipped = budget.take(
    report.skipped.filter((fn) => !fn.isNew),
    'skipped function',
    (fn) => `- ${code(fn.name)} at ${sourceLink(fn, sourceUrl)}: ${prose(fn.reason)}`,
    0.05,
  );
  const sections = budget.take(functions, 'function section', section(true), 1, {
    noun: 'reproducer',
    render: section(false),
  });

  const paragraphs = [
    `## ${report.gate === 'pass' ? ICONS.proved : ICONS.violated} tilecheck: ${headline(report)}`,
    gateSentence(report),
    errors.length > 0 && `### 🛑 What could not be done\n\n${errors.join('\n')}`,
    rows.length > 0 && overview(rows.slice(0, OPEN_ROWS), report),
    rows.length > OPEN_ROWS &&
      folded(counted(rows.length - OPEN_ROWS, 'more function'), overview(rows.slice(OPEN_ROWS), report)),
    ...sections.filter((_, k) => isOpen(functions[k]!, report)),
    flags.length > 0 && `### 👀 Review these edits: each can turn the check green\n\n${flags.join('\n')}`,
    ...sections.filter((_, k) => !isOpen(functions[k]!, report)),
    skipped.length > 0 && folded(counted(skipped.length, 'skipped function'), skipped.join('\n')),
    warnings.length > 0 && folded(counted(warnings.length, 'warning'), warnings.join('\n')),
    budget.leftOut.length > 0 && `**Left out for size:** ${budget.leftOut.join(', ')}. The JSON report has them all.`,
  ];
  return `${paragraphs.filter((paragraph) => paragraph !== false).join('\n\n')}\n`;
}

interface Shorter<Item> {
  /** What the shorter form lacks. */
  readonly noun: string;
  readonly render: (item: Item) => string;
}

interface Budget {
  /** Renders items from the first on, while they fit in what remains and in a share of the whole. */
  take<Item>(
    items: readonly Item[],
    noun: string,
    render: (item: Item) => string,
    share: number,
    shorter?: Shorter<Item>,
  ): string[];
  readonly leftOut: readonly string[];
}

function openBudget(total: number): Budget {
  let remaining = total;
  const leftOut: string[] = [];
  const cost = (text: string): number => Buffer.byteLength(text) + 2;
  return {
    leftOut,
    take(items, noun, render, share, shorter) {
      let allowed = Math.min(remaining, total * share);
      let shortened = 0;
      const taken: string[] = [];
      for (const item of items) {
        const full = render(item);
        const isLast = taken.length === items.length - 1;
        const text = shorter && cost(full) > (isLast ? allowed : allowed / 2) ? shorter.render(item) : full;
        if (cost(text) > allowed) break;
        if (text !== full) shortened++;
        taken.push(text);
        allowed -= cost(text);
        remaining -= cost(text);
      }
      if (taken.length < items.length) leftOut.push(counted(items.length - taken.length, noun));
      if (shorter && shortened > 0) leftOut.push(counted(shortened, shorter.noun));
      return taken;
    },
  };
}

function overview(rows: readonly string[], report: Report): string {
  const titles =
    report.command === 'diff' ? ['', 'Function', 'Base', 'Now', 'This change'] : ['', 'Function', 'Result'];
  return [tableRow(titles), `|${'---|'.repeat(titles.length)}`, ...rows].join('\n');
}

function overviewRow(fn: CheckedFunction, report: Report, sourceUrl: string | undefined): string {
  const cells = [ICONS[fn.verdict], `${code(fn.name)} in ${sourceLink(fn, sourceUrl)}`];
  if (report.command !== 'diff') return tableRow([...cells, result(fn)]);
  const effect = effectOfChange(fn) ?? '';
  const isWorse = fn.verdict !== 'proved' && fn.baseVerdict === 'proved';
  const base = fn.baseNotReached ? 'not reached' : (fn.baseVerdict ?? (fn.isNew ? '–' : 'not known'));
  return tableRow([...cells, base, result(fn), isWorse ? `**${effect}**` : effect]);
}

function result(fn: CheckedFunction): string {
  if (fn.verdict === 'proved') return 'proved';
  if (fn.verdict === 'unknown') return `unknown: ${whyUnknown(fn)}`;
  const inputs = fn.counterexample?.inputs ?? [];
  if (inputs.length === 0) return 'fails';
  return `fails for ${code(assignments(inputs.slice(0, 2)) + (inputs.length > 2 ? ', …' : ''))}`;
}

function diagnosticItem(diagnostic: Diagnostic, sourceUrl: string | undefined): string {
  const where = diagnostic.file === '' ? 'tilecheck' : sourceLink(diagnostic, sourceUrl);
  return `- ${where}: ${prose(diagnostic.message)}`;
}

function flagItem(flag: ReviewFlag, sourceUrl: string | undefined): string {
  const where = sourceLink(flag, flag.line === undefined ? undefined : sourceUrl);
  const more = flag.quotes.length > MAX_QUOTES ? [`  - … and ${flag.quotes.length - MAX_QUOTES} more`] : [];
  const quotes = flag.quotes.slice(0, MAX_QUOTES).map(({ label, text }) => `  - ${label}: ${code(text)}`);
  return [`- ${code(flag.name)} in ${where} ${flag.what}`, ...quotes, ...more].join('\n');
}
