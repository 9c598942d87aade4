/** The container engine, and the image of the tools. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { logUntrusted, SetupError } from '../github';
import { findProgram } from '../tools';
import { withoutToken } from './confine';
import type { Job } from './job';

/** The client keeps the rest, which its credential helpers may need, and hands none of it to the container. */
const RUNNER_SECRETS = /^(INPUT_|ACTIONS_|GIT_CONFIG_|(GITHUB|GH)_\w*TOKEN$)/;
const QUICK_MS = 60_000;
const BUILD_MS = 30 * 60_000;
const WAY_OUT = 'or set `runtime: host` to use the tools on PATH';

export interface Engine {
  readonly program: string;
  readonly isPodman: boolean;
  readonly env: Job['environment'];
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
    const answer = program === undefined ? undefined : await callEngine({ program, env }, ['version'], QUICK_MS);
    // Some systems install Podman under the name docker.
    if (program && answer?.ok) return { program, env, isPodman: name === 'podman' || /podman/i.test(answer.output) };
    complaints.push(answer ? `${name} does not answer (${lastLine(answer.output)})` : `${name} is not on PATH`);
  }
  throw new SetupError(`No container engine works here: ${complaints.join(', and ')}. Install one, ${WAY_OUT}.`);
}

/** A built image is named after all that goes into it, so a runner that keeps its images builds it once. */
export async function prepareImage(engine: Engine, { inputs, dist }: Job): Promise<string> {
  const context = join(dist, '..', 'docker');
  const image = inputs.image ?? `localhost/tilecheck-tools:${digestOf(context, inputs.buildArgs)}`;
  if ((await callEngine(engine, ['image', 'inspect', image], QUICK_MS)).ok) return image;

  const [verb, args] = inputs.image
    ? ['pulled', ['pull', image]]
    : ['built', ['build', '--tag', image, ...inputs.buildArgs.flatMap((arg) => ['--build-arg', arg]), context]];
  logUntrusted(inputs.image ? `Pulling ${image}.` : 'Building the image. Set `image` to a published one to skip this.');
  let answer = await callEngine(engine, args, BUILD_MS);
  // Both draw on the network, and the layers that succeeded are kept.
  if (!answer.ok && !answer.timedOut) answer = await callEngine(engine, args, BUILD_MS);
  logUntrusted(answer.ok ? (answer.output.match(/^.*Daikon[':].*$/gm) ?? []).join('\n') : answer.output);
  if (answer.ok) return image;
  throw new SetupError(
    `The image ${image} could not be ${verb}: ${lastLine(answer.output)}. Set \`image\` to one that exists, ${WAY_OUT}.`,
  );
}

export async function callEngine(
  { program, env }: Pick<Engine, 'program' | 'env'>,
  args: readonly string[],
  timeout = QUICK_MS,
): Promise<{ ok: boolean; timedOut: boolean; output: string }> {
  const options = { env, extendEnv: false, stdin: 'ignore', all: true, timeout, reject: false } as const;
  const { failed, timedOut, all, shortMessage } = await execa(program, args, options);
  return { ok: !failed, timedOut, output: all || (shortMessage ?? '') };
}

export function lastLine(text: string): string {
  return text.trim().split('\n').at(-1)?.replace(/\.$/, '') ?? '';
}

function digestOf(context: string, buildArgs: readonly string[]): string {
  const hash = createHash('sha256').update(JSON.stringify(buildArgs));
  for (const name of readdirSync(context).sort()) hash.update(name).update(readFileSync(join(context, name)));
  return hash.digest('hex').slice(0, 16);
}
