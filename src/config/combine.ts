/** How the settings of two sources become one. */
import { isAbsolute, join } from 'node:path';
import type { SettingChange } from '../changes';
import { macroName } from '../verify';
import { SETTING_NAMES, type Settings } from './settings';

const WILDCARD = /[*?[{]/;

/** Flags and inputs win over the file. Lists that describe the code are added to, so one `-D` keeps the others. */
export function overlay(file: Settings, given: Settings): Settings {
  const both = (name: 'include-dirs' | 'exclude' | 'assert-names'): string[] => [
    ...new Set([...(given[name] ?? []), ...(file[name] ?? [])]),
  ];
  const redefined = new Set(given.defines?.map(macroName));
  const keptDefines = (file.defines ?? []).filter((definition) => !redefined.has(macroName(definition)));
  const machineFrom = given.machine || given['data-model'] ? given : file;
  return {
    ...file,
    ...given,
    machine: machineFrom.machine,
    'data-model': machineFrom['data-model'],
    'include-dirs': both('include-dirs'),
    exclude: both('exclude'),
    'assert-names': both('assert-names'),
    defines: [...keptDefines, ...(given.defines ?? [])],
  };
}

/** Settings whose paths start from `folder`, with paths that start from where `folder` itself does. */
export function placedIn(folder: string, settings: Settings): Settings {
  if (folder === '.') return settings;
  const placePath = (path: string): string => (isAbsolute(path) ? path : join(folder, path));
  const placeGlob = (glob: string): string => {
    if (isAbsolute(glob) || !WILDCARD.test(glob)) return placePath(glob);
    const matchesAtAnyDepth = glob.includes('*') && !/\/./.test(glob);
    return join(literalGlob(folder), matchesAtAnyDepth ? '**' : '', glob);
  };
  const { paths, exclude, 'include-dirs': includeDirs, 'compile-commands': compileCommands } = settings;
  return {
    ...settings,
    ...(paths && { paths: paths.map(placeGlob) }),
    ...(exclude && { exclude: exclude.map(placeGlob) }),
    ...(includeDirs && { 'include-dirs': includeDirs.map(placePath) }),
    ...(compileCommands && { 'compile-commands': placePath(compileCommands) }),
  };
}

/** The glob that matches this path alone. */
export function literalGlob(path: string): string {
  return WILDCARD.test(path) ? path.replace(/[*?[\]{}()!]/g, '\\$&') : path;
}

export function settingChanges(base: Settings, head: Settings): SettingChange[] {
  const shown = (value: unknown): string | undefined => (value === undefined ? undefined : [value].flat().join(', '));
  return SETTING_NAMES.map((name) => ({ name, before: shown(base[name]), after: shown(head[name]) })).filter(
    ({ before, after }) => before !== after,
  );
}
