// The task definitions of an SV-COMP suite.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { parse } from 'yaml';

/** Those under `folder` that have a verdict for `unreach-call`. */
export function readTasks(folder) {
  const definitions = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.yml'));
  return definitions.sort().flatMap((file) => {
    const path = resolve(folder, file);
    const { input_files: inputs, properties, options } = parse(readFileSync(path, 'utf8')) ?? {};
    const safe = properties?.find((property) => property.property_file.endsWith('unreach-call.prp'))?.expected_verdict;
    if (typeof safe !== 'boolean') return [];
    const family = basename(dirname(path));
    const input = join(dirname(path), [inputs].flat()[0]);
    return {
      name: `${family}/${basename(file, '.yml')}`,
      family,
      input,
      safe,
      dataModel: options?.data_model ?? 'ILP32',
    };
  });
}

export function verifyArguments({ input, dataModel }) {
  return ['verify', input, '--function', 'main', '--data-model', dataModel, '--checks', 'assertions'];
}
