/** `mode: check`: from the checkout to a report. */
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { emptyRun, failedRun, GitError, snapshotBase, touchesC } from '../changes';
import { findScope, gitEnvironment, logUntrusted, messageOf, openCheckout, SetupError, withHeadLines } from '../github';
import type { Scope } from '../github';
import { buildReport, type Report } from '../report';
import type { Diagnostic } from '../syntax';
import { Cancelled, runChecker } from './checker';
import { confine } from './confine';
import type { Result } from './deliver';
import { verdictFlags } from './inputs';
import type { Job } from './job';

/** What goes wrong becomes the report's error, so that it replaces an earlier, green comment. */
export async function check(job: Job): Promise<Result> {
  const { event, inputs, workspace, repository, environment } = job;
  const pullRequest = event.kind === 'pull-request' ? event : undefined;
  const ownHead = event.kind === 'pull-request' || event.kind === 'merge-group' ? event.head : undefined;
  const finish = (report: Report, head: string | undefined): Report => {
    const run = { ...report, shard: inputs.shard };
    return { ...buildReport(run, inputs.failOn, verdictFlags(inputs)), head, pullRequest: pullRequest?.number };
  };

  // For every git that this process starts, since one in a partial clone may fetch at any time.
  Object.assign(process.env, gitEnvironment(workspace, repository, inputs.token, environment));
  try {
    const checkout = openCheckout(workspace, repository, pullRequest?.fork);
    const checkedOut = await checkout.git('rev-parse', '--verify', 'HEAD');
    const head = ownHead ?? checkedOut;
    const found = await checkScope(job, await findScope(checkout, event, checkedOut));
    const asChecked = finish({ ...found, warnings: [...found.warnings, ...unmatchedPaths(job)] }, head);
    return { report: head === checkedOut ? asChecked : await withHeadLines(asChecked, checkout, head), asChecked };
  } catch (error) {
    if (error instanceof Cancelled) throw error;
    const isExplained = error instanceof SetupError || error instanceof GitError;
    const message = isExplained ? error.message : `The action failed: ${messageOf(error)}. Please report this.`;
    const run = failedRun('diff', { file: '', message });
    return { report: finish(buildReport(run, inputs.failOn), ownHead ?? environment.GITHUB_SHA) };
  }
}

async function checkScope(job: Job, scope: Scope): Promise<Report> {
  const { inputs, workspace, scratch, repository } = job;
  if (scope.kind === 'nothing') return buildReport(emptyRun('diff'), inputs.failOn);
  if (scope.kind === 'all') {
    logUntrusted(`Checking every target, since ${scope.why}.`);
    return confine(await runChecker(job, undefined), workspace);
  }
  const folder = join(scratch, 'base');
  const snapshot = await snapshotBase({
    cwd: workspace,
    base: scope.base,
    exactBase: true,
    folder,
    onlyTracked: true,
    // actions/checkout clones submodules at depth 1 too.
    fetchInto: (submodule, commit) =>
      openCheckout(submodule, repository)
        .fetch([commit], 1)
        .catch(() => undefined),
  });
  const build = {
    includeDirs: inputs.includeDirs.map((path) => resolve(workspace, path)),
    defines: inputs.defines,
    compileCommands: inputs.compileCommands && resolve(workspace, inputs.compileCommands),
  };
  if (!touchesC(snapshot, build)) {
    logUntrusted(`No C file, and no file that one includes, differs from ${scope.base.slice(0, 7)}.`);
    return buildReport({ ...emptyRun('diff'), base: scope.base }, inputs.failOn);
  }
  logUntrusted(`Checking the targets that differ from ${scope.base.slice(0, 7)}.`);
  return confine(await runChecker(job, folder), workspace);
}

/** A mistyped path would keep the check green for ever. */
function unmatchedPaths({ inputs, workspace }: Job): Diagnostic[] {
  return inputs.paths
    .filter((path) => !/[*?[{]/.test(path) && !existsSync(resolve(workspace, path)))
    .map((path) => ({
      file: '',
      message: `\`paths\` names \`${path}\`, which is not in the checkout. Correct the input.`,
    }));
}
