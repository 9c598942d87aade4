/** From settings to the options of a run. */
import type { BuildOptions, ChangeOptions, SettingChange, Snapshot } from '../changes';
import type { VerifySettings } from '../verify';
import { overlay, settingChanges } from './combine';
import { readBaseConfig } from './file';
import type { Settings } from './settings';

/** A project's settings, by where they come from. */
export interface Project {
  /** The folder of its `tilecheck.yml`. */
  readonly folder: string;
  readonly file: Settings;
  /** By flags or inputs. */
  readonly given: Settings;
}

export function buildOptionsOf(settings: Settings): BuildOptions {
  return {
    includeDirs: settings['include-dirs'] ?? [],
    defines: settings.defines ?? [],
    compileCommands: settings['compile-commands'],
  };
}

export function verifySettingsOf(settings: Settings, crossCheck = false): VerifySettings {
  return {
    machine: settings.machine,
    dataModel: settings['data-model'],
    checks: settings.checks ?? ['assertions', 'bounds'],
    overlap: settings.overlap ?? 'any',
    assertNames: settings['assert-names'] ?? [],
    timeoutSeconds: settings.timeout ?? 60,
    crossCheck,
  };
}

/** How each side of a diff is read, and what the change does to `tilecheck.yml`. */
export async function compareWithBase(
  { folder, file, given }: Project,
  snapshot: Snapshot,
  crossCheck = false,
): Promise<{ options: ChangeOptions; settingChanges?: SettingChange[] }> {
  const { includeDirs, defines } = buildOptionsOf(given);
  const options = { ...buildOptionsOf(overlay(file, given)), untrackedFlags: { includeDirs, defines } };
  const baseFile = await readBaseConfig(folder, snapshot, file);
  const changes = baseFile ? settingChanges(baseFile.written, file) : [];
  if (!baseFile || changes.length === 0) return { options };

  const base = overlay(baseFile.effective, given);
  const onBase = {
    ...buildOptionsOf(base),
    include: base.paths ?? [],
    exclude: base.exclude ?? [],
    settings: verifySettingsOf(base, crossCheck),
  };
  return { options: { ...options, onBase }, settingChanges: changes };
}
