/**
 * The operators of ACSL terms and CBMC expressions. In both, `==>` groups to the right and binds more tightly than
 * `?:`. They differ in comparisons: ACSL's are all of one level and chain, so `a < b == c` is `a < b && b == c`.
 */
import { MOST_TREE_DEPTH, PRECEDENCE, SyntaxFault, tooDeep, type Expression } from '../syntax';
import type { Cursor } from './cursor';
import { readPrimary } from './primary';
import { readTypeName, startsType } from './types';

type Of<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

const COMPARISON = /^(?:[<>]=?|[=!]=)$/;
const COMPARING = PRECEDENCE.get('<')!;

export function readExpression(cursor: Cursor): Expression {
  return cursor.nested(() => {
    const start = cursor.at;
    const condition = readBinary(cursor, 1);
    if (!cursor.accept('?')) return condition;
    const then = readExpression(cursor);
    cursor.expect(':');
    const otherwise = readExpression(cursor);
    return { ...cursor.since(start), kind: 'conditional', condition, then, otherwise };
  });
}

/** An expression, or ACSL's `low .. high`, where either end may be missing. */
export function readRangeOrExpression(cursor: Cursor): Expression {
  const start = cursor.at;
  const low = cursor.text() === '..' ? undefined : readExpression(cursor);
  if (low && (cursor.dialect !== 'acsl' || cursor.text() !== '..')) return low;
  cursor.expect('..');
  const high = /^[)\]]$/.test(cursor.text()) ? undefined : readExpression(cursor);
  return { ...cursor.since(start), kind: 'range', low, high };
}

/** After the opening bracket, up to and including the closing one. */
export function readArguments(cursor: Cursor): Expression[] {
  const args: Expression[] = [];
  if (cursor.accept(')')) return args;
  do args.push(readRangeOrExpression(cursor));
  while (cursor.accept(','));
  cursor.expect(')');
  return args;
}

function readBinary(cursor: Cursor, weakest: number): Expression {
  const start = cursor.at;
  let left = readUnary(cursor);
  for (let count = 0; ; count++) {
    const operator = cursor.text() as Of<'binary'>['operator'];
    if (cursor.dialect === 'acsl' && cursor.text() === '\\in' && COMPARING >= weakest && count <= MOST_TREE_DEPTH) {
      left = readMembership(cursor, left, start);
      continue;
    }
    const isChain = cursor.dialect === 'acsl' && COMPARISON.test(operator);
    const level = isChain ? COMPARING : PRECEDENCE.get(operator);
    if (level === undefined || level < weakest) return left;
    if (count > MOST_TREE_DEPTH) throw tooDeep(cursor.peek()!, MOST_TREE_DEPTH);
    if (isChain) left = readChain(cursor, left, start);
    else {
      cursor.next();
      const right = cursor.nested(() => readBinary(cursor, operator === '==>' ? level : level + 1));
      left = { ...cursor.since(start), kind: 'binary', operator, left, right };
    }
  }
}

const LONGEST_CHAIN = 64;

/** `x \in (low .. high)` and `x \in {a, b}` arrive as comparisons. */
function readMembership(cursor: Cursor, element: Expression, start: number): Expression {
  const word = cursor.next();
  const isList = cursor.accept('{');
  const parts = [isList ? readExpression(cursor) : readPrimary(cursor)];
  while (isList && parts.length < LONGEST_CHAIN && cursor.accept(',')) parts.push(readExpression(cursor));
  if (isList) cursor.expect('}');
  const join = (left: Expression, operator: Of<'binary'>['operator'], right: Expression): Expression => ({
    ...cursor.since(start),
    kind: 'binary',
    operator,
    left,
    right,
  });
  if (isList) return parts.map((part) => join(element, '==', part)).reduce((left, right) => join(left, '||', right));
  const [range] = parts;
  if (range?.kind !== 'range' || !range.low || !range.high)
    throw new SyntaxFault(word, '\\in with something but a range or a list');
  return join(join(range.low, '<=', element), '&&', join(element, '<=', range.high));
}

function readChain(cursor: Cursor, first: Expression, start: number): Expression {
  const operators: string[] = [];
  let [left, leftStart] = [first, start];
  let chain: Expression | undefined;
  while (COMPARISON.test(cursor.text())) {
    const token = cursor.next();
    if (operators.push(token.text) > LONGEST_CHAIN) throw tooDeep(token, LONGEST_CHAIN);
    const all = operators.join('');
    if (operators.length > 1 && (all.includes('!') || (all.includes('<') && all.includes('>'))))
      throw new SyntaxFault(token, 'a chain of comparisons that do not all point one way');
    const rightStart = cursor.at;
    const right = readBinary(cursor, COMPARING + 1);
    const link: Expression = {
      ...cursor.since(leftStart),
      kind: 'binary',
      operator: token.text as Of<'binary'>['operator'],
      left,
      right,
    };
    chain = chain ? { ...cursor.since(start), kind: 'binary', operator: '&&', left: chain, right: link } : link;
    [left, leftStart] = [right, rightStart];
  }
  return chain!;
}

function readUnary(cursor: Cursor): Expression {
  const start = cursor.at;
  const readOperand = (): Expression => cursor.nested(() => readUnary(cursor));
  if (/^[-+!~*&]$/.test(cursor.text())) {
    const operator = cursor.next().text as Of<'unary'>['operator'];
    const operand = readOperand();
    return { ...cursor.since(start), kind: 'unary', operator, operand };
  }
  const isSizeof = cursor.accept('sizeof');
  if (cursor.text() === '(' && startsType(cursor, 1)) {
    cursor.next();
    const type = readTypeName(cursor);
    cursor.expect(')');
    if (isSizeof) return { ...cursor.since(start), kind: 'sizeof', type };
    const operand = readOperand();
    return { ...cursor.since(start), kind: 'cast', type, operand };
  }
  if (!isSizeof) return readPostfix(cursor);
  const of = readOperand();
  return { ...cursor.since(start), kind: 'sizeof', type: { kind: 'typeof', of } };
}

function readPostfix(cursor: Cursor): Expression {
  const start = cursor.at;
  let operand = readPrimary(cursor);
  for (let count = 0; /^(?:[[.]|->)$/.test(cursor.text()); count++) {
    const token = cursor.next();
    if (count > LONGEST_CHAIN) throw tooDeep(token, LONGEST_CHAIN);
    if (token.text === '[') {
      const index = readRangeOrExpression(cursor);
      cursor.expect(']');
      operand = { ...cursor.since(start), kind: 'index', array: operand, index };
    } else {
      const member = cursor.word().text;
      const of: Expression =
        token.text === '.'
          ? operand
          : { position: operand.position, text: `*${operand.text}`, kind: 'unary', operator: '*', operand };
      operand = { ...cursor.since(start), kind: 'member', of, member };
    }
  }
  return operand;
}
