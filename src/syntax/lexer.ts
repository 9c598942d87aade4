/** Splits text, one character for each byte, into preprocessing tokens. */
import type { SourceFile, Token, TokenKind } from './token';
import { fromBytes } from './written';

const LETTER = String.raw`(?:[A-Za-z_$\x80-\xff]|\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8})`;
const PUNCTUATOR = String.raw`\.\.\.|<<=|>>=|%:%:|->|\+\+|--|<<|>>|&&|\|\||##|<:|:>|<%|%>|%:|[-+*/%&|^<>=!]=|[-+*/%&|^<>=!~?:;,.#()[\]{}]`;
const DIGRAPHS: Readonly<Record<string, string>> = {
  '<:': '[',
  ':>': ']',
  '<%': '{',
  '%>': '}',
  '%:': '#',
  '%:%:': '##',
};

function pattern(number: string, word: string): RegExp {
  const string = String.raw`(?:u8|[uUL])?"[^"\\\n]*(?:\\.[^"\\\n]*)*"`;
  const character = String.raw`[uUL]?'(?:[^'\\\n]|\\.){1,64}'`;
  return new RegExp(
    String.raw`([ \t\f\v\x1a]+|\n)|(\/[*/])|(${string})|(${character})|(${word})|(${number})|(${PUNCTUATOR})|[^]`,
    'y',
  );
}

const PATTERNS = {
  c: pattern(String.raw`\.?\d(?:[eEpP][+-]|[\w.])*`, String.raw`${LETTER}(?:\w+|${LETTER})*`),
  // `0..n` is a range, and `\forall` is one word.
  acsl: pattern(
    String.raw`(?:(?<!\.)\.)?\d(?:[eEpP][+-]|\w|\.(?!\.))*`,
    String.raw`\\?[A-Za-z_$\x80-\xff][\w$\x80-\xff]*`,
  ),
};

export interface Lexed {
  readonly tokens: readonly Token[];
  /** The indices of the tokens that follow a line break which is outside every comment. */
  readonly lineStarts: ReadonlySet<number>;
}

export interface LexOptions {
  readonly file: SourceFile;
  readonly line?: number;
  readonly column?: number;
  readonly language?: keyof typeof PATTERNS;
}

/** Lines are spliced. Comments are dropped, except for those that may be annotations and skip comments. */
export function lex(unspliced: string, { file, line = 1, column = 1, language = 'c' }: LexOptions): Lexed {
  const { text, breaks } = splice(unspliced);
  const scanner = PATTERNS[language];
  const tokens: Token[] = [];
  const lineStarts = new Set([0]);
  let spaced = true;
  let passed = 0;
  let columnZero = -column;
  for (let offset = 0; offset < text.length;) {
    while (breaks[passed]! <= offset) columnZero = breaks[passed++]! - 1;
    scanner.lastIndex = offset;
    const match = scanner.exec(text)!;
    const written = match[2] ? commentAt(text, offset) : match[0];
    const kind = match[1] ? undefined : match[2] ? commentKind(written) : kindOf(match);
    if (written === '\n') lineStarts.add(tokens.length);
    if (kind)
      tokens.push({
        kind,
        text: textOf(kind, written),
        file,
        line: line + passed,
        column: offset - columnZero,
        spaced,
      });
    spaced = match[1] !== undefined || match[2] !== undefined;
    offset += written.length;
    if (!match[1] && kind !== 'punctuator') columnZero += written.length - fromBytes(written).length;
  }
  return { tokens, lineStarts };
}

/** `breaks` are the offsets, in the spliced text, at which the second and later lines begin. */
function splice(unspliced: string): { text: string; breaks: number[] } {
  const breaks: number[] = [];
  let removed = 0;
  if (!unspliced.includes('\n')) return { text: unspliced, breaks };
  const text = unspliced.replace(/\\[ \t]*\n|\n/g, (found, offset: number) => {
    if (found !== '\n') removed += found.length;
    breaks.push(offset + found.length - removed);
    return found === '\n' ? found : '';
  });
  return { text, breaks };
}

function commentAt(text: string, offset: number): string {
  const isBlock = text[offset + 1] === '*';
  const end = text.indexOf(isBlock ? '*/' : '\n', offset + 2);
  return text.slice(offset, end < 0 ? undefined : isBlock ? end + 2 : end);
}

const SKIP = /^[\s/*!]*tilecheck:[ \t]*skip\b[ \t:-]*(.*?)(?:\*+\/)?$/m;

function commentKind(comment: string): TokenKind | undefined {
  if (comment[2] === '@') return 'annotation';
  return comment.includes('tilecheck:') && SKIP.test(comment) ? 'skip' : undefined;
}

function kindOf(match: RegExpExecArray): TokenKind {
  if (match[5]) return 'word';
  if (match[7]) return 'punctuator';
  if (match[6]) return 'number';
  if (match[3]) return 'string';
  return match[4] ? 'character' : 'stray';
}

function textOf(kind: TokenKind, written: string): string {
  if (kind === 'punctuator') return DIGRAPHS[written] ?? written;
  if (kind === 'annotation') return written[1] === '*' ? written.slice(3, -2) : written.slice(3);
  if (kind === 'skip') return fromBytes(SKIP.exec(written)![1]!).trim();
  if (kind !== 'word') return written;
  // GCC writes the accented letters of a name as universal character names.
  if (!written.includes('\\', 0)) return fromBytes(written);
  return fromBytes(written).replace(/\\u([\da-fA-F]{4})|\\U(000[\da-fA-F]{5})/g, (_, short?: string, long?: string) =>
    String.fromCodePoint(parseInt(short ?? long!, 16)),
  );
}
