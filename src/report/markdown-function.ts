/** The entry of a Markdown report for each kind of result. */
import type { CheckedFunction } from '../changes';
import type { Counterexample, ShownArray } from '../refute';
import { assumptionsOf, kindsAssumedBy, unboundedSentence } from './assumptions';
import { cellTable } from './cell-table';
import { losesProof, type Judged } from './gate';
import { ICONS, type Entry } from './markdown-entry';
import { assumptionParagraphs, proofParagraphs } from './markdown-proof';
import { code, codeBlock, prose, sourceLink, tableRow } from './markdown-text';
import { clip, counted, listed, oneLine } from './plain-text';
import {
  assignments,
  demotionSentences,
  effectOfChange,
  explanationSentence,
  failurePoint,
  FAILURES,
  localCommand,
  quoted,
  whyUnknown,
} from './wording';

const MAX_ARRAYS = { open: 2, all: 6 };
const MAX_CELLS = 8;
const LONGEST_INPUT_IN_TITLE = 40;
const LONGEST_CAVEATS = 300;
const SKIP_ADVICE = 'To merge without the proof, put `// tilecheck: skip REASON` above the function.';

export function functionEntry(fn: CheckedFunction, flags: readonly string[], sourceUrl: string | undefined): Entry {
  const head = { icon: ICONS[fn.verdict], title: titleOf(fn), place: sourceLink(fn) };
  if (fn.verdict === 'proved') return { ...head, ...provedParts(fn, sourceUrl) };
  const command = ['This command repeats the check:', codeBlock('sh', clip(oneLine(localCommand(fn, flags)), 4000))];
  if (fn.counterexample) {
    const { lead, rest } = violationParts(fn, fn.counterexample, sourceUrl);
    const more = { title: 'How to reproduce it', paragraphs: [...rest, ...command] };
    return { ...head, lead, more, reproducer: fn.counterexample.reproducer };
  }
  const why = explanationParagraphs(fn, sourceUrl);
  const [lead, rest] = fn.withoutOverlap ? [overlapParagraphs(fn), why] : [why, []];
  const paragraphs = [...rest, ...proofParagraphs(fn), ...assumptionParagraphs(fn), ...command];
  return { ...head, lead, more: { title: 'What was tried, and how to repeat it', paragraphs } };
}

export function demotionEntry(fn: Judged, sourceUrl: string | undefined): Entry {
  const { message, hint } = demotionSentences(fn);
  return {
    icon: ICONS.violated,
    title: `${quoted(fn.name)} no longer checks an assertion: this change loses a proof`,
    place: sourceLink(fn),
    lead: [`**Why:** ${prose(message)} (${sourceLink(fn, sourceUrl)})`, `**What to try:** ${prose(hint)}`],
  };
}

function titleOf(fn: CheckedFunction): string {
  const state = `${quoted(fn.name)} ${stateOf(fn)}`;
  const effect = effectOfChange(fn);
  if (effect === undefined) return state;
  return effect.includes('as the base') ? `${state}, as on the base` : `${state}: this change ${effect}`;
}

function stateOf(fn: CheckedFunction): string {
  const { verdict, withoutOverlap, counterexample } = fn;
  if (verdict === 'proved') return 'is proved for every size';
  if (withoutOverlap) return `${verdict === 'violated' ? 'fails' : 'is not proved'} if its pointers overlap`;
  if (verdict === 'unknown') {
    if (fn.checks?.assertions === 'proved') return 'is proved only in part';
    return fn.reason === 'no-proof' ? 'is not proved' : `is not proved (${whyUnknown(fn)})`;
  }
  const fails = counterexample?.check === 'bounds' ? 'goes out of bounds' : 'fails';
  const input = counterexample && inputInTitle(counterexample);
  return input ? `${fails} for ${quoted(input)}` : fails;
}

function inputInTitle({ inputs }: Counterexample): string | undefined {
  const input = assignments(inputs);
  return input !== '' && input.length <= LONGEST_INPUT_IN_TITLE ? input : undefined;
}

