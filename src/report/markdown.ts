/**
 * The report as a comment or a job summary. What shows without a click fits one screen, whatever the count:
 * errors, failures, the edits to review, then proofs with what they assume. The rest is folded.
 */
import type { CheckedFunction } from '../changes';
import { assumptionsOfAll } from './assumptions';
import { Budget, type Form } from './budget';
import { byCause, type Cause } from './causes';
import { failedDemotions, failsGate } from './gate';
import { asBullet, asFold, aside, asSection, heightOf, ICONS, type Entry } from './markdown-entry';
import { demotionEntry, functionEntry } from './markdown-function';
import { reviewParagraphs } from './markdown-review';
import { code, folded, prose, sourceLink } from './markdown-text';
import { clip, counted, listed } from './plain-text';
import { failuresFirst, hasReadLittle, type Report } from './report';
import { reviewFlags } from './review';
import { gateSentence, headline } from './wording';

export interface MarkdownOptions {
  /** Of the check, for the heading. */
  readonly name?: string;
  /** In UTF-8. At least a few thousand. */
  readonly maxBytes?: number;
  /** The address that a file's path is appended to, for links. */
  readonly sourceUrl?: string;
  /** Gives every function its details, as far as the bytes allow, and not only the first few. */
  readonly everyDetail?: boolean;
}

/** Holds the heading, the fixed words around each list, and the note on what was left out. */
const RESERVED_BYTES = 1800;
const MAX_NAME_BYTES = 100;
/** How many of each list show without a click. */
const SHOWN = { errors: 3, failures: 4, proofs: 3, assumptions: 5, places: 2 };
/** Failures after the first are open while all take no more lines than this. */
const OPEN_LINES = 15;
const WITH_DETAILS = 10;

interface Page extends MarkdownOptions {
  readonly report: Report;
  readonly budget: Budget;
}

