/** Runs `verify` or `diff`, and prints the report. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { failedRun, GitError, loadSnapshot, runDiff, runVerify, snapshotBase, type Run } from '../changes';
import { buildReport, exitCodeOf, printable } from '../report';
import { causeOf, describeFault, locateTools, misconfiguredTools, type Tools } from '../tools';
import { canonical, createScope, openPool, type Pool, type Progress, type Session } from '../verify';
import type { CheckCommand } from './arguments';
import { printReport } from './output';
import { progressLine } from './terminal';

export async function check(command: CheckCommand): Promise<number> {
  const pool = openPool(command.jobs);
  const tools = locateTools();
  const progress = progressLine(process.stderr);
  const { run, workspace } = await execute(command, pool, tools, progress.show).catch((error: unknown) => ({
    run: failedRun(command.base ? 'diff' : 'verify', { file: '', message: describeFailure(error) }, command.shard),
    workspace: process.cwd(),
  }));
  progress.clear();

  const warnings = [...misconfiguredTools(tools).map((message) => ({ file: '', message })), ...run.warnings];
  const report = buildReport({ ...run, warnings }, command.failOn, command.verdictFlags);
  pool.close();
  await printReport(report, command.format, [workspace, ...command.paths]);
  return exitCodeOf(report);
}

async function execute(
  command: CheckCommand,
  pool: Pool,
  tools: Tools,
  onProgress: (progress: Progress) => void,
): Promise<{ run: Run; workspace: string }> {
  const { base, functionNames, dumpIr, totalSeconds } = command;
  const options = { ...command, onIr: (text: string): void => void process.stderr.write(`${printable(text)}\n`) };
  const sessionIn = (workspace: string, ...copies: string[]): Session => {
    const scope = createScope({ ...command, workspace, onlyPaths: base !== undefined && command.paths.length > 0 });
    const settings = { ...command.settings, tools, functionNames, dumpIr, workspace: [...scope.roots, ...copies] };
    return { pool, settings, scope, totalSeconds, onProgress };
  };
  if (!base) return { run: await runVerify(sessionIn(process.cwd()), options), workspace: process.cwd() };

  const folder = canonical(mkdtempSync(join(tmpdir(), 'tilecheck-base-')));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const snapshot =
    base.kind === 'snapshot'
      ? loadSnapshot(base.folder)
      : await snapshotBase({ cwd: process.cwd(), base: base.revision, exactBase: base.exact, folder });
  return { run: await runDiff(sessionIn(snapshot.root, folder), options, snapshot, folder), workspace: snapshot.root };
}

function describeFailure(error: unknown): string {
  if (error instanceof GitError) return error.message;
  const { path } = error as NodeJS.ErrnoException;
  if (path) return `${path}: ${causeOf(error)}. Check its permissions, and that TMPDIR is writable and has room.`;
  return describeFault(error);
}
