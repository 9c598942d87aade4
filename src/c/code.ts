/** Lifts out of the token stream what is not plain C, and pins each such note to the token after it. */
import { CBMC_CLAUSES, withSpecificationOperators } from '../spec';
import { closerOf, nestingOf, splitAt, wordSet, type Token } from '../syntax';
import type { StreamToken } from './stream';

export type Note = { readonly token: Token } & (
  | { readonly kind: 'acsl' | 'cbmc'; readonly tokens: readonly Token[] }
  /** `name` is without the optional underscores. */
  | { readonly kind: 'attribute'; readonly name: string; readonly tokens: readonly Token[] }
  | { readonly kind: 'instruction' }
);

export interface CodeToken extends StreamToken {
  readonly notes: readonly Note[];
  /** What tree-sitter is shown in its place: see skim.ts. */
  spelling: string;
  /** The last of the tokens that this one stands for, when the rest are hidden from tree-sitter. */
  through?: number;
  /** It is the name that a declarator declares. */
  declares?: boolean;
}

const GNU_KEYWORDS = /^__(const|volatile|restrict|inline|signed|typeof|asm|complex|alignof)(?:__)?$/;
const RENAMED = new Map([
  ['complex', '_Complex'],
  ['alignof', '__alignof__'],
]);
const ATTRIBUTE_KEYWORDS = wordSet('__attribute__ __attribute __declspec _Alignas');
const MEANINGLESS = wordSet('__extension__ _Nullable _Nonnull _Null_unspecified __cdecl __stdcall __fastcall');
const NO_NOTES: readonly Note[] = [];

/** The last token is an empty one, which holds any notes at the end of the file. */
export function codeOf(stream: readonly StreamToken[], end: Token): CodeToken[] {
  const tokens = withSpecificationOperators(stream);
  const code: CodeToken[] = [];
  let notes: Note[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index]!;
    const closer = noteEnd(tokens, index);
    if (token.kind === 'annotation') notes.push({ kind: 'acsl', token, tokens: token.body! });
    else if (token.kind === 'instruction') notes.push({ kind: 'instruction', token });
    else if (closer !== undefined) {
      const lifted = tokens
        .slice(index, closer + 1)
        .filter((each) => each.kind !== 'instruction' && each.kind !== 'annotation');
      if (CBMC_CLAUSES.has(token.text))
        notes.push({ kind: 'cbmc', token, tokens: inContext(lifted, tokens, index, closer) });
      else notes.push(...attributesIn(lifted));
      index = closer;
    } else if (!MEANINGLESS.has(token.text)) {
      code.push(codeToken(token, notes.length > 0 ? notes : NO_NOTES));
      if (notes.length > 0) notes = [];
    }
  }
  code.push(
    codeToken(tokens.length > 0 ? { ...tokens.at(-1)!, kind: 'stray', text: '', within: undefined } : end, notes),
  );
  return code;
}

function codeToken(token: StreamToken, notes: readonly Note[]): CodeToken {
  const { kind, file, line, column, spaced, within, unstable, pragmas } = token;
  const keyword = kind === 'word' && token.text[0] === '_' ? GNU_KEYWORDS.exec(token.text)?.[1] : undefined;
  const text = keyword ? (RENAMED.get(keyword) ?? keyword) : token.text;
  return {
    kind,
    text,
    file,
    line,
    column,
    spaced,
    within,
    unstable,
    pragmas,
    notes,
    spelling: text,
    through: undefined,
    declares: false,
  };
}

function noteEnd(tokens: readonly Token[], index: number): number | undefined {
  const [{ text }, next] = [tokens[index]!, tokens[index + 1]?.text];
  if (next === '(' && CBMC_CLAUSES.has(text)) return closerOf(tokens, index + 1);
  const open = next === '(' && ATTRIBUTE_KEYWORDS.has(text) ? index + 1 : next === '[' && text === '[' ? index : -1;
  const closer = open < 0 ? undefined : closerOf(tokens, open);
  // An attribute that was left open must not swallow the code after it.
  return closer && tokens.slice(index, closer).some((token) => token.text === ';') ? undefined : closer;
}

/** A wrapper around several clauses is not how any one of them was written. */
function inContext(clause: readonly Token[], tokens: readonly Token[], first: number, last: number): Token[] {
  const wider = [...(tokens[first - 1]?.within ?? []), ...(tokens[last + 1]?.within ?? [])];
  return clause.map((token) => ({ ...token, within: token.within?.filter((each) => !wider.includes(each)) }));
}

function attributesIn(tokens: readonly Token[]): Note[] {
  const token = tokens[0]!;
  if (token.text === '_Alignas') return [{ kind: 'attribute', token, name: 'aligned', tokens }];
  const list = tokens.slice(token.text.startsWith('__attribute') ? 3 : 2, token.text === '__declspec' ? -1 : -2);
  // Those of `__declspec` have no commas between them.
  const parts = token.text === '__declspec' ? splitBeforeNames(list) : splitAt(list, ',');
  return parts.flatMap((written): Note[] => {
    const attribute = written[1]?.text.startsWith(':') ? written.slice(written[1].text === ':' ? 3 : 2) : written;
    const name = attribute[0]?.text.replace(/^__(.*)__$/, '$1');
    return name ? [{ kind: 'attribute', token, name, tokens: attribute }] : [];
  });
}

function splitBeforeNames(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [];
  let depth = 0;
  for (const token of tokens) {
    if (depth === 0 && token.kind === 'word') parts.push([]);
    parts.at(-1)?.push(token);
    depth += nestingOf(token);
  }
  return parts;
}