export function renderMarkdown(report: Report, options: MarkdownOptions = {}): string {
  const { name = 'tilecheck', maxBytes = Infinity, sourceUrl } = options;
  const budget = new Budget(maxBytes - RESERVED_BYTES);
  const page = { ...options, report, budget };

  // In order of need, since each takes from the budget.
  const errors = errorParagraphs(page);
  const review = reviewParagraphs(reviewFlags(report), budget, sourceUrl);
  const failures = failureParagraphs(page);
  const proofs = provedParagraphs(page);
  const asides = asideParagraphs(page);
  const leftOut = budget.leftOut();

  const paragraphs = [
    `## ${iconOf(report)} ${prose(clip(name, MAX_NAME_BYTES))}: ${headline(report)}`,
    gateSentence(report),
    ...errors,
    ...failures,
    ...review,
    ...proofs,
    ...asides,
    ...(leftOut.length > 0 ? [`<sub>Left out for size: ${listed(leftOut)}. The JSON report has them all.</sub>`] : []),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}

/** The green tick is kept for a pass that leaves nothing to look into. */
function iconOf(report: Report): string {
  if (report.gate === 'fail') return ICONS.violated;
  const isAllProved = report.functions.every(({ verdict }) => verdict === 'proved');
  return isAllProved && !hasReadLittle(report) && reviewFlags(report).length === 0 ? ICONS.proved : ICONS.unknown;
}

/** Where little could be read, the warnings say why, so they are in view too. */
function errorParagraphs({ report, budget, sourceUrl }: Page): string[] {
  const causes = [...byCause(report.errors), ...(hasReadLittle(report) ? byCause(report.warnings) : [])];
  const items = budget.take(causes, 'problem', 0.15, (cause) => causeItem(cause, sourceUrl));
  if (items.length === 0) return [];
  const more = items.slice(SHOWN.errors);
  return [
    `### ${report.errors.length > 0 ? '🛑' : ICONS.unknown} What could not be done`,
    items.slice(0, SHOWN.errors).join('\n'),
    ...foldedList(counted(more.length, 'more problem'), more),
  ];
}

function failureParagraphs(page: Page): string[] {
  const { report, budget, sourceUrl } = page;
  const unproved = failuresFirst(report).filter(({ verdict }) => verdict !== 'proved');
  const isUrgent = (fn: CheckedFunction): boolean =>
    failsGate(fn, report.failOn) || (fn.verdict === 'violated' && fn.baseVerdict !== 'violated');
  const entryOf = (fn: CheckedFunction): Entry => functionEntry(fn, report.flags, sourceUrl);
  const urgent = [
    ...failedDemotions(report, report.failOn).map((fn) => demotionEntry(fn, sourceUrl)),
    ...unproved.filter(isUrgent).map(entryOf),
  ];
  const entries = [...urgent, ...unproved.filter((fn) => !isUrgent(fn)).map(entryOf)];
  const open = countThatFit(urgent);
  const items = budget.take(entries, 'function', 0.8, (entry, index) =>
    formsOf(entry, index < open ? asSection : asFold, hasDetails(page, index)),
  );
  const more = items.slice(SHOWN.failures);
  if (more.length <= 1) return items;
  const title = `${counted(entries.length - SHOWN.failures, 'more function')} that are not proved`;
  return [...items.slice(0, SHOWN.failures), ...foldedList(title, more)];
}

function countThatFit(entries: readonly Entry[]): number {
  let [count, lines] = [0, 0];
  for (const entry of entries.slice(0, SHOWN.failures)) {
    lines += heightOf(entry);
    if (count > 0 && lines > OPEN_LINES) break;
    count++;
  }
  return count;
}

/** A few proofs each show what they assume. Many are one fold, with their assumptions summed up under it. */
function provedParagraphs(page: Page): string[] {
  const { report, budget, sourceUrl } = page;
  const proofs = report.functions.filter(({ verdict }) => verdict === 'proved');
  const isFew = proofs.length <= SHOWN.proofs;
  const caveats = budget.take(isFew ? [] : caveatsOfAll(proofs), 'list of assumptions', 0.1, (text) => text);
  const items = budget.take(proofs, 'proof', 0.9, (fn, index) =>
    formsOf(functionEntry(fn, report.flags, sourceUrl), asFold, hasDetails(page, index)),
  );
  if (isFew) return items;
  const title = `${ICONS.proved} ${counted(proofs.length, 'function')} are proved for every size`;
  return [...foldedList(title, items), ...caveats];
}

function caveatsOfAll(proofs: readonly CheckedFunction[]): string[] {
  const kinds = assumptionsOfAll(proofs);
  const rarer = kinds.length > SHOWN.assumptions ? [counted(kinds.length - SHOWN.assumptions, 'rarer assumption')] : [];
  const assumed = [...kinds.slice(0, SHOWN.assumptions).map(prose), ...rarer].join('; ');
  const unchecked = proofs.filter((fn) => fn.unchecked?.length).length;
  const lines = [
    ...(assumed ? [`**The proofs assume:** ${assumed}`] : []),
    ...(unchecked > 0 ? [`**Not checked:** some clauses or callees of ${counted(unchecked, 'function')}`] : []),
  ];
  return aside(lines);
}

function hasDetails({ everyDetail = false }: Page, index: number): boolean {
  return everyDetail || index < WITH_DETAILS;
}

function formsOf(entry: Entry, layout: (entry: Entry) => string, withDetails: boolean): Form[] {
  const line = { text: asBullet(entry), lacks: 'explanation' };
  if (!withDetails) return [line];
  const shorter = entry.reproducer ? [{ text: layout({ ...entry, reproducer: undefined }), lacks: 'reproducer' }] : [];
  return [{ text: layout(entry) }, ...shorter, line];
}

function asideParagraphs({ report, budget, sourceUrl }: Page): string[] {
  const skipped = budget.take(
    report.skipped.filter((fn) => !fn.isNew),
    'skipped function',
    0.05,
    (fn) => `- ${code(fn.name)} at ${sourceLink(fn, sourceUrl)}: ${prose(fn.reason)}`,
  );
  const causes = hasReadLittle(report) ? [] : byCause(report.warnings);
  const warnings = budget.take(causes, 'warning', 0.05, (cause) => causeItem(cause, sourceUrl));
  return [
    ...foldedList(counted(skipped.length, 'skipped function'), skipped),
    ...foldedList(counted(warnings.length, 'warning'), warnings),
  ];
}

/** The items are folds or bullets. Only a fold needs an empty line after it. */
function foldedList(title: string, items: readonly string[]): string[] {
  const body = items.map((item) => (item.startsWith('- ') ? item : `\n${item}\n`)).join('\n');
  return items.length === 0 ? [] : [folded(title, body.trim())];
}

function causeItem(cause: Cause, sourceUrl: string | undefined): string {
  const places = [cause, ...cause.elsewhere].map((at) => (at.file === '' ? 'tilecheck' : sourceLink(at, sourceUrl)));
  return `- ${listed(places, SHOWN.places)}: ${prose(cause.message)}`;
}
