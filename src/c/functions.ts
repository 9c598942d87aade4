/** Gives a function its contracts and its body, from all the places that declare it. */
import type { Parser } from 'web-tree-sitter';
import { readAcslContract, readCbmcContract, unreadableAssertion } from '../spec';
import {
  lengthsIn,
  nodesIn,
  positionOf,
  Scope,
  SyntaxFault,
  writtenText,
  type Contract,
  type FunctionDeclaration,
  type FunctionType,
  type Names,
  type ObjectDeclaration,
  type Statement,
} from '../syntax';
import { hasAttribute, refusalAmong, type Attribute } from './attributes';
import type { CodeToken } from './code';
import type { Context, FileScope } from './context';
import type { FileAnnotations } from './file-annotations';
import type { Dependencies } from './fingerprint';
import { instructionsAbove } from './instructions';
import { withStructuredJumps } from './jumps';
import type { Item } from './outline';
import { convertBlock } from './statements';
import { fields, parse } from './tree-sitter';
import { convertParameter } from './types';

/** What reads the declarations of one file. */
export interface DeclarationReader extends FileScope, Names {
  readonly parser: Parser;
  readonly annotations: FileAnnotations;
  readonly dependencies: Dependencies;
  readonly faults: Map<Item, SyntaxFault>;
  /** Runs a conversion. A fault in it is kept for the report, and gives `undefined`. */
  attempt<T>(item: Item, convert: () => T): T | undefined;
}

/** One prototype, or the definition. */
export interface FunctionSite {
  readonly item: Item;
  /** Among the item's declarators. */
  readonly index: number;
  readonly name: CodeToken;
  readonly type: FunctionType;
  readonly keywords: readonly string[];
  readonly attributes: readonly Attribute[];
  readonly isUnreadable?: boolean;
}

export function finishFunction(
  fn: FunctionDeclaration,
  sites: readonly FunctionSite[],
  reader: DeclarationReader,
): void {
  const [definition, duplicate] = sites.filter((site) => site.item.body);
  const main = definition ?? sites.findLast((site) => site.type.parameters.length > 0) ?? sites[0];
  if (!main) return;
  const attributes = sites.flatMap((site) => site.attributes);
  const keywords = sites.flatMap((site) => site.keywords);
  fn.type = definition && !definition.isUnreadable ? withOldStyleTypes(definition, reader) : main.type;
  fn.position = positionOf(main.name);
  fn.isStatic = keywords.includes('static');
  fn.neverReturns = keywords.includes('_Noreturn') || hasAttribute(attributes, 'noreturn', '_Noreturn');
  fn.isPure = hasAttribute(attributes, 'pure', 'const');
  fn.isWeak = hasAttribute(attributes, 'weak');
  fn.isExposed = hasAttribute(attributes, 'used', 'retain', 'constructor', 'destructor', 'interrupt', 'isr', 'signal');
  fn.hasAssemblerName = sites.some((site) => hasAssemblerName(site, reader.tokens));
  fn.writtenName = writtenNameOf(main.name, reader.tokens, main.item);
  Object.assign(fn, ...sites.map((site) => instructionsAbove(site.item, reader.tokens)));
  fn.contracts = sites.flatMap((site) => contractsAt(site, site === main ? fn.type : site.type, reader));

  if (duplicate)
    reader.faults.set(
      duplicate.item,
      new SyntaxFault(duplicate.name, 'this function is defined twice: remove one definition'),
    );
  const unreadable = duplicate ?? sites.find((site) => site.isUnreadable && (site === definition || !definition));
  if (unreadable) fn.body = unreadableBody(unreadable.item, reader);
  else if (definition) fn.body = bodyOf(fn, definition.item, reader);
  // The linker may put another definition in the place of a weak one.
  const construct = definition && fn.isWeak ? 'the attribute weak' : refusalAmong(attributes, reader.machine);
  if (construct) prepend(fn, { position: fn.position, kind: 'unsupported', construct });
}

export function prepend(fn: FunctionDeclaration, statement: Statement): void {
  fn.body = {
    position: fn.position,
    kind: 'block',
    body: [statement, ...(fn.body?.kind === 'block' ? fn.body.body : [])],
  };
}

function hasAssemblerName({ item, index }: FunctionSite, tokens: readonly CodeToken[]): boolean {
  const { start, end } = item.declarators[index]!;
  return tokens.slice(start, end).some(({ text, through }) => text === 'asm' && through !== undefined);
}

/** Only an object-like macro renames: `DEFINE_SORT(int)` is not the name of the function that it defines. */
function writtenNameOf(name: CodeToken, tokens: readonly CodeToken[], item: Item): string | undefined {
  const before = tokens[tokens.indexOf(name, item.start) - 1];
  const renaming = name.within?.find((each) => each.written.length === 1 && !before?.within?.includes(each));
  return renaming && renaming.written[0]!.text !== name.text ? writtenText(renaming.written) : undefined;
}

