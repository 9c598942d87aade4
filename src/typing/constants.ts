/** Integer constant expressions, and the few others that GCC folds where it needs one. */
import { int, wrapValue, type Term } from '../ir';
import type { ArithmeticOperator, Expression } from '../syntax';
import { enumeratorValue } from './enums';
import { arithmeticType, selectedAssociation, typeOf } from './expressions';
import { fieldsTo } from './fields';
import { alignmentOf, byteSize, preferredAlignment } from './layout';
import { byteOffset, typeAlong, type Step } from './paths';
import { resolve } from './resolve';
import { refuse, Unsupported, type TypeScope } from './scope';
import { canHold, sizeType, valueType, type IntegerType, type Type } from './types';

type Node<Kind> = Extract<Expression, { kind: Kind }>;

/** An integer or an address is a `bigint`, and a float a `number`. */
type Constant = bigint | number;

/** Undefined if it is no constant, or if working it out overflows, divides by zero or shifts too far. */
export function tryConstant(scope: TypeScope, source: Expression): bigint | undefined {
  try {
    return fold(scope, source);
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

export function constantOf(scope: TypeScope, source: Expression): bigint {
  return fold(scope, source) ?? refuse(scope, `\`${source.text}\` where a constant is needed`);
}

/** Like `tryConstant`, but what cannot be read is refused. */
export function fold(scope: TypeScope, source: Expression): bigint | undefined {
  const value = valueOf(scope, source);
  return typeof value === 'bigint' && typeOf(scope, source).kind === 'integer' ? value : undefined;
}

function valueOf(scope: TypeScope, source: Expression): Constant | undefined {
  switch (source.kind) {
    case 'number':
      return source.value;
    case 'float':
      return converted(scope, floatValue(source.literal), typeOf(scope, source));
    case 'name':
      return source.declaration.kind === 'enumerator' ? enumeratorValue(scope, source.declaration) : undefined;
    case 'unary':
      return source.operator === '&' ? addressOf(scope, source.operand) : unary(scope, source);
    case 'binary':
      return binary(scope, source);
    case 'conditional': {
      const condition = valueOf(scope, source.condition);
      if (condition === undefined) return undefined;
      const chosen = valueOf(scope, isTrue(condition) ? (source.then ?? source.condition) : source.otherwise);
      return chosen === undefined ? undefined : converted(scope, chosen, typeOf(scope, source));
    }
    case 'cast': {
      const operand = valueOf(scope, source.operand);
      if (operand === undefined) return undefined;
      return converted(scope, signExtended(scope, operand, source.operand), resolve(scope, source.type));
    }
    case 'sizeof':
      return sizeOf(scope, resolve(scope, source.type));
    case 'alignof':
      return BigInt(alignOf(scope, source));
    case 'offsetof':
      return offsetOf(scope, resolve(scope, source.type), source.members);
    case 'generic':
      return valueOf(scope, selectedAssociation(scope, source));
    case 'unsupported':
      return refuse(scope, source.construct);
    default:
      return undefined;
  }
}

function floatValue(literal: string): number | undefined {
  const [, whole, fraction = '', exponent] = /^0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)/i.exec(literal) ?? [];
  if (exponent === undefined) return parseFloat(literal);
  const digits = parseInt(`${whole}${fraction}`, 16);
  return Number.isSafeInteger(digits) ? digits * 2 ** (Number(exponent) - 4 * fraction.length) : undefined;
}

function isTrue(value: Constant): boolean {
  return value !== 0 && value !== 0n;
}

/** GCC widens a pointer to a longer integer as if it were signed. */
function signExtended(scope: TypeScope, value: Constant, source: Expression): Constant {
  const isAddress = typeof value === 'bigint' && typeOf(scope, source).kind === 'pointer';
  return isAddress ? BigInt.asIntN(8 * scope.machine.pointerBytes, value) : value;
}

function converted(scope: TypeScope, value: Constant | undefined, type: Type): Constant | undefined {
  if (value === undefined) return undefined;
  if (type.kind === 'pointer')
    return typeof value === 'bigint' ? converted(scope, value, sizeType(scope.machine)) : undefined;
  if (type.kind === 'float') {
    const isExact = type.bytes <= 8 && (typeof value === 'number' || Number.isSafeInteger(Number(value)));
    if (!isExact) return undefined;
    return type.bytes === 4 ? Math.fround(Number(value)) : Number(value);
  }
  if (type.kind !== 'integer') return undefined;
  if (type.rank === 'bool') return BigInt(isTrue(value));
  if (typeof value === 'bigint') return wrapped(value, type);
  const truncated = Number.isFinite(value) ? BigInt(Math.trunc(value)) : undefined;
  return truncated !== undefined && canHold(type, truncated) ? truncated : undefined;
}

function wrapped(value: bigint, { range }: IntegerType): bigint {
  return range ? wrapValue(value, range) : value;
}

/** The result of arithmetic, unless it overflows. */
function fitted(scope: TypeScope, value: Constant | undefined, type: Type): Constant | undefined {
  const mustFit = type.kind === 'integer' && type.signed && !scope.machine.signedOverflowWraps;
  return mustFit && typeof value === 'bigint' && !canHold(type, value) ? undefined : converted(scope, value, type);
}

function unary(scope: TypeScope, source: Node<'unary'>): Constant | undefined {
  const operand = source.operator === '*' ? undefined : valueOf(scope, source.operand);
  if (operand === undefined || source.operator === '+') return operand;
  if (source.operator === '!') return BigInt(!isTrue(operand));
  return fitted(scope, source.operator === '-' ? -operand : ~operand, typeOf(scope, source));
}

const COMPARISONS = new Map<string, (a: Constant, b: Constant) => boolean>([
  ['==', (a, b) => a === b],
  ['!=', (a, b) => a !== b],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
]);
const ON_INTEGERS = new Map<string, (a: bigint, b: bigint) => bigint | undefined>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => (b === 0n ? undefined : a / b)],
  ['%', (a, b) => (b === 0n ? undefined : a % b)],
  ['&', (a, b) => a & b],
  ['|', (a, b) => a | b],
  ['^', (a, b) => a ^ b],
]);
const ON_FLOATS = new Map<string, (a: number, b: number) => number>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
]);

