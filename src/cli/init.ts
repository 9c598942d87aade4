/** `tilecheck init`: writes `tilecheck.yml` and the workflow, and says what it found. */
import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import picocolors from 'picocolors';
import { unreadableFiles } from '../changes';
import { buildOptionsOf, CONFIG_FILE, type Settings } from '../config';
import { configText, discover, PLACEHOLDER_ACTION, workflowText, type Discovery } from '../init';
import { counted, oneLine, printable } from '../report';
import type { InitCommand } from './arguments';
import { print } from './output';
import { openSession, poolFor } from './session';
import { progressLine, wantsColour } from './terminal';

const MOST_CAUSES = 12;
const MOST_EXAMPLES = 4;

export async function init({ given, action }: InitCommand): Promise<number> {
  const discovery = await examine(given);
  const { root, folder } = discovery.runner;
  const workflowName = ['tilecheck', ...(folder.match(/[\w.]+/g) ?? [])].join('-');
  const workflow = relative('.', join(root, '.github/workflows', `${workflowName}.yml`));
  const hasNewConfig = writeNew(CONFIG_FILE, configText(discovery, action));
  const hasNewWorkflow = writeNew(workflow, workflowText(discovery.runner, action));

  const outcome = (path: string, isNew: boolean): string =>
    isNew ? `Wrote ${path}.` : `Kept ${path}, which was there already.`;
  const ending = [outcome(CONFIG_FILE, hasNewConfig), outcome(workflow, hasNewWorkflow)];
  if (hasNewWorkflow && action === undefined)
    ending.push(`In the workflow, replace ${PLACEHOLDER_ACTION} with the repository that you take tilecheck from.`);
  ending.push('`tilecheck verify .` now checks every target.');

  const sections = [settingLines(discovery), readingLines(discovery, hasNewConfig), discovery.notes, ending];
  const texts = sections.filter((lines) => lines.length > 0).map((lines) => lines.join('\n'));
  await print(`${texts.join('\n\n')}\n`);
  return 0;
}

async function examine(given: Settings): Promise<Discovery> {
  const pool = poolFor({ folder: '.', file: {}, given });
  const progress = progressLine(process.stderr);
  try {
    // How many workers suit this computer says nothing about a runner.
    return await discover({ ...given, jobs: undefined }, (paths, settings) => {
      const project = { folder: '.', file: {}, given: settings };
      const choices = {
        project,
        paths,
        functionNames: [],
        crossCheck: false,
        dumps: [],
        pool,
        onProgress: progress.show,
      };
      const options = { ...buildOptionsOf(settings), paths, includeIgnored: settings['include-ignored'] };
      return unreadableFiles(openSession(choices, process.cwd()), options);
    });
  } finally {
    progress.clear();
    pool.close();
  }
}

/** False if something is there already. */
function writeNew(path: string, text: string): boolean {
  if (lstatSync(path, { throwIfNoEntry: false })) return false;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { flag: 'wx' });
  return true;
}

function settingLines({ settings, source }: Discovery): string[] {
  const { bold } = picocolors.createColors(wantsColour(process.stdout));
  const isDefault = !settings.machine && !settings['data-model'] && !settings['compile-commands'];
  const rows = {
    'Build read from': source,
    Machine: isDefault
      ? 'x86_64, as no cross compiler was found; set `machine` if the code is for another'
      : settings.machine,
    'Include folders': settings['include-dirs']?.join(' '),
    Macros: settings.defines?.join(' '),
    Assertions: ['assert', ...(settings['assert-names'] ?? [])].join(' '),
  };
  return Object.entries(rows).flatMap(([name, value]) => (value ? `${bold(name.padEnd(16))} ${oneLine(value)}` : []));
}

function readingLines({ files: { total, unread }, exclusions }: Discovery, areExcluded: boolean): string[] {
  if (total === 0) return ['No C file was found here.'];
  if (unread === 0) return [`Every C file can be read (${total}).`];
  const causes = exclusions.slice(0, MOST_CAUSES).flatMap(({ reason, fileCount, paths }) => {
    const rest = paths.length > MOST_EXAMPLES ? `, and ${paths.length - MOST_EXAMPLES} more` : '';
    return [`  ${reason} (${counted(fileCount, 'file')})`, `    ${paths.slice(0, MOST_EXAMPLES).join(', ')}${rest}`];
  });
  return [
    `${unread * 2 > total ? 'Only ' : ''}${total - unread} of ${counted(total, 'C file')} can be read. ` +
      (areExcluded ? 'The others are excluded, so nothing in them is checked:' : 'The others are:'),
    ...causes.map(printable),
    ...(exclusions.length > MOST_CAUSES ? [`  and ${counted(exclusions.length - MOST_CAUSES, 'more cause')}`] : []),
    `To have them checked, generate or install what they need, delete ${CONFIG_FILE}, and run \`tilecheck init\` again, with -I and -D if need be.`,
  ];
}
