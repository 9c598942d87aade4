/** Names, literals, quantifiers and the built-in forms of both specification languages. */
import {
  INT,
  literalAt,
  positionOf,
  shown,
  SyntaxFault,
  wordSet,
  type Expression,
  type FunctionDeclaration,
  type Token,
} from '../syntax';
import type { Cursor, Written } from './cursor';
import { readArguments, readExpression, readRangeOrExpression } from './expression';
import { bind, readBinders, readTypeName } from './types';

export function readPrimary(cursor: Cursor): Expression {
  const start = cursor.at;
  const kind = cursor.peek()?.kind;
  if (kind === 'number' || kind === 'character' || kind === 'string') {
    do cursor.next();
    while (kind === 'string' && cursor.peek()?.kind === 'string');
    return literalAt(cursor.tokens, start, cursor.at - 1);
  }
  if (cursor.accept('(')) {
    skipClauseNames(cursor);
    const inner = readRangeOrExpression(cursor);
    cursor.expect(')');
    // Brackets that belong to a macro must not hide its name.
    const text = cursor.tokens[start]!.within && cursor.since(start).text;
    return text && !text.startsWith('(') ? { ...inner, text } : inner;
  }
  if (kind !== 'word') throw cursor.unexpected('a term');
  const word = cursor.next();
  if (word.text === '__builtin_offsetof') return readOffsetOf(cursor, start);
  if (/^(?:_Alignof|__alignof(?:__)?)$/.test(word.text)) return readAlignOf(cursor, word, start);
  return cursor.dialect === 'acsl' ? readAcslWord(cursor, word, start) : readCbmcWord(cursor, word, start);
}

function readAlignOf(cursor: Cursor, keyword: Token, start: number): Expression {
  cursor.expect('(');
  const type = readTypeName(cursor);
  cursor.expect(')');
  return { ...cursor.since(start), kind: 'alignof', type, isPreferred: keyword.text !== '_Alignof' };
}

function readOffsetOf(cursor: Cursor, start: number): Expression {
  cursor.expect('(');
  const type = readTypeName(cursor);
  cursor.expect(',');
  const members: (string | Expression)[] = [cursor.word().text];
  while (!cursor.accept(')'))
    if (cursor.accept('[')) {
      members.push(readExpression(cursor));
      cursor.expect(']');
    } else {
      cursor.expect('.');
      members.push(cursor.word().text);
    }
  return { ...cursor.since(start), kind: 'offsetof', type, members };
}

/** ACSL's `name: predicate`. Returns the first name. */
export function skipClauseNames(cursor: Cursor): string | undefined {
  let first: string | undefined;
  while (cursor.dialect === 'acsl' && cursor.text(1) === ':' && /^(?:word|string)$/.test(cursor.peek()!.kind)) {
    const name = shown(cursor.next());
    first ??= name;
    cursor.next();
  }
  return first;
}

/** These bind variables or build collections, which no other part of tilecheck follows. */
const UNREAD_BUILTINS = wordSet(String.raw`\lambda \sum \product \numof \with \match`);

function readAcslWord(cursor: Cursor, word: Token, start: number): Expression {
  if (word.text === '\\forall' || word.text === '\\exists')
    return readQuantifier(cursor, word.text === '\\forall', start);
  if (word.text === '\\let') return readLet(cursor, start);
  if (word.text === '\\result') return { ...cursor.since(start), kind: 'result' };
  if (word.text === '\\old') return readAt(cursor, start, 'Old');
  if (word.text === '\\at') return readAt(cursor, start);
  if (UNREAD_BUILTINS.has(word.text)) throw new SyntaxFault(word, shown(word));
  const isApplied = cursor.text() === '(' || cursor.text() === '{';
  if (!word.text.startsWith('\\') && !isApplied && cursor.scope.lookUp(word.text)) return variable(cursor, word, start);

  const labels = readLabels(cursor);
  const args = cursor.accept('(') ? readArguments(cursor) : [];
  const written = cursor.since(start);
  if (word.text.startsWith('\\')) {
    if (labels.length > 1 || word.file.isForeign) throw new SyntaxFault(word, shown(word));
    const builtin = builtinOf(word.text, args, written);
    return labels[0] ? { ...written, kind: 'at', operand: builtin, label: labels[0] } : builtin;
  }
  const overloads = cursor.scope
    .logicDefinitions(word.text)
    .filter(({ parameters }) => parameters.length === args.length);
  if (overloads.length > 0) return { ...written, kind: 'logic call', overloads, labels, args };
  throw new SyntaxFault(
    word,
    `the ${isApplied ? 'undefined or unreadable predicate' : 'undeclared name'} ${shown(word)}`,
  );
}

