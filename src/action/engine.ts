/** The container engine's client: Docker or Podman. */
import { execa } from 'execa';
import { SetupError } from '../github';
import { findProgram } from '../tools';
import { withoutToken } from './confine';
import type { Job } from './job';
import { systemOf } from './platform';

/** The client keeps the rest, which its credential helpers may need, and hands none of it to the container. */
const RUNNER_SECRETS = /^(INPUT_|ACTIONS_|GIT_CONFIG_|(GITHUB|GH)_\w*TOKEN$)/;
const QUICK_MS = 60_000;
/** Docker ends an error with how to get help, which says nothing of the cause. */
const USAGE_LINE = /^(Usage: +docker|(Run|See) '.* --help')/;

export const USE_THE_HOST = 'or set `runtime: host` to use the tools on PATH';

export interface Engine {
  readonly program: string;
  readonly isPodman: boolean;
  readonly env: Job['environment'];
}

export interface EngineAnswer {
  readonly ok: boolean;
  readonly timedOut: boolean;
  readonly output: string;
}

export async function findEngine({ inputs, environment }: Job): Promise<Engine> {
  const env = Object.fromEntries(
    Object.entries(environment).filter(
      ([name, value = '']) => !RUNNER_SECRETS.test(name) && withoutToken(value, inputs.token) === value,
    ),
  );
  const complaints: string[] = [];
  for (const name of inputs.engine === 'auto' ? ['docker', 'podman'] : [inputs.engine]) {
    const program = findProgram(name, environment);
    const answer = program === undefined ? undefined : await callEngine({ program, env }, ['version']);
    // Some systems install Podman under the name docker.
    if (program && answer?.ok) return { program, env, isPodman: name === 'podman' || /podman/i.test(answer.output) };
    complaints.push(answer ? `${name} does not answer (${lastLine(answer.output)})` : `${name} is not on PATH`);
  }
  if (systemOf(environment) === 'macOS') {
    throw new SetupError(
      'This macOS runner has no container engine: use `runs-on: ubuntu-latest` (`machine` sets what the code is ' +
        'checked for), or run `brew install z3` in an earlier step and set `runtime: host`.',
    );
  }
  throw new SetupError(`No container engine works here: ${complaints.join(', and ')}. Install one, ${USE_THE_HOST}.`);
}

export async function callEngine(
  { program, env }: Pick<Engine, 'program' | 'env'>,
  args: readonly string[],
  timeout = QUICK_MS,
): Promise<EngineAnswer> {
  const options = { env, extendEnv: false, stdin: 'ignore', all: true, timeout, reject: false } as const;
  const { failed, timedOut, all, shortMessage } = await execa(program, args, options);
  return { ok: !failed, timedOut, output: all || (shortMessage ?? '') };
}

export function lastLine(text: string): string {
  const line = text.split('\n').findLast((each) => each.trim() !== '' && !USAGE_LINE.test(each));
  return line?.trim().replace(/\.$/, '') ?? '';
}
