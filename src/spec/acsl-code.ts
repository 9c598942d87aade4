/** The ACSL annotations that stand among statements. */
import {
  positionOf,
  shown,
  splitAt,
  wordSet,
  type Clause,
  type Names,
  type Scope,
  type Statement,
  type Token,
} from '../syntax';
import { clausesIn, readClause, unreadableClause, type AcslClause } from './acsl-clauses';
import { Cursor } from './cursor';
import { startsType } from './types';

export interface CodeAnnotation {
  readonly statements: Statement[];
  /** For the loop that follows. They are read later, as they may name what its first clause declares. */
  readonly invariants: (names: Names) => Clause[];
}

/** They promise nothing about values: frames, termination, and advice to other tools. */
const WITHOUT_OBLIGATION = wordSet(
  'loop assigns allocates frees behavior behaviour assumes complete disjoint split slevel unroll merge calls',
);

/** Ghost variables enter `scope`. */
export function readCodeAnnotation(annotations: readonly (readonly Token[])[], scope: Scope): CodeAnnotation {
  const statements: Statement[] = [];
  const invariants: AcslClause[] = [];
  for (const clause of clausesIn(annotations)) {
    const words = clause.map((token) => token.text);
    const [keyword] = words as [string];
    const prefixes =
      (keyword === 'check' || keyword === 'admit') && words[1] === 'loop'
        ? 1
        : keyword === 'for'
          ? words.indexOf(':') + 1
          : 0;
    if (words[prefixes] === 'loop') {
      if (words[prefixes + 1] === 'invariant') invariants.push(clause.slice(prefixes));
    } else if (keyword === 'assert' || keyword === 'check' || keyword === 'admit') {
      statements.push({
        position: positionOf(clause[0]!),
        kind: keyword === 'admit' ? 'admit' : 'assert',
        clause: readClause(clause, 1, scope),
      });
    } else if (keyword === 'ghost') statements.push(...readGhost(clause, scope));
    else if (!WITHOUT_OBLIGATION.has(keyword)) statements.push(unreadableAssertion(clause, constructOf(clause[0]!)));
  }
  return { statements, invariants: (names) => invariants.map((clause) => readClause(clause, 2, names)) };
}

function constructOf(keyword: Token): string {
  if (keyword.text === 'for') return 'an annotation for one behaviour only';
  if (/^(?:requires|ensures|exits|breaks|continues|returns)$/.test(keyword.text)) return 'a statement contract';
  return `the annotation \`${shown(keyword)}\``;
}

export function unreadableAssertion(tokens: readonly Token[], construct: string): Statement {
  return { position: positionOf(tokens[0]!), kind: 'assert', clause: unreadableClause(tokens, construct) };
}

const WRITING = /^(?:(?:[-+*/%&|^]|<<|>>)?=|\+\+|--)$/;

/** Ghost code may not affect the program, so only its labels and the names that it declares are kept. */
function readGhost(clause: AcslClause, scope: Scope): Statement[] {
  const position = positionOf(clause[0]!);
  if (clause.some(({ text }) => text === 'assert')) return [unreadableAssertion(clause, 'an assertion in ghost code')];
  const statements: Statement[] = [];
  for (let code of splitAt(clause.slice(1), ';')) {
    for (; code[0]?.kind === 'word' && code[1]?.text === ':'; code = code.slice(2))
      statements.push({ position, kind: 'label', label: code[0].text });
    if ((code.length > 0 && startsType(new Cursor(code, 'cbmc', scope))) || code[0]?.text === 'integer')
      declareGhosts(code, scope);
    if (code.some((_, index) => affectsProgram(code, index, scope)))
      statements.push({ position, kind: 'unsupported', construct: 'ghost code that affects the program' });
  }
  return statements;
}

function declareGhosts(code: readonly Token[], scope: Scope): void {
  for (const declarator of splitAt(code, ',')) {
    const end = declarator.findIndex(({ text }) => text === '=' || text === '[');
    const name = (end < 0 ? declarator : declarator.slice(0, end)).findLast(({ kind }) => kind === 'word');
    if (name) scope.bindings.set(name.text, { kind: 'ghost' });
  }
}

/** A jump, or a statement that starts by writing to one of the program's variables. */
function affectsProgram(code: readonly Token[], index: number, scope: Scope): boolean {
  const { text } = code[index]!;
  if (text === 'return' || text === 'goto') return true;
  if (!WRITING.test(text)) return false;
  const before = code.slice(0, index);
  const written = before.slice(before.findLastIndex((token) => /^[;{}]$/.test(token.text)) + 1);
  const root = [...written, ...code.slice(index)].find((token) => token.kind === 'word');
  return root !== undefined && scope.lookUp(root.text)?.kind === 'object';
}
