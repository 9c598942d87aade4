/** Expressions and initialisers. */
import { readCbmcExpression } from '../spec';
import {
  INT,
  literalAt,
  positionOf,
  PRECEDENCE,
  shown,
  SyntaxFault,
  writtenAt,
  type ArithmeticOperator,
  type CType,
  type Designator,
  type Expression,
  type Initialiser,
} from '../syntax';
import type { Context } from './context';
import { SPECIAL_FORMS } from './skim-statements';
import { convertBlock } from './statements';
import { field, fields, listed, type Node } from './tree-sitter';
import { convertTypeName } from './types';

type Of<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

const [COMMA, ASSIGNMENT, CONDITIONAL, CAST, UNARY, POSTFIX] = [-2, -1, 0, 20, 21, 22];

function precedenceOf(node: Node): number {
  switch (node.type) {
    case 'comma_expression':
      return COMMA;
    case 'assignment_expression':
      return ASSIGNMENT;
    case 'conditional_expression':
      return CONDITIONAL;
    case 'binary_expression':
      return PRECEDENCE.get(field(node, 'operator')!.type)!;
    case 'cast_expression':
      return CAST;
    case 'unary_expression':
    case 'pointer_expression':
    case 'sizeof_expression':
    case 'update_expression':
      return UNARY;
    default:
      return POSTFIX;
  }
}

/**
 * Only one tree over the same tokens respects C's precedences. Each operand is checked against the `weakest` operator
 * that may stand there, so any other grouping is refused rather than believed.
 */
export function convertExpression(node: Node, context: Context, weakest = COMMA): Expression {
  const { tokens } = context.file;
  if (precedenceOf(node) < weakest)
    throw new SyntaxFault(tokens[node.first]!, 'syntax error: this operand needs brackets');
  if (node.first === node.last || node.type === 'number_literal') return convertLeaf(node, context);
  const written = writtenAt(tokens, node.first, node.last);
  const operand = (name: string, least: number): Expression => convertExpression(field(node, name)!, context, least);
  const operatorNode = field(node, 'operator');
  const operator = operatorNode ? tokens[operatorNode.first]!.text : '';
  switch (node.type) {
    case 'parenthesized_expression': {
      const inner = node.children[1]!;
      if (inner.type === 'compound_statement')
        return { ...written, kind: 'statement expression', body: convertBlock(inner, context) };
      return withinBrackets(convertExpression(inner, context), node, context);
    }
    case 'comma_expression':
      return {
        ...written,
        kind: 'binary',
        operator: ',',
        left: operand('left', ASSIGNMENT),
        right: operand('right', COMMA),
      };
    case 'assignment_expression': {
      const arithmetic = operator === '=' ? undefined : (operator.slice(0, -1) as ArithmeticOperator);
      return {
        ...written,
        kind: 'assign',
        operator: arithmetic,
        target: operand('left', UNARY),
        value: operand('right', ASSIGNMENT),
      };
    }
    case 'conditional_expression': {
      const condition = operand('condition', CONDITIONAL + 1);
      const then = field(node, 'consequence') && operand('consequence', COMMA);
      return { ...written, kind: 'conditional', condition, then, otherwise: operand('alternative', CONDITIONAL) };
    }
    case 'binary_expression': {
      if (operator === '...')
        throw new SyntaxFault(tokens[operatorNode!.first]!, 'syntax error: a range is not allowed here');
      const [left, right] = [operand('left', precedenceOf(node)), operand('right', precedenceOf(node) + 1)];
      return { ...written, kind: 'binary', operator: operator as Of<'binary'>['operator'], left, right };
    }
    case 'unary_expression':
    case 'pointer_expression':
      if (operator.startsWith('__')) return { ...written, kind: 'unsupported', construct: operator };
      return {
        ...written,
        kind: 'unary',
        operator: operator as Of<'unary'>['operator'],
        operand: operand('argument', CAST),
      };
    case 'update_expression':
      return {
        ...written,
        kind: 'step',
        operator: operator as Of<'step'>['operator'],
        prefix: true,
        operand: operand('argument', UNARY),
      };
    case 'cast_expression':
      return {
        ...written,
        kind: 'cast',
        type: convertTypeName(field(node, 'type')!, context),
        operand: operand('value', CAST),
      };
    case 'sizeof_expression': {
      const typeName = field(node, 'type');
      const type: CType = typeName
        ? convertTypeName(typeName, context)
        : { kind: 'typeof', of: operand('value', UNARY) };
      const keyword = tokens[node.first]!.text;
      if (keyword === 'sizeof') return { ...written, kind: 'sizeof', type };
      // That of an object depends on its attributes, and on those of any struct around it.
      if (!typeName) return { ...written, kind: 'unsupported', construct: 'the alignment of an expression' };
      return { ...written, kind: 'alignof', type, isPreferred: keyword === '__alignof__' };
    }
    case 'subscript_expression':
      return { ...written, kind: 'index', array: operand('argument', POSTFIX), index: operand('index', COMMA) };
    case 'field_expression': {
      const base = operand('argument', POSTFIX);
      // Skimming spells two other forms as members.
      if (operator === '}') return base;
      if (operator === '++' || operator === '--')
        return { ...written, kind: 'step', operator, prefix: false, operand: base };
      const of: Expression =
        operator === '.'
          ? base
          : { position: base.position, text: `*${base.text}`, kind: 'unary', operator: '*', operand: base };
      return { ...written, kind: 'member', of, member: tokens[node.last]!.text };
    }
    case 'call_expression': {
      if (tokens[field(node, 'function')!.last]!.text === '_Generic') return convertGeneric(node, context);
      const callee = operand('function', POSTFIX);
      return {
        ...written,
        kind: 'call',
        callee,
        args: listed(field(node, 'arguments')!).map((each) => convertExpression(each, context, ASSIGNMENT)),
      };
    }
    case 'compound_literal_expression': {
      const type = convertTypeName(field(node, 'type')!, context);
      return {
        ...written,
        kind: 'compound literal',
        type,
        initialiser: convertInitialiser(field(node, 'value')!, context),
      };
    }
    default:
      throw new SyntaxFault(tokens[node.first]!, 'syntax error: expected an expression here');
  }
}

