/** Expressions. One without side effects becomes one term, after its checks. */
import { and, bool, equal, FALSE, int, ite, not, ONE, or, TRUE, wrap, type Statement, type Term } from '../../ir';
import { isLvalue, type ComparisonOperator, type Expression, type LogicalOperator } from '../../syntax';
import { byteSize, constantOf, enumeratorValue, intType, MATHEMATICAL, pointerTo, refuse } from '../../typing';
import { selectedAssociation, sizeType, tryConstant, typeOfEnumerator, typeOfNumber, valueType } from '../../typing';
import { isOnlyCompared } from '../analysis/uses';
import { keyOf, type Context } from '../emit/context';
import { append, appendGuarded, branch, captured, changesNothing } from '../emit/emit';
import { heldValue } from '../emit/hold';
import { checkAccess, load } from '../memory/access';
import { decayed, unlessAbsent } from '../memory/arithmetic';
import { wholeObject } from '../memory/pointers';
import { store } from '../memory/store';
import { guardedCases, integer, mergedCases, NOTHING, truthValue } from '../model/values';
import type { Integer, Place, Value } from '../model/values';
import { addressAsInteger, convert, truthOf } from '../values/conversions';
import { floatLiteral } from '../values/floats';
import { arithmetic, compare, typeOfEither, unary } from '../values/operators';
import { call } from './calls';
import { specificationTerm } from './contract/logic';
import { newLocal } from './objects';
import { inOrder, type Operand } from './order';
import { addressOfExpression, designate } from './places';
import { statementExpression } from './statements';
import { dynamicOf, resolved } from './types';

type Node<Kind> = Extract<Expression, { kind: Kind }>;

const COMPARISONS: readonly string[] = ['==', '!=', '<', '<=', '>', '>='];
const CONNECTIVES: readonly string[] = ['&&', '||', '==>', '<==>', '^^'];

function isComparison(operator: string): operator is ComparisonOperator {
  return COMPARISONS.includes(operator);
}

function isConnective(operator: string): operator is LogicalOperator {
  return CONNECTIVES.includes(operator);
}

/** The forms that know what a precondition then says of their operands. */
function passesPromiseOn(source: Expression): boolean {
  if (source.kind === 'binary') return ['&&', '||', '==>'].includes(source.operator);
  return ['quantifier', 'let', 'logic call', 'builtin', 'call', 'conditional'].includes(source.kind);
}

export function evaluate(outer: Context, source: Expression, isUsed = true): Value {
  const cx = { ...outer, position: source.position, promised: passesPromiseOn(source) ? outer.promised : undefined };
  if (isLvalue(source)) return valueOfPlace(cx, designate(cx, source));
  const value = computed(cx, source, isUsed);
  if (source.kind !== 'at') cx.provenance.types.set(source, value.type);
  return value;
}

function computed(cx: Context, source: Expression, isUsed: boolean): Value {
  switch (source.kind) {
    case 'number':
      return integer(cx.spec?.dialect === 'acsl' ? MATHEMATICAL : typeOfNumber(cx, source), int(source.value));
    case 'float':
      return floatLiteral(cx, source.literal);
    case 'name':
      return named(cx, source);
    case 'unary':
      if (source.operator === '&' || source.operator === '*') return addressOfExpression(cx, source.operand);
      if (source.operator === '!') return truthValue(not(condition(cx, source.operand)));
      return unary(cx, source.operator, evaluate(cx, source.operand), source);
    case 'step':
    case 'assign':
      return assignment(cx, source, isUsed);
    case 'binary':
      return binary(cx, source, isUsed);
    case 'conditional':
      return conditional(cx, source, isUsed);
    case 'cast':
      return cast(cx, source);
    case 'sizeof':
      return sizeOfType(cx, source);
    case 'alignof':
    case 'offsetof':
      return integer(sizeType(cx.machine), int(constantOf(cx, source)));
    case 'generic':
      return evaluate(cx, selectedAssociation(cx, source, dynamicOf(cx)), isUsed);
    case 'call':
      return call(cx, source);
    case 'statement expression':
      return statementExpression(cx, source);
    case 'unsupported':
      return refuse(cx, source.construct);
    default:
      return specificationTerm(cx, source);
  }
}

