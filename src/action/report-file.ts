/** Where the JSON report is saved. It goes by the inputs' text, so that a run with a bad input can save one too. */
import { lstatSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { SHARD } from '../config';
import { messageOf, type Environment, type LogAnnotation } from '../github';
import { DEFAULT_NAME, inputText } from './inputs';

export function reportFileOf(environment: Environment): string {
  const chosen = inputText(environment, 'report-file');
  if (chosen !== undefined) return resolve(environment.GITHUB_WORKSPACE || '.', chosen);

  const stem = reportStem(inputText(environment, 'name') ?? DEFAULT_NAME);
  const shard = SHARD.read(inputText(environment, 'shard') ?? '');
  const part = shard ? `${stem}-${shard.index}-of-${shard.count}` : stem;
  // A merged report must not be taken for one of its parts.
  const name = inputText(environment, 'mode')?.toLowerCase() === 'publish' ? `merged-${stem}` : part;
  return resolve(environment.RUNNER_TEMP || tmpdir(), `${name}.json`);
}

/** How the name of a report that is saved by default begins. */
export function reportStem(name: string): string {
  return [...(name.match(/[\p{L}\p{N}_.-]+/gu) ?? []), 'report'].join('-');
}

/** Gives the error, if the file could not be written. */
export function save(path: string, text: string): LogAnnotation[] {
  try {
    mkdirSync(dirname(path), { recursive: true });
    // The pull request could have put a link there.
    if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) rmSync(path);
    writeFileSync(path, text);
    return [];
  } catch (error) {
    return [{ level: 'error', message: `${path} could not be written: ${messageOf(error)}. Choose another path.` }];
  }
}
