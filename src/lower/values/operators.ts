/** Arithmetic and comparisons on values. */
import { add, all, and, asBoolean, asInteger, atMost, between, bitNot, bitwise, div, equal, FALSE } from '../../ir';
import { inRange, int, isWithin, isZero, ite, less, mod, multiply, negate, not, or, shiftLeft } from '../../ir';
import {
  shiftRight,
  subtract,
  TRUE,
  truncatingDiv,
  truncatingMod,
  unsignedRange,
  wrap,
  ZERO,
  type Term,
} from '../../ir';
import type { ArithmeticOperator, ComparisonOperator, Expression } from '../../syntax';
import { commonType, holdsUnion, indicesOf, intType, MATHEMATICAL, promoted, refuse, sameShape } from '../../typing';
import { sizeType, typeAlong, type IntegerType, type Step, type Type } from '../../typing';
import { undetermined, worstCaseFlag } from '../emit/approximate';
import { onEntry, type Context } from '../emit/context';
import { check, inexact, when } from '../emit/emit';
import { load, namedValues } from '../memory/access';
import { advanced } from '../memory/arithmetic';
import { pointerDifference, pointersEqual } from '../memory/comparison';
import { scalarPaths } from '../model/scalars';
import { integer, partOf, truthValue, type Integer, type Place, type Pointer, type Value } from '../model/values';
import { convert, convertInteger, floatTest } from './conversions';
import { constantIn, floatArithmetic, floatValue } from './floats';

const BIT_OPERATIONS = { '&': 'bitAnd', '|': 'bitOr', '^': 'bitXor' } as const;

function promotedType(cx: Context, type: IntegerType): IntegerType {
  return cx.spec?.dialect === 'acsl' ? MATHEMATICAL : promoted(type, cx.machine);
}

function arithmeticType(cx: Context, a: IntegerType, b: IntegerType): IntegerType {
  return commonType(promotedType(cx, a), promotedType(cx, b), cx.machine);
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
  if (!type.signed || cx.machine.signedOverflowWraps) return integer(type, wrap(term, type.range));
  checkOverflow(cx, inRange(term, type.range), source);
  // No run gets past a constant that overflows, but a variable may still only be given a value of its range.
  return integer(type, term.kind === 'int' && !cx.spec ? wrap(term, type.range) : term);
}

export function unary(cx: Context, operator: '+' | '-' | '~', operand: Value, source: Expression): Value {
  if (operand.type.kind === 'float')
    return floatArithmetic('*', integer(intType(cx.machine), int(operator === '-' ? -1 : 1)), operand, operand.type);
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
  return whereDefined(cx, isDefined, integer(type, result), source);
}

/** A specification has no checks, so there an undefined operation has no particular value. */
function whereDefined(cx: Context, isDefined: Term, { type, term }: Integer, source: Expression): Integer {
  if (!cx.spec || isDefined === TRUE) return integer(type, term);
  // In an exact run it is 0, as in the reproducer.
  const flag = worstCaseFlag(cx);
  when(onEntry(cx), flag, (inner) => inexact(inner, `\`${source.text}\` may be undefined`));
  return integer(type, ite(isDefined, term, ite(flag, undetermined(cx, source.text, type.range), ZERO)));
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
      const [natural, truncating] = operator === '/' ? [div, truncatingDiv] : [mod, truncatingMod];
      return whereDefined(cx, not(isZero(b)), integer(type, (isNatural ? natural : truncating)(a, b)), source);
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
    const type = sizeType(cx.machine, true);
    return fitted(cx, type, pointerDifference(cx, left, right, left.type.to), source);
  }
  return floatArithmetic(operator, left, right, floatType(left.type, right.type) ?? refuse(cx, `\`${source.text}\``));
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
  const float = floatType(left.type, right.type);
  if (float) {
    const [x = NaN, y = NaN] = [left, right].map((each) => constantIn(floatValue(float, constantIn(each))));
    return cx.spec?.dialect !== 'acsl' && Number.isFinite(x - y)
      ? truthValue(compareTerms(operator, int(Math.sign(x - y) || 0), ZERO))
      : floatTest(cx);
  }
  if (cx.spec && left.kind === 'place' && right.kind === 'place' && (operator === '==' || operator === '!=')) {
    const same = structsEqual(cx, left, right);
    return truthValue(operator === '==' ? same : not(same));
  }
  const [a, b] = [left, right].map((each, at) =>
    each.kind === 'integer' ? convert(cx, each, (at ? left : right).type) : each,
  );
  if (a?.kind !== 'pointer' || b?.kind !== 'pointer') return refuse(cx, 'a comparison of structs');
  if (operator !== '==' && operator !== '!=')
    return truthValue(compareTerms(operator, pointerDifference(cx, a, b), ZERO));
  const same = pointersEqual(cx, a, b);
  return truthValue(operator === '==' ? same : not(same));
}

/** Specifications compare structs member by member. */
function structsEqual(cx: Context, a: Place, b: Place): Term {
  const equalAt = (path: Step[]): Term => {
    const type = typeAlong(cx, a.type, path);
    const isPlain =
      !a.window &&
      !b.window &&
      sameShape(a.type, b.type) &&
      type.kind !== 'record' &&
      indicesOf(path).length === 0 &&
      !holdsUnion(cx, a.type);
    if (!isPlain) refuse(cx, 'a comparison of structs that hold arrays or unions');
    return asBoolean(compare(cx, '==', load(cx, partOf(a, type, path)), load(cx, partOf(b, type, path))).term);
  };
  return all(scalarPaths(cx, a.type).map(equalAt));
}

/** The type of `c ? a : b`. */
export function typeOfEither(cx: Context, a: Value, b: Value): Type {
  if (a.kind === 'integer' && b.kind === 'integer') return arithmeticType(cx, a.type, b.type);
  if (a.kind === 'pointer' && b.kind === 'pointer') {
    const isNullConstant = ({ type, cases }: Pointer): boolean =>
      type.to.kind === 'void' && cases.every(({ target }) => target.kind === 'null');
    if (isNullConstant(a) || isNullConstant(b)) return isNullConstant(a) ? b.type : a.type;
    return b.type.to.kind === 'void' ? b.type : a.type;
  }
  const special = [a.type, b.type].find(({ kind }) => kind === 'void' || kind === 'pointer');
  return special ?? floatType(a.type, b.type) ?? a.type;
}
