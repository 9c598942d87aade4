/** A C file cut into its macros and declarations by brackets alone, for when the preprocessor cannot read it. */
import { scanDirectives, withoutRemarks } from './text';

export interface Piece {
  /** The macro's name, or each name that a declaration may declare as a function. */
  readonly names: readonly string[];
  readonly isMacro: boolean;
  /** An annotation is one token, and a literal is `0`. */
  readonly tokens: readonly string[];
  /** Otherwise, as when the arms of an `#if` each open a block, nothing is known of its structure. */
  readonly isBalanced: boolean;
}

const TOKEN =
  /\/\*@[^]*?\*\/|\/\/@.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[\w$]+|\+\+|--|->|&&|\|\||[-+*/%&|^<>=!]=|\S/g;
const DIRECTIVE = /^[ \t]*#.*/gm;
const NO_FUNCTION = /^(?:\W.*|if|for|while|switch|return|sizeof|void|char|int|__attribute__)$/s;

export function sketchOf(text: string): Piece[] {
  const code = withoutRemarks(text);
  const macros = scanDirectives(code).definitions.map(macroPiece);
  const tokens = tokensIn(code.replace(DIRECTIVE, '').replace(/extern\s*"C"\s*\{/g, ''));
  const declarations: Piece[] = [];
  for (let start = 0; start < tokens.length;) {
    const end = tokens[start] === '}' ? start + 1 : endOfStatement(tokens, start);
    declarations.push(declarationPiece(tokens.slice(start, end)));
    start = end;
  }
  // A brace that closes nothing ends `extern "C"`, or shows that the pieces were cut in the wrong places.
  const strays = declarations.filter((piece) => !piece.isBalanced).length;
  const isSound = strays <= (code.match(/extern\s*"C"\s*\{/g) ?? []).length;
  return [...macros, ...(isSound ? declarations : [{ ...declarationPiece(tokens), isBalanced: false }])];
}

/** From what follows `#define`, or `-D`. */
export function macroPiece(definition: string): Piece {
  const [name = '', ...tokens] = tokensIn(definition);
  return { names: [name], isMacro: true, tokens, isBalanced: isBalanced(tokens) };
}

function declarationPiece(tokens: readonly string[]): Piece {
  const balanced = isBalanced(tokens);
  const names: string[] = [];
  for (let at = 0; at < tokens.length; at = balanced && tokens[at] === '{' ? endOfGroup(tokens, at) : at + 1)
    if (tokens[at + 1] === '(' && !NO_FUNCTION.test(tokens[at]!)) names.push(tokens[at]!);
  return { names, isMacro: false, tokens, isBalanced: balanced };
}

function tokensIn(text: string): string[] {
  return (text.match(TOKEN) ?? []).map((token) => (/^["']./.test(token) ? '0' : token));
}

function nestingOf(token: string | undefined): number {
  if (token === '(' || token === '[' || token === '{') return 1;
  return token === ')' || token === ']' || token === '}' ? -1 : 0;
}

function isBalanced(tokens: readonly string[]): boolean {
  return tokens.reduce((depth, token) => depth + nestingOf(token), 0) === 0;
}

/** Just past the bracket that closes the one at `open`. */
export function endOfGroup(tokens: readonly string[], open: number): number {
  let at = open;
  for (let depth = nestingOf(tokens[at++]); depth > 0 && at < tokens.length;) depth += nestingOf(tokens[at++]);
  return at;
}

/** Just past the first `;` or block that no `else` follows. */
export function endOfStatement(tokens: readonly string[], start: number): number {
  for (let at = start; at < tokens.length;) {
    const token = tokens[at];
    at = endOfGroup(tokens, at);
    if ((token === ';' || token === '{') && tokens[at] !== 'else') return at;
  }
  return tokens.length;
}
