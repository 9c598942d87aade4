/** Lvalues. */
import { between, ZERO } from '../../ir';
import { isLvalue, type Expression } from '../../syntax';
import { fieldsTo, pointerTo, refuse, selectedAssociation } from '../../typing';
import type { Context } from '../emit/context';
import { check } from '../emit/emit';
import { namedValues } from '../memory/access';
import { addressOf, advanced, decayed, pointerOf } from '../memory/arithmetic';
import { fieldOf } from '../memory/members';
import { dereferenced, wholeObject } from '../memory/pointers';
import { partOf, type Place, type Pointer, type Value } from '../model/values';
import { atLabel, pinned } from './contract/logic';
import { evaluate, valueOfPlace } from './expressions';
import { compoundLiteral, storageOf, stringLiteral } from './objects';
import { inOrder } from './order';
import { dynamicOf } from './types';

type Indexing = Extract<Expression, { kind: 'index' }>;

/** Nothing is checked yet: the place may only have its address taken. */
export function designate(cx: Context, source: Expression): Place {
  const place = placeOf({ ...cx, position: source.position, promised: undefined }, source);
  cx.provenance.types.set(source, place.type);
  return place;
}

function placeOf(cx: Context, source: Expression): Place {
  if (source.kind === 'name' && source.declaration.kind === 'object' && isLvalue(source)) {
    const place = wholeObject(cx, storageOf(cx, source.declaration), source);
    return source.declaration.storage === 'parameter' ? pinned(place, cx.spec?.parametersAt) : place;
  }
  if (source.kind === 'unary' && source.operator === '*')
    return dereferenced(cx, pointerOf(cx, evaluate(cx, source.operand)), source, source.operand.text);
  if (source.kind === 'index') {
    const found = indexed(cx, source, true);
    return found.kind === 'place' ? found : dereferenced(cx, found, source, source.array.text);
  }
  if (source.kind === 'member') {
    const whole = designate(cx, source.of);
    return fieldsTo(cx, whole.type, source.member).reduce((outer, field) => fieldOf(cx, outer, field, source), whole);
  }
  if (source.kind === 'string') return stringLiteral(cx, source);
  if (source.kind === 'compound literal') return compoundLiteral(cx, source);
  if (source.kind === 'generic') return designate(cx, selectedAssociation(cx, source, dynamicOf(cx)));
  const value = evaluate(cx, source);
  return value.kind === 'place' ? value : refuse(cx, `\`${source.text}\` as an lvalue`);
}

/** Like `evaluate`, but an array stays an array. */
function evaluateUndecayed(cx: Context, source: Expression): Value {
  if (source.kind === 'at') return atLabel(cx, source);
  if (!isLvalue(source)) return evaluate(cx, source);
  const place = designate(cx, source);
  return place.type.kind === 'array' ? place : valueOfPlace(cx, place);
}

function indexed(cx: Context, source: Indexing, isAccessed: boolean): Place | Pointer {
  const operands = [source.array, source.index].map((node) => ({
    node,
    lower: (inner: Context): Value => evaluateUndecayed(inner, node),
    isLvalue: true,
  }));
  const values = inOrder(cx, operands);
  const [array, index] = values[0]?.kind === 'integer' ? values.toReversed() : values;
  if (!array || index?.kind !== 'integer') return refuse(cx, `the index in \`${source.text}\``);
  if (array.kind !== 'place' || array.type.kind !== 'array') return advanced(cx, pointerOf(cx, array), index.term);
  if (!array.window) return { ...partOf(array, array.type.of, [index.term]), source };
  // The memory under a view does not know the view's own length.
  const { length } = array.type;
  const isWithin = length && isAccessed && array.source?.kind === 'member' && between(ZERO, index.term, length);
  if (isWithin)
    check(cx, 'bounds', isWithin, source.text, () => namedValues(cx, source), { kind: 'index', source, length });
  return advanced(cx, decayed(cx, array), index.term);
}

/** `&operand` */
export function addressOfExpression(cx: Context, operand: Expression): Value {
  if (operand.kind === 'name' && operand.declaration.kind === 'function') return evaluate(cx, operand);
  if (operand.kind === 'unary' && operand.operator === '*') return evaluate(cx, operand.operand);
  const found = operand.kind === 'index' ? indexed(cx, operand, false) : designate(cx, operand);
  return found.kind === 'place' ? addressOf(cx, found, pointerTo(found.type)) : found;
}
