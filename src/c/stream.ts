/** Joins the preprocessor's output and the source files into one stream of tokens and annotations. */
import { annotationTokens, ACSL_KEYWORDS } from '../spec';
import { lex, SyntaxFault, type Diagnostic, type SourceFile, type Token } from '../syntax';
import { aligned } from './align';
import { diagnosticAt } from './diagnostic';
import type { Inclusion, Output } from './inclusions';
import { expandMacros, type Macros } from './macros';
import { regionAt, regionsOf, type Branch, type Region } from './regions';
import { readSource } from './source';
import { noteTakenRegion, noteUntakenRegion, type Vanishing } from './vanished';

export interface StreamToken extends Token {
  /** Of an annotation, with its macros expanded. */
  readonly body?: readonly Token[];
  /** Under `#pragma pack`. */
  readonly packed?: boolean;
}

export interface StreamInput {
  readonly main: Inclusion;
  readonly mainText: string;
  readonly assertions: ReadonlySet<string>;
  readonly describe: (path: string, isSystem: boolean) => SourceFile;
  /** The same file preprocessed with its comments, which shows whether an `#if` that holds nothing else was taken. */
  readonly withComments?: Inclusion;
}

export interface Stream {
  readonly tokens: StreamToken[];
  readonly errors: Diagnostic[];
  readonly warnings: Diagnostic[];
  readonly vanishing: Vanishing;
  readonly includedFiles: Set<string>;
  needsComments: boolean;
}

interface Joining extends StreamInput {
  readonly stream: Stream;
  readonly macros: Macros;
  readonly regions: Map<string, Region[] | undefined>;
  /** Whether each level of `#pragma pack(push)` packs, innermost last. */
  readonly packing: boolean[];
}

export function streamOf(input: StreamInput): Stream {
  const vanishing: Vanishing = { wrappers: new Map(), inMacros: new Map(), inBranches: new Map() };
  const stream: Stream = {
    tokens: [],
    errors: [],
    warnings: [],
    vanishing,
    includedFiles: new Set(),
    needsComments: false,
  };
  join(input.main, input.withComments, { ...input, stream, macros: new Map(), regions: new Map(), packing: [false] });
  return stream;
}

function join(inclusion: Inclusion, commented: Inclusion | undefined, joining: Joining): void {
  const file = joining.describe(inclusion.path, inclusion.isSystem);
  const regions = file.isSystem ? undefined : sourceRegions(inclusion, file, joining);
  const twins = (commented?.outputs ?? []).flatMap((output) => (output.kind === 'include' ? [output.inclusion] : []));
  const follow = (output: Output): void => {
    if (output.kind === 'code') emit(realTokens([output], file), joining);
    else if (output.kind === 'include') join(output.inclusion, twins.shift(), joining);
    else if (output.kind !== 'macro') followPragma(output.text, joining.packing);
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
    if (region.branch.outer && !taken.has(region.branch)) {
      noteUntaken(region, taken, joining);
      continue;
    }
    noteTakenRegion(region, joining.macros, joining.stream.vanishing);
    if (region.isDirective) noteInDirective(region, joining.stream);
    else joinCode(region, realTokens(own, file), joining);
    own.filter((output) => region.isDirective || output.kind !== 'code').forEach(follow);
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

function realTokens(outputs: readonly Output[], file: SourceFile): Token[] {
  const tokens: Token[] = [];
  for (const output of outputs)
    if (output.kind === 'code')
      for (const token of lex(output.text, { file, line: output.line }).tokens) tokens.push(token);
  return tokens;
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

function joinCode(region: Region, real: readonly Token[], joining: Joining): void {
  const { stream, macros, assertions } = joining;
  try {
    emit(aligned(region.tokens, real, macros, assertions), joining);
  } catch (fault) {
    if (!(fault instanceof SyntaxFault)) throw fault;
    stream.errors.push(diagnosticAt(fault.token, fault.message));
    emit(real, joining);
  }
}

function emit(tokens: readonly Token[], { stream, macros, packing }: Joining): void {
  const packed = packing.at(-1);
  for (const token of tokens) {
    if (token.kind === 'annotation') stream.tokens.push({ ...token, body: annotationBody(token, macros) });
    else stream.tokens.push(packed ? { ...token, packed } : token);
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

function followPragma(text: string, packing: boolean[]): void {
  const operands = /^#\s*pragma\s+pack\s*\((.*)\)/.exec(text)?.[1]?.trim();
  if (operands === undefined) return;
  if (operands.startsWith('push')) packing.push(packing.at(-1)! || operands !== 'push');
  else if (!operands.startsWith('pop')) packing[packing.length - 1] = operands !== '';
  else if (packing.length > 1) packing.pop();
}
