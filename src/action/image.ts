/** The image of the tools: the one that is named, else the one that this release published, else one built here. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { logUntrusted, SetupError } from '../github';
import { callEngine, lastLine, USE_THE_HOST, type Engine, type EngineAnswer } from './engine';
import type { Job } from './job';

const PULL_MS = 10 * 60_000;
const BUILD_MS = 30 * 60_000;
const TAG = /^\w[\w.-]{0,127}$/;

export async function prepareImage(engine: Engine, job: Job): Promise<string> {
  const { image } = job.inputs;
  if (image !== undefined) return namedImage(engine, image);
  return (await publishedImage(engine, job)) ?? builtImage(engine, job);
}

async function namedImage(engine: Engine, image: string): Promise<string> {
  if (await isPresent(engine, image)) return image;
  logUntrusted(`Pulling ${image}.`);
  return imageFrom(await tryTwice(engine, ['pull', image], PULL_MS), image, 'pulled');
}

/** `uses: ./` has no repository, and a branch such as `fix/x` can be no tag. */
async function publishedImage(engine: Engine, { inputs, environment }: Job): Promise<string | undefined> {
  const { GITHUB_ACTION_REPOSITORY: repository, GITHUB_ACTION_REF: ref = '' } = environment;
  const tag = ref.replace(/^refs\/(tags|heads)\//, '');
  if (inputs.registry === 'none' || !repository || !TAG.test(tag)) return undefined;

  // Pulled even when it is present, since a tag such as `v1` moves with each release.
  const image = `${inputs.registry}/${repository.toLowerCase()}:${tag}`;
  logUntrusted(`Pulling ${image}.`);
  const answer = await callEngine(engine, ['pull', image], PULL_MS);
  if (answer.ok) return image;
  logUntrusted(`It could not be pulled: ${lastLine(answer.output)}.`);
  return (await isPresent(engine, image)) ? image : undefined;
}

/** It is named after all that goes into it, so a runner that keeps its images builds it once. */
async function builtImage(engine: Engine, { inputs, dist }: Job): Promise<string> {
  const context = join(dist, '..', 'docker');
  const image = `localhost/tilecheck-tools:${digestOf(context, inputs.buildArgs)}`;
  if (await isPresent(engine, image)) return image;

  logUntrusted('Building the image. Use a release of the action, or set `image`, to skip this.');
  const args = [
    ...['build', '--tag', image],
    // A builder that runs in a container would keep the image to itself. Docker's older builder refuses the flag.
    ...((await usesBuildx(engine)) ? ['--load'] : []),
    ...inputs.buildArgs.flatMap((arg) => ['--build-arg', arg]),
    context,
  ];
  const answer = await tryTwice(engine, args, BUILD_MS);
  if (answer.ok) logUntrusted((answer.output.match(/^.*Daikon[':].*$/gm) ?? []).join('\n'));
  return imageFrom(answer, image, 'built');
}

async function usesBuildx(engine: Engine): Promise<boolean> {
  if (engine.isPodman || /^(0|false)$/i.test(engine.env.DOCKER_BUILDKIT ?? '')) return false;
  return (await callEngine(engine, ['buildx', 'version'])).ok;
}

async function isPresent(engine: Engine, image: string): Promise<boolean> {
  return (await callEngine(engine, ['image', 'inspect', image])).ok;
}

/** A pull and a build both draw on the network, and the layers that succeeded are kept. */
async function tryTwice(engine: Engine, args: readonly string[], timeout: number): Promise<EngineAnswer> {
  const answer = await callEngine(engine, args, timeout);
  return answer.ok || answer.timedOut ? answer : callEngine(engine, args, timeout);
}

function imageFrom({ ok, output }: EngineAnswer, image: string, verb: 'pulled' | 'built'): string {
  if (ok) return image;
  logUntrusted(output);
  throw new SetupError(
    `The image ${image} could not be ${verb}: ${lastLine(output)}. Set \`image\` to one that exists, ${USE_THE_HOST}.`,
  );
}

function digestOf(context: string, buildArgs: readonly string[]): string {
  const hash = createHash('sha256').update(JSON.stringify(buildArgs));
  for (const name of readdirSync(context).sort()) hash.update(name).update(readFileSync(join(context, name)));
  return hash.digest('hex').slice(0, 16);
}
