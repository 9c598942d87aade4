/**
 * C cannot be parsed without knowing which names are types, and tree-sitter does not know. So the tokens are first
 * skimmed, following just enough structure to track what is declared in each scope, and each is given a spelling that
 * can be read only one way: every type name is `int`, and a value that could pass for a type is `x.x`. GNU forms that
 * the grammar lacks are spelled as ones of the same shape. The meaning is always taken from the real token.
 */
import {
  closerOf,
  MOST_NESTING,
  QUALIFIER_KEYWORDS,
  SyntaxFault,
  TAG_KEYWORDS,
  tooDeep,
  TYPE_KEYWORDS,
  wordSet,
} from '../syntax';
import type { CodeToken } from './code';

export const STORAGE_KEYWORDS = wordSet('typedef extern static auto register inline _Noreturn _Thread_local __thread');
const STATEMENT_KEYWORDS = wordSet('if else for while do switch case default break continue return goto sizeof');

export class Skimmer {
  at = 0;
  /** For each scope, whether each name that it declares is a type. The first is the file's. */
  scopes = [new Map<string, boolean>()];
  private depth = 0;

  constructor(readonly tokens: readonly CodeToken[]) {}

  get token(): CodeToken {
    return this.peek(0);
  }

  get atEnd(): boolean {
    return this.at >= this.tokens.length - 1;
  }

  peek(ahead: number): CodeToken {
    return this.tokens[this.at + ahead] ?? this.tokens.at(-1)!;
  }

  is(text: string): boolean {
    return this.token.text === text;
  }

  /** Passes the token, which tree-sitter will see as `spelling`. */
  spell(spelling: string): void {
    if (this.atEnd) throw this.fault('more code');
    this.token.spelling = spelling;
    this.token.through = undefined;
    this.at++;
  }

  /** Passes the tokens up to `last`, which tree-sitter will see as one. */
  spellThrough(last: number, spelling: string): void {
    const first = this.token;
    this.spell(spelling);
    while (this.at <= last) this.spell('');
    first.through = last;
  }

  accept(text: string): boolean {
    if (!this.is(text)) return false;
    this.spell(text);
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.fault(`\`${text}\``);
  }

  /** The index of the bracket that closes the one `ahead`. */
  closer(ahead: number): number {
    const closer = closerOf(this.tokens, this.at + ahead);
    if (closer === undefined) throw new SyntaxFault(this.peek(ahead), 'syntax error: this bracket is never closed');
    return closer;
  }

  fault(expected: string): SyntaxFault {
    if (this.token.kind === 'stray' && !this.atEnd)
      return new SyntaxFault(this.token, 'syntax error: a stray character or an unclosed quote is here');
    const where = this.atEnd ? 'before the end of the file' : 'here';
    return new SyntaxFault(this.token, `syntax error: expected ${expected} ${where}`);
  }

  isName({ kind, text }: CodeToken): boolean {
    return kind === 'word' && !STATEMENT_KEYWORDS.has(text) && !isSpecifierKeyword(text);
  }

  isTypeName({ text }: CodeToken): boolean {
    return this.scopes.findLast((scope) => scope.has(text))?.get(text) ?? false;
  }

  startsType(token: CodeToken): boolean {
    return token.kind === 'word' && (isSpecifierKeyword(token.text) || this.isTypeName(token));
  }

  declare(name: string, isType: boolean): void {
    this.scopes.at(-1)!.set(name, isType);
  }

  nested<T>(skim: () => T): T {
    if (this.depth >= MOST_NESTING) throw tooDeep(this.token, MOST_NESTING);
    this.depth++;
    try {
      return skim();
    } finally {
      this.depth--;
    }
  }

  scoped<T>(skim: () => T, scope = new Map<string, boolean>()): T {
    this.scopes.push(scope);
    try {
      return skim();
    } finally {
      this.scopes.pop();
    }
  }
}

function isSpecifierKeyword(text: string): boolean {
  return (
    TYPE_KEYWORDS.has(text) ||
    QUALIFIER_KEYWORDS.has(text) ||
    STORAGE_KEYWORDS.has(text) ||
    TAG_KEYWORDS.has(text) ||
    text === 'typeof'
  );
}
