/** What belongs on a line of the source, as plain text: the common form of annotations and SARIF results. */
import type { CheckedFunction } from '../changes';
import type { Diagnostic } from '../syntax';
import { unboundedSentence } from './assumptions';
import { onePerCause } from './causes';
import { failedDemotions, failsGate, type Judged } from './gate';
import { oneLine } from './plain-text';
import { failuresFirst, type Report } from './report';
import { reviewFlags, type ReviewFlag } from './review';
import { describeCounterexample } from './text';
import {
  demotionSentences,
  effectOfChange,
  explanationSentence,
  failureSentence,
  localCommand,
  overlapAdvice,
  place,
  statusOf,
} from './wording';

/** A fault of the code, as opposed to a remark on the run. */
export type Rule = 'assertion' | 'bounds' | 'overflow' | 'unknown' | 'demoted' | 'review';

export interface Finding extends Diagnostic {
  /** Absent for an error, a warning, or the limit of a proof. */
  readonly rule?: Rule;
  /** An `error` is a violation, or fails the gate. */
  readonly level: 'error' | 'warning' | 'notice';
  /** Of the function that it concerns. */
  readonly name?: string;
  readonly title: string;
}

/** The gravest first. One that concerns no file has the file `''`. */
export function findingsOf(report: Report): Finding[] {
  const unproved = failuresFirst(report).filter((fn) => fn.verdict !== 'proved');
  return [
    ...onePerCause(report.errors).map((error) => diagnosticFinding(error, 'error')),
    ...failedDemotions(report, report.failOn).map(demotionFinding),
    ...unproved.map((fn) => functionFinding(fn, report)),
    ...onePerCause(report.warnings).map((warning) => diagnosticFinding(warning, 'warning')),
    ...reviewFlags(report).map(reviewFinding),
    ...report.functions.flatMap(unboundedFinding),
  ];
}

function diagnosticFinding(diagnostic: Diagnostic, level: 'error' | 'warning'): Finding {
  return { ...diagnostic, level, title: `tilecheck ${level}`, message: oneLine(diagnostic.message) };
}

function demotionFinding(fn: Judged): Finding {
  const { name, file, line } = fn;
  const { message, hint } = demotionSentences(fn);
  const title = oneLine(`${name}: an assertion has turned into a precondition (loses a proof)`);
  return { rule: 'demoted', level: 'error', file, line, name, title, message: lines([message, hint]) };
}

function reviewFinding({ name, file, line, what, quotes }: ReviewFlag): Finding {
  const message = lines([`${name} ${what}.`, ...quotes.map(({ label, text }) => `${label}: ${text}`)]);
  return { rule: 'review', level: 'notice', file, line, name, title: oneLine(`${name} ${what}`), message };
}

/** Said when the proof is gained, and not again on each pull request that keeps it. */
function unboundedFinding(fn: CheckedFunction): Finding[] {
  const { name, file, line } = fn;
  const unbounded = unboundedSentence(fn);
  if (unbounded === undefined || fn.verdict !== 'proved' || fn.baseVerdict === 'proved') return [];
  const message = lines([
    `The proof of ${name} does not cover ${unbounded}.`,
    'A `requires \\valid(...)` gives a size.',
  ]);
  return [
    { level: 'notice', file, line, name, title: oneLine(`${name}: proved, with bounds left unchecked`), message },
  ];
}

function functionFinding(fn: CheckedFunction, report: Report): Finding {
  const { name, counterexample, explanation, withoutOverlap } = fn;
  const effect = effectOfChange(fn);
  const title = oneLine(`${name}: ${statusOf(fn)}${effect ? ` (${effect})` : ''}`);
  const level = fn.verdict === 'violated' || failsGate(fn, report.failOn) ? 'error' : 'warning';
  const overlap = withoutOverlap ? [`${name} is ${withoutOverlap.summary}`, overlapAdvice(withoutOverlap)] : [];
  const command = `To repeat the check: ${localCommand(fn, report.flags)}`;
  if (fn.verdict === 'violated' && counterexample) {
    const lead = lines([...overlap, `In ${name}, ${failureSentence(counterexample)}`]);
    const advice = [explanation?.message, withoutOverlap ? undefined : explanation?.hint, command];
    const message = [lead, ...describeCounterexample(fn), lines(advice.filter((text) => text !== undefined))].join(
      '\n',
    );
    return { rule: counterexample.check, level, ...counterexample.position, name, title, message };
  }
  const position = explanation?.position;
  const isHome = position?.file === fn.file;
  const why = `${position && !isHome ? `${place(position)}: ` : ''}${explanationSentence(fn) ?? statusOf(fn)}`;
  const message = lines([
    ...overlap,
    `${name} is ${fn.verdict === 'violated' ? 'violated' : 'not proved'}: ${why}`,
    ...(explanation?.hint && !withoutOverlap ? [explanation.hint] : []),
    command,
  ]);
  const at = isHome ? position : { file: fn.file, line: fn.line };
  return { rule: fn.verdict === 'violated' ? 'assertion' : 'unknown', level, ...at, name, title, message };
}

function lines(texts: readonly string[]): string {
  return texts.map(oneLine).join('\n');
}