function contextWith(parameters: readonly ObjectDeclaration[], reader: DeclarationReader): Context {
  const scope = new Scope(reader);
  for (const parameter of parameters) scope.bindings.set(parameter.name, parameter);
  return { file: reader, scope };
}

function contractsAt(
  { item, index, name }: FunctionSite,
  { parameters }: FunctionType,
  reader: DeclarationReader,
): Contract[] {
  const { scope } = contextWith(parameters, reader);
  const acsl = index === 0 ? (reader.annotations.contracts.get(item) ?? []) : [];
  const after = reader.tokens[item.body?.start ?? item.declarators[index]!.end - 1]!;
  const cbmc = after.notes.flatMap((note) => (note.kind === 'cbmc' ? [note.tokens] : []));
  return reader.dependencies.record([name.text], acsl.flat(), () => [
    ...(acsl.length > 0 ? [readAcslContract(acsl, parameters, scope)] : []),
    ...(cbmc.length > 0 ? [readCbmcContract(cbmc, parameters, scope)] : []),
  ]);
}

/** `int f(a, b) char *b; {`. */
function withOldStyleTypes({ item, type, name }: FunctionSite, reader: DeclarationReader): FunctionType {
  const range = { start: item.body!.headEnd, end: item.body!.start };
  if (range.start === range.end) return type;
  const context = contextWith([], reader);
  const convert = (): ObjectDeclaration[] =>
    parse(reader.parser, reader.tokens, range).flatMap((node) =>
      fields(node, 'declarator').map((declarator) => convertParameter(node, declarator, context)),
    );
  const declared = reader.dependencies.record([name.text], reader.tokens.slice(range.start, range.end), () =>
    reader.attempt(item, convert),
  );
  return {
    ...type,
    parameters: type.parameters.map((parameter) => declared?.find((each) => each.name === parameter.name) ?? parameter),
  };
}

function bodyOf(fn: FunctionDeclaration, item: Item, reader: DeclarationReader): Statement {
  const range = item.body!;
  const tokens = reader.tokens.slice(range.start, range.end);
  const context = { ...contextWith(fn.type.parameters, reader), functionName: fn.name };
  const convert = (): Statement[] => convertBlock(parse(reader.parser, reader.tokens, range)[0]!, context);
  const body = reader.dependencies.recordBody(fn.name, tokens, () =>
    reader.faults.has(item) ? undefined : reader.attempt(item, convert),
  );
  if (!body) return unreadableBody(item, reader);
  const refusals = [...effectsInParameters(fn), ...hiddenChecks(tokens, range.start, reader)];
  return withStructuredJumps({ position: positionOf(tokens[0]!), kind: 'block', body: [...refusals, ...body] });
}

/** The `n++` of `void f(int n, int a[n++])` runs on entry. */
function effectsInParameters({ type }: FunctionDeclaration): Statement[] {
  const nodes = type.parameters.flatMap((parameter) => lengthsIn(parameter.type)).flatMap(nodesIn);
  const effect = nodes.find(({ kind }) => kind === 'assign' || kind === 'step' || kind === 'call');
  return effect
    ? [{ position: effect.position, kind: 'unsupported', construct: "a side effect in a parameter's length" }]
    : [];
}

const HINT = /^\s*(?:ghost\s*\(|loop\b)|^__CPROVER_(?:loop_invariant|decreases|assigns)$/;

/** What the body may assert that is not in its tree: a misplaced specification, or an assertion in hidden tokens. */
function hiddenChecks(tokens: readonly CodeToken[], offset: number, reader: DeclarationReader): Statement[] {
  const misplaced = tokens
    .slice(1)
    .flatMap((token) => token.notes)
    .filter((note) => (note.kind === 'acsl' || note.kind === 'cbmc') && !reader.understood.has(note))
    .filter((note) => !HINT.test(note.token.text))
    .map((note) => unreadableAssertion([note.token], 'a specification where none can stand'));
  const hidden = tokens
    .filter(
      ({ through }, at) =>
        through !== undefined && reader.annotations.mayAssert({ start: offset + at + 1, end: through + 1 }),
    )
    .map((token) => unreadableAssertion([token], 'an assertion in code that is not read'));
  return [...misplaced, ...hidden];
}

/** If it may hold an assertion, the function is a target, so that it is reported. */
function unreadableBody(item: Item, reader: DeclarationReader): Statement {
  const token = reader.faults.get(item)?.token ?? reader.tokens[item.start]!;
  const construct = 'code that could not be read';
  const statement: Statement = { position: positionOf(token), kind: 'unsupported', construct };
  const assertions = reader.annotations.mayAssert(item) ? [unreadableAssertion([token], construct)] : [];
  return { position: statement.position, kind: 'block', body: [statement, ...assertions] };
}
