/** A C file in, a unit out. */
import type { Parser } from 'web-tree-sitter';
import { LimitFault, type Diagnostic, type SourceFile, type Token, type Unit } from '../syntax';
import { codeOf, type CodeToken } from './code';
import { diagnosticAt } from './diagnostic';
import { fileAnnotationsOf } from './file-annotations';
import { FileReader } from './file-scope';
import { keepDependencies } from './fingerprint';
import { instructionWarnings } from './instructions';
import { outlineOf, type Item } from './outline';
import { tokensOf, type ReadSettings, type Streamed } from './preprocessing';
import { applyRefusals } from './refusals';
import { assertionNames } from './roles';
import { findTargets } from './targets';
import { loadParser } from './tree-sitter';
import { unreadNamesIn } from './unread';

export interface ReadResult {
  /** Present beside `errors` when only some declarations could not be read. */
  readonly unit?: Unit;
  readonly errors: Diagnostic[];
  readonly warnings: Diagnostic[];
  /** Without the system's headers. */
  readonly includedFiles: string[];
}

const MOST_SYNTAX_ERRORS = 10;

export async function readUnit(file: string, settings: ReadSettings): Promise<ReadResult> {
  const result = await readOnce(file, settings);
  if (!result.unit || result.errors.length === 0) return result;
  // Our <stdlib.h> and its like are small. Code may rely on a type that the host's bring with them, such as `uint`.
  const withHostLibrary = await readOnce(file, {
    ...settings,
    defines: [...settings.defines, '__TILECHECK_HOST_LIBRARY'],
  });
  return withHostLibrary.unit && withHostLibrary.errors.length < result.errors.length ? withHostLibrary : result;
}

async function readOnce(file: string, settings: ReadSettings): Promise<ReadResult> {
  const [streamed, parser] = await Promise.all([tokensOf(file, settings), loadParser()]);
  if (streamed.kind === 'failed') return { errors: [streamed.error], warnings: [], includedFiles: [] };
  const { stream } = streamed;
  const includedFiles = [...stream.includedFiles];
  if (stream.errors.length > 0) return { errors: stream.errors, warnings: stream.warnings, includedFiles };
  try {
    return { ...convert(streamed, parser, settings), includedFiles };
  } catch (error) {
    // Each kind of nesting has its limit, but several together can still exhaust the stack.
    if (!(error instanceof RangeError)) throw error;
    return {
      errors: [{ file, message: 'this file is nested too deeply to read: split up its deepest declaration' }],
      warnings: [],
      includedFiles,
    };
  }
}

function convert(
  { stream, file, build }: Extract<Streamed, { kind: 'stream' }>,
  parser: Parser,
  settings: ReadSettings,
): Omit<ReadResult, 'includedFiles'> {
  const end: Token = { kind: 'stray', text: '', file, line: 1, column: 1, spaced: false };
  const tokens = codeOf(stream.tokens, end);
  const items = outlineOf(tokens);
  const annotations = fileAnnotationsOf(tokens, items, assertionNames(settings.assertNames));
  const reader = new FileReader(parser, tokens, items, annotations, build.machine);
  const fileOf = (item: Item): SourceFile => tokens[item.start]!.file;
  reader.read(
    items.filter((item) => fileOf(item) === file || (!fileOf(item).isSystem && mayAffectOthers(item, tokens))),
  );

  const definitionOrder = new Map(
    items.flatMap(({ body, declarators, start }) => (body ? [[declarators[0]!.name, start]] : [])),
  );
  const declarations = [...reader.bindings.values()];
  const functions = declarations
    .filter((each) => each.kind === 'function')
    .sort((a, b) => (definitionOrder.get(a.name) ?? -1) - (definitionOrder.get(b.name) ?? -1));
  const unit: Unit = {
    file: file.path,
    machine: build.machine,
    functions,
    globals: declarations.filter((each) => each.kind === 'object'),
    unreadNames: unreadNamesIn(items, tokens, (item) => reader.declarationsOf(item)),
  };
  keepDependencies(unit, reader.dependencies);
  applyRefusals(unit, items, tokens, stream, build);

  const errors: Diagnostic[] = [];
  const warnings = [
    ...stream.warnings,
    ...annotations.warnings,
    ...instructionWarnings(items, tokens),
    ...stream.vanishing.inMacros.values(),
  ];
  for (const [item, fault] of [...reader.faults].sort(([a], [b]) => a.start - b.start)) {
    if (fileOf(item).isSystem && fault.token.file.isSystem) continue;
    const isTolerable =
      !annotations.mayAssert(item) &&
      (fault instanceof LimitFault || mayUseExtension(tokens.slice(item.start, item.end), reader));
    if (isTolerable)
      warnings.push(
        diagnosticAt(fault.token, `this declaration is passed over, as it holds no assertion: ${fault.message}`),
      );
    else errors.push(diagnosticAt(fault.token, fault.message));
  }
  // Code under another configuration is normal. It is worth a word only when it leaves nothing to check.
  if (stream.vanishing.inBranches.size > 0 && findTargets(unit, settings).length === 0)
    warnings.push(...stream.vanishing.inBranches.values());
  return { unit, errors: errors.slice(0, MOST_SYNTAX_ERRORS), warnings };
}

/** A header's item is otherwise read only when its name is used. Another file may use an object that is not static. */
function mayAffectOthers(
  { body, fault, specifiers, declarators, start, end }: Item,
  tokens: readonly CodeToken[],
): boolean {
  if (body ?? fault) return true;
  return declarators.length > 0 && !specifiers.isStatic && tokens.slice(start, end).some(({ text }) => text === '=');
}

/** Other compilers' keywords are reserved names, such as `__interrupt`, or the `@` that places a variable. */
function mayUseExtension(tokens: readonly CodeToken[], reader: FileReader): boolean {
  return tokens.some(
    ({ text }) =>
      text === '@' ||
      (/^_[_A-Z]/.test(text) &&
        !/^(?:__CPROVER|__VERIFIER|_Bool)/.test(text) &&
        reader.bindings.get(text)?.kind !== 'typedef'),
  );
}
