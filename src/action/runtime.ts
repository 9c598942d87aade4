/** Where the command line runs: in the container, or on the runner itself. Neither is given a token. */
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Project } from '../config';
import { SetupError } from '../github';
import { locateTools } from '../tools';
import { findEngine } from './engine';
import { prepareImage } from './image';
import type { Job } from './job';
import { mountArguments } from './mounts';
import { systemOf } from './platform';

/** Only these, since the checked code can have the preprocessor read its own environment. */
const HOST_VARIABLES =
  /^(PATH|HOME|TMPDIR|LANG|LC_\w+|TILECHECK_\w+|DAIKON_JAR|JAVA_HOME|LD_LIBRARY_PATH|CPATH|C_INCLUDE_PATH|SDKROOT|DEVELOPER_DIR)$/;
/** A cancelled step is killed after ten seconds. */
const STOP_MS = 5000;

/** `program` and `args` start cli.js. */
export interface Runtime {
  readonly program: string;
  readonly args: readonly string[];
  readonly env: Job['environment'];
  /** Ends what killing `program` leaves running. It is synchronous, so that it can run as the process exits. */
  readonly stop: () => void;
}

/** `folders` are those that the command line reads besides the workspace. */
export async function openRuntime(job: Job, project: Project, folders: readonly string[]): Promise<Runtime> {
  return job.inputs.runtime === 'host' ? hostRuntime(job) : containerRuntime(job, project, folders);
}

function hostRuntime({ environment, dist }: Job): Runtime {
  const cli = join(dist, 'cli.js');
  if (!locateTools(environment).z3 && !hasEmbeddedZ3(cli)) {
    const command = systemOf(environment) === 'macOS' ? 'brew install z3' : 'sudo apt-get install z3';
    throw new SetupError(
      '`runtime: host` needs z3 on PATH, since an action comes without the embedded one. ' +
        `Install it in an earlier step (\`${command}\`), or use \`runtime: container\`.`,
    );
  }
  const env = Object.fromEntries(Object.entries(environment).filter(([name]) => HOST_VARIABLES.test(name)));
  return { program: process.execPath, args: [cli], env, stop: () => undefined };
}

function hasEmbeddedZ3(cli: string): boolean {
  try {
    createRequire(cli).resolve('z3-solver');
    return true;
  } catch {
    return false;
  }
}

async function containerRuntime(job: Job, project: Project, folders: readonly string[]): Promise<Runtime> {
  const { dist, inputs } = job;
  const mounts = mountArguments(job, project, folders);
  const engine = await findEngine(job);
  const image = await prepareImage(engine, job);
  const name = `tilecheck-${randomUUID()}`;
  const user = process.getuid?.() ?? 0;
  const args = [
    ...['run', '--rm', '--name', name, '--stop-timeout', '0'],
    ...['--network', 'none', '--cap-drop', 'ALL', '--security-opt', 'no-new-privileges'],
    ...['--user', `${user}:${process.getgid?.() ?? 0}`],
    ...['--memory', inputs.memory, '--memory-swap', inputs.memory],
    ...['--read-only', '--tmpfs', '/tmp:rw,nosuid,nodev,mode=1777'],
    // Podman would hand on the proxy's address, password included, and without root would map the user to another.
    ...(engine.isPodman ? ['--http-proxy=false', ...(user === 0 ? [] : ['--userns', 'keep-id'])] : []),
    ...mounts,
    ...['--workdir', process.cwd(), image, 'node', join(dist, 'cli.js')],
  ];
  const { program, env } = engine;
  return {
    program,
    args,
    env,
    stop: () => void spawnSync(program, ['rm', '--force', name], { env, timeout: STOP_MS }),
  };
}
