/** C's conversions, all made explicit. */
import { asBoolean, asInteger, int, isWithin, not, unsignedRange, wrap, ZERO, type Term } from '../../ir';
import { BOOL, refuse, sameShape, sizeType, type IntegerType, type Type } from '../../typing';
import { approximateValue } from '../emit/approximate';
import type { Context } from '../emit/context';
import { expose } from '../memory/access';
import { addressAsNumber, pointerAt } from '../memory/addresses';
import { isNull, retyped } from '../memory/arithmetic';
import { convertedTerm } from '../memory/bits';
import { integer, NOTHING, type Integer, type Pointer, type Value } from '../model/values';
import { constantIn, floatValue } from './floats';

/** Floats have no contents, so whatever integer depends on one that is no constant is arbitrary. */
function fromFloat(cx: Context, type: IntegerType, constant = NaN): Integer {
  const truncated = Number.isFinite(constant) ? int(BigInt(Math.trunc(constant))) : undefined;
  if (truncated && type.range && cx.spec?.dialect !== 'acsl' && isWithin(truncated.range, type.range))
    return integer(type, truncated);
  if (cx.spec) refuse(cx, 'a floating-point value in a specification');
  return integer(type, approximateValue(cx, 'floating-point result', type.range, 'the values of floats'));
}

export function floatTest(cx: Context): Integer {
  return fromFloat(cx, BOOL);
}

export function truthOf(cx: Context, value: Value): Term {
  if (value.kind === 'integer') return asBoolean(value.term);
  if (value.kind === 'pointer') return not(isNull(cx, value));
  return value.type.kind === 'float' ? asBoolean(floatTest(cx).term) : refuse(cx, 'a condition that is no number');
}

export function convertInteger(value: Integer, type: IntegerType): Integer {
  return integer(type, convertedTerm(value.term, value.type, type));
}

/** For an address that goes no further than a test. GCC extends its sign. */
export function addressAsInteger(cx: Context, value: Pointer, type: IntegerType): Integer {
  const signed = sizeType(cx.machine, true);
  const number = addressAsNumber(cx, value);
  const extended = type.bits > signed.bits ? wrap(number, signed.range ?? unsignedRange(signed.bits)) : number;
  return integer(type, type.range ? wrap(extended, type.range) : extended);
}

function toInteger(cx: Context, value: Value, type: IntegerType): Integer {
  if (value.kind === 'integer') return convertInteger(value, type);
  if (type.rank === 'bool') return integer(type, asInteger(truthOf(cx, value)));
  if (value.type.kind === 'float') return fromFloat(cx, type, constantIn(value));
  if (value.kind !== 'pointer') return refuse(cx, `a conversion of a ${value.type.kind} to an integer`);
  expose(cx, value);
  return addressAsInteger(cx, value, type);
}

export function convert(cx: Context, value: Value, type: Type): Value {
  switch (type.kind) {
    case 'void':
      return NOTHING;
    case 'integer':
      return toInteger(cx, value, type);
    case 'pointer':
      if (value.kind === 'pointer') return retyped(cx, value, type);
      if (value.kind === 'integer') return pointerAt(cx, value.term, type);
      return refuse(cx, `a conversion of a ${value.type.kind} to a pointer`);
    case 'float':
      if (value.type.kind === 'float' || value.kind === 'integer') return floatValue(type, constantIn(value));
      return refuse(cx, 'this conversion to a float');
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
  return termAs(cx, value, sizeType(cx.machine));
}
