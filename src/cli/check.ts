/** Runs `verify` or `diff`, and prints the report. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { emptyRun, failedRun, GitError, loadSnapshot, runDiff, runVerify, snapshotBase, type Run } from '../changes';
import { buildOptionsOf, compareWithBase, overlay, readConfig, verdictFlagsOf, type Settings } from '../config';
import { buildReport, exitCodeOf, printable } from '../report';
import type { Diagnostic } from '../syntax';
import { causeOf, describeFault, locateTools, misconfiguredTools, outdatedCbmc } from '../tools';
import { canonical, createScope, isFolder } from '../verify';
import type { CheckCommand } from './arguments';
import { printReport } from './output';
import { openSession, poolFor, type SessionChoices } from './session';
import { progressLine } from './terminal';

interface Outcome {
  readonly run: Run;
  readonly workspace: string;
}

export async function check(command: CheckCommand): Promise<number> {
  const { given, shard } = command;
  const name = command.base ? 'diff' : 'verify';
  const config = await readConfig(command.project);
  const { run, workspace } =
    config.errors.length > 0
      ? { run: { ...emptyRun(name), shard, errors: config.errors }, workspace: canonical(command.project) }
      : await runWith(command, command.base ? config.settings : admitting(command.paths, config.settings));

  const warnings = [...(await toolWarnings(command, run)), ...run.warnings];
  const failOn = given['fail-on'] ?? config.settings['fail-on'] ?? (name === 'diff' ? 'regression' : 'unproved');
  const scope = scopeOf(command, config.settings);
  const report = buildReport({ ...run, warnings, scope }, failOn, verdictFlagsOf(given, command.project));
  await printReport(report, command.format, [workspace, ...command.paths]);
  return exitCodeOf(report);
}

function scopeOf({ base, given, functionNames }: CheckCommand, file: Settings): Run['scope'] {
  if (functionNames.length > 0) return 'named';
  return base && (given.scope ?? file.scope) === 'all' ? 'all' : undefined;
}

/** A path that is named is checked, whatever the file's `paths` and `exclude` say of it. */
function admitting(paths: readonly string[], file: Settings): Settings {
  const isMatched = (globs: readonly string[], path: string): boolean => {
    const scope = { workspace: process.cwd(), paths: [], onlyPaths: false, includeDirs: [], exclude: [] };
    return createScope({ ...scope, include: globs }).selects(canonical(path));
  };
  const { paths: globs, exclude } = file;
  return {
    ...file,
    paths: globs && [...globs, ...paths.filter((path) => !isFolder(path) && !isMatched(globs, path))],
    exclude: exclude?.filter((glob) => !paths.some((path) => isMatched([glob], path))),
  };
}

async function runWith(command: CheckCommand, file: Settings): Promise<Outcome> {
  const project = { folder: command.project, file, given: command.given };
  const pool = poolFor(project);
  const progress = progressLine(process.stderr);
  try {
    return await execute(command, { ...command, project, pool, onProgress: progress.show });
  } catch (error) {
    const diagnostic = { file: '', message: describeFailure(error) };
    return { run: failedRun(command.base ? 'diff' : 'verify', diagnostic, command.shard), workspace: process.cwd() };
  } finally {
    progress.clear();
    pool.close();
  }
}

async function execute({ base, paths, shard, crossCheck }: CheckCommand, choices: SessionChoices): Promise<Outcome> {
  const cwd = process.cwd();
  const settings = overlay(choices.project.file, choices.project.given);
  const onIr = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
  const options = { ...buildOptionsOf(settings), paths, shard, includeIgnored: settings['include-ignored'], onIr };
  if (!base) return { run: await runVerify(openSession(choices, cwd), options), workspace: cwd };

  const folder = canonical(mkdtempSync(join(tmpdir(), 'tilecheck-base-')));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const snapshot =
    base.kind === 'snapshot'
      ? loadSnapshot(base.folder)
      : await snapshotBase({ cwd, base: base.revision, exactBase: base.exact, folder });
  const { options: sides, settingChanges } = await compareWithBase(choices.project, snapshot, crossCheck);
  const session = openSession(choices, snapshot.root, folder);
  const run = await runDiff(session, { ...options, ...sides, all: settings.scope === 'all' }, snapshot, folder);
  return { run: { ...run, settingChanges }, workspace: snapshot.root };
}

/** CBMC is asked for its version only when it may have been missed. */
async function toolWarnings({ crossCheck }: CheckCommand, { functions }: Run): Promise<Diagnostic[]> {
  const tools = locateTools();
  const wasWanted = crossCheck || functions.some(({ reason }) => reason === 'no-proof');
  const outdated = tools.cbmc && wasWanted ? await outdatedCbmc(tools.cbmc) : undefined;
  return [...misconfiguredTools(tools), ...(outdated ? [outdated] : [])].map((message) => ({ file: '', message }));
}

export function describeFailure(error: unknown): string {
  if (error instanceof GitError) return error.message;
  const { path } = error as NodeJS.ErrnoException;
  if (path) return `${path}: ${causeOf(error)}. Check its permissions, and that TMPDIR is writable and has room.`;
  return describeFault(error);
}
