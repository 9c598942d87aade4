/** Where the command line runs: in the container, or on the runner itself. Neither is given a token. */
import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { SetupError } from '../github';
import { locateTools } from '../tools';
import { callEngine, findEngine, prepareImage } from './image';
import type { Job } from './job';

/** Only these, since the checked code can have the preprocessor read its own environment. */
const HOST_VARIABLES =
  /^(PATH|HOME|TMPDIR|LANG|LC_\w+|TILECHECK_\w+|DAIKON_JAR|JAVA_HOME|LD_LIBRARY_PATH|CPATH|C_INCLUDE_PATH|SDKROOT|DEVELOPER_DIR)$/;
/** How far below the workspace other checkouts are looked for. */
const CHECKOUT_DEPTH = 5;

/** `program` and `args` start cli.js. */
export interface Runtime {
  readonly program: string;
  readonly args: readonly string[];
  readonly env: Job['environment'];
  /** Ends what killing `program` leaves running. */
  readonly stop?: () => Promise<unknown>;
}

/** `folders` are those that the command line reads besides the workspace. */
export async function openRuntime(job: Job, folders: readonly string[]): Promise<Runtime> {
  return job.inputs.runtime === 'host' ? hostRuntime(job) : containerRuntime(job, folders);
}

function hostRuntime({ environment, dist }: Job): Runtime {
  const cli = join(dist, 'cli.js');
  if (!locateTools(environment).z3 && !hasEmbeddedZ3(cli)) {
    throw new SetupError(
      '`runtime: host` needs z3 on PATH, since an action comes without the embedded one. ' +
        'Install it in an earlier step (`sudo apt-get install z3`), or use `runtime: container`.',
    );
  }
  const env = Object.fromEntries(Object.entries(environment).filter(([name]) => HOST_VARIABLES.test(name)));
  return { program: process.execPath, args: [cli], env };
}

function hasEmbeddedZ3(cli: string): boolean {
  try {
    createRequire(cli).resolve('z3-solver');
    return true;
  } catch {
    return false;
  }
}

async function containerRuntime(job: Job, folders: readonly string[]): Promise<Runtime> {
  const { workspace, dist, scratch, inputs } = job;
  const engine = await findEngine(job);
  const image = await prepareImage(engine, job);
  const name = `tilecheck-${randomUUID()}`;
  const user = process.getuid?.() ?? 0;
  const empty = join(scratch, 'empty');
  mkdirSync(empty);
  const args = [
    ...['run', '--rm', '--name', name],
    ...['--network', 'none', '--cap-drop', 'ALL', '--security-opt', 'no-new-privileges'],
    ...['--user', `${user}:${process.getgid?.() ?? 0}`],
    ...['--memory', inputs.memory, '--memory-swap', inputs.memory],
    ...['--read-only', '--tmpfs', '/tmp:rw,nosuid,nodev,mode=1777'],
    // Podman would hand on the proxy's address, password included, and without root would map the user to another.
    ...(engine.isPodman ? ['--http-proxy=false', ...(user === 0 ? [] : ['--userns', 'keep-id'])] : []),
    // At their own paths, which keeps a compile_commands.json valid.
    ...[...new Set([workspace, dist, ...folders])].flatMap((folder) => mount(folder, folder)),
    // actions/checkout may have stored the token there.
    ...gitFolders(workspace, CHECKOUT_DEPTH).flatMap((folder) => mount(empty, folder)),
    ...['--workdir', workspace, image, 'node', join(dist, 'cli.js')],
  ];
  return { program: engine.program, args, env: engine.env, stop: () => callEngine(engine, ['rm', '--force', name]) };
}

function mount(source: string, target: string): string[] {
  if (`${source}${target}`.includes(':')) {
    throw new SetupError(
      `${target} cannot be mounted, for the colon in its path. Rename it, or set \`runtime: host\`.`,
    );
  }
  return ['--volume', `${source}:${target}:ro`];
}

function gitFolders(folder: string, depth: number): string[] {
  let names: string[];
  try {
    names = readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? entry.name : []));
  } catch {
    return []; // The container's user cannot read it either.
  }
  return names.flatMap((name) => {
    if (name === '.git') return join(folder, name);
    return depth === 0 ? [] : gitFolders(join(folder, name), depth - 1);
  });
}
