/** Whether a piece of a sketch may assert something about elements in a loop. In doubt, it may. */
import { endOfGroup, endOfStatement, type Piece } from './sketch';

export interface Vocabulary {
  /** Using the name may check something, at any depth of macros and calls. */
  readonly asserts: (name: string) => boolean;
  /** It checks its first argument, and nothing else. */
  readonly isPlainAssertion: (name: string) => boolean;
  /** It is a macro that may stand for the head of a loop. */
  readonly loops: (name: string) => boolean;
  /** It is a macro that opens or closes a block for other code. */
  readonly unbalances: (name: string) => boolean;
  /** It is a macro that may stand for more than a number. */
  readonly hidesCode: (name: string) => boolean;
}

const WORD = /^[A-Za-z_$]/;
const NOT_LOOPS = new Set(['if', 'switch', 'return', 'sizeof', 'else', 'case']);
const GUARDS = new Set(['if', 'switch', '?', '&&', '||']);
const SCALAR_OPERATOR = /^(?:[-+/%<>!(),]|[<>=!]=|&&|\|\|)$/;

/** `do { ... } while (0)` only wraps a macro. */
export function hasLoopKeyword(tokens: readonly string[]): boolean {
  const isLoop = (token: string, at: number): boolean =>
    token === 'for' || (token === 'while' && !isNever(tokens, at + 1));
  return tokens.some(isLoop);
}

export function assertsInLoop(piece: Piece, vocabulary: Vocabulary): boolean {
  const { tokens } = piece;
  if (!tokens.some(vocabulary.asserts)) return false;
  if (jumpsBack(piece)) return true;
  if (!piece.isBalanced || tokens.some(vocabulary.unbalances))
    return hasLoopKeyword(tokens) || tokens.some(vocabulary.loops);
  return loopsIn(piece, vocabulary).some((loop) =>
    loop.some((token, at) => vocabulary.asserts(token) && !isAboutScalars(piece, loop, at, vocabulary)),
  );
}

function isNever(tokens: readonly string[], open: number): boolean {
  return /^(?:0[uU]?|false)$/.test(tokens[open + 1] ?? '') && tokens[open + 2] === ')';
}

function jumpsBack({ tokens }: Piece): boolean {
  const isLabelBefore = (label: string | undefined, end: number): boolean =>
    tokens.slice(0, end).some((token, at) => token === label && tokens[at + 1] === ':');
  return tokens.some((token, at) => token === 'goto' && (tokens[at + 1] === '*' || isLabelBefore(tokens[at + 1], at)));
}

/** The tokens of each loop, with its head. */
function loopsIn({ tokens, isMacro }: Piece, { loops }: Vocabulary): string[][] {
  const body = isMacro ? 0 : tokens.indexOf('{');
  return tokens.flatMap((token, at) => {
    if (token === 'do') {
      const end = endOfStatement(tokens, at + 1);
      return tokens[end] === 'while' && isNever(tokens, end + 1) ? [] : [tokens.slice(at + 1, end)];
    }
    const hasHead = WORD.test(token) && !NOT_LOOPS.has(token) && tokens[at + 1] === '(';
    const afterHead = hasHead ? endOfGroup(tokens, at + 1) : at + 1;
    // `FOR_EACH(i, n) {`, where a missing header defines the macro.
    const looksLikeLoop = hasHead && body >= 0 && at > body && /^[\w{]/.test(tokens[afterHead] ?? '');
    if (token === 'while' && isNever(tokens, at + 1)) return [];
    const isLoop = token === 'for' || token === 'while' || loops(token) || looksLikeLoop;
    return isLoop ? [tokens.slice(at + 1, endOfStatement(tokens, afterHead))] : [];
  });
}

/** An unguarded `assert(i < n)`, whose variables only count or are never written, in a loop with no other exit. */
function isAboutScalars(piece: Piece, loop: readonly string[], at: number, vocabulary: Vocabulary): boolean {
  if (piece.isMacro || !vocabulary.isPlainAssertion(loop[at]!) || loop[at + 1] !== '(') return false;
  if (loop.slice(0, at).some((token) => GUARDS.has(token) || vocabulary.hidesCode(token))) return false;
  const condition = loop.slice(at + 2, endOfGroup(loop, at + 1) - 1);
  const isScalar = (token: string, k: number): boolean =>
    WORD.test(token)
      ? condition[k + 1] !== '(' && !vocabulary.hidesCode(token) && onlyCounts(token, piece.tokens)
      : /^\d/.test(token) || SCALAR_OPERATOR.test(token);
  return condition.some((token) => WORD.test(token)) && condition.every(isScalar);
}

function onlyCounts(name: string, tokens: readonly string[]): boolean {
  return tokens.every((token, at) => {
    if (token !== name) return true;
    const [before, after = '', value = '', end = ''] = [tokens[at - 1], ...tokens.slice(at + 1, at + 4)];
    const isAssigned = /^[-+*/%&|^]?=$/.test(after);
    return before !== '&' && (!isAssigned || (/^\d/.test(value) && /^[;,)]$/.test(end)));
  });
}
