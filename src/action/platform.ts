/** The runners on which the action cannot work as it is, and what to do on each. */
import { SetupError, type Environment } from '../github';
import type { Job } from './job';

/** Where the runner mounts its work folder in the container of a `container:` job. */
const JOB_CONTAINER_WORK = '/__w/';

export const IN_JOB_CONTAINER =
  "The engine cannot see this job's files, as in a `container:` job: move tilecheck to a job without `container:`, " +
  'or install z3 and gcc in that container and set `runtime: host`.';

export function systemOf({ RUNNER_OS }: Environment): string {
  const systems: Partial<Record<NodeJS.Platform, string>> = { win32: 'Windows', darwin: 'macOS' };
  return RUNNER_OS || (systems[process.platform] ?? 'Linux');
}

/** Up front, so that a team learns it from the pull request that adds the workflow, which changes no C. */
export function requireUsableRunner({ environment, inputs }: Job): void {
  if (systemOf(environment) === 'Windows') {
    throw new SetupError(
      'tilecheck does not run on Windows: give this job `runs-on: ubuntu-latest` (`machine` sets what the code is checked for).',
    );
  }
  const folders = [environment.GITHUB_WORKSPACE, environment.RUNNER_WORKSPACE];
  if (inputs.runtime === 'container' && folders.some((folder) => folder?.startsWith(JOB_CONTAINER_WORK)))
    throw new SetupError(IN_JOB_CONTAINER);
}
