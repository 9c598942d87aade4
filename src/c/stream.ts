/** Joins the preprocessor's output and the source files into one stream of tokens and annotations. */
import type { Position } from '../ir';
import type { MachineModel } from '../machine';
import { annotationTokens, ACSL_KEYWORDS } from '../spec';
import { lex, positionOf, SyntaxFault, type Diagnostic, type SourceFile, type Token } from '../syntax';
import { aligned } from './align';
import { diagnosticAt } from './diagnostic';
import type { Inclusion, Output } from './inclusions';
import { expandMacros, type Macros } from './macros';
import { Pragmas, withPragmas, type UnderPragmas } from './pragmas';
import { regionAt, regionsOf, type Branch, type Region } from './regions';
import { readSource } from './source';
import { noteTakenRegion, noteUntakenRegion, type Vanishing } from './vanished';

export interface StreamToken extends UnderPragmas {
  /** Of an annotation, with its macros expanded. */
  readonly body?: readonly Token[];
}

export interface StreamInput {
  readonly main: Inclusion;
  readonly mainText: string;
  readonly assertions: ReadonlySet<string>;
  readonly describe: (path: string, isSystem: boolean) => SourceFile;
  readonly machine: MachineModel;
  /** Whether the token names a macro that the machine's compiler may define differently. */
  readonly isUnsureMacro?: (token: Token) => boolean;
  /** The same file preprocessed with its comments, which shows whether an `#if` that holds nothing else was taken. */
  readonly withComments?: Inclusion;
}

export interface Stream {
  readonly tokens: StreamToken[];
  readonly errors: Diagnostic[];
  readonly warnings: Diagnostic[];
  readonly vanishing: Vanishing;
  readonly includedFiles: Set<string>;
  readonly pragmas: Pragmas;
  /** The first test of such a macro. */
  unsureMacro?: { readonly construct: string; readonly position: Position };
  needsComments: boolean;
}

interface Joining extends StreamInput {
  readonly stream: Stream;
  readonly macros: Macros;
  readonly regions: Map<string, Region[] | undefined>;
}

export function streamOf(input: StreamInput): Stream {
  const vanishing: Vanishing = { wrappers: new Map(), inMacros: new Map(), inBranches: new Map() };
  const macros: Macros = new Map();
  const stream: Stream = {
    tokens: [],
    errors: [],
    warnings: [],
    vanishing,
    includedFiles: new Set(),
    pragmas: new Pragmas(input.machine, (name) => macros.has(name)),
    needsComments: false,
  };
  join(input.main, input.withComments, { ...input, stream, macros, regions: new Map() });
  return stream;
}

function join(inclusion: Inclusion, commented: Inclusion | undefined, joining: Joining): void {
  const file = joining.describe(inclusion.path, inclusion.isSystem);
  const regions = file.isSystem ? undefined : sourceRegions(inclusion, file, joining);
  const twins = (commented?.outputs ?? []).flatMap((output) => (output.kind === 'include' ? [output.inclusion] : []));
  const follow = (output: Output): void => {
    if (output.kind === 'code') emit(realTokens([output], file, joining), joining);
    else if (output.kind === 'include') join(output.inclusion, twins.shift(), joining);
    else if (output.kind !== 'macro') joining.stream.pragmas.follow(output.text, file, output.line);
    else if (output.definition === undefined) joining.macros.delete(output.name);
    else joining.macros.set(output.name, output.definition);
  };
  if (!regions) return inclusion.outputs.forEach(follow);

  const outputs = regions.map((): Output[] => []);
  for (const output of inclusion.outputs) {
    const own = outputs[regionAt(regions, output.line)];
    if (own) own.push(output);
    else follow(output);
  }
  const taken = takenBranches(regions, [...inclusion.outputs, ...(commented?.outputs ?? [])]);
  for (const [index, region] of regions.entries()) {
    const own = outputs[index]!;
    if (region.isDirective) noteUnsureMacro(region, joining);
    if (region.branch.outer && !taken.has(region.branch)) {
      noteUntaken(region, taken, joining);
      continue;
    }
    noteTakenRegion(region, joining.macros, joining.stream.vanishing);
    if (region.isDirective) noteInDirective(region, joining.stream);
    else joinCode(region, realTokens(own, file, joining), joining);
    own.filter((output) => region.isDirective || output.kind === 'macro' || output.kind === 'include').forEach(follow);
  }
}

function sourceRegions(inclusion: Inclusion, file: SourceFile, joining: Joining): Region[] | undefined {
  if (inclusion === joining.main) return regionsOf(joining.mainText, file);
  joining.stream.includedFiles.add(file.path);
  if (!joining.regions.has(file.path)) joining.regions.set(file.path, headerRegions(file, joining));
  return joining.regions.get(file.path);
}

