/** What belongs on a line of the source, as plain text: the common form of annotations and SARIF results. */
import type { CheckedFunction } from '../changes';
import type { Diagnostic } from '../syntax';
import { oneLine } from './plain-text';
import { failsGate } from './gate';
import { failuresFirst, type Report } from './report';
import { reviewFlags } from './review';
import { describeCounterexample } from './text';
import { effectOfChange, failureSentence, localCommand, place, whyUnknown } from './wording';

export type Rule = 'assertion' | 'bounds' | 'overflow' | 'unknown' | 'review' | 'error' | 'warning';

export interface Finding {
  readonly rule: Rule;
  /** An `error` is a violation, or fails the gate. */
  readonly level: 'error' | 'warning' | 'notice';
  /** Empty if it concerns no file. */
  readonly file: string;
  readonly line?: number;
  /** Of the function that it concerns. */
  readonly name?: string;
  readonly title: string;
  readonly message: string;
}

/** The gravest first. */
export function findingsOf(report: Report): Finding[] {
  const unproved = failuresFirst(report.functions).filter((fn) => fn.verdict !== 'proved');
  const flags = reviewFlags(report).map(({ name, file, line, what, quotes }): Finding => ({
    rule: 'review',
    level: 'notice',
    file,
    line,
    name,
    title: oneLine(`${name} ${what}`),
    message: lines([`${name} ${what}.`, ...quotes.map(({ label, text }) => `${label}: ${text}`)]),
  }));
  return [
    ...report.errors.map((error) => diagnosticFinding(error, 'error')),
    ...unproved.map((fn) => functionFinding(fn, report)),
    ...report.warnings.map((warning) => diagnosticFinding(warning, 'warning')),
    ...flags,
  ];
}

function diagnosticFinding({ file, line, message }: Diagnostic, level: 'error' | 'warning'): Finding {
  return { rule: level, level, file, line, title: `tilecheck ${level}`, message: oneLine(message) };
}

function functionFinding(fn: CheckedFunction, report: Report): Finding {
  const { name, counterexample, explanation } = fn;
  const effect = effectOfChange(fn);
  const status = fn.verdict === 'violated' ? 'violated' : `unknown, ${whyUnknown(fn)}`;
  const title = oneLine(`${name}: ${status}${effect ? ` (${effect})` : ''}`);
  const level = fn.verdict === 'violated' || failsGate(fn, report.failOn) ? 'error' : 'warning';
  const command = oneLine(`To repeat the check: ${localCommand(fn, report.flags)}`);
  if (fn.verdict === 'violated' && counterexample) {
    const { file, line } = counterexample.position;
    const sentence = oneLine(`In ${name}, ${failureSentence(counterexample)}`);
    const message = [sentence, ...describeCounterexample(counterexample), command].join('\n');
    return { rule: counterexample.check, level, file, line, name, title, message };
  }
  const { file, line } = explanation?.position?.file === fn.file ? explanation.position : fn;
  const elsewhere =
    explanation?.position && explanation.position.file !== file ? `${place(explanation.position)}: ` : '';
  const why = explanation
    ? `${name} is ${fn.verdict === 'violated' ? 'violated' : 'not proved'}: ${elsewhere}${explanation.message}`
    : `${name}: ${status}`;
  const message = lines([why, ...(explanation?.hint ? [explanation.hint] : []), command]);
  return { rule: fn.verdict === 'violated' ? 'assertion' : 'unknown', level, file, line, name, title, message };
}

function lines(texts: readonly string[]): string {
  return texts.map(oneLine).join('\n');
}
