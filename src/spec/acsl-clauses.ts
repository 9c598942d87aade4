/** Cuts ACSL annotations into clauses, so that one which cannot be read does not take the others with it. */
import { closerOf, nestingOf, wordSet, writtenAt, type Clause, type Names, type Token } from '../syntax';
import { Cursor } from './cursor';
import { readExpression } from './expression';
import { skipClauseNames } from './primary';
import { withSpecificationOperators } from './tokens';

/** From its keyword up to, but not including, its semicolon. It is never empty. */
export type AcslClause = readonly Token[];

const BINDERS = wordSet(String.raw`\forall \exists \let \lambda`);
/** A missing semicolon or bracket must not hide one of these in the clause before. */
const NEVER_INSIDE = wordSet('requires ensures assumes assert assigns');
const PREFIXES = wordSet('check admit loop :');

/** `annotations` are neighbours, each as its tokens. */
export function clausesIn(annotations: readonly (readonly Token[])[]): AcslClause[] {
  const clauses: AcslClause[] = [];
  let continued: Token[] = [];
  for (const annotation of annotations) {
    const tokens = [...continued, ...withSpecificationOperators(annotation)];
    continued = [];
    // Ghost code is C, which runs to the end of its comment.
    if (tokens[0]?.text === 'ghost') clauses.push(tokens);
    else
      for (let start = 0; start < tokens.length;) {
        const { end, next } = clauseEnd(tokens, start);
        if (end === tokens.length && annotation !== annotations.at(-1) && next > end) continued = tokens.slice(start);
        else if (end > start) clauses.push(tokens.slice(start, end));
        start = next;
      }
  }
  return clauses;
}

function clauseEnd(tokens: readonly Token[], start: number): { end: number; next: number } {
  const keyword = tokens[start]!.text;
  if (keyword === '}') return { end: start, next: start + 1 };
  if (keyword === 'axiomatic' && tokens[start + 2]?.text === '{') return { end: start, next: start + 3 };
  if (/^behaviou?r$/.test(keyword) && tokens[start + 2]?.text === ':') return { end: start + 2, next: start + 3 };
  let depth = 0;
  let openBinders = 0;
  for (let index = start; index < tokens.length; index++) {
    const { text } = tokens[index]!;
    if (
      index > start &&
      NEVER_INSIDE.has(text) &&
      !PREFIXES.has(tokens[index - 1]!.text) &&
      !/^(?:\.|->)$/.test(tokens[index - 1]!.text)
    )
      return { end: index, next: index };
    if (keyword === 'inductive' && text === '{' && /^(?:case|\})$/.test(tokens[index + 1]?.text ?? ''))
      return { end: index, next: (closerOf(tokens, index) ?? tokens.length) + 1 };
    depth += nestingOf(tokens[index]!);
    if (depth === 0 && BINDERS.has(text)) openBinders++;
    if (depth <= 0 && text === ';' && openBinders-- === 0) return { end: index, next: index + 1 };
  }
  return { end: tokens.length, next: tokens.length + 1 };
}

/** Reads the named predicate that follows the first `keywords` tokens. */
export function readClause(clause: AcslClause, keywords: number, names: Names): Clause {
  const cursor = new Cursor(clause, 'acsl', names, keywords);
  const name = skipClauseNames(cursor);
  const { text } = writtenAt(clause, Math.min(cursor.at, clause.length - 1), clause.length - 1);
  return {
    dialect: 'acsl',
    name,
    position: writtenAt(clause, 0, 0).position,
    text,
    condition: cursor.readAll(readExpression),
  };
}

export function unreadableClause(clause: AcslClause, construct: string): Clause {
  const written = writtenAt(clause, 0, clause.length - 1);
  return {
    ...written,
    dialect: 'acsl',
    condition: { ...written, kind: 'unsupported', construct, inSpecification: true },
  };
}

export interface FileAnnotation {
  readonly definitions: { readonly name: string; readonly clause: AcslClause }[];
  readonly contract: AcslClause[];
  /** Global invariants and the like, which say something about the code but are not followed. */
  readonly unread: AcslClause[];
}

/** Lemmas and axioms help other provers. Whatever uses a logic type or a ghost is reported where it does. */
const WITHOUT_EFFECT = wordSet('lemma axiom type ghost model import');
const UNREAD = wordSet('global volatile module assert loop invariant');

export function sortFileAnnotation(annotations: readonly (readonly Token[])[]): FileAnnotation {
  const sorted: FileAnnotation = { definitions: [], contract: [], unread: [] };
  for (const clause of clausesIn(annotations)) {
    const [first = '', second = ''] = clause.map((token) => token.text);
    const keyword = first === 'check' || first === 'admit' ? second : first;
    if (keyword === 'predicate' || keyword === 'logic' || keyword === 'inductive')
      sorted.definitions.push({ name: definedName(clause), clause });
    else if (UNREAD.has(keyword) || second === 'invariant') sorted.unread.push(clause);
    else if (!WITHOUT_EFFECT.has(keyword)) sorted.contract.push(clause);
  }
  return sorted;
}

function definedName(clause: AcslClause): string {
  const after = clause.findIndex(({ text }) => /^(?:[({=]|reads)$/.test(text));
  return (after < 0 ? clause : clause.slice(0, after)).at(-1)!.text;
}
