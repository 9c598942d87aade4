/** Arithmetic and comparisons on values. */
import { add, and, asBoolean, asInteger, atMost, between, bitNot, bitwise, equal, inRange, int, isWithin } from '../ir';
import { isZero, ite, less, multiply, negate, not, shiftLeft, shiftRight, subtract, truncatingDiv } from '../ir';
import { div, FALSE, mod, or, truncatingMod, unsignedRange, wrap, ZERO, type Term } from '../ir';
import type { ArithmeticOperator, ComparisonOperator, Expression } from '../syntax';
import { refuse, type Context } from './context';
import { convert, convertInteger, floatTest } from './conversions';
import { check } from './emit';
import { undetermined } from './memory/access';
import { pointerDifference, pointersEqual } from './memory/comparison';
import { advanced } from './memory/pointers';
import { namedValues } from './places';
import { commonType, MATHEMATICAL, promoted, sizeType, type IntegerType, type Type } from './types';
import { integer, truthValue, type Integer, type Value } from './values';

const BIT_OPERATIONS = { '&': 'bitAnd', '|': 'bitOr', '^': 'bitXor' } as const;

function promotedType(cx: Context, type: IntegerType): IntegerType {
  return cx.spec?.dialect === 'acsl' ? MATHEMATICAL : promoted(type);
}

function arithmeticType(cx: Context, a: IntegerType, b: IntegerType): IntegerType {
  return commonType(promotedType(cx, a), promotedType(cx, b));
}

function checkOverflow(cx: Context, condition: Term, source: Expression): void {
  check({ ...cx, position: source.position }, 'overflow', condition, source.text, () => namedValues(cx, source), {
    kind: 'operation',
    source,
  });
}

/** Unsigned results wrap, and signed ones must fit. */
function fitted(cx: Context, type: IntegerType, term: Term, source: Expression): Integer {
  if (!type.range) return integer(type, term);
  if (!type.signed) return integer(type, wrap(term, type.range));
  checkOverflow(cx, inRange(term, type.range), source);
  // No run gets past a constant that overflows, but a variable may still only be given a value of its range.
  return integer(type, term.kind === 'int' && !cx.spec ? wrap(term, type.range) : term);
}

export function unary(cx: Context, operator: '+' | '-' | '~', operand: Value, source: Expression): Value {
  if (operand.type.kind === 'float') return operand;
  if (operand.kind !== 'integer') return refuse(cx, `\`${operator}\` on something but a number`);
  const type = promotedType(cx, operand.type);
  if (operator === '-') return fitted(cx, type, negate(operand.term), source);
  if (operator === '+') return integer(type, operand.term);
  return integer(type, type.signed ? bitNot(operand.term) : subtract(int(type.range?.high ?? 0n), operand.term));
}

function shifted(cx: Context, operator: '<<' | '>>', value: Integer, amount: Term, source: Expression): Integer {
  const type = promotedType(cx, value.type);
  const isDefined = between(ZERO, amount, int(type.bits));
  checkOverflow(cx, isDefined, source);
  const term = (operator === '<<' ? shiftLeft : shiftRight)(value.term, amount, type.bits);
  const result = type.range && operator === '<<' ? wrap(term, type.range) : term;
  if (!cx.spec || (isDefined.kind === 'bool' && isDefined.value)) return integer(type, result);
  return integer(type, ite(isDefined, result, undetermined(cx, source.text, type)));
}

function onIntegers(
  cx: Context,
  operator: ArithmeticOperator,
  left: Integer,
  right: Integer,
  source: Expression,
): Integer {
  if (operator === '<<' || operator === '>>') return shifted(cx, operator, left, right.term, source);
  const type = arithmeticType(cx, left.type, right.type);
  const [a, b] = [convertInteger(left, type).term, convertInteger(right, type).term];
  switch (operator) {
    case '+':
      return fitted(cx, type, add(a, b), source);
    case '-':
      return fitted(cx, type, subtract(a, b), source);
    case '*':
      return fitted(cx, type, multiply(a, b), source);
    case '/':
    case '%': {
      const overflows = type.signed && type.range ? and(equal(a, int(type.range.low)), equal(b, int(-1))) : FALSE;
      checkOverflow(cx, and(not(isZero(b)), not(overflows)), source);
      // A quantified variable has no range of its own, so its type must say that it is not negative.
      const isNatural = !left.type.signed || !type.signed;
      if (operator === '/') return integer(type, isNatural ? div(a, b) : truncatingDiv(a, b));
      return integer(type, isNatural ? mod(a, b) : truncatingMod(a, b));
    }
    default:
      return integer(type, onBits(BIT_OPERATIONS[operator], a, b));
  }
}

