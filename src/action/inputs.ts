/** The action's inputs, as one object. */
import { resolve } from 'node:path';
import { choice, readSettings, SettingError, settingOf, SHARD, textThat, type Format, type Settings } from '../config';
import { SetupError, type Environment } from '../github';
import type { Shard } from '../verify';

export const DEFAULT_NAME = 'tilecheck';
/** None of these can end the comment's marker or start a tag. */
export const NAME_CHARACTERS = String.raw`\p{L}\p{N}_ .,:+=/()\[\]-`;

const NAME = shaped('letters, digits, spaces and any of _.,:+=/()[]-', new RegExp(`^[${NAME_CHARACTERS}]+$`, 'u'));
const IMAGE = shaped('the name of an image', /^\w[\w.:/@-]*$/);
const REGISTRY = shaped("a registry's host, or none", /^\w[\w.:/-]*\w$/);
const BUILD_ARGS = shaped('lines of NAME=VALUE', /^(\s*\w+=.*(\r?\n|$))+$/);
const MEMORY = shaped('a size such as 4g or 512m', /^[1-9]\d*[mg]$/i);

export interface Inputs {
  /** What `tilecheck.yml` could say too. The paths start from `workingDirectory`. */
  readonly given: Settings;
  readonly workingDirectory: string;
  readonly mode: 'check' | 'publish';
  readonly name: string;
  /** The values of this leg, in a matrix job. */
  readonly matrix?: Readonly<Record<string, unknown>>;
  readonly token: string;
  readonly shard?: Shard;
  readonly sarifFile?: string;
  readonly reports?: string;
  readonly runtime: 'container' | 'host';
  readonly engine: 'auto' | 'docker' | 'podman';
  readonly image?: string;
  readonly registry: string;
  readonly buildArgs: readonly string[];
  readonly memory: string;
}

export function inputText(environment: Environment, name: string): string | undefined {
  return environment[`INPUT_${name.toUpperCase()}`]?.trim() || undefined;
}

export function readInputs(environment: Environment): Inputs {
  const text = (name: string): string | undefined => inputText(environment, name);
  const read = <Value>(name: string, format: Format<Value>): Value | undefined => {
    const written = text(name);
    const value = written === undefined ? undefined : format.read(written);
    if (written !== undefined && value === undefined)
      throw new SetupError(`The input \`${name}\` takes ${format.wanted}, not "${written}".`);
    return value;
  };

  const workingDirectory = text('working-directory') ?? '.';
  return {
    given: givenSettings(text, resolve(environment.GITHUB_WORKSPACE || '.', workingDirectory)),
    workingDirectory,
    mode: read('mode', choice(['check', 'publish'])) ?? 'check',
    name: read('name', NAME) ?? DEFAULT_NAME,
    matrix: matrixOf(text('matrix')),
    token: text('token') ?? '',
    shard: read('shard', SHARD),
    sarifFile: text('sarif-file'),
    reports: text('reports'),
    runtime: read('runtime', choice(['container', 'host'])) ?? 'container',
    engine: read('engine', choice(['auto', 'docker', 'podman'])) ?? 'auto',
    image: read('image', IMAGE),
    registry: read('registry', REGISTRY) ?? 'ghcr.io',
    buildArgs: read('build-args', BUILD_ARGS)?.split(/\s*\n\s*/) ?? [],
    memory: read('memory', MEMORY) ?? '4g',
  };
}

function givenSettings(text: (name: string) => string | undefined, folder: string): Settings {
  try {
    return readSettings((name) => {
      const written = text(name);
      return written === undefined ? [] : (settingOf(name).split?.(written, folder) ?? [written]);
    });
  } catch (error) {
    throw error instanceof SettingError ? new SetupError(`The input \`${error.setting}\` ${error.message}.`) : error;
  }
}

/** Outside a matrix the runner gives `null`. */
function matrixOf(json = 'null'): Inputs['matrix'] {
  try {
    const matrix: unknown = JSON.parse(json);
    return typeof matrix === 'object' && matrix && Object.keys(matrix).length > 0 ? { ...matrix } : undefined;
  } catch {
    return undefined;
  }
}

function shaped(wanted: string, shape: RegExp): Format<string> {
  return textThat(wanted, (text) => shape.test(text));
}
