/** Runs the command line and reads its report. Whatever else comes of it is an error, never a pass. */
import { execa } from 'execa';
import { flagsOf, projectFlags, type Project } from '../config';
import { logUntrusted, SetupError } from '../github';
import { exitCodeOf, MAX_SAVED_BYTES, parseReport, type Report } from '../report';
import { withoutToken } from './confine';
import { lastLine } from './engine';
import type { Job } from './job';
import { IN_JOB_CONTAINER } from './platform';
import { openRuntime } from './runtime';

const DEFAULT_TOTAL_SECONDS = 1800;
/** The command line keeps to the total timeout itself. Past this much more, it is taken to hang. */
const GRACE_SECONDS = 120;
const KILLED = 137;

/** Checks what `snapshot` says has changed or, without one, every target. */
export async function runChecker(job: Job, project: Project, snapshot?: string): Promise<Report> {
  const { inputs } = job;
  const { folder, file, given } = project;
  const runtime = await openRuntime(job, project, snapshot === undefined ? [] : [snapshot]);
  const totalSeconds = given['total-timeout'] ?? file['total-timeout'] ?? DEFAULT_TOTAL_SECONDS;
  const paths = folder === '.' ? [] : [`./${folder}`];
  // The command line reads tilecheck.yml for itself.
  const args = [
    ...runtime.args,
    ...(snapshot === undefined ? ['verify', paths[0] ?? '.'] : ['diff', '--snapshot', snapshot, ...paths]),
    ...['--format', 'json', ...projectFlags(folder), ...flagsOf({ ...given, 'total-timeout': totalSeconds })],
    ...(inputs.shard ? ['--shard', `${inputs.shard.index}/${inputs.shard.count}`] : []),
  ];

  process.once('exit', runtime.stop);
  const result = await execa(runtime.program, args, {
    env: runtime.env,
    extendEnv: false,
    stdin: 'ignore',
    timeout: (totalSeconds + GRACE_SECONDS) * 1000,
    forceKillAfterDelay: 2000,
    maxBuffer: MAX_SAVED_BYTES,
    reject: false,
  });
  process.off('exit', runtime.stop);
  if (result.timedOut || result.isMaxBuffer) runtime.stop();

  const stderr = withoutToken(result.stderr ?? '', inputs.token);
  logUntrusted(stderr);
  const saved = parseReport(withoutToken(result.stdout ?? '', inputs.token));
  if (saved.kind === 'report' && exitCodeOf(saved.report) === result.exitCode) {
    const missing = (stderr.match(/^This image has no Daikon: .*/m) ?? []).map((line) => ({
      file: '',
      message: `${line} The run went on without it, so some functions may stay unknown.`,
    }));
    return { ...saved.report, warnings: [...saved.report.warnings, ...missing] };
  }

  if (result.timedOut)
    throw new SetupError('The checker hung past `total-timeout` and was stopped. Run the job again.');
  if (result.exitCode === KILLED || result.signal === 'SIGKILL') {
    throw new SetupError('The checker was killed, most likely for want of memory. Raise `memory`, or lower `jobs`.');
  }
  // An engine that does not share this file system mounts empty folders, or refuses to.
  if (inputs.runtime === 'container' && /Cannot find module '.*cli\.js'|source path does not exist/.test(stderr))
    throw new SetupError(IN_JOB_CONTAINER);
  const usage = /^(?:tilecheck: )?error: (.*?)\.?$/m.exec(stderr)?.[1];
  const cause = usage ?? (result.stdout && saved.kind === 'invalid' ? saved.why : lastLine(stderr) || 'no message');
  throw new SetupError(
    `The checker gave no usable report (${result.signal ?? `exit code ${result.exitCode}`}): ${cause}. ` +
      "Check the inputs, and see the step's log.",
  );
}
