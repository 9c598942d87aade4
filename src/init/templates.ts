/** The two files that `init` writes. */
import { stringify } from 'yaml';
import type { SettingName } from '../config';
import { oneLine } from '../report';
import type { Discovery, RunnerNeeds } from './discover';

/** The command line cannot know where it was taken from. */
export const PLACEHOLDER_ACTION = 'OWNER/tilecheck@v1';

const REMARKS: Partial<Record<SettingName, string>> = {
  overlap:
    '`none` assumes that pointer parameters never point into the same memory. ' +
    'Write `same` if callers may pass one buffer twice, or `any` to assume nothing.',
  'assert-names': 'Each call of these is an assertion of its first argument.',
};

export function configText({ settings, exclusions, notes }: Discovery, action?: string): string {
  const schema = action && `https://raw.githubusercontent.com/${action.replace('@', '/')}/tilecheck.schema.json`;
  const sections = [
    [
      ...(schema ? [`# yaml-language-server: $schema=${schema}`] : []),
      "# tilecheck's settings, for the command line and the action alike. Flags and inputs win over them.",
    ],
    ...notes.map(commentLines),
  ];
  const { exclude = [], ...others } = settings;
  for (const [name, value] of Object.entries(others)) {
    if (value === undefined || (Array.isArray(value) && value.length === 0)) continue;
    sections.push([...commentLines(REMARKS[name as SettingName] ?? ''), yaml({ [name]: value })]);
  }
  const excluded = [
    ...exclude.map((path) => `  - ${yaml(path)}`),
    ...exclusions.flatMap(({ paths, reason }) => paths.map((path) => `  - ${yaml(path)} # ${reason}`)),
  ];
  if (excluded.length > 0) sections.push(['# No target in these is checked.', 'exclude:', ...excluded]);
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

export function workflowText(runner: RunnerNeeds, action = PLACEHOLDER_ACTION): string {
  const { folder, submodules, packages, command, outsideDirs } = runner;
  const inFolder = folder === '' ? {} : { 'working-directory': folder };
  const inputs = { ...inFolder, ...(outsideDirs.length > 0 && { 'include-dirs': outsideDirs.join('\n') }) };
  const install = `sudo apt-get update && sudo apt-get install --yes ${packages.join(' ')}`;
  const steps = [
    { uses: 'actions/checkout@v5', ...(submodules && { with: { submodules: 'recursive' } }) },
    ...(packages.length > 0 ? [{ run: install }] : []),
    ...(command === undefined ? [] : [{ run: command, ...inFolder }]),
    { uses: action, ...(Object.keys(inputs).length > 0 && { with: inputs }) },
  ];
  const workflow = {
    name: folder === '' ? 'tilecheck' : `tilecheck (${folder})`,
    on: { pull_request: null, merge_group: null },
    permissions: { contents: 'read', checks: 'write', 'pull-requests': 'write' },
    jobs: { prove: { 'runs-on': 'ubuntu-latest', steps } },
  };
  return `${yaml(workflow)}\n`;
}

/** One for each sentence. */
function commentLines(text: string): string[] {
  return text === ''
    ? []
    : oneLine(text)
        .split(/(?<=\.) /)
        .map((sentence) => `# ${sentence}`);
}

function yaml(value: unknown): string {
  return stringify(value, { lineWidth: 0, nullStr: '', blockQuote: typeof value !== 'string' }).trimEnd();
}
