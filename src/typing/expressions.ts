/** The static type of an expression. */
import { int } from '../ir';
import type { Expression, ObjectDeclaration, Statement } from '../syntax';
import { builtinResult, isBuiltinName } from './builtins';
import { areCompatible } from './compatible';
import { fold } from './constants';
import { typeOfEnumerator } from './enums';
import { fieldsTo } from './fields';
import { withLengthFrom } from './initialisers';
import { typeOfFloat, typeOfNumber } from './literals';
import { parameterType, resolve } from './resolve';
import { MachineCache, refuse, type Dynamic, type TypeScope } from './scope';
import { charType, commonType, intType, pointerTo, promoted, qualified, sizeType, valueType, VOID } from './types';
import type { PointerType, Type } from './types';

type Node<Kind> = Extract<Expression, { kind: Kind }>;

const TRUTH_OPERATORS = new Set(['==', '!=', '<', '<=', '>', '>=', '&&', '||', '==>', '<==>', '^^']);
const FLOAT_RANKS = ['float', 'double', 'long double'];

const completedArrays = new MachineCache<ObjectDeclaration, Type>();

/** As `typeof` gives it: an array stays an array, and an lvalue keeps its qualifiers. */
export function typeOf(scope: TypeScope, source: Expression, dynamic?: Dynamic): Type {
  const { machine } = scope;
  const valueOf = (operand: Expression): Type => valueType(typeOf(scope, operand, dynamic));
  switch (source.kind) {
    case 'number':
      return typeOfNumber(scope, source);
    case 'float':
      return typeOfFloat(scope, source.literal);
    case 'string':
      return { kind: 'array', of: charType(machine), length: int(source.bytes.length + 1) };
    case 'name':
      return typeOfName(scope, source, dynamic);
    case 'unary':
      return typeOfUnary(scope, source, dynamic);
    case 'step':
      return valueOf(source.operand);
    case 'assign':
      return valueOf(source.target);
    case 'binary':
      if (TRUTH_OPERATORS.has(source.operator)) return intType(machine);
      if (source.operator === ',') return valueOf(source.right);
      return typeOfArithmetic(scope, source, valueOf(source.left), valueOf(source.right));
    case 'conditional':
      return typeOfConditional(scope, source, valueOf(source.then ?? source.condition), valueOf(source.otherwise));
    case 'cast':
      return valueType(resolve(scope, source.type, dynamic));
    case 'sizeof':
    case 'alignof':
    case 'offsetof':
      return sizeType(machine);
    case 'index': {
      const array = valueOf(source.array);
      return pointee(scope, array.kind === 'integer' ? valueOf(source.index) : array);
    }
    case 'member':
      return fieldsTo(scope, typeOf(scope, source.of, dynamic), source.member).at(-1)!.type;
    case 'call':
      return valueType(typeOfCall(scope, source, dynamic));
    case 'compound literal':
      return withLengthFrom(scope, resolve(scope, source.type, dynamic), source.initialiser);
    case 'statement expression':
      return typeOfLast(source.body, valueOf);
    case 'generic':
      return typeOf(scope, selectedAssociation(scope, source, dynamic), dynamic);
    case 'at':
      return typeOf(scope, source.operand, dynamic);
    case 'quantifier':
      return intType(machine);
    case 'unsupported':
      return refuse(scope, source.construct);
    default:
      return refuse(scope, `the type of \`${source.text}\``);
  }
}

/** The expression that a `_Generic` stands for. */
export function selectedAssociation(scope: TypeScope, source: Node<'generic'>, dynamic?: Dynamic): Expression {
  const subject = valueType(typeOf(scope, source.subject, dynamic && withoutLengths(dynamic)));
  const { associations } = source;
  const chosen =
    associations.find(({ type }) => type && areCompatible(scope, subject, resolve(scope, type))) ??
    associations.find(({ type }) => !type);
  return chosen?.value ?? refuse(scope, 'a _Generic with no association for its type');
}

/** For where a length must not be evaluated, or not again. */
function withoutLengths(dynamic: Dynamic): Dynamic {
  return { typeOfObject: (declaration) => dynamic.typeOfObject(declaration), lengthOf: () => undefined };
}

