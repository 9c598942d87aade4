/** Finds the `compile_commands.json` that a build has left, and how a runner can make it again. */
import { readdirSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { buildFor, type MachineName } from '../machine';
import { shellWord } from '../report';
import { canonical, compileCommandsFile, contains, isFolder, readCompileCommands, readText } from '../verify';
import type { Repository } from './repository';

const FILE_NAME = 'compile_commands.json';
/** As deep as `out/build/debug` and `.pio/build/board`. */
const SEARCH_DEPTH = 3;

export interface FoundCommands {
  readonly path: string;
  /** If all the commands are for one. */
  readonly machine?: MachineName;
  /** The include folders outside the repository. */
  readonly outsideDirs: readonly string[];
  /** The command that writes the file, unless the repository holds it. */
  readonly generator?: { readonly command: string; readonly package?: string };
}

/** Of several, the one that builds most of the project's files, then the newest. `given` is the user's own choice. */
export function findCompileCommands(repository: Repository, given?: string): FoundCommands | undefined {
  const sources = repository.sources.map(canonical);
  const [best] = (given === undefined ? filesNamed('.', SEARCH_DEPTH) : [given])
    .flatMap((path) => {
      const commands = readCompileCommands(compileCommandsFile(path));
      if (typeof commands === 'string') return [];
      const builds = sources.flatMap((source) => commands.get(source) ?? []);
      const built = sources.filter((source) => commands.has(source)).length;
      return built === 0 ? [] : [{ path, builds, built, modified: statSync(path).mtimeMs }];
    })
    .sort((a, b) => b.built - a.built || b.modified - a.modified);
  if (!best) return undefined;

  const machines = new Set(
    best.builds.map((build) => buildFor(build)).map((build) => !build.refusal && build.machine.name),
  );
  const [machine] = machines;
  const includeDirs = new Set(best.builds.flatMap((build) => build.includeDirs));
  return {
    path: best.path,
    machine: machines.size === 1 && machine && machine !== 'x86_64' ? machine : undefined,
    outsideDirs: [...includeDirs].filter((folder) => !contains(repository.root, folder) && isFolder(folder)),
    generator: repository.tracked.has(best.path) ? undefined : generatorOf(best.path, repository),
  };
}

/** Links are passed over: editors have one at the top, which leads to the build folder's file. */
function filesNamed(folder: string, depth: number): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isFile()) return entry.name === FILE_NAME ? [path] : [];
      const isWorthEntering = entry.isDirectory() && entry.name !== '.git' && entry.name !== 'node_modules';
      return isWorthEntering && depth > 0 ? filesNamed(path, depth - 1) : [];
    });
  } catch {
    return [];
  }
}

function generatorOf(path: string, { files }: Repository): FoundCommands['generator'] {
  const file = relative('.', compileCommandsFile(path));
  const folder = shellWord(dirname(file));
  if (files.includes('CMakeLists.txt')) {
    const cache = readText(join(dirname(file), 'CMakeCache.txt')) ?? '';
    const toolchain = /^CMAKE_TOOLCHAIN_FILE:\w+=(.+)$/m.exec(cache)?.[1];
    const choice = toolchain ? ` --toolchain ${shellWord(relative('.', resolve(toolchain)))}` : '';
    return { command: `cmake -S . -B ${folder} -DCMAKE_EXPORT_COMPILE_COMMANDS=ON${choice}` };
  }
  if (files.includes('meson.build')) return { command: `meson setup ${folder}`, package: 'meson' };
  const preparation = folder === '.' ? '' : `mkdir -p ${folder} && `;
  return { command: `${preparation}bear --output ${shellWord(file)} -- make`, package: 'bear' };
}
