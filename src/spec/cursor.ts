/** A place in the tokens of one clause. */
import {
  LimitFault,
  MOST_NESTING,
  Scope,
  shown,
  SyntaxFault,
  tooDeep,
  writtenAt,
  type Dialect,
  type Expression,
  type Names,
  type Token,
} from '../syntax';

export type Written = Pick<Expression, 'position' | 'text'>;

export class Cursor {
  scope: Scope;
  private depth = 0;

  /** Reads from `at` up to, but not including, `end`. There is at least one token. */
  constructor(
    readonly tokens: readonly Token[],
    readonly dialect: Dialect,
    names: Names,
    public at = 0,
    private readonly end = tokens.length,
  ) {
    this.scope = new Scope(names);
  }

  get atEnd(): boolean {
    return this.at >= this.end;
  }

  peek(ahead = 0): Token | undefined {
    return this.at + ahead < this.end ? this.tokens[this.at + ahead] : undefined;
  }

  /** The empty string at the end. */
  text(ahead = 0): string {
    return this.peek(ahead)?.text ?? '';
  }

  next(): Token {
    if (this.atEnd) throw this.unexpected();
    return this.tokens[this.at++]!;
  }

  accept(text: string): boolean {
    if (this.text() !== text) return false;
    this.at++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`\`${text}\``);
  }

  word(): Token {
    if (this.peek()?.kind !== 'word') throw this.unexpected('a name');
    return this.next();
  }

  /** The message is a construct, which follows the word "unsupported". */
  unexpected(expected?: string): SyntaxFault {
    const token = this.peek();
    const found = token ? `\`${shown(token)}\`` : 'its end';
    const message = `a specification with ${found} ${expected ? `where ${expected} was expected` : 'out of place'}`;
    return new SyntaxFault(token ?? this.tokens[Math.max(this.end - 1, 0)]!, message);
  }

  /** From `start` to the last token read. */
  since(start: number): Written {
    return writtenAt(this.tokens, start, this.at - 1);
  }

  nested<T>(read: () => T): T {
    if (++this.depth > MOST_NESTING) throw tooDeep(this.tokens[0]!, MOST_NESTING);
    const result = read();
    this.depth--;
    return result;
  }

  scoped<T>(read: () => T): T {
    const outer = this.scope;
    this.scope = new Scope(outer);
    const result = read();
    this.scope = outer;
    return result;
  }

  /** Reads all that is left. Any fault makes the whole of it `unsupported`. */
  readAll(read: (cursor: Cursor) => Expression): Expression {
    const start = Math.min(this.at, this.tokens.length - 1);
    try {
      const expression = read(this);
      if (!this.atEnd) throw this.unexpected();
      return expression;
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      const construct = fault instanceof LimitFault ? 'a specification that is nested too deeply' : fault.message;
      return { ...writtenAt(this.tokens, start, this.end - 1), kind: 'unsupported', construct, inSpecification: true };
    }
  }
}
