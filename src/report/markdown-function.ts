/** The entry of a Markdown report for each kind of result. */
import type { CheckedFunction } from '../changes';
import type { Counterexample } from '../refute';
import { assumptionsOf, kindsAssumedBy, unboundedSentence, uncheckedOf } from './assumptions';
import { losesProof, type Judged } from './gate';
import { counterexampleParagraphs } from './markdown-counterexample';
import { ICONS, type Entry } from './markdown-entry';
import { assumptionParagraphs, proofParagraphs } from './markdown-proof';
import { codeBlock, prose, sourceLink } from './markdown-text';
import { clip, counted, oneLine } from './plain-text';
import {
  assignments,
  demotionSentences,
  effectOfChange,
  explanationSentence,
  localCommand,
  overlapAdvice,
  quoted,
  whyUnknown,
} from './wording';

const LONGEST_INPUT_IN_TITLE = 40;
const LONGEST_CAVEATS = 300;
const SKIP_ADVICE = 'To merge without the proof, put `// tilecheck: skip REASON` above the function.';

export function functionEntry(fn: CheckedFunction, flags: readonly string[], sourceUrl: string | undefined): Entry {
  const head = { icon: ICONS[fn.verdict], title: titleOf(fn), place: sourceLink(fn) };
  if (fn.verdict === 'proved') return { ...head, ...provedParts(fn, sourceUrl) };
  const command = ['This command repeats the check:', codeBlock('sh', clip(oneLine(localCommand(fn, flags)), 4000))];
  const why = explanationParagraphs(fn, sourceUrl);
  if (fn.counterexample) {
    const withInput = fn.withoutOverlap !== undefined || inputInTitle(fn.counterexample) === undefined;
    const { evidence, context } = counterexampleParagraphs(fn.counterexample, { withInput, sourceUrl });
    // Where overlap is the whole story, the cells can wait.
    const [shown, hidden] = fn.withoutOverlap ? [[], evidence] : [evidence, []];
    const more = { title: 'How to reproduce it', paragraphs: [...hidden, ...context, ...command] };
    return {
      ...head,
      lead: [...shown, ...overlapParagraphs(fn), ...why],
      more,
      reproducer: fn.counterexample.reproducer,
    };
  }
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
  const [assumed, clauses] = [assumptionsOf(fn), uncheckedOf(fn)];
  const isLong = [...assumed, ...clauses].join('; ').length > LONGEST_CAVEATS;
  const unchecked =
    isLong && clauses.length > 0 ? [`${counted(clauses.length, 'part')} of the code or its contracts`] : clauses;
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
  const { position = fn.counterexample?.position ?? fn, hint } = fn.explanation ?? {};
  const why = explanationSentence(fn) ?? (fn.verdict === 'unknown' ? whyUnknown(fn) : undefined);
  const ways = [hint && prose(hint), losesProof(fn) && SKIP_ADVICE].filter(Boolean);
  return [
    ...(why === undefined ? [] : [`**Why:** ${prose(why)} (${sourceLink(position, sourceUrl)})`]),
    ...(ways.length > 0 && !fn.withoutOverlap ? [`**What to try:** ${ways.join(' ')}`] : []),
  ];
}

function overlapParagraphs({ withoutOverlap, counterexample }: CheckedFunction): string[] {
  if (!withoutOverlap) return counterexample?.overlap ? [`**Overlap:** ${prose(counterexample.overlap)}`] : [];
  return [`It is ${prose(withoutOverlap.summary)}.`, `**What to try:** ${prose(overlapAdvice(withoutOverlap))}`];
}
