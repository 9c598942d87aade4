/** Lvalues. */
import { TRUE, type NamedValue } from '../ir';
import { nodesIn, type Expression } from '../syntax';
import { attempt, outsideSpecification, refuse, Unsupported, type Context } from './context';
import { atLabel } from './contract/logic';
import { evaluate, valueOfPlace } from './expressions';
import { load } from './memory/access';
import { addressOf, advanced, dereferenced } from './memory/pointers';
import { fieldOf } from './memory/unions';
import { compoundLiteral, storageOf, stringLiteral } from './objects';
import { inOrder } from './order';
import { findMember } from './resolve';
import { pointerTo, type Type } from './types';
import { partOf, type Place, type Pointer, type Value } from './values';

type Indexing = Extract<Expression, { kind: 'index' }>;

export function isLvalue(expression: Expression): boolean {
  switch (expression.kind) {
    case 'name':
      return expression.declaration.kind === 'object' && expression.declaration.storage !== 'bound';
    case 'unary':
      return expression.operator === '*';
    default:
      return ['index', 'member', 'string', 'compound literal'].includes(expression.kind);
  }
}

/** Nothing is checked yet: the place may only have its address taken. */
export function designate(cx: Context, source: Expression): Place {
  const place = placeOf({ ...cx, position: source.position, promised: undefined }, source);
  cx.pass.types.set(source, place.type);
  return place;
}

function placeOf(cx: Context, source: Expression): Place {
  if (source.kind === 'name' && source.declaration.kind === 'object' && isLvalue(source)) {
    const storage = storageOf(cx, source.declaration);
    const moment = source.declaration.storage === 'parameter' ? cx.spec?.parametersAt : undefined;
    return { kind: 'place', type: storage.type, locations: [{ guard: TRUE, storage, path: [], moment }], source };
  }
  if (source.kind === 'unary' && source.operator === '*')
    return dereferenced(cx, pointerOf(cx, evaluate(cx, source.operand)), source, source.operand.text);
  if (source.kind === 'index') {
    const found = indexed(cx, source);
    return found.kind === 'place' ? found : dereferenced(cx, found, source, source.array.text);
  }
  if (source.kind === 'member') return member(cx, source);
  if (source.kind === 'string') return stringLiteral(cx, source);
  if (source.kind === 'compound literal') return compoundLiteral(cx, source);
  const value = evaluate(cx, source);
  return value.kind === 'place' ? value : refuse(cx, `\`${source.text}\` as an lvalue`);
}

export function pointerOf(cx: Context, value: Value): Pointer {
  return value.kind === 'pointer' ? value : refuse(cx, `a ${value.type.kind} where a pointer is needed`);
}

/** Like `evaluate`, but an array stays an array. */
function evaluateUndecayed(cx: Context, source: Expression): Value {
  if (source.kind === 'at') return atLabel(cx, source);
  if (!isLvalue(source)) return evaluate(cx, source);
  const place = designate(cx, source);
  return place.type.kind === 'array' && !place.window ? place : valueOfPlace(cx, place);
}

function indexed(cx: Context, source: Indexing): Place | Pointer {
  const operands = [source.array, source.index].map((node) => ({
    node,
    lower: (inner: Context): Value => evaluateUndecayed(inner, node),
    isLvalue: true,
  }));
  const values = inOrder(cx, operands);
  const [array, index] = values[0]?.kind === 'integer' ? values.toReversed() : values;
  if (!array || index?.kind !== 'integer') return refuse(cx, `the index in \`${source.text}\``);
  if (array.kind === 'place' && array.type.kind === 'array')
    return { ...partOf(array, array.type.of, [index.term]), source };
  return advanced(cx, pointerOf(cx, array), index.term);
}

function member(cx: Context, source: Extract<Expression, { kind: 'member' }>): Place {
  const whole = designate(cx, source.of);
  const { type } = whole;
  if (type.kind === 'unreadable') refuse(cx, type.construct);
  const fields = type.kind === 'record' ? findMember(cx, type, source.member) : undefined;
  if (!fields) return refuse(cx, `the member \`${source.member}\`, which its struct does not have`);
  return fields.reduce((outer, field) => fieldOf(cx, outer, field, source), whole);
}

/** `&operand` */
export function addressOfExpression(cx: Context, operand: Expression): Value {
  if (operand.kind === 'name' && operand.declaration.kind === 'function') return evaluate(cx, operand);
  if (operand.kind === 'unary' && operand.operator === '*') return evaluate(cx, operand.operand);
  const found = operand.kind === 'index' ? indexed(cx, operand) : designate(cx, operand);
  return found.kind === 'place' ? addressOf(cx, found, pointerTo(found.type)) : found;
}

/** The expression is lowered, and what it would do is thrown away. */
export function typeOfExpression(outer: Context, source: Expression): Type {
  const cx = outer.spec ? { ...outer, out: [] } : outsideSpecification(outer, []);
  const { accessed, written } = cx.pass;
  const quiet = { ...cx, pass: { ...cx.pass, accessed: new Set(accessed), written: new Set(written), effects: [] } };
  const { type } = isLvalue(source) ? designate(quiet, source) : evaluate(quiet, source);
  cx.pass.learnt ||= quiet.pass.learnt;
  cx.pass.reshaped ||= quiet.pass.reshaped;
  return isLvalue(source) ? type : { ...type, isConst: false, isVolatile: false, isRestrict: false };
}

/** The integer variables that an expression names, for the report. */
export function namedValues(cx: Context, source: Expression): NamedValue[] {
  const found = new Map<string, NamedValue>();
  for (const node of nodesIn(source)) {
    if (node.kind !== 'name' || node.declaration.kind !== 'object' || !isLvalue(node)) continue;
    if (!['integer', 'enum'].includes(node.declaration.type.kind) || node.declaration.type.isVolatile) continue;
    const { name } = node.declaration;
    const value = attempt(() => load(cx, designate(cx, node)));
    if (!(value instanceof Unsupported) && value.kind === 'integer') found.set(name, { name, value: value.term });
  }
  return [...found.values()];
}
