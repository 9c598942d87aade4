/**
 * Gives the preprocessor's tokens their columns, their macro invocations and the comments between them, by expanding
 * the same source again and comparing. Where the two differ, the preprocessor's tokens are used.
 */
import { closerOf, LimitFault, SyntaxFault, type Token } from '../syntax';
import { expandMacros, type Macros } from './macros';
import { isComment } from './regions';

const NONE: ReadonlySet<string> = new Set();

/** Macros named in `assertions` stay calls, whatever they are defined as. */
export function aligned(
  source: readonly Token[],
  real: readonly Token[],
  macros: Macros,
  assertions: ReadonlySet<string>,
): Token[] {
  const isKept = ({ text }: Token): boolean => assertions.has(text) && macros.has(text);
  const withCalls = attempt(source, macros, assertions);
  const plain = withCalls?.keptAny ? attempt(source, macros, NONE) : withCalls;
  const ours = plain?.tokens ?? source;
  const head = sharedStart(ours, real);
  if (plain && head.ours === ours.length && head.real === real.length)
    return withCalls?.keptAny ? withSemicolons(withCalls.tokens, isKept) : withRealText(ours, real);

  const hidden = source.find((token) => isKept(token) && token.text !== 'assert');
  if (withCalls?.keptAny || (!withCalls && hidden)) throw cannotFollow(hidden ?? source[0]!, 'an assertion');
  const tail = sharedStart(ours.slice(head.ours).reverse(), real.slice(head.real).reverse());
  const [ourEnd, realEnd] = [ours.length - tail.ours, real.length - tail.real];
  return [
    ...withRealText(ours.slice(0, head.ours), real),
    ...withComments(real.slice(head.real, realEnd), ours.slice(head.ours, ourEnd).filter(isComment)),
    ...withRealText(ours.slice(ourEnd), real.slice(realEnd)),
  ];
}

/** How many tokens of each agree. Only ours include comments. */
function sharedStart(ours: readonly Token[], real: readonly Token[]): { ours: number; real: number } {
  const shared = { ours: 0, real: 0 };
  for (const token of ours) {
    if (!isComment(token) && !matches(token, real[shared.real])) break;
    if (!isComment(token)) shared.real++;
    shared.ours++;
  }
  return shared;
}

/** A directive among a macro's arguments leaves them unclosed in this part of the file. */
function attempt(
  source: readonly Token[],
  macros: Macros,
  kept: ReadonlySet<string>,
): ReturnType<typeof expandMacros> | undefined {
  try {
    return expandMacros(source, macros, kept);
  } catch (fault) {
    if (fault instanceof SyntaxFault && !(fault instanceof LimitFault)) return undefined;
    throw fault;
  }
}

function matches(ours: Token, real: Token | undefined): boolean {
  // Stringified arguments may differ in their spaces.
  return (
    ours.text === real?.text ||
    (ours.kind === real?.kind &&
      (ours.unstable === true ||
        (ours.kind === 'string' && ours.text.replaceAll(' ', '') === real.text.replaceAll(' ', ''))))
  );
}

function withRealText(ours: readonly Token[], real: readonly Token[]): Token[] {
  let index = 0;
  return ours.map((token) => {
    const text = isComment(token) ? token.text : real[index++]!.text;
    return text === token.text ? token : { ...token, text };
  });
}

/** An assertion macro that expands to a whole statement may be written without a semicolon. */
function withSemicolons(tokens: readonly Token[], isKept: (token: Token) => boolean): Token[] {
  const ends = new Set<number | undefined>();
  for (const [index, token] of tokens.entries())
    if (isKept(token) && tokens[index + 1]?.text === '(') ends.add(closerOf(tokens, index + 1));
  return tokens.flatMap((token, index) => {
    const next = tokens[index + 1];
    const isMissing =
      ends.has(index) && (!next || next.kind !== 'punctuator' || /^(?:[{}*(]|\+\+|--)$/.test(next.text));
    return isMissing ? [token, { ...token, text: ';' }] : [token];
  });
}

/** Only lines are known here, so an annotation that shares its line with code cannot be placed. */
function withComments(code: readonly Token[], comments: readonly Token[]): Token[] {
  const lines = new Set(code.map((token) => token.line));
  const unplaced = comments.find((comment) => comment.kind === 'annotation' && lines.has(comment.line));
  if (unplaced) throw cannotFollow(unplaced, 'an annotation');
  const tokens: Token[] = [];
  let next = 0;
  for (const token of code) {
    while (next < comments.length && comments[next]!.line <= token.line) tokens.push(comments[next++]!);
    tokens.push(token);
  }
  return [...tokens, ...comments.slice(next)];
}

function cannotFollow(at: Token, what: string): SyntaxFault {
  const fix = 'move any directive out of the arguments of a macro, and avoid #pragma pop_macro';
  return new SyntaxFault(at, `the macros here cannot be followed, so ${what} could be missed: ${fix}`);
}
