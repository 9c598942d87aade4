/** `mode: check`: from the checkout to a report. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { emptyRun, failedRun, GitError, snapshotBase, touchesC, type Run } from '../changes';
import { compareWithBase, overlay, placedIn, readConfig, verdictFlagsOf, type Project, type Settings } from '../config';
import { findScope, gitEnvironment, logUntrusted, messageOf, openCheckout, SetupError, withHeadLines } from '../github';
import type { Checkout, Scope } from '../github';
import { buildReport, type Report } from '../report';
import type { Diagnostic } from '../syntax';
import { runChecker } from './checker';
import { confine } from './confine';
import type { Result } from './deliver';
import type { Job } from './job';
import { unmountedWarnings } from './mounts';
import { requireUsableRunner } from './platform';
import { foreignPaths, locateProject } from './project';

/** What goes wrong becomes the report's error, so that it replaces an earlier, green comment. */
export async function check(job: Job): Promise<Result> {
  const { event, inputs, repository, environment } = job;
  const pullRequest = event.kind === 'pull-request' ? event : undefined;
  const ownHead = event.kind === 'pull-request' || event.kind === 'merge-group' ? event.head : undefined;
  let project: Project = { folder: '.', file: {}, given: inputs.given };
  const resultOf = (run: Run, head = ownHead ?? environment.GITHUB_SHA): Result => {
    const settings = overlay(project.file, project.given);
    const flags = verdictFlagsOf(project.given, project.folder);
    const report = buildReport({ ...run, shard: inputs.shard }, settings['fail-on'] ?? 'regression', flags);
    return { report: { ...report, head, pullRequest: pullRequest?.number }, settings, project: project.folder };
  };

  try {
    requireUsableRunner(job);
    const { root, folder } = locateProject(job);
    // From here on, relative paths start from the repository's root, as GitHub's do.
    process.chdir(root);
    const config = await readConfig(folder);
    project = { folder, file: config.settings, given: placedIn(folder, inputs.given) };
    if (config.errors.length > 0) return resultOf({ ...emptyRun('diff'), errors: config.errors });

    // For every git that this process starts, since one in a partial clone may fetch at any time.
    Object.assign(process.env, gitEnvironment(root, repository, inputs.token, environment));
    const checkout = openCheckout(root, repository, pullRequest?.fork);
    const checkedOut = await checkout.git('rev-parse', '--verify', 'HEAD');
    const head = ownHead ?? checkedOut;
    const found = await checkScope(job, project, checkout, await findScope(checkout, event, checkedOut));
    const warnings = [...found.warnings, ...unmountedWarnings(job, project)];
    const result = resultOf({ ...found, warnings: [...warnings, ...unmatchedPaths(project)] }, head);
    if (head === checkedOut) return result;
    return { ...result, report: await withHeadLines(result.report, checkout, head), asChecked: result.report };
  } catch (error) {
    const isExplained = error instanceof SetupError || error instanceof GitError;
    const message = isExplained ? error.message : `The action failed: ${messageOf(error)}. Please report this.`;
    return resultOf(failedRun('diff', { file: '', message }));
  }
}

async function checkScope(job: Job, project: Project, checkout: Checkout, scope: Scope): Promise<Run> {
  const root = process.cwd();
  const settings = overlay(project.file, project.given);
  const confined = (report: Report): Report => confine(report, root, project.given['include-dirs']);
  if (scope.kind === 'nothing') return emptyRun('diff');
  if (scope.kind === 'all') {
    logUntrusted(`Checking every target, since ${scope.why}.`);
    return confined(await runChecker(job, await withoutForeign(project, settings, checkout)));
  }

  const folder = join(job.scratch, 'base');
  const snapshot = await snapshotBase({
    cwd: root,
    base: scope.base,
    exactBase: true,
    folder,
    onlyTracked: true,
    // actions/checkout clones submodules at depth 1 too.
    fetchInto: (submodule, commit) =>
      openCheckout(submodule, job.repository)
        .fetch([commit], 1)
        .catch(() => undefined),
  });
  const base = scope.base.slice(0, 7);
  const { options, settingChanges } = await compareWithBase(project, snapshot);
  if (settings.scope === 'all') logUntrusted(`Checking every target, and comparing with ${base}.`);
  else if (settingChanges || touchesC(snapshot, options))
    logUntrusted(`Checking the targets that differ from ${base}.`);
  else {
    logUntrusted(`No C file, and no file that one includes, differs from ${base}.`);
    return { ...emptyRun('diff'), base: scope.base };
  }
  return confined(await runChecker(job, project, folder));
}

async function withoutForeign(project: Project, settings: Settings, checkout: Checkout): Promise<Project> {
  if (settings['include-ignored']) return project;
  const foreign = await foreignPaths(checkout, [project.folder, ...(settings.paths ?? [])]);
  return { ...project, given: { ...project.given, exclude: [...(project.given.exclude ?? []), ...foreign] } };
}

/** A mistyped path would keep the check green for ever. */
function unmatchedPaths({ file, given }: Project): Diagnostic[] {
  return (given.paths ?? file.paths ?? [])
    .filter((path) => !/[*?[{]/.test(path) && !existsSync(path))
    .map((path) => ({ file: '', message: `\`paths\` names \`${path}\`, which is not in the checkout. Correct it.` }));
}