export function evaluateInteger(cx: Context, source: Expression): Integer {
  const value = evaluate(cx, source);
  return value.kind === 'integer' ? value : refuse(cx, `\`${source.text}\` where an integer is needed`);
}

export function condition(cx: Context, source: Expression): Term {
  return truthOf({ ...cx, position: source.position }, evaluate(cx, source));
}

export function operandOf(node: Expression): Operand {
  return { node, lower: (cx) => evaluate(cx, node) };
}

export function valueOfPlace(cx: Context, place: Place): Value {
  if (place.type.kind === 'array') return decayed(cx, place);
  checkAccess(cx, place);
  return load(cx, place);
}

function cast(cx: Context, source: Node<'cast'>): Value {
  const type = valueType(resolved(cx, source.type));
  // Folding comes first, as an offset that is written `(size_t)&((T *)0)->member` follows no null pointer.
  const constant = type.kind === 'integer' && !cx.spec ? tryConstant(cx, source) : undefined;
  if (constant !== undefined && type.kind === 'integer') return integer(type, int(constant));
  const value = evaluate(cx, source.operand, type.kind !== 'void');
  const isAddress = value.kind === 'pointer' && type.kind === 'integer' && type.rank !== 'bool';
  return isAddress && isOnlyCompared(cx.frame.fn, source)
    ? addressAsInteger(cx, value, type)
    : convert(cx, value, type);
}

function sizeOfType(cx: Context, source: Node<'sizeof'>): Integer {
  const type = sizeType(cx.machine);
  const size = byteSize(cx, resolved(cx, source.type));
  return integer(type, type.range ? wrap(size, type.range) : size);
}

function named(cx: Context, { declaration }: Node<'name'>): Value {
  if (declaration.kind === 'function') {
    const cases = unlessAbsent(cx, declaration, { guard: TRUE, target: { kind: 'function', fn: declaration } });
    return { kind: 'pointer', type: pointerTo({ kind: 'function', signature: declaration.type }), cases };
  }
  if (declaration.kind === 'object')
    return cx.spec?.bound.get(declaration) ?? refuse(cx, `\`${declaration.name}\` outside its scope`);
  return integer(typeOfEnumerator(cx, declaration), int(enumeratorValue(cx, declaration)));
}

function assignment(cx: Context, source: Node<'step' | 'assign'>, isUsed: boolean): Value {
  if (cx.spec) refuse(cx, 'a side effect in a specification');
  const node = source.kind === 'step' ? source.operand : source.target;
  const target: Operand = { node, lower: (inner) => designate(inner, node), isLvalue: true };
  const operator = source.kind === 'assign' ? source.operator : source.operator === '++' ? '+' : '-';
  const [place, right = integer(intType(cx.machine), ONE)] = inOrder(
    cx,
    source.kind === 'step' ? [target] : [target, operandOf(source.value)],
  );
  if (place?.kind !== 'place' || place.type.kind === 'array') return refuse(cx, `an assignment to \`${node.text}\``);
  checkAccess(cx, place);
  const givesOld = isUsed && source.kind === 'step' && !source.prefix;
  const old = operator ? load(cx, place) : NOTHING;
  const before = givesOld ? heldValue(cx, old, `(${source.text})`) : old;
  const result = convert(cx, operator ? arithmetic(cx, operator, old, right, source) : right, place.type);
  const after = isUsed && !givesOld ? heldValue(cx, result, `(${source.text})`) : result;
  store(cx, place, after);
  return givesOld ? before : isUsed ? after : NOTHING;
}

function binary(cx: Context, source: Node<'binary'>, isUsed: boolean): Value {
  const { operator, left, right } = source;
  if (operator === ',') {
    evaluate(cx, left, false);
    return evaluate(cx, right, isUsed);
  }
  if (isConnective(operator)) return truthValue(connective(cx, operator, source));
  const [a = NOTHING, b = NOTHING] = inOrder(cx, [operandOf(left), operandOf(right)]);
  return isComparison(operator) ? compare(cx, operator, a, b) : arithmetic(cx, operator, a, b, source);
}

