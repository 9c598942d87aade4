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

type Rules = readonly (readonly [TokenKind, RegExp])[];

/** The first that matches wins. They are only tested, since a match for each token would keep the collector busy. */
function rules(word: string, number: string): Rules {
  return [
    ['word', new RegExp(`(?!(?:u8|[uUL])"|[uUL]')${word}`, 'y')],
    ['number', new RegExp(number, 'y')],
    ['punctuator', new RegExp(PUNCTUATOR, 'y')],
    ['string', /(?:u8|[uUL])?"[^"\\\n]*(?:\\.[^"\\\n]*)*"/y],
    ['character', /[uUL]?'(?:[^'\\\n]|\\.){1,64}'/y],
    ['stray', /[^]/y],
  ];
}

const RULES = {
  c: rules(String.raw`${LETTER}(?:\w+|${LETTER})*`, String.raw`\.?\d(?:[eEpP][+-]|[\w.])*`),
  // `\forall` is one word, and `0..n` is a range.
  acsl: rules(
    String.raw`\\?[A-Za-z_$\x80-\xff][\w$\x80-\xff]*`,
    String.raw`(?:(?<!\.)\.)?\d(?:[eEpP][+-]|\w|\.(?!\.))*`,
  ),
};

/** The last is the end-of-file mark of old DOS editors. */
const BLANKS = new Set([...' \t\n\f\v\r\x1a']);

export interface Lexed {
  readonly tokens: readonly Token[];
  /** The indices of the tokens that follow a line break which is outside every comment. */
  readonly lineStarts: readonly number[];
}

export interface LexOptions {
  readonly file: SourceFile;
  readonly line?: number;
  /** Of the first character. Without it, the tokens have no columns. */
  readonly column?: number;
  readonly language?: keyof typeof RULES;
}

/** Lines are spliced. Comments are dropped, except for those that may be annotations and instructions. */
export function lex(unspliced: string, { file, line = 1, column, language = 'c' }: LexOptions): Lexed {
  const { text, breaks } = splice(unspliced);
  const hasWideCharacters = column !== undefined && /[\x80-\xff]/.test(text);
  const tokens: Token[] = [];
  const lineStarts = [0];
  let spaced = true;
  let passed = 0;
  let columnZero = -(column ?? 0);
  for (let offset = 0; offset < text.length;) {
    if (BLANKS.has(text[offset]!)) {
      if (text[offset++] === '\n' && lineStarts.at(-1) !== tokens.length) lineStarts.push(tokens.length);
      spaced = true;
      continue;
    }
    while (passed < breaks.length && breaks[passed]! <= offset) columnZero = breaks[passed++]! - 1;
    const isComment = text[offset] === '/' && (text[offset + 1] === '*' || text[offset + 1] === '/');
    const rule = isComment ? undefined : ruleAt(text, offset, RULES[language]);
    const written = rule ? text.slice(offset, rule[1].lastIndex) : commentAt(text, offset);
    const kind = rule ? rule[0] : commentKind(written);
    if (kind)
      tokens.push({
        kind,
        text: textOf(kind, written),
        file,
        line: line + passed,
        column: column && offset - columnZero,
        spaced,
      });
    spaced = isComment;
    offset += written.length;
    if (hasWideCharacters) columnZero += written.length - fromBytes(written).length;
  }
  return { tokens, lineStarts };
}

function ruleAt(text: string, offset: number, candidates: Rules): Rules[number] {
  for (let index = 0; ; index++) {
    const pattern = candidates[index]![1];
    pattern.lastIndex = offset;
    if (pattern.test(text)) return candidates[index]!;
  }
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

/** It also takes near misses, so that they can be pointed out. */
const INSTRUCTION = /^[ \t/*!]*(tile[-_ ]?check(?::|[ \t:-]*(?:skip|overlap)\b).*?)(?:\*+\/)?$/gim;

function commentKind(comment: string): TokenKind | undefined {
  if (comment[2] === '@') return 'annotation';
  return comment.search(INSTRUCTION) >= 0 ? 'instruction' : undefined;
}

function textOf(kind: TokenKind, written: string): string {
  if (kind === 'punctuator') return DIGRAPHS[written] ?? written;
  if (kind === 'annotation') return written[1] === '*' ? written.slice(3, -2) : written.slice(3);
  if (kind === 'instruction')
    return [...written.matchAll(INSTRUCTION)].map(([, line]) => fromBytes(line!).trim()).join('\n');
  if (kind !== 'word') return written;
  // GCC writes the accented letters of a name as universal character names.
  if (!written.includes('\\')) return fromBytes(written);
  return fromBytes(written).replace(/\\u([\da-fA-F]{4})|\\U(000[\da-fA-F]{5})/g, (_, short?: string, long?: string) =>
    String.fromCodePoint(parseInt(short ?? long!, 16)),
  );
}