const HEADER_FAULTS = {
  'UTF-16': 'this included file is in UTF-16, which the preprocessor cannot read: save it as UTF-8',
  'Shift-JIS':
    'a // comment in this included file ends in a Shift-JIS character that joins the next line to it: add a full stop after it, or save the file as UTF-8',
  'line markers': 'annotations cannot be placed in an included file that has #line directives: remove the directives',
};

function headerRegions(file: SourceFile, { stream, assertions }: Joining): Region[] | undefined {
  const source = readSource(file.path);
  if (source.kind === 'refused') {
    stream.errors.push({ file: file.path, message: source.cause });
    return undefined;
  }
  const regions = regionsOf(source.text, file);
  if (!source.repaired) return regions;
  const matters = (token: Token): boolean =>
    token.kind === 'annotation' || (assertions.has(token.text) && token.text !== 'assert');
  if (source.repaired !== 'line markers' || regions.some((region) => region.tokens.some(matters)))
    stream.errors.push({ file: file.path, message: HEADER_FAULTS[source.repaired] });
  return undefined;
}

/** The preprocessor's tokens. It puts each `_Pragma` on a line of its own among them, where it is followed. */
function realTokens(outputs: readonly Output[], file: SourceFile, { stream }: Joining): StreamToken[] {
  const tokens: StreamToken[] = [];
  for (const output of outputs) {
    if (output.kind === 'pragma') stream.pragmas.follow(output.text, file, output.line);
    if (output.kind !== 'code') continue;
    const pragmas = stream.pragmas.state;
    for (const token of lex(output.text, { file, line: output.line }).tokens)
      tokens.push(pragmas ? { ...token, pragmas } : token);
  }
  return tokens;
}

function noteUnsureMacro({ tokens }: Region, { stream, isUnsureMacro }: Joining): void {
  const token = isUnsureMacro && tokens.find(isUnsureMacro);
  if (!token) return;
  const construct = `a test of ${token.text}, whose value under these compiler flags is not known: set it with -D`;
  stream.unsureMacro ??= { construct, position: positionOf(token) };
}

/** A branch was taken if anything in it reached the output. */
function takenBranches(regions: readonly Region[], outputs: readonly Output[]): Set<Branch> {
  const taken = new Set<Branch>();
  for (const { line } of outputs)
    for (let branch = regions[regionAt(regions, line)]?.branch; branch && !taken.has(branch); branch = branch.outer)
      taken.add(branch);
  return taken;
}

function noteUntaken(region: Region, taken: ReadonlySet<Branch>, { stream, macros, withComments }: Joining): void {
  let outermost = region.branch;
  while (outermost.outer?.outer && !taken.has(outermost.outer)) outermost = outermost.outer;
  const isSurelyUntaken = withComments ?? outermost.arms.some((arm) => taken.has(arm));
  if (!isSurelyUntaken && region.tokens.some((token) => token.kind === 'annotation')) stream.needsComments = true;
  noteUntakenRegion(region, outermost, macros, stream.vanishing);
}

function noteInDirective(region: Region, stream: Stream): void {
  // The usual forms are gone by now. Any other would put the preprocessor's lines out of step with the file's.
  const [, directive] = region.tokens;
  if (directive?.text === 'line' || directive?.kind === 'number')
    stream.errors.push(
      diagnosticAt(directive, 'this form of #line is not supported: write it as #line NUMBER "FILE", or remove it'),
    );
  const annotation = region.tokens.find((token) => token.kind === 'annotation');
  if (annotation)
    stream.warnings.push(
      diagnosticAt(annotation, 'an annotation inside a directive is not read: put it on a line of its own'),
    );
}

function joinCode(region: Region, real: readonly StreamToken[], joining: Joining): void {
  const { stream, macros, assertions } = joining;
  try {
    emit(withPragmas(aligned(region.tokens, real, macros, assertions), real), joining);
  } catch (fault) {
    if (!(fault instanceof SyntaxFault)) throw fault;
    stream.errors.push(diagnosticAt(fault.token, fault.message));
    emit(real, joining);
  }
}

function emit(tokens: readonly StreamToken[], { stream, macros }: Joining): void {
  for (const token of tokens) {
    if (token.kind === 'annotation') stream.tokens.push({ ...token, body: annotationBody(token, macros) });
    else stream.tokens.push(token);
  }
}

/** If its macros cannot be expanded, they stay as undeclared names, which makes their clauses unreadable. */
function annotationBody(annotation: Token, macros: Macros): readonly Token[] {
  const written = annotationTokens(annotation);
  try {
    return expandMacros(written, macros, ACSL_KEYWORDS).tokens;
  } catch (fault) {
    if (fault instanceof SyntaxFault) return written;
    throw fault;
  }
}
