/** Cuts a file into its top-level declarations, so that each can be parsed alone, and only if it is needed. */
import { nestingOf, SyntaxFault } from '../syntax';
import type { CodeToken } from './code';
import { Skimmer } from './skim';
import {
  noSpecifiers,
  skimDeclarator,
  skimInitialiser,
  skimNothing,
  skimSpecifiers,
  startsDeclaration,
  unknownType,
  type Specifiers,
} from './skim-declarations';
import { isAssembly, skimBlock, skimOpaqueStatement } from './skim-statements';

/** Token indices: `end` is one past the last. */
export interface TokenRange {
  readonly start: number;
  readonly end: number;
}

export interface Item extends TokenRange {
  readonly specifiers: Specifiers;
  /** Each runs to the `,`, `;` or `{` after it, inclusive. */
  readonly declarators: readonly (TokenRange & { readonly name: string; readonly isFunction: boolean })[];
  /** Of a function definition. The declarations of old-style parameters lie between `headEnd` and `start`. */
  readonly body?: TokenRange & { readonly headEnd: number };
  /** With a `body`, the fault lies in it. */
  readonly fault?: SyntaxFault;
}

export function outlineOf(tokens: readonly CodeToken[]): Item[] {
  const skimmer = new Skimmer(tokens);
  const items: Item[] = [];
  while (!skimmer.atEnd) {
    const start = skimmer.at;
    const found: Found = { specifiers: noSpecifiers(), declarators: [] };
    let fault: SyntaxFault | undefined;
    try {
      skimItem(skimmer, found);
    } catch (thrown) {
      if (!(thrown instanceof SyntaxFault)) throw thrown;
      fault = thrown;
      skimmer.at = resumptionAfter(skimmer, start);
      if (found.declarators.length === 0) found.declarators.push(...apparentFunctions(skimmer, start));
    }
    const { specifiers, declarators, body } = found;
    items.push({ start, end: skimmer.at, specifiers, declarators, body: body && { ...body, end: skimmer.at }, fault });
  }
  return items;
}

interface Found {
  readonly specifiers: Specifiers;
  readonly declarators: Item['declarators'][number][];
  body?: { start: number; headEnd: number };
}

function skimItem(skimmer: Skimmer, found: Found): void {
  if (isAssembly(skimmer)) skimOpaqueStatement(skimmer);
  if (skimNothing(skimmer, '')) return;
  const first = skimmer.token;
  const lacksSpecifiers = !startsDeclaration(skimmer);
  if (lacksSpecifiers && !skimmer.isName(first)) throw skimmer.fault('a declaration');
  skimSpecifiers(skimmer, found.specifiers);
  do {
    const start = skimmer.at;
    const declarator = skimDeclarator(skimmer);
    const { name, parameters } = declarator;
    if (lacksSpecifiers) first.spelling = 'int x';
    const isDefinition =
      parameters && found.declarators.length === 0 && (skimmer.is('{') || hasOldStyleParameters(skimmer, start));
    if (!isDefinition) skimInitialiser(skimmer, declarator, found.specifiers);
    if (name && skimmer.token.kind === 'word' && !isDefinition && /^_/.test(name.text) && !parameters)
      throw unknownType(name);
    if (name)
      found.declarators.push({ name: name.text, isFunction: parameters !== undefined, start, end: skimmer.at + 1 });
    if (name && isDefinition) {
      skimmer.declare(name.text, false);
      return skimmer.scoped(() => skimDefinition(skimmer, found), parameters);
    }
  } while (skimmer.accept(','));
  skimmer.expect(';');
}

/** The declarator began at `start`. Its list of names need not end it, as in `char (*rows(a, b))[2] int a, b; {`. */
function hasOldStyleParameters(skimmer: Skimmer, start: number): boolean {
  const hasBareName = skimmer.tokens.slice(start + 1, skimmer.at).some(({ spelling }) => spelling === 'int x');
  return hasBareName && startsDeclaration(skimmer);
}

function skimDefinition(skimmer: Skimmer, found: Found): void {
  const headEnd = skimmer.at;
  while (!skimmer.is('{')) {
    skimSpecifiers(skimmer);
    do skimDeclarator(skimmer);
    while (skimmer.accept(','));
    skimmer.expect(';');
  }
  found.body = { start: skimmer.at, headEnd };
  skimBlock(skimmer);
}

/** A function whose head cannot be read must not pass for one that is merely undeclared. */
function apparentFunctions(skimmer: Skimmer, start: number): Item['declarators'] {
  const head = skimmer.tokens.slice(start, skimmer.at);
  const open = head.findIndex((token) => token.text === '{' || token.text === '=');
  return head
    .filter((token, index) => (open < 0 || index < open) && skimmer.isName(token) && head[index + 1]?.text === '(')
    .map((token) => ({ name: token.text, isFunction: true, start, end: skimmer.at }));
}

/** Where a broken item ends: by its brackets if they balance, and otherwise by the layout that nearly all C has. */
function resumptionAfter(skimmer: Skimmer, start: number): number {
  const { tokens } = skimmer;
  let braces = 0;
  let isBody = false;
  for (let index = start; index < tokens.length - 1; index++) {
    const { text } = tokens[index]!;
    if (index > start && startsDefinitionAtMargin(skimmer, index)) return index;
    if (text === '{' && braces++ === 0) isBody = tokens[index - 1]?.text === ')';
    if (text === '}') braces--;
    if (braces < 0 || (braces === 0 && (text === ';' || (text === '}' && isBody)))) return index + 1;
  }
  return tokens.length - 1;
}

const LONGEST_HEAD = 500;

function startsDefinitionAtMargin(skimmer: Skimmer, start: number): boolean {
  const { tokens } = skimmer;
  if (tokens[start]!.column !== 1 || !skimmer.startsType(tokens[start]!) || skimmer.startsType(tokens[start - 1]!))
    return false;
  let depth = 0;
  for (const [offset, token] of tokens.slice(start, start + LONGEST_HEAD).entries()) {
    if (token.text === '{') return depth === 0 && tokens[start + offset - 1]!.text === ')';
    if (token.text === ';' || token.text === '=') return false;
    depth += nestingOf(token);
  }
  return false;
}