function binary(scope: TypeScope, source: Node<'binary'>): Constant | undefined {
  const { operator } = source;
  const left = valueOf(scope, source.left);
  if (left === undefined) return undefined;
  const isConnective = operator === '&&' || operator === '||';
  if (isConnective && isTrue(left) === (operator === '||')) return BigInt(isTrue(left));
  const right = valueOf(scope, source.right);
  if (right === undefined) return undefined;
  if (isConnective) return BigInt(isTrue(right));
  if (operator === '<<' || operator === '>>') return shifted(operator, left, right, typeOf(scope, source));
  const [leftType, rightType] = [valueType(typeOf(scope, source.left)), valueType(typeOf(scope, source.right))];
  if (operator === '-' && leftType.kind === 'pointer' && rightType.kind === 'pointer') {
    const isOfBytes = sizeOf(scope, leftType.to) === 1n;
    return isOfBytes ? fitted(scope, BigInt(left) - BigInt(right), typeOf(scope, source)) : undefined;
  }
  const type = arithmeticType(scope, leftType, rightType);
  const [a, b] = [left, right].map((each) => type && converted(scope, each, type));
  if (!type || a === undefined || b === undefined) return undefined;
  const compare = COMPARISONS.get(operator);
  if (compare) return BigInt(compare(a, b));
  if (typeof a === 'number' || typeof b === 'number')
    return converted(scope, ON_FLOATS.get(operator)?.(Number(a), Number(b)), type);
  const isDivision = operator === '/' || operator === '%';
  // The least value divided by -1 traps, even under -fwrapv and even for the remainder.
  if (isDivision && b === -1n && type.kind === 'integer' && !canHold(type, -a)) return undefined;
  return fitted(scope, ON_INTEGERS.get(operator)?.(a, b), type);
}

/** GCC defines a left shift of a signed value to wrap. */
function shifted(operator: ArithmeticOperator, value: Constant, amount: Constant, type: Type): bigint | undefined {
  if (typeof value !== 'bigint' || typeof amount !== 'bigint' || type.kind !== 'integer') return undefined;
  if (amount < 0n || amount >= type.bits) return undefined;
  return wrapped(operator === '<<' ? value << amount : value >> amount, type);
}

function numberIn(term: Term): bigint | undefined {
  return term.kind === 'int' ? term.value : undefined;
}

function sizeOf(scope: TypeScope, type: Type): bigint | undefined {
  for (let each = type; each.kind === 'array'; each = each.of) if (each.isVariable) return undefined;
  const size = numberIn(byteSize(scope, type));
  return size !== undefined && canHold(sizeType(scope.machine), size) ? size : undefined;
}

function alignOf(scope: TypeScope, { type: written, isPreferred, text }: Node<'alignof'>): number {
  // That of a variable or a member follows its declaration and not only its type.
  if (written.kind === 'typeof' && ['name', 'member'].includes(written.of.kind)) refuse(scope, `\`${text}\``);
  return (isPreferred ? preferredAlignment : alignmentOf)(scope, resolve(scope, written));
}

function offsetOf(scope: TypeScope, whole: Type, members: readonly (string | Expression)[]): bigint | undefined {
  const path: Step[] = [];
  for (const member of members)
    if (typeof member !== 'string') path.push(int(constantOf(scope, member)));
    else path.push(...fieldsTo(scope, typeAlong(scope, whole, path), member).map(({ name }) => name));
  return numberIn(byteOffset(scope, whole, path));
}

/** Of an lvalue at a fixed address, as in the `&((T *)0)->m` that some write for `offsetof`. */
function addressOf(scope: TypeScope, source: Expression): bigint | undefined {
  if (source.kind === 'unary' && source.operator === '*') return pointerValue(scope, source.operand);
  if (source.kind !== 'member' && source.kind !== 'index') return undefined;
  const base = source.kind === 'member' ? addressOf(scope, source.of) : pointerValue(scope, source.array);
  if (base === undefined) return undefined;
  const offset =
    source.kind === 'member'
      ? offsetOf(scope, typeOf(scope, source.of), [source.member])
      : elementOffset(scope, source);
  return offset === undefined ? undefined : wrapped(base + offset, sizeType(scope.machine));
}

function elementOffset(scope: TypeScope, source: Node<'index'>): bigint | undefined {
  const [index, size] = [fold(scope, source.index), sizeOf(scope, typeOf(scope, source))];
  return index === undefined || size === undefined ? undefined : index * size;
}

function pointerValue(scope: TypeScope, source: Expression): bigint | undefined {
  const { kind } = typeOf(scope, source);
  if (kind === 'array') return addressOf(scope, source);
  const value = kind === 'pointer' ? valueOf(scope, source) : undefined;
  return typeof value === 'bigint' ? value : undefined;
}
