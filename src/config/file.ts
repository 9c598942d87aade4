/** Reads a project's `tilecheck.yml`, in the working tree and on the base. */
import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Snapshot } from '../changes';
import { causeOf } from '../tools';
import { canonical } from '../verify';
import { placedIn } from './combine';
import type { ParsedConfig } from './parse';
import type { Settings } from './settings';

export const CONFIG_FILE = 'tilecheck.yml';
const LARGEST_BYTES = 1024 * 1024;

/** `project` is the file's folder. The paths in the result start from the working directory. */
export function readConfig(project: string): Promise<ParsedConfig> {
  return readFrom(join(project, CONFIG_FILE), project);
}

/**
 * Undefined if the base has the same file. A base with no usable file borrows the places of the head's headers, or the
 * pull request that sets tilecheck up would have no base verdicts to compare with.
 */
export async function readBaseConfig(
  project: string,
  snapshot: Snapshot,
  head: Settings,
): Promise<{ written: Settings; effective: Settings } | undefined> {
  const file = join(canonical(project), CONFIG_FILE);
  const base = snapshot.changes.find(({ path }) => path === file)?.base;
  if (!base) return undefined;
  const config = base.kind === 'file' ? await readFrom(join(snapshot.folder, base.blob), project) : undefined;
  if (config?.errors.length === 0) return { written: config.settings, effective: config.settings };
  const borrowed = { 'include-dirs': head['include-dirs'], 'compile-commands': head['compile-commands'] };
  return { written: {}, effective: borrowed };
}

async function readFrom(path: string, project: string): Promise<ParsedConfig> {
  const file = join(project, CONFIG_FILE);
  const refusal = (message: string): ParsedConfig => ({ settings: {}, errors: [{ file, message }] });
  let text: string;
  try {
    const entry = lstatSync(path, { throwIfNoEntry: false });
    if (!entry) return { settings: {}, errors: [] };
    // The errors quote the file, and a link could lead to any file on a runner.
    if (!entry.isFile() || entry.size > LARGEST_BYTES) return refusal('must be a plain file of at most 1 MB.');
    text = readFileSync(path, 'utf8');
  } catch (error) {
    return refusal(`cannot be read: ${causeOf(error)}.`);
  }
  // On demand, since loading the YAML library would slow every start.
  const { parseConfig } = await import('./parse');
  const { settings, errors } = parseConfig(text, file);
  return { settings: placedIn(project, settings), errors };
}
