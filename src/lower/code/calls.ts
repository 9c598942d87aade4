/** Calls: what each kind of callee means. */
import { FALSE, int, ite, unsignedRange, ZERO } from '../../ir';
import type { Expression, FunctionDeclaration, FunctionType } from '../../syntax';
import {
  innermost,
  intType,
  parameterType,
  refuse,
  resolve,
  sizeType,
  tryConstant,
  typeOf,
  type Type,
} from '../../typing';
import { isAddressTaken } from '../analysis/escape';
import { approximateValue, worstCaseFlag } from '../emit/approximate';
import { keyOf, type Context } from '../emit/context';
import { arbitrary, assume, check, inEachCase, inexact, when } from '../emit/emit';
import { heldValue } from '../emit/hold';
import { libraryCall } from '../library';
import type { Call } from '../library/call';
import { libraryContract, plainName } from '../library/contracts';
import { load } from '../memory/access';
import { pointerOf } from '../memory/arithmetic';
import { wholeObject } from '../memory/pointers';
import { store } from '../memory/store';
import { arbitraryResult, handOver, writeAnything, type Handed } from '../memory/unknown-code';
import { MODEL } from '../model/provenance';
import { holdsPointer } from '../model/scalars';
import { integer, NOTHING, type Value } from '../model/values';
import { convert } from '../values/conversions';
import { assertion, assumption, fail, roleOf, testedArgument } from './assertions';
import { callByContract, isTakenByContract } from './contract/calls';
import { specificationCall } from './contract/memory';
import { operandOf } from './expressions';
import { inline } from './inlining';
import { newLocal } from './objects';
import { inOrder, type Operand } from './order';

export function call(cx: Context, source: Call): Value {
  const { callee } = source;
  if (callee.kind === 'name' && callee.declaration.kind === 'function')
    return callByName(cx, callee.declaration, source);
  if (cx.spec) refuse(cx, 'a call in a specification');
  let pointer: Expression = callee;
  while (pointer.kind === 'unary' && pointer.operator === '*' && typeOf(cx, pointer).kind === 'function')
    pointer = pointer.operand;
  const [value = NOTHING, ...args] = inOrder(cx, [pointer, ...source.args].map(operandOf));
  return callThroughPointer(cx, source, value, args);
}

function callByName(cx: Context, fn: FunctionDeclaration, source: Call): Value {
  const described = specificationCall(cx, fn.name, source.args) ?? unevaluatedCall(cx, fn, source);
  if (described) return described;
  if (cx.spec) return refuse(cx, `a call to ${fn.name} in a specification`);
  const role = roleOf(cx, fn);
  if (role === 'assert' || role === 'assume') {
    const { condition, source: tested } = testedArgument(cx, fn, source);
    if (role === 'assert') assertion(cx, condition, tested);
    else assumption(cx, condition, tested.text);
    return NOTHING;
  }
  if (role !== 'fail') return callFunction(cx, fn, source, inOrder(cx, operandsOf(fn, source)));
  fail(cx, source);
  return NOTHING;
}

/** `stderr` is left alone, or it would be one more global that a pointer may overlap. */
function operandsOf(fn: FunctionDeclaration, { args }: Call): Operand[] {
  const parameters = fn.body ? undefined : libraryContract(fn.name)?.parameters;
  return args.map((node, at) => {
    const isStream = parameters?.[at]?.role === 'handle' && /^std(in|out|err)$/.test(node.text);
    return isStream ? { node, lower: () => NOTHING } : operandOf(node);
  });
}

/** What the compiler can tell of an argument, which it does not evaluate, depends on how hard it optimises. */
function unevaluatedCall(cx: Context, { name }: FunctionDeclaration, source: Call): Value | undefined {
  const reason = `what ${name} gives depends on the optimiser`;
  if (/^__builtin_(dynamic_)?object_size$/.test(name))
    return integer(sizeType(cx.machine), approximateValue(cx, source.text, sizeType(cx.machine).range, reason));
  if (name !== '__builtin_constant_p' || !source.args[0]) return undefined;
  if (tryConstant(cx, source.args[0]) !== undefined) return integer(intType(cx.machine), int(1));
  if (cx.spec) refuse(cx, name);
  const flag = worstCaseFlag(cx);
  when(cx, flag, (inner) => inexact(inner, reason));
  return integer(intType(cx.machine), ite(flag, arbitrary(cx, source.text, unsignedRange(1), MODEL), ZERO));
}

