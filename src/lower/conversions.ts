/** C's conversions, all made explicit. */
import { asBoolean, asInteger, int, isWithin, not, unsignedRange, ZERO, type Term } from '../ir';
import { refuse, type Context } from './context';
import { arbitrary, inexact } from './emit';
import { constantIn, floatValue } from './floats';
import { convertedTerm } from './memory/access';
import { pointerAt } from './memory/addresses';
import { isNull, retyped } from './memory/pointers';
import { INT, sameShape, sizeType, type IntegerType, type Type } from './types';
import { integer, NOTHING, type Integer, type Value } from './values';
import { MODEL } from './sites';

/** Floats have no contents, so whatever integer depends on one that is no constant is arbitrary. */
function fromFloat(cx: Context, type: IntegerType, constant = NaN): Integer {
  const truncated = Number.isFinite(constant) ? int(BigInt(Math.trunc(constant))) : undefined;
  if (truncated && type.range && cx.spec?.dialect !== 'acsl' && isWithin(truncated.range, type.range))
    return integer(type, truncated);
  if (cx.spec) refuse(cx, 'a floating-point value in a specification');
  inexact(cx, 'floating-point values are not modelled');

  return integer(type, arbitrary(cx, 'floating-point result', type.range, MODEL));
}

export function floatTest(cx: Context): Integer {
  return integer(INT, fromFloat(cx, { ...INT, range: unsignedRange(1) }).term);
}

export function truthOf(cx: Context, value: Value): Term {
  if (value.kind === 'integer') return asBoolean(value.term);
  if (value.kind === 'pointer') return not(isNull(cx, value));
  return value.type.kind === 'float' ? asBoolean(floatTest(cx).term) : refuse(cx, 'a condition that is no number');
}

export function convertInteger(value: Integer, type: IntegerType): Integer {
  return integer(type, convertedTerm(value.term, value.type, type));
}

export function convert(cx: Context, value: Value, type: Type): Value {
  const isFloat = value.type.kind === 'float';
  switch (type.kind) {
    case 'void':
      return NOTHING;
    case 'integer':
      if (value.kind === 'integer') return convertInteger(value, type);
      if (type.rank === 'bool') return integer(type, asInteger(truthOf(cx, value)));

      return isFloat
        ? fromFloat(cx, type, constantIn(value))
        : refuse(cx, `a conversion of a ${value.type.kind} to an integer`);
    case 'pointer':
      if (value.kind === 'pointer') return retyped(cx, value, type);
      return value.kind === 'integer'
        ? pointerAt(cx, value.term, type)
        : refuse(cx, `a conversion of a ${value.type.kind} to a pointer`);
    case 'float':
      return isFloat || value.kind === 'integer'
        ? floatValue(type, constantIn(value))
        : refuse(cx, 'this conversion to a float');
    case 'unreadable':
      return refuse(cx, type.construct);
    default:
      return sameShape(value.type, type) ? value : refuse(cx, `a conversion to a different ${type.kind}`);
  }
}

export function termAs(cx: Context, value: Value | undefined, type: IntegerType): Term {
  const converted = convert(cx, value ?? NOTHING, type);
  return converted.kind === 'integer' ? converted.term : ZERO;
}

export function asSize(cx: Context, value: Value | undefined): Term {
  return termAs(cx, value, sizeType(cx.pass.unit.dataModel));
}