/** Skimming has spelled it as a call, with two arguments for each association. */
function convertGeneric(node: Node, context: Context): Expression {
  const [subject, ...rest] = listed(field(node, 'arguments')!);
  if (!subject) throw new SyntaxFault(context.file.tokens[node.last]!, 'syntax error: expected an expression here');
  const associations: Of<'generic'>['associations'][number][] = [];
  for (let index = 0; index + 1 < rest.length; index += 2) {
    const typeName = field(rest[index]!, 'type');
    associations.push({
      type: typeName && convertTypeName(typeName, context),
      value: convertExpression(rest[index + 1]!, context, ASSIGNMENT),
    });
  }
  return {
    ...writtenAt(context.file.tokens, node.first, node.last),
    kind: 'generic',
    subject: convertExpression(subject, context, ASSIGNMENT),
    associations,
  };
}

/** Brackets that belong to a macro, as in `#define LIMIT (4 * 8)`, must not hide its name. */
function withinBrackets(inner: Expression, node: Node, { file }: Context): Expression {
  if (!file.tokens[node.first]!.within) return inner;
  const { text } = writtenAt(file.tokens, node.first, node.last);
  return text.startsWith('(') ? inner : { ...inner, text };
}

const FUNCTION_NAMES = new Set(['__func__', '__FUNCTION__', '__PRETTY_FUNCTION__']);

function convertLeaf({ first, last }: Node, { file, scope, functionName = '' }: Context): Expression {
  const { tokens } = file;
  const token = tokens[first]!;
  const written = writtenAt(tokens, first, last);
  if (first < last) {
    const hidden = tokens.slice(first, last + 1);
    if (hidden.every((each) => each.kind === 'string')) return literalAt(tokens, first, last);
    if (token.text === '&&') return { ...written, kind: 'unsupported', construct: 'the address of a label' };
    if (SPECIAL_FORMS.has(token.text) && token.text !== '__builtin_offsetof')
      return { ...written, kind: 'unsupported', construct: token.text };
    return { ...readCbmcExpression(hidden, scope), ...written };
  }
  if (token.kind !== 'word') return literalAt(tokens, first, last);
  const binding = scope.lookUp(token.text);
  if (binding && binding.kind !== 'typedef' && binding.kind !== 'ghost')
    return { ...written, kind: 'name', declaration: binding };
  if (!binding && tokens[first + 1]!.text === '(') {
    const declaration = file.linkFunction(token, { kind: 'function', returns: INT, parameters: [], variadic: true });
    return { ...written, kind: 'name', declaration };
  }
  if (FUNCTION_NAMES.has(token.text)) return { ...written, kind: 'string', bytes: [...Buffer.from(functionName)] };
  return { ...written, kind: 'unsupported', construct: `the undeclared name ${shown(token)}` };
}

export function convertInitialiser(node: Node, context: Context): Initialiser {
  if (node.type !== 'initializer_list') return convertExpression(node, context, ASSIGNMENT);
  const items = listed(node).map((item) => ({
    designators: fields(item, 'designator').map((designator) => convertDesignator(designator, context)),
    value: convertInitialiser(item.type === 'initializer_pair' ? field(item, 'value')! : item, context),
  }));
  return { kind: 'list', position: positionOf(context.file.tokens[node.first]!), items };
}

function convertDesignator(node: Node, context: Context): Designator {
  if (node.type !== 'subscript_designator') return { member: context.file.tokens[node.last]!.text };
  const [index, last] = convertRange(node.children[1]!, context);
  return { index, last };
}

/** A constant, or GNU's `low ... high`. */
export function convertRange(node: Node, context: Context): [Expression, Expression?] {
  const operator = field(node, 'operator');
  if (!operator || context.file.tokens[operator.first]!.text !== '...') return [convertExpression(node, context)];
  return [convertExpression(field(node, 'left')!, context), convertExpression(field(node, 'right')!, context)];
}