function promisedUnder(cx: Context, guard: Term): Context {
  return typeof cx.promised === 'object'
    ? { ...cx, promised: { ...cx.promised, guard: and(cx.promised.guard, guard) } }
    : cx;
}

function connective(cx: Context, operator: LogicalOperator, source: Node<'binary'>): Term {
  if (operator === '<==>' || operator === '^^') {
    const same = equal(condition(cx, source.left), condition(cx, source.right));
    return operator === '<==>' ? same : not(same);
  }
  const promised = operator === '&&' ? cx.promised : operator === '||' && cx.promised ? 'sometimes' : undefined;
  const first = condition({ ...cx, promised }, source.left);
  const goesOn = operator === '||' ? not(first) : first;
  const otherwise = bool(operator !== '&&');
  if (goesOn === FALSE) return otherwise;
  const later = operator === '&&' ? cx : promisedUnder(cx, goesOn);
  const second = captured(later, (inner) => condition(inner, source.right));
  const value = choose(cx, source, goesOn, [second.statements, truthValue(second.result)], [[], truthValue(otherwise)]);
  if (changesNothing(second.statements) || cx.spec)
    return operator === '&&' ? and(first, second.result) : or(not(goesOn), second.result);
  return truthOf(cx, value);
}

function conditional(cx: Context, source: Node<'conditional'>, isUsed: boolean): Value {
  const first = evaluate({ ...cx, promised: undefined }, source.condition);
  const tested = source.then ? first : heldValue(cx, first, source.condition.text);
  const guard = truthOf(cx, tested);
  const { then: whenTrue } = source;
  const then = captured(promisedUnder(cx, guard), (inner) => (whenTrue ? evaluate(inner, whenTrue, isUsed) : tested));
  const otherwise = captured(promisedUnder(cx, not(guard)), (inner) => evaluate(inner, source.otherwise, isUsed));
  const type = isUsed ? typeOfEither(cx, then.result, otherwise.result) : NOTHING.type;
  const arm = ({ statements, result }: typeof then): Arm => [
    statements,
    convert({ ...cx, out: statements }, result, type),
  ];
  return choose(cx, source, guard, arm(then), arm(otherwise));
}

/** What must run for a value, and the value. */
type Arm = readonly [Statement[], Value];

/** Both values have the same type. */
function choose(cx: Context, source: Expression, guard: Term, [ifTrue, a]: Arm, [ifFalse, b]: Arm): Value {
  // Beside its checks, a specification only keeps values for later, whichever way it goes.
  if (guard.kind === 'bool') append(cx, guard === TRUE ? ifTrue : ifFalse);
  else if (cx.spec || (changesNothing(ifTrue) && changesNothing(ifFalse))) {
    appendGuarded(cx, guard, ifTrue);
    appendGuarded(cx, not(guard), ifFalse);
  } else return throughTemporary(cx, source, guard, [ifTrue, a], [ifFalse, b]);
  if (guard.kind === 'bool') return guard.value ? a : b;
  if (a.kind === 'integer' && b.kind === 'integer') return integer(a.type, ite(guard, a.term, b.term));
  if (a.kind === 'pointer' && b.kind === 'pointer')
    return { ...a, cases: mergedCases([...guardedCases(guard, a.cases), ...guardedCases(not(guard), b.cases)]) };
  if (a.kind === 'opaque') return { kind: 'opaque', type: a.type };
  if (cx.spec) return refuse(cx, 'a choice between structs in a specification');
  return throughTemporary(cx, source, guard, [[], a], [[], b]);
}

function throughTemporary(cx: Context, source: Expression, guard: Term, ...arms: [Arm, Arm]): Value {
  const [[ifTrue, first], [ifFalse]] = arms;
  const type = valueType(first.type);
  const place = wholeObject(
    cx,
    newLocal(cx, { key: keyOf(cx, source), name: `(${source.text})`, type, start: 'given' }),
  );
  for (const [out, value] of arms) if (value.kind !== 'opaque') store({ ...cx, out }, place, value, true);
  branch(cx, guard, ifTrue, ifFalse);
  return load(cx, place);
}
