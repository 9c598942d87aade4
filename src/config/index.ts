export { literalGlob, overlay, placedIn } from './combine';
export { CONFIG_FILE, readConfig } from './file';
export { flagsOf, projectFlags, verdictFlagsOf } from './flags';
export { BOOLEAN, C_NAME, choice, DEFINITION, SHARD, textThat, type Format } from './formats';
export { splitWords } from './lists';
export { nearestName } from './nearest';
export { buildOptionsOf, compareWithBase, verifySettingsOf, type Project } from './options';
export { readSettings, SettingError, settingOf, type SettingName, type Settings } from './settings';