/** Truth values that are combined bitwise stay conditions. */
function onBits(kind: 'bitAnd' | 'bitOr' | 'bitXor', a: Term, b: Term): Term {
  if (!isTruthValue(a) || !isTruthValue(b)) return bitwise(kind, a, b);
  const [p, q] = [asBoolean(a), asBoolean(b)];
  return asInteger(kind === 'bitAnd' ? and(p, q) : kind === 'bitOr' ? or(p, q) : not(equal(p, q)));
}

function isTruthValue(term: Term): boolean {
  return term.kind === 'ite' && isWithin(term.range, unsignedRange(1));
}

function floatType(left: Type, right: Type): Type | undefined {
  if (left.kind === 'float' && right.kind === 'float') return left.bytes >= right.bytes ? left : right;
  return [left, right].find(({ kind }) => kind === 'float');
}

export function arithmetic(
  cx: Context,
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
  source: Expression,
): Value {
  if (left.kind === 'integer' && right.kind === 'integer') return onIntegers(cx, operator, left, right, source);
  if (left.kind === 'pointer' && right.kind === 'integer' && (operator === '+' || operator === '-'))
    return advanced(cx, left, operator === '+' ? right.term : negate(right.term));
  if (left.kind === 'integer' && right.kind === 'pointer' && operator === '+') return advanced(cx, right, left.term);
  if (left.kind === 'pointer' && right.kind === 'pointer' && operator === '-') {
    const type = sizeType(cx.pass.unit.dataModel, true);
    return fitted(cx, type, pointerDifference(cx, left, right, left.type.to), source);
  }
  return { kind: 'opaque', type: floatType(left.type, right.type) ?? refuse(cx, `\`${source.text}\``) };
}

function compareTerms(operator: ComparisonOperator, a: Term, b: Term): Term {
  switch (operator) {
    case '==':
      return isTruthValue(a) && isTruthValue(b) ? equal(asBoolean(a), asBoolean(b)) : equal(a, b);
    case '!=':
      return not(compareTerms('==', a, b));
    case '<':
      return less(a, b);
    case '<=':
      return atMost(a, b);
    case '>':
      return less(b, a);
    case '>=':
      return atMost(b, a);
  }
}

export function compare(cx: Context, operator: ComparisonOperator, left: Value, right: Value): Integer {
  if (left.kind === 'integer' && right.kind === 'integer') {
    const type = arithmeticType(cx, left.type, right.type);
    return truthValue(compareTerms(operator, convertInteger(left, type).term, convertInteger(right, type).term));
  }
  if (floatType(left.type, right.type)) return floatTest(cx);
  const [a, b] = [left, right].map((each, at) =>
    each.kind === 'integer' ? convert(cx, each, (at ? left : right).type) : each,
  );
  if (a?.kind !== 'pointer' || b?.kind !== 'pointer') return refuse(cx, 'a comparison of structs');
  if (operator !== '==' && operator !== '!=')
    return truthValue(compareTerms(operator, pointerDifference(cx, a, b), ZERO));
  const same = pointersEqual(cx, a, b);
  return truthValue(operator === '==' ? same : not(same));
}

/** The type of `c ? a : b`. */
export function typeOfEither(cx: Context, a: Value, b: Value): Type {
  if (a.kind === 'integer' && b.kind === 'integer') return arithmeticType(cx, a.type, b.type);
  if (a.kind === 'pointer' && b.kind === 'pointer') {
    const isNullConstant = b.cases.every(({ target }) => target.kind === 'null');
    return b.type.to.kind === 'void' && !isNullConstant
      ? b.type
      : a.cases.every(({ target }) => target.kind === 'null') && a.type.to.kind === 'void'
        ? b.type
        : a.type;
  }
  const special = [a.type, b.type].find(({ kind }) => kind === 'void' || kind === 'pointer');
  return special ?? floatType(a.type, b.type) ?? a.type;
}