function typeOfName(scope: TypeScope, { declaration }: Node<'name'>, dynamic?: Dynamic): Type {
  if (declaration.kind === 'enumerator') return typeOfEnumerator(scope, declaration);
  if (declaration.kind === 'function') return { kind: 'function', signature: declaration.type };
  const known = dynamic?.typeOfObject(declaration);
  if (known) return known;
  const earlier = dynamic && withoutLengths(dynamic);
  if (declaration.storage === 'parameter') return parameterType(scope, declaration, earlier);
  const type = resolve(scope, declaration.type, earlier);
  const { initialiser } = declaration;
  if (type.kind !== 'array' || type.length || !initialiser) return type;
  return completedArrays.get(scope, declaration, () => {
    // Inside its own initialiser the array has no length yet.
    const known = completedArrays.on(scope.machine).set(declaration, type);
    try {
      return withLengthFrom(scope, type, initialiser);
    } finally {
      known.delete(declaration);
    }
  });
}

function pointee(scope: TypeScope, type: Type): Type {
  if (type.kind === 'unreadable') refuse(scope, type.construct);
  return type.kind === 'pointer' ? type.to : refuse(scope, `a ${type.kind} where a pointer is needed`);
}

function typeOfUnary(scope: TypeScope, { operator, operand }: Node<'unary'>, dynamic?: Dynamic): Type {
  if (operator === '!') return intType(scope.machine);
  const type = typeOf(scope, operand, dynamic);
  if (operator === '&') return pointerTo(type);
  if (operator === '*') return pointee(scope, valueType(type));
  return type.kind === 'integer' ? promoted(type, scope.machine) : valueType(type);
}

function typeOfArithmetic(scope: TypeScope, source: Node<'binary'>, left: Type, right: Type): Type {
  const { operator } = source;
  if (left.kind === 'integer' && (operator === '<<' || operator === '>>')) return promoted(left, scope.machine);
  if (left.kind === 'pointer') return right.kind === 'pointer' ? sizeType(scope.machine, true) : left;
  if (right.kind === 'pointer') return right;
  return arithmeticType(scope, left, right) ?? refuse(scope, `\`${source.text}\``);
}

/** The usual arithmetic conversions, or undefined unless both are numbers. */
export function arithmeticType(scope: TypeScope, a: Type, b: Type): Type | undefined {
  if (a.kind === 'unreadable') refuse(scope, a.construct);
  if (b.kind === 'unreadable') refuse(scope, b.construct);
  if (a.kind === 'integer' && b.kind === 'integer') return commonType(a, b, scope.machine);
  if (a.kind === 'float' && b.kind === 'float')
    return FLOAT_RANKS.indexOf(a.rank) >= FLOAT_RANKS.indexOf(b.rank) ? a : b;
  if (a.kind === 'float' && b.kind === 'integer') return a;
  return a.kind === 'integer' && b.kind === 'float' ? b : undefined;
}

function typeOfConditional(scope: TypeScope, source: Node<'conditional'>, a: Type, b: Type): Type {
  if (a.kind === 'void' || b.kind === 'void') return VOID;
  if (a.kind !== 'pointer' || b.kind !== 'pointer')
    return arithmeticType(scope, a, b) ?? (b.kind === 'pointer' ? b : a);
  if (isNullConstant(scope, source.otherwise, b)) return a;
  if (isNullConstant(scope, source.then ?? source.condition, a)) return b;
  const [x, y] = [a.to, b.to];
  const isToVoid = x.kind === 'void' || y.kind === 'void';
  const target = isToVoid ? VOID : x.kind === 'array' && !x.length ? y : x;
  return pointerTo(qualified(qualified(target, x), y));
}

/** `(void *)0` takes the type of the pointer beside it, which no other `void *` does. */
function isNullConstant(scope: TypeScope, source: Expression, { to }: PointerType): boolean {
  if (source.kind !== 'cast' || to.kind !== 'void' || to.isConst || to.isVolatile) return false;
  return fold(scope, source.operand) === 0n;
}

function typeOfCall(scope: TypeScope, { callee, args }: Node<'call'>, dynamic?: Dynamic): Type {
  const fn = callee.kind === 'name' && callee.declaration.kind === 'function' ? callee.declaration : undefined;
  if (fn && !fn.body && isBuiltinName(fn.name)) {
    const firstPointee = (): Type => pointee(scope, args[0] ? valueType(typeOf(scope, args[0], dynamic)) : VOID);
    return builtinResult(fn.name, scope.machine, firstPointee) ?? refuse(scope, fn.name);
  }
  const called = pointee(scope, valueType(typeOf(scope, callee, dynamic)));
  const signature = called.kind === 'function' ? called.signature : undefined;
  return resolve(scope, signature?.returns ?? refuse(scope, `a call of \`${callee.text}\`, which is no function`));
}

function typeOfLast(body: readonly Statement[], valueOf: (source: Expression) => Type): Type {
  const last = body.at(-1);
  return last?.kind === 'expression' ? valueOf(last.expression) : VOID;
}
