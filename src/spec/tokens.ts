/** The tokens of the specification languages. */
import { fromBytes, lex, wordSet, type Token } from '../syntax';

/** The words that begin a clause. They are never expanded as macros. */
export const ACSL_KEYWORDS = wordSet(`
  requires ensures assumes assigns assert check admit behavior behaviour complete disjoint terminates exits decreases
  allocates frees breaks continues returns loop invariant variant for ghost predicate logic inductive axiomatic axiom
  lemma type global model volatile module import`);

/** Doxygen's `@{` and `@param`, Splint's `@null@` and rows of `@` are comments like any other. */
export function isAcsl({ text, line }: Token, previous: Token | undefined): boolean {
  // One clause may run over several `//@` lines, whatever they start with.
  if (previous?.kind === 'annotation' && line <= previous.line + 1 && /[^\s@{}*]/.test(text)) return true;
  const inside = text.replace(/\/\/.*/g, '');
  const word = /^[\s@]*([A-Za-z_]\w*)/.exec(inside)?.[1];
  if (word === undefined) return /^\s+(?:\\[a-z]|[^\s@{}].*;\s*$)/s.test(inside);
  const isSplint = /^\S.*@$/s.test(inside) && !inside.includes(';');
  const mayBeMisspelt = /\\forall|\\exists/.test(inside) || (/^\s/.test(inside) && /;[\s@]*$|==>|&&|\|\|/.test(inside));
  return !isSplint && (ACSL_KEYWORDS.has(word) || mayBeMisspelt);
}

const SYMBOLS: Readonly<Record<string, string>> = {
  '∀': '\\forall ',
  '∃': '\\exists ',
  ℤ: ' integer ',
  '𝔹': ' boolean ',
  '≤': '<=',
  '≥': '>=',
  '≡': '==',
  '≢': '!=',
  '≠': '!=',
  '⇒': '==>',
  '⇔': '<==>',
  '∧': '&&',
  '∨': '||',
  '¬': '!',
  '⊻': '^^',
  '−': '-',
};
const SYMBOL_BYTES = new RegExp(
  Object.keys(SYMBOLS)
    .map((symbol) => Buffer.from(symbol).toString('latin1'))
    .join('|'),
  'g',
);

export function annotationTokens({ text, file, line, column = 1 }: Token): readonly Token[] {
  const plain = text.replace(SYMBOL_BYTES, (bytes) => SYMBOLS[fromBytes(bytes)]!).replace(/(?<!')@|@(?!')/g, ' ');
  return lex(plain, { file, line, column: column + '/*@'.length, language: 'acsl' }).tokens.filter(
    ({ kind }) => kind !== 'instruction',
  );
}

const OPERATORS = new Map([
  ['==', ['>']],
  ['<=', ['=', '>']],
  ['^', ['^']],
  ['.', ['.']],
]);

/** C's lexer splits `==>`, `<==>`, `^^`, `..` and `\forall`, whose parts can follow each other in no other way. */
export function withSpecificationOperators<T extends Token>(tokens: readonly T[]): T[] {
  const joined: T[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index]!;
    const next = tokens[index + 1];
    const rest = token.text === '\\' && next?.kind === 'word' ? [next.text] : OPERATORS.get(token.text);
    if (!rest?.every((text, offset) => tokens[index + 1 + offset]?.text === text)) joined.push(token);
    else {
      joined.push({ ...token, kind: token.text === '\\' ? 'word' : 'punctuator', text: token.text + rest.join('') });
      index += rest.length;
    }
  }
  return joined;
}