/** Caveats that are too long to stay in view are named there by kind, and given in full in the fold. */
function provedParts(fn: CheckedFunction, sourceUrl: string | undefined): Pick<Entry, 'caveats' | 'lead'> {
  const [assumed, clauses] = [assumptionsOf(fn), (fn.unchecked ?? []).map(quoted)];
  const isLong = [...assumed, ...clauses].join('; ').length > LONGEST_CAVEATS;
  const unchecked = isLong && clauses.length > 0 ? [counted(clauses.length, 'clause')] : clauses;
  const caveats = [
    { label: 'Note', parts: [fn.explanation?.message] },
    { label: 'Assumes', parts: isLong ? kindsAssumedBy(fn) : assumed },
    { label: 'Not checked', parts: [unboundedSentence(fn), ...unchecked] },
  ].flatMap(({ label, parts }) => {
    const text = parts.filter((part) => part !== undefined).join('; ');
    return text === '' ? [] : [`**${label}:** ${prose(text)}`];
  });
  const inFull = isLong ? assumptionParagraphs(fn) : [];
  return { caveats, lead: [...proofParagraphs(fn), ...inFull, `Source: ${sourceLink(fn, sourceUrl)}`] };
}

function explanationParagraphs(fn: CheckedFunction, sourceUrl: string | undefined): string[] {
  const { position = fn, hint } = fn.explanation ?? {};
  const why = explanationSentence(fn) ?? (fn.verdict === 'unknown' ? whyUnknown(fn) : undefined);
  const ways = [hint && prose(hint), losesProof(fn) && SKIP_ADVICE].filter(Boolean);
  return [
    ...(why === undefined ? [] : [`**Why:** ${prose(why)} (${sourceLink(position, sourceUrl)})`]),
    ...(ways.length > 0 && !fn.withoutOverlap ? [`**What to try:** ${ways.join(' ')}`] : []),
  ];
}

function overlapParagraphs({ withoutOverlap, counterexample }: CheckedFunction): string[] {
  if (!withoutOverlap) return counterexample?.overlap ? [`**Overlap:** ${prose(counterexample.overlap)}`] : [];
  const { summary, fix } = withoutOverlap;
  return [
    `It is ${prose(summary.replace(/\.$/, ''))}.`,
    `**To settle it:** ${fix.includes('`') ? prose(fix) : code(fix)}`,
  ];
}

/** The arrays that the failing check reads are in the lead, unless overlap is the whole story. */
function violationParts(
  fn: CheckedFunction,
  counterexample: Counterexample,
  sourceUrl: string | undefined,
): { lead: string[]; rest: string[] } {
  const { check, text, inputs, position } = counterexample;
  const point = code(failurePoint(counterexample));
  const isInputTold = inputs.length === 0 || (!fn.withoutOverlap && inputInTitle(counterexample) !== undefined);
  const input = isInputTold ? '' : `, with the input ${code(assignments(inputs))}`;
  const failure = `In ${sourceLink(position, sourceUrl)}, ${code(text)} ${FAILURES[check]}${point && ` at ${point}`}${input}.`;
  const arrays = counterexample.arrays.filter(({ cells }) => cells.length > 0);
  const open = arrays.filter(({ cells }) => cells.some((cell) => cell.failing)).slice(0, MAX_ARRAYS.open);
  const others = arrays.filter((array) => !open.includes(array));
  const unshown = others.splice(MAX_ARRAYS.all - open.length).map(({ name }) => code(name));
  const rest = [...others.map(arrayTable), ...(unshown.length > 0 ? [`Not shown: ${listed(unshown, 8)}.`] : [])];
  const evidence = [failure, ...open.map(arrayTable)];
  if (fn.withoutOverlap) return { lead: overlapParagraphs(fn), rest: [...evidence, ...rest] };
  return { lead: [...evidence, ...overlapParagraphs(fn)], rest };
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