/** The older `\valid_range(a, low, high)` is `\valid(a + (low .. high))`, and `\valid_index(a, i)` is `\valid(a + i)`. */
function builtinOf(name: string, args: readonly Expression[], written: Written): Expression {
  const [base, low, high] = args;
  const valid = (offset: Expression): Expression => {
    const text = `${base!.text} + (${offset.text})`;
    const cells: Expression = { ...written, text, kind: 'binary', operator: '+', left: base!, right: offset };
    return { ...written, kind: 'builtin', name: '\\valid', args: [cells] };
  };
  if (name === '\\valid_index' && args.length === 2) return valid(low!);
  if (name === '\\valid_range' && args.length === 3)
    return valid({ ...written, text: `${low!.text} .. ${high!.text}`, kind: 'range', low, high });
  return { ...written, kind: 'builtin', name, args };
}

export function readLabels(cursor: Cursor): string[] {
  const labels: string[] = [];
  if (!cursor.accept('{')) return labels;
  do labels.push(cursor.word().text);
  while (cursor.accept(','));
  cursor.expect('}');
  return labels;
}

const CBMC_LABELS = new Map([
  ['__CPROVER_old', 'Old'],
  ['__CPROVER_loop_entry', 'LoopEntry'],
]);

function readCbmcWord(cursor: Cursor, word: Token, start: number): Expression {
  if (word.text === '__CPROVER_forall' || word.text === '__CPROVER_exists') {
    cursor.expect('{');
    const quantifier = readQuantifier(cursor, word.text === '__CPROVER_forall', start);
    cursor.accept(';');
    cursor.expect('}');
    return { ...quantifier, ...cursor.since(start) };
  }
  if (word.text === '__CPROVER_return_value') return { ...cursor.since(start), kind: 'result' };
  if (CBMC_LABELS.has(word.text)) return readAt(cursor, start, CBMC_LABELS.get(word.text));
  if (cursor.text() !== '(') return variable(cursor, word, start);
  const isBuiltIn = /^__(?:CPROVER|builtin)_/.test(word.text) && !cursor.scope.lookUp(word.text);
  const callee: Expression = isBuiltIn
    ? { ...cursor.since(start), kind: 'name', declaration: builtIn(word) }
    : variable(cursor, word, start);
  cursor.next();
  const args = readArguments(cursor);
  return { ...cursor.since(start), kind: 'call', callee, args };
}

function builtIn(word: Token): FunctionDeclaration {
  const type = { kind: 'function', returns: INT, parameters: [], variadic: true } as const;
  return {
    kind: 'function',
    name: word.text,
    position: positionOf(word),
    type,
    isStatic: false,
    neverReturns: false,
    contracts: [],
  };
}

function variable(cursor: Cursor, word: Token, start: number): Expression {
  const binding = cursor.scope.lookUp(word.text);
  if (binding?.kind === 'ghost') throw new SyntaxFault(word, `the ghost variable ${shown(word)}`);
  if (!binding || binding.kind === 'typedef') throw new SyntaxFault(word, `the undeclared name ${shown(word)}`);
  return { ...cursor.since(start), kind: 'name', declaration: binding };
}

/** Its body reaches as far to the right as it can. */
function readQuantifier(cursor: Cursor, universal: boolean, start: number): Expression {
  return cursor.scoped(() => {
    const bound = readBinders(cursor);
    cursor.expect(';');
    skipClauseNames(cursor);
    const body = readExpression(cursor);
    return { ...cursor.since(start), kind: 'quantifier', universal, bound, body };
  });
}

function readLet(cursor: Cursor, start: number): Expression {
  const name = cursor.word();
  cursor.expect('=');
  const value = readExpression(cursor);
  cursor.expect(';');
  return cursor.scoped(() => {
    const bound = bind(cursor, name, { kind: 'typeof', of: value });
    const body = readExpression(cursor);
    return { ...cursor.since(start), kind: 'let', bound, value, body };
  });
}

function readAt(cursor: Cursor, start: number, fixedLabel?: string): Expression {
  cursor.expect('(');
  const operand = readExpression(cursor);
  if (!fixedLabel) cursor.expect(',');
  const label = fixedLabel ?? cursor.word().text;
  cursor.expect(')');
  return { ...cursor.since(start), kind: 'at', operand, label };
}
