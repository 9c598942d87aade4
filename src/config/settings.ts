/** The settings that a flag, an input and a key of `tilecheck.yml` can each give, under the input's name. */
import { MACHINE_NAMES, MACHINES } from '../machine';
import { FAIL_ON } from '../report';
import { BOOLEAN, C_NAME, choice, COUNT, DEFINITION, PATH, SECONDS, type Format } from './formats';
import { splitDefines, splitPaths, splitWords, type Split } from './lists';

export interface Setting {
  /** Of the value or, for a list, of each item. */
  readonly format: Format<unknown>;
  /** Only a list has it. */
  readonly split?: Split;
  /** Absent if only the action has a use for the setting. */
  readonly flag?: string;
}

export const SETTINGS = {
  'fail-on': { flag: '--fail-on', format: choice(FAIL_ON) },
  scope: { flag: '--scope', format: choice(['changed', 'all']) },
  paths: { flag: '--include', format: PATH, split: splitPaths },
  exclude: { flag: '--exclude', format: PATH, split: splitPaths },
  'include-ignored': { flag: '--include-ignored', format: BOOLEAN },
  'include-dirs': { flag: '-I', format: PATH, split: splitPaths },
  defines: { flag: '-D', format: DEFINITION, split: splitDefines },
  'compile-commands': { flag: '--compile-commands', format: PATH },
  machine: { flag: '--machine', format: choice(MACHINE_NAMES, ' (no big-endian machine is supported)') },
  'data-model': { flag: '--data-model', format: choice(['LP64', 'ILP32']) },
  checks: { flag: '--checks', format: choice(['assertions', 'bounds', 'overflow']), split: splitWords },
  overlap: { flag: '--overlap', format: choice(['any', 'same', 'none']) },
  'assume-no-alias': { flag: '--assume-no-alias', format: BOOLEAN },
  'assert-names': { flag: '--assert-name', format: C_NAME, split: splitWords },
  timeout: { flag: '--timeout', format: SECONDS },
  'total-timeout': { flag: '--total-timeout', format: SECONDS },
  jobs: { flag: '--jobs', format: COUNT },
  comment: { format: choice(['true', 'false', 'failures']) },
  'check-run': { format: BOOLEAN },
} as const satisfies Record<string, Setting>;

export type SettingName = keyof typeof SETTINGS;
export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

type ValueOf<Entry> = Entry extends { format: Format<infer Value> }
  ? Entry extends { split: Split }
    ? readonly Value[]
    : Value
  : never;

/** What was not given is absent, so that another source can give it. */
export type Settings = { readonly [Name in SettingName]?: ValueOf<(typeof SETTINGS)[Name]> };

export function settingOf(name: SettingName): Setting {
  return SETTINGS[name];
}

/** The message follows the setting's name, as its source spells it. */
export class SettingError extends Error {
  constructor(
    readonly setting: SettingName,
    message: string,
    /** Which item of a list is wrong. */
    readonly index = 0,
  ) {
    super(message);
  }
}

/** `textsOf` gives a list's items, or the one value, or nothing. Throws `SettingError`. */
export function readSettings(textsOf: (name: SettingName) => readonly string[]): Settings {
  const entries = SETTING_NAMES.flatMap((name) => {
    const { format, split } = settingOf(name);
    const values = textsOf(name).map((text, index) => {
      const value = format.read(text);
      if (value === undefined) throw new SettingError(name, `takes ${format.wanted}, not "${text}"`, index);
      return value;
    });
    return values.length === 0 ? [] : [[name, split ? values : values[0]]];
  });
  const { 'assume-no-alias': areApart, ...settings } = Object.fromEntries(entries) as Settings;

  const { machine, 'data-model': dataModel, overlap = 'none' } = settings;
  if (machine && dataModel && MACHINES[machine].pointerBytes !== (dataModel === 'LP64' ? 8 : 4))
    throw new SettingError('data-model', `is ${dataModel}, which the machine ${machine} is not: give only the machine`);
  if (areApart && overlap !== 'none')
    throw new SettingError('assume-no-alias', `contradicts the overlap "${overlap}": give only one of the two`);
  return areApart ? { ...settings, overlap } : settings;
}
