import { spawnSync } from 'node:child_process';
import { locateTools } from './locate';

/** Where the preprocessor looks for the host's headers. Undefined if it does not say. */
export function systemIncludeFolders(): string[] | undefined {
  const { preprocessor } = locateTools();
  if (!preprocessor) return undefined;
  const options = { input: '', encoding: 'utf8', timeout: 10_000, env: { ...process.env, LC_ALL: 'C' } } as const;
  const { stderr } = spawnSync(preprocessor, ['-E', '-v', '-x', 'c', '-'], options);
  const list = /^#include <\.\.\.> search starts here:\n(.*?)^End of search list/ms.exec(stderr ?? '')?.[1];
  return list?.match(/(?<=^ ).+/gm) ?? undefined;
}
