/** Preprocessing tokens, which remember how they were written. */
import type { Position } from '../ir';

export interface SourceFile {
  readonly path: string;
  /** Outside the workspace, so none of its text may be shown. */
  readonly isForeign: boolean;
  readonly isSystem: boolean;
}

/** A use of a macro that someone wrote, rather than one that another macro produced. */
export interface Invocation {
  readonly written: readonly Token[];
}

/** `annotation` holds the inside of an ACSL comment, and `instruction` a comment's lines that begin with `tilecheck:`. */
export type TokenKind =
  'word' | 'number' | 'character' | 'string' | 'punctuator' | 'stray' | 'annotation' | 'instruction';

export interface Token {
  readonly kind: TokenKind;
  /** A literal has one character for each byte. */
  readonly text: string;
  readonly file: SourceFile;
  readonly line: number;
  readonly column: number | undefined;
  /** White space comes before it. */
  readonly spaced: boolean;
  /** Outermost first. */
  readonly within?: readonly Invocation[];
  /** Made from `__LINE__`, `__COUNTER__` or their like, so it changes when code merely moves. */
  readonly unstable?: boolean;
}

export function positionOf(token: Token): Position {
  return { file: token.file.path, line: token.line, column: token.column };
}

/** Thrown inside the parsers, and turned into a diagnostic or an `unsupported` node before it leaves them. */
export class SyntaxFault extends Error {
  constructor(
    readonly token: Token,
    message: string,
  ) {
    super(message);
  }
}

/** How deep brackets, statements and macro arguments may nest. The C standard asks for 63 to 127. */
export const MOST_NESTING = 256;
/** How deep a tree may be, where each operator of `a + b + c` and each `else if` adds a level. */
export const MOST_TREE_DEPTH = 1000;

export class LimitFault extends SyntaxFault {}

export function tooDeep(token: Token, limit: number): LimitFault {
  return new LimitFault(
    token,
    `this is nested more than ${limit} levels deep, which is tilecheck's limit: split it up`,
  );
}

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/** 1 for an opening bracket, -1 for a closing one, and otherwise 0. */
export function nestingOf({ kind, text }: Token): number {
  if (kind !== 'punctuator') return 0;
  if (text === '(' || text === '[' || text === '{') return 1;
  return text === ')' || text === ']' || text === '}' ? -1 : 0;
}

/** The index of the bracket that closes the one at `open`. */
export function closerOf(tokens: readonly Token[], open: number): number | undefined {
  for (let index = open, depth = 0; index < tokens.length; index++) {
    depth += nestingOf(tokens[index]!);
    if (depth <= 0) return tokens[index]!.text === CLOSERS[tokens[open]!.text] ? index : undefined;
  }
  return undefined;
}

/** Splits at the separators that are outside all brackets. */
export function splitAt<T extends Token>(tokens: readonly T[], separator: string): T[][] {
  const parts: T[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += nestingOf(token);
    if (depth === 0 && token.text === separator) parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts;
}
