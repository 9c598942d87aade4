/** Runs the real C preprocessor. */
import { execFile, type ExecFileException } from 'node:child_process';
import { causeOf } from './error';
import { Launcher, type Launched, type LaunchFailure } from './launcher';
import { locateTools } from './locate';

const MOST_OUTPUT_MEGABYTES = 64;
const MOST_SECONDS = 60;

export interface PreprocessRequest {
  readonly file: string;
  /** Read in place of the file. */
  readonly input?: Buffer;
  /** They take the place of all that the host's compiler predefines. */
  readonly predefined: Readonly<Record<string, string | number | undefined>>;
  /** Searched for `#include "..."` only. */
  readonly quoteDirs: readonly string[];
  readonly includeDirs: readonly string[];
  /** Searched before the host's own headers. */
  readonly systemDirs: readonly string[];
  readonly defines: readonly string[];
  readonly undefines: readonly string[];
  readonly forcedIncludes: readonly string[];
  /** Each is `OLD=NEW`, for the start of `__FILE__`. The last that matches wins. */
  readonly prefixMaps?: readonly string[];
  readonly keepComments?: boolean;
}

export interface PreprocessFailure {
  readonly kind: 'failed';
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** With a `file`, these are the preprocessor's own words, which may quote that file. */
  readonly cause: string;
}

/** `text` has one character for each byte, with line markers and every `#define` and `#undef` in place. */
export type Preprocessed = { readonly kind: 'preprocessed'; readonly text: string } | PreprocessFailure;

let located: string | undefined;
let launcher: Launcher | undefined;

/** For a process that preprocesses many files, keeps its working directory, and is killed if it takes too long. */
export function keepLauncher(): void {
  launcher ??= new Launcher(MOST_OUTPUT_MEGABYTES << 20);
}

export async function preprocess(request: PreprocessRequest): Promise<Preprocessed> {
  const program = (located ??= locateTools().preprocessor);
  if (!program) return failure('no C preprocessor was found. Install gcc or clang, or name one in TILECHECK_CC');
  const args = argumentsFor(request);
  const launched = request.input ? undefined : launcher?.run([program, ...args]);
  const { failure: error, stdout, stderr } = await (launched ?? run(program, args, request.input));
  if (!error) return { kind: 'preprocessed', text: stdout };
  if (error.cause === 'too much output')
    return failure(`it expands to more than ${MOST_OUTPUT_MEGABYTES} MB, which is tilecheck's limit: split it up`);
  if (error.cause === 'too slow')
    return failure(`the preprocessor did not finish in ${MOST_SECONDS} s: check what the file includes`);
  const [, file, line, column, cause] = /^(.+?):(\d+):(?:(\d+):)? (?:fatal )?error: (.*)/m.exec(stderr) ?? [];
  if (cause) return { kind: 'failed', file, line: Number(line), column: column ? Number(column) : undefined, cause };
  const reason = /error: (.*)/.exec(stderr)?.[1] ?? error.how;
  return failure(
    `the preprocessor (${program}) failed: ${reason}. Check the -D and -I flags, and run tilecheck doctor`,
  );
}

/** Not through execa: loading it takes longer than preprocessing a small file, and every run starts here. */
function run(program: string, args: readonly string[], input: Buffer | undefined): Promise<Launched> {
  const limits = { maxBuffer: MOST_OUTPUT_MEGABYTES << 20, timeout: MOST_SECONDS * 1000 };
  const options = { ...limits, encoding: 'buffer', env: { ...process.env, LC_ALL: 'C' } } as const;
  return new Promise((resolve) => {
    const { stdin } = execFile(program, args, options, (error, stdout, stderr) =>
      resolve({
        failure: error ? failureOf(error) : undefined,
        stdout: stdout.toString('latin1'),
        stderr: stderr.toString(),
      }),
    );
    // A preprocessor that stops reading says why in its exit code.
    stdin?.on('error', () => undefined).end(input);
  });
}

function failureOf(error: ExecFileException): LaunchFailure {
  if (error.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER') return { cause: 'too much output' };
  if (error.killed) return { cause: 'too slow' };
  const how = error.signal ?? (typeof error.code === 'number' ? `exit code ${error.code}` : causeOf(error));
  return { cause: 'ended', how };
}

function failure(cause: string): PreprocessFailure {
  return { kind: 'failed', cause };
}

function argumentsFor(request: PreprocessRequest): string[] {
  const { predefined } = request;
  return [
    ...['-E', '-dD', '-w', '-std=gnu17', '-x', 'c', '-undef', '-U__STDC_VERSION__', '-U__STDC_HOSTED__'],
    predefined.__CHAR_UNSIGNED__ ? '-funsigned-char' : '-fsigned-char',
    ...(predefined.__STRICT_ANSI__ ? ['-trigraphs'] : []),
    ...(request.keepComments ? ['-C'] : []),
    ...Object.entries(predefined).flatMap(([name, value]) => (value === undefined ? [] : [`-D${name}=${value}`])),
    ...request.quoteDirs.flatMap((folder) => ['-iquote', asOperand(folder)]),
    ...request.includeDirs.flatMap((folder) => ['-I', asOperand(folder)]),
    ...request.systemDirs.flatMap((folder) => ['-isystem', folder]),
    ...request.defines.filter(Boolean).map((define) => `-D${define}`),
    ...request.undefines.filter(Boolean).map((name) => `-U${name}`),
    // It would only wrap the library's functions in checks.
    '-U_FORTIFY_SOURCE',
    ...request.forcedIncludes.flatMap((file) => ['-include', asOperand(file)]),
    ...(request.prefixMaps ?? []).map((map) => `-fmacro-prefix-map=${map}`),
    request.input ? '-' : asOperand(request.file),
  ];
}

/** A compiler reads `-x` as a flag, `@x` as a file of flags and `=x` as a path in its sysroot. */
function asOperand(path: string): string {
  return /^(?:[-@=]|$)/.test(path) ? `./${path}` : path;
}
