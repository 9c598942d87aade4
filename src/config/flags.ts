/** From settings back to the command line's arguments. */
import { SETTING_NAMES, settingOf, type SettingName, type Settings } from './settings';

const VERDICT_SETTINGS: readonly SettingName[] = [
  'include-dirs',
  'defines',
  'compile-commands',
  'machine',
  'data-model',
  'checks',
  'timeout',
  'overlap',
  'assert-names',
];

export function flagsOf(settings: Settings, names: readonly SettingName[] = SETTING_NAMES): string[] {
  return names.flatMap((name) => {
    const { flag } = settingOf(name);
    const value = settings[name];
    if (flag === undefined || value === undefined) return [];
    if (typeof value === 'boolean') return [value ? flag : `--no-${flag.slice(2)}`];
    const texts = name === 'checks' ? [String(value)] : [value].flat().map(String);
    return texts.flatMap((text) => withValue(flag, text));
  });
}

/** The arguments that bear on a verdict, for the command that repeats one check. `project` is as for `--project`. */
export function verdictFlagsOf(settings: Settings, project: string): string[] {
  return [...projectFlags(project), ...flagsOf(settings, VERDICT_SETTINGS)];
}

export function projectFlags(project: string): string[] {
  return project === '.' ? [] : withValue('--project', project);
}

/** A value that could be read as another flag is joined to its own. */
function withValue(flag: string, text: string): string[] {
  if (!flag.startsWith('--')) return [`${flag}${text}`];
  return text.startsWith('-') ? [`${flag}=${text}`] : [flag, text];
}
