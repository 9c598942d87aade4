/** From a file to its stream of tokens, or the reason why there is none. */
import { dirname } from 'node:path';
import { buildFor, type Build, type BuildChoice } from '../machine';
import type { Diagnostic, SourceFile } from '../syntax';
import { preprocess, type PreprocessFailure, type PreprocessRequest } from '../tools';
import { headersIfIdle } from './idle';
import { inclusionsIn } from './inclusions';
import { builtinHeaders, headerSearch, isLibraryFolder } from './libraries';
import { fileDescriber } from './origin';
import { keptMacroNames } from './roles';
import { readSource } from './source';
import { streamOf, type Stream, type StreamInput } from './stream';

export interface ReadSettings extends BuildChoice {
  readonly includeDirs: readonly string[];
  readonly defines: readonly string[];
  readonly forcedIncludes?: readonly string[];
  readonly undefines?: readonly string[];
  readonly prefixMaps?: PreprocessRequest['prefixMaps'];
  readonly assertNames: readonly string[];
  /** The folders whose files may be quoted. By default: the current one, the file's own, and `includeDirs`. */
  readonly workspace?: readonly string[];
  /** A unit that has no assertion and no specification is only preprocessed, and comes out empty. */
  readonly skims?: boolean;
}

export type Streamed =
  | { readonly kind: 'stream'; readonly stream: Stream; readonly file: SourceFile; readonly build: Build }
  | { readonly kind: 'failed'; readonly error: Diagnostic };

export async function tokensOf(path: string, settings: ReadSettings): Promise<Streamed> {
  const source = readSource(path);
  if (source.kind === 'refused') return { kind: 'failed', error: { file: path, message: source.cause } };
  const describe = fileDescriber(settings.workspace ?? ['.', dirname(path), ...settings.includeDirs]);
  const build = cachedBuildFor(settings);
  const { includeDirs, systemDirs, hasInstalledLibrary } = headerSearch(settings.includeDirs, build.machine);
  const request: PreprocessRequest = {
    file: path,
    input: source.repaired && Buffer.from(source.text, 'latin1'),
    predefined: { ...build.macros, ...(hasInstalledLibrary && { __TILECHECK_HOST_LIBRARY: 1 }) },
    quoteDirs: source.repaired ? [dirname(path)] : [],
    includeDirs,
    systemDirs,
    defines: settings.defines,
    undefines: settings.undefines ?? [],
    prefixMaps: settings.prefixMaps,
    forcedIncludes: [...builtinHeaders(build.machine), ...(settings.forcedIncludes ?? [])],
  };
  const isPreprocessed = path.endsWith('.i') && !/^[ \t]*#[ \t]*(?:include|define|if)/m.test(source.text);
  // A name that was expanded once must not be expanded again, as `linux` and any -D would be.
  const result = await preprocess(
    isPreprocessed
      ? { ...request, defines: [], forcedIncludes: [], undefines: ['linux', 'unix', 'i386', 'AVR'] }
      : request,
  );
  if (result.kind === 'failed') {
    const error = explain(result, path, describe);
    const message = build.refusal ? `${error.message}. The cause may be ${build.refusal}` : error.message;
    return { kind: 'failed', error: { ...error, message } };
  }

  const input: StreamInput = {
    main: inclusionsIn(result.text, path),
    mainText: source.text,
    assertions: keptMacroNames(settings.assertNames),
    describe,
    machine: build.machine,
    isUnsureMacro: unsureMacroTest(build, settings),
  };
  const file = describe(path, false);
  const includedFiles = settings.skims && headersIfIdle(input, settings.assertNames);
  if (includedFiles) {
    const empty = streamOf({ ...input, main: { ...input.main, outputs: [] }, mainText: '' });
    return { kind: 'stream', stream: { ...empty, includedFiles }, file, build };
  }
  const stream = streamOf(input);
  if (!stream.needsComments) return { kind: 'stream', stream, file, build };
  const commented = await preprocess({ ...request, keepComments: true });
  if (commented.kind === 'preprocessed')
    return {
      kind: 'stream',
      stream: streamOf({ ...input, withComments: inclusionsIn(commented.text, path) }),
      file,
      build,
    };
  const message =
    'cannot tell whether an annotation that is alone in an #if applies: remove any comment that comes before a # on its line';
  return { kind: 'failed', error: { file: path, message } };
}

const builds = new Map<string, Build>();

/** Working out the predefined macros takes as long as parsing a small file. */
function cachedBuildFor({ machine, dataModel, compiler }: BuildChoice): Build {
  const choice = { machine, dataModel, compiler } satisfies Record<keyof BuildChoice, unknown>;
  const key = JSON.stringify(choice);
  if (!builds.has(key)) builds.set(key, buildFor(choice));
  return builds.get(key)!;
}

/** A macro that the user sets is settled, and a C library gives the same functions whichever way its tests go. */
function unsureMacroTest({ unsureMacros }: Build, settings: ReadSettings): StreamInput['isUnsureMacro'] {
  if (!unsureMacros) return undefined;
  const settled = [...settings.defines, ...(settings.undefines ?? [])].map((each) => each.replace(/[=(].*/s, ''));
  const libraries = settings.includeDirs.filter(isLibraryFolder);
  return ({ text, file }) =>
    unsureMacros.test(text) && !settled.includes(text) && !libraries.some((folder) => file.path.startsWith(folder));
}

function explain(failure: PreprocessFailure, path: string, describe: StreamInput['describe']): Diagnostic {
  const { line, column, cause } = failure;
  if (failure.file === undefined) return { file: path, message: cause };
  if (/^<(?:command.line|built-in)>$/.test(failure.file))
    return { file: path, message: `a flag is wrong: ${cause}. Check -D and the compile commands` };
  const file = failure.file === '<stdin>' ? path : failure.file.replace(/^(?:\.\/)+/, '');
  const source = readSource(file);
  const at = { file, line, column };
  if (source.kind === 'refused') return { file, message: source.cause };
  const missing = (/^(.*): No such file or directory$/.exec(cause) ?? /^'(.*)' file not found/.exec(cause))?.[1];
  if (describe(file, false).isForeign) {
    const problem = missing ? 'a header that it includes was not found' : 'it cannot be preprocessed';
    return {
      ...at,
      message: `this file, which is outside the workspace, is included by ${path}, and ${problem}: check the -I and -D flags`,
    };
  }
  if (missing)
    return {
      ...at,
      message: `cannot find the header ${missing}: add its folder with -I (include-dirs), or use --compile-commands`,
    };
  if (cause.startsWith('#error'))
    return { ...at, message: `preprocessing stopped at ${cause}. A -D flag may be missing` };
  return { ...at, message: `preprocessing failed: ${cause}` };
}