function callFunction(cx: Context, fn: FunctionDeclaration, source: Call, args: readonly Value[]): Value {
  const role = roleOf(cx, fn);
  if (role === 'stop') {
    assume(cx, FALSE);
    return NOTHING;
  }
  if (role === 'nondet') return arbitraryResult(cx, resolve(cx, fn.type.returns), `${fn.name}()`, source);
  if (role) return refuse(cx, `a call of ${fn.name} through a pointer`);
  if (isTakenByContract(cx, fn)) return callByContract(cx, fn, source, args);
  if (fn.body && !cx.subject.untranslatable.has(fn)) return inline(cx, fn, source, args);
  const modelled = libraryCall(cx, { fn, name: plainName(fn.name), source, args });
  if (modelled) return modelled;
  if (fn.body) standIn(cx, fn);
  if (fn.whyUndefined) cx.notes.unchecked.add(`the body of ${fn.name}, as ${fn.whyUndefined}`);
  return fn.contracts.length > 0 && !fn.body
    ? callByContract(cx, fn, source, args)
    : callUndefined(cx, fn, source, args);
}

function standIn(cx: Context, fn: FunctionDeclaration): void {
  cx.contacts.standIns.add(fn);
  cx.notes.unchecked.add(`the body of ${fn.writtenName ?? fn.name}`);
  inexact(cx, `the body of ${fn.writtenName ?? fn.name} is not used`);
}

/** The callee may write through a pointer unless its parameter, or failing that the argument, points to `const`. */
export function handed(cx: Context, { parameters }: FunctionType, args: readonly Value[]): Handed[] {
  return args.map((value, at) => {
    const parameter = parameters[at];
    const type = parameter ? parameterType(cx, parameter) : value.type;
    return { value, isWritable: type.kind !== 'pointer' || !innermost(type.to).isConst };
  });
}

function callUndefined(cx: Context, fn: FunctionDeclaration, source: Call, args: readonly Value[]): Value {
  const [name, type] = [fn.writtenName ?? fn.name, resolve(cx, fn.type.returns)];
  const { target } = cx.subject;
  // Where contracts are in use, the definition that a header stands for may well carry one.
  if (target.contracts.length > 0 && fn.position.file !== target.position.file && !fn.neverReturns)
    inexact(cx, `${name} is defined in another file: put its contract on its prototype`);
  if (fn.whyUndefined) inexact(cx, `${name} counts as undefined, as ${fn.whyUndefined}`);
  if (fn.neverReturns) assume(cx, FALSE);
  else if (!fn.isPure) writeAnything(cx, source, name, handed(cx, fn.type, args));
  else {
    inexact(cx, `what ${name} computes is not known`);
    if (holdsPointer(cx, type))
      handOver(
        cx,
        args.map((value) => ({ value, isWritable: false })),
      );
  }
  return arbitraryResult(cx, type, `${fn.name}()`, source);
}

function callThroughPointer(cx: Context, source: Call, given: Value, values: readonly Value[]): Value {
  const pointer = pointerOf(cx, given);
  const signature = pointer.type.to.kind === 'function' ? pointer.type.to.signature : undefined;
  if (!signature) return refuse(cx, `a call of \`${source.callee.text}\`, which is no function`);
  const type = resolve(cx, signature.returns);
  const [only, ...others] = pointer.cases;
  if (only?.target.kind === 'function' && others.length === 0) return callFunction(cx, only.target.fn, source, values);
  const args = values.map((value) => heldValue(cx, value, 'argument'));
  const description = {
    key: `result ${keyOf(cx, source)}`,
    name: `${source.callee.text}()`,
    type,
    start: 'given',
  } as const;
  const result = type.kind === 'void' ? undefined : wholeObject(cx, newLocal(cx, description));
  inEachCase(cx, pointer.cases, (inner, { target }) => {
    if (target.kind !== 'function' && target.kind !== 'unknown function')
      return check(inner, 'undefined', FALSE, `${source.callee.text} points to a function`);
    const value =
      target.kind === 'function'
        ? callFunction(inner, target.fn, source, args)
        : callUnknown(inner, source, signature, type, args);
    if (result) store(inner, result, convert(inner, value, type), true);
  });
  return result ? load(cx, result) : NOTHING;
}

/** It may be any function of the file whose address is taken. */
function callUnknown(cx: Context, source: Call, signature: FunctionType, type: Type, args: readonly Value[]): Value {
  for (const fn of cx.subject.unit.functions)
    if (fn.body && isAddressTaken(cx.subject, fn)) cx.contacts.standIns.add(fn);
  const name = source.callee.text;
  writeAnything(cx, source, `the call through \`${name}\``, handed(cx, signature, args));
  return arbitraryResult(cx, type, `${name}()`, source);
}
