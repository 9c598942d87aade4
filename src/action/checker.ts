/** Runs the command line and reads its report. Whatever else comes of it is an error, never a pass. */
import { execa } from 'execa';
import { logUntrusted, SetupError } from '../github';
import { exitCodeOf, MAX_SAVED_BYTES, parseReport, type Report } from '../report';
import { withoutToken } from './confine';
import { lastLine } from './image';
import { runFlags, verdictFlags } from './inputs';
import type { Job } from './job';
import { openRuntime } from './runtime';

/** The command line keeps to the total timeout itself. Past this much more, it is taken to hang. */
const GRACE_SECONDS = 120;
const KILLED = 137;

/** Checks what `snapshot` says has changed or, without one, every target. */
export async function runChecker(job: Job, snapshot: string | undefined): Promise<Report> {
  const { inputs } = job;
  const runtime = await openRuntime(job, snapshot === undefined ? [] : [snapshot]);
  const command = snapshot === undefined ? ['verify', '.'] : ['diff', '--snapshot', snapshot];
  const args = [...runtime.args, ...command, '--format', 'json', ...verdictFlags(inputs), ...runFlags(inputs)];

  const cancellation = new AbortController();
  const cancel = (): void => cancellation.abort();
  process.once('SIGINT', cancel).once('SIGTERM', cancel);
  const result = await execa(runtime.program, args, {
    cwd: job.workspace,
    env: runtime.env,
    extendEnv: false,
    stdin: 'ignore',
    timeout: (inputs.totalTimeout + GRACE_SECONDS) * 1000,
    cancelSignal: cancellation.signal,
    forceKillAfterDelay: 2000,
    maxBuffer: MAX_SAVED_BYTES,
    reject: false,
  });
  process.off('SIGINT', cancel).off('SIGTERM', cancel);
  if (result.isCanceled || result.timedOut || result.isMaxBuffer) await runtime.stop?.();
  if (result.isCanceled) throw new Cancelled();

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
  const usage = /^(?:tilecheck: )?error: (.*?)\.?$/m.exec(stderr)?.[1];
  const cause = usage ?? (result.stdout && saved.kind === 'invalid' ? saved.why : lastLine(stderr) || 'no message');
  throw new SetupError(
    `The checker gave no usable report (${result.signal ?? `exit code ${result.exitCode}`}): ${cause}. ` +
      "Check the inputs, and see the step's log.",
  );
}

/** A cancelled run has nothing to say: the one that replaces it will. */
export class Cancelled extends Error {
  override readonly message = 'The run was cancelled.';
}
