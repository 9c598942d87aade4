/** The files of a run that compares nothing: those in the paths given, and the project that they link against. */
import {
  asShown,
  canonical,
  compileCommandsFile,
  contains,
  foldersAbove,
  isFolder,
  isHeader,
  isReadableFile,
  isSourceFile,
  lazy,
  listInputs,
  readCompileCommands,
  repositoryOf,
  sourcesFrom,
  walk,
  type Diagnostics,
  type Scope,
  type Session,
  type Side,
  type SourcesOf,
} from '../verify';
import { listLeftOut } from './git';
import type { RunOptions } from './options';

export interface FullSide {
  readonly side: Side;
  readonly inputs: Diagnostics & { readonly files: readonly string[] };
  readonly sourcesOf: SourcesOf;
}

type Options = Omit<RunOptions, 'onIr'>;

/** A string is the reason why the compile commands cannot be used. */
export async function openFullSide(session: Session, options: Options): Promise<FullSide | string> {
  const { compileCommands, paths } = options;
  const commands = compileCommands ? readCompileCommands(compileCommandsFile(compileCommands)) : undefined;
  if (typeof commands === 'string') return commands;
  const sourcesOf = sourcesFrom(options, commands);

  const named = paths.map(canonical);
  const repositories = [...new Set(named.flatMap((path) => repositoryOf(path) ?? []))];
  const leftOut = lazy(() => leftOutTest(options.includeIgnored ? [] : repositories, named));
  const isLeftOut = named.some(isFolder) ? await leftOut() : () => false;
  const scope: Scope = { ...session.scope, selects: (path) => session.scope.selects(path) && !isLeftOut(path) };
  const inputs = listInputs(paths, scope, isLeftOut);

  const project = lazy(async () => {
    const files = commands ? [...commands.keys()] : sourcesIn([...repositories, ...named], await leftOut());
    const wanted = files.filter((file) => !scope.excludes(file) && isReadableFile(file));
    return wanted.flatMap(sourcesOf).map((source) => asShown(source, scope));
  });
  const side: Side = { ...session, scope, name: 'head', project, headers: inputs.files.filter(isHeader) };
  return { side, inputs, sourcesOf };
}

/** What git ignores, and submodules. To name one, or something in it, is to ask for it. */
async function leftOutTest(
  repositories: readonly string[],
  named: readonly string[],
): Promise<(path: string) => boolean> {
  const listed = (await Promise.all(repositories.map(listLeftOut))).flat();
  const leftOut = new Set(listed.filter((path) => !named.some((given) => contains(path, given))));
  return (path) => leftOut.size > 0 && [path, ...foldersAbove(path)].some((each) => leftOut.has(each));
}

function sourcesIn(paths: readonly string[], isLeftOut: (path: string) => boolean): string[] {
  const files = [...new Set(paths)].flatMap((path) => (isFolder(path) ? walk(path, isLeftOut).files : [path]));
  return [...new Set(files.filter((file) => isSourceFile(file) && !isLeftOut(file)))];
}
