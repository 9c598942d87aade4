/** The step's log, in which the runner looks for commands. */
import { randomUUID } from 'node:crypto';
import * as core from '@actions/core';
import { clip, counted, isInsideWorkspace, printable, type Finding } from '../report';

/** The runner drops the rest without a word. */
const MAX_OF_EACH_LEVEL = 10;
const MAX_MESSAGE_BYTES = 4000;

export type LogAnnotation = Pick<Finding, 'level' | 'message'> & Partial<Pick<Finding, 'file' | 'line' | 'title'>>;

/** Prints text that the checked code may have had a hand in. */
export function logUntrusted(text: string): void {
  if (text.trim() === '') return;
  const token = randomUUID();
  process.stdout.write(`::stop-commands::${token}\n${printable(text).trimEnd()}\n::${token}::\n`);
}

/** Call it once in a step, since the limit is the step's. */
export function logAnnotations(annotations: readonly LogAnnotation[]): void {
  for (const level of ['error', 'warning', 'notice'] as const) {
    const all = annotations.filter((annotation) => annotation.level === level);
    const shown = all.length > MAX_OF_EACH_LEVEL ? all.slice(0, MAX_OF_EACH_LEVEL - 1) : all;
    for (const { file = '', line, title = 'tilecheck', message } of shown) {
      const where = isInsideWorkspace(file) ? { file: inert(file), startLine: line } : {};
      core[level](clip(inert(message), MAX_MESSAGE_BYTES), { title: clip(inert(title), 255), ...where });
    }
    if (shown.length === all.length) continue;
    const rest = counted(all.length - shown.length, `more ${level}`);
    core[level](`${rest} did not fit in GitHub's limit for a step. See the job summary.`, { title: 'tilecheck' });
  }
}

/** An annotation cannot stand inside `stop-commands`. Its line ends are escaped, which leaves the older syntax. */
function inert(text: string): string {
  return printable(text).replaceAll('##[', '## [');
}
