/** The text of a `tilecheck.yml`, as settings. */
import { dirname } from 'node:path';
import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import type { Diagnostic } from '../syntax';
import { nearestName } from './nearest';
import { readSettings, SETTING_NAMES, SettingError, settingOf, type SettingName, type Settings } from './settings';

/** The file comes with the pull request, which must not choose what runs, what that can see, or where it writes. */
export const WORKFLOW_ONLY = [
  ...['working-directory', 'shard', 'mode', 'reports', 'report-file', 'sarif-file', 'name', 'matrix', 'token'],
  ...['runtime', 'image', 'registry', 'build-args', 'engine', 'memory'],
];

/** With any error, the settings are empty. */
export interface ParsedConfig {
  readonly settings: Settings;
  readonly errors: readonly Diagnostic[];
}

interface Item {
  readonly text: string;
  readonly node: unknown;
}

export function parseConfig(text: string, file: string): ParsedConfig {
  const lineCounter = new LineCounter();
  // Every scalar stays text, as in an input: `1.10` and `no` are what was written.
  const document = parseDocument(text, { schema: 'failsafe', lineCounter, prettyErrors: false });
  const errors: Diagnostic[] = [];
  const refuseAt = (offset: number, message: string): void => {
    const { line, col: column } = lineCounter.linePos(offset);
    errors.push({ file, line, column, message });
  };
  const refuse = (node: unknown, message: string): void => refuseAt((isNode(node) && node.range?.[0]) || 0, message);

  const itemsOf = (name: SettingName, value: unknown): Item[] => {
    const { format, split } = settingOf(name);
    const isSequence = split !== undefined && isSeq(value);
    return (isSequence ? value.items : [value]).flatMap((node) => {
      const scalar = isAlias(node) ? node.resolve(document) : node;
      if (!isScalar(scalar)) {
        const hint = isAlias(node) ? '. Put a value that starts with `*` in quotes' : '';
        refuse(node, `\`${name}\` takes ${split ? 'a list whose items are each ' : ''}${format.wanted}${hint}.`);
        return [];
      }
      const written = String(scalar.value ?? '').trim();
      const texts = split && !isSequence ? split(written, dirname(file)) : [written];
      return texts.filter((text) => text !== '').map((text) => ({ text, node }));
    });
  };

  const { contents } = document;
  const given = new Map<SettingName, Item[]>();
  const [fault] = document.errors;
  if (fault) refuseAt(fault.pos[0], `this is not valid YAML: ${fault.message}.`);
  else if (isMap(contents)) {
    for (const { key, value } of contents.items) {
      const name = SETTING_NAMES.find((known) => known === String(key));
      if (name) given.set(name, itemsOf(name, value));
      else refuse(key, wrongKey(String(key)));
    }
  } else if (contents !== null && !(isScalar(contents) && contents.value === ''))
    refuse(contents, 'the file must hold lines of `name: value`, such as `overlap: none`.');

  try {
    const settings = readSettings((name) => given.get(name)?.map(({ text }) => text) ?? []);
    if (errors.length === 0) return { settings, errors };
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    refuse(given.get(error.setting)?.[error.index]?.node, `\`${error.setting}\` ${error.message}.`);
  }
  return { settings: {}, errors };
}

function wrongKey(key: string): string {
  if (WORKFLOW_ONLY.includes(key)) return `\`${key}\` can only be set in the workflow, as an input of the action.`;
  return `\`${key}\` is not a setting. Did you mean \`${nearestName(key, SETTING_NAMES)}\`?`;
}
