/** Calls: what each kind of callee means, and inlining. */
import { FALSE } from '../ir';
import type { Expression, FunctionDeclaration, ObjectDeclaration, Statement } from '../syntax';
import { nodesIn } from '../syntax';
import { assertion, assumption, fail, roleOf, testedArgument } from './assertions';
import { keyOf, refuse, type Context, type Frame } from './context';
import { afterInlinedCall, callByContract, checkPreconditions } from './contract/calls';
import { specificationCall } from './contract/memory';
import { convert } from './conversions';
import { assume, block, exit, markMoment } from './emit';
import { evaluate, operandOf } from './expressions';
import { libraryCall } from './library/calls';
import { load } from './memory/access';
import { store } from './memory/bulk';
import { declareParameter, newLocal } from './objects';
import { inOrder } from './order';
import { arbitraryResult, callUndefined } from './outside';
import { parameterType, resolve } from './resolve';
import { lowerList } from './statements';
import { mergedCases, NOTHING, placeAt, type Case, type Value } from './values';

export type Call = Extract<Expression, { kind: 'call' }>;

const DEEPEST_INLINING = 64;

export function call(cx: Context, source: Call): Value {
  const { callee } = source;
  if (callee.kind === 'name' && callee.declaration.kind === 'function')
    return callFunction(cx, callee.declaration, source);
  let pointer: Expression = callee;
  while (pointer.kind === 'unary' && pointer.operator === '*') pointer = pointer.operand;
  const value = evaluate(cx, pointer);
  const [only, ...others] = value.kind === 'pointer' ? value.cases : [];
  if (only?.target.kind !== 'function' || others.length > 0)
    return refuse(cx, `a call through the pointer \`${callee.text}\``);
  return callFunction(cx, only.target.fn, source);
}

function callFunction(cx: Context, fn: FunctionDeclaration, source: Call): Value {
  const described = specificationCall(cx, fn.name, source.args);
  if (described) return described;
  if (cx.spec) return refuse(cx, `a call to ${fn.name} in a specification`);
  switch (roleOf(cx, fn)) {
    case 'assert': {
      const tested = testedArgument(cx, fn, source);
      assertion(cx, tested.condition, tested.source);
      return NOTHING;
    }
    case 'assume': {
      const tested = testedArgument(cx, fn, source);
      assumption(cx, tested.condition, tested.source.text);
      return NOTHING;
    }
    case 'fail':
      fail(cx, source);
      return NOTHING;
    case 'stop':
      argumentsOf(cx, source);
      assume(cx, FALSE);
      return NOTHING;
    case 'nondet':
      argumentsOf(cx, source);
      return arbitraryResult(cx, fn, source);
    default:
      return ordinaryCall(cx, fn, source);
  }
}

export function argumentsOf(cx: Context, source: Call): Value[] {
  return inOrder(cx, source.args.map(operandOf));
}

function ordinaryCall(cx: Context, fn: FunctionDeclaration, source: Call): Value {
  const modelled = fn.body ? undefined : libraryCall(cx, fn, source);
  if (modelled) return modelled;
  const args = argumentsOf(cx, source);
  if (!fn.body && fn.contracts.length === 0) return callUndefined(cx, fn, source, args);
  const frame: Frame = { key: keyOf(cx, source), fn, caller: cx.frame, objects: new Map(), moments: new Map() };
  const inner: Context = { pass: cx.pass, frame, position: cx.position, out: cx.out, loopTop: cx.loopTop };
  const isInlined = fn.body && !cx.pass.known.byContract.has(fn);
  if (isInlined) checkDepth(inner);
  const bound = bindParameters(inner, args);
  checkPreconditions(inner, isInlined === true);
  if (!isInlined) return callByContract(inner, source, bound);
  const eventsBefore = cx.pass.outsideEvents;
  const result = lowerBody(inner);
  afterInlinedCall(inner, result, cx.pass.outsideEvents > eventsBefore);
  return result;
}

function checkDepth(cx: Context): void {
  const { fn } = cx.frame;
  let depth = 0;
  for (let frame = cx.frame.caller; frame; frame = frame.caller) {
    if (frame.fn === fn) refuse(cx, `the recursive call to ${fn.name}`);
    if (++depth > DEEPEST_INLINING) refuse(cx, `calls nested more than ${DEEPEST_INLINING} deep`);
  }
}

function parametersOf({ type, contracts }: FunctionDeclaration): readonly ObjectDeclaration[] {
  return type.parameters.length > 0 ? type.parameters : (contracts[0]?.parameters ?? []);
}

/** Without arguments they are the target's inputs. Gives back the arguments as the callee sees them. */
export function bindParameters(cx: Context, args?: readonly Value[]): Value[] {
  const { fn, objects, moments } = cx.frame;
  const converted = [...(args ?? [])];
  parametersOf(fn).forEach((parameter, at) => {
    const type = parameterType(cx, parameter);
    const value = args && convert(cx, args[at] ?? refuse(cx, `a call to ${fn.name} with too few arguments`), type);
    if (value) converted[at] = value;
    const storage = declareParameter(args ? cx : { ...cx, position: parameter.position }, parameter, type, value);
    for (const contract of fn.contracts) objects.set(contract.parameters[at] ?? parameter, storage);
  });
  moments.set('Pre', markMoment(cx, 'Pre'));
  return converted;
}

function statementsOf(body: Statement | undefined): readonly Statement[] {
  return body?.kind === 'block' ? body.body : body ? [body] : [];
}

/** Gives the function's result. With a single `return`, at the end, that needs no variable. */
export function lowerBody(cx: Context): Value {
  const { fn, key } = cx.frame;
  const type = resolve(cx, fn.type.returns);
  const list = statementsOf(fn.body);
  const endsInReturn = list.at(-1)?.kind === 'return';
  const returns = list.flatMap(nodesIn).filter(({ kind }) => kind === 'return');
  const isWanted = type.kind !== 'void' && (cx.frame.caller !== undefined || fn.contracts.length > 0);
  const isDirect = endsInReturn && returns.length === 1 && type.kind !== 'record';
  const start = endsInReturn ? 'given' : 'uninitialised';
  const place = isWanted ? placeAt(type, newLocal(cx, `result ${key}`, `${fn.name}()`, type, start)) : undefined;
  let direct: Value | undefined;
  block(cx, (around, label) => {
    const leave = (inner: Context, value: Value | undefined): void => {
      const result = place && value && withoutDangling(inner, convert(inner, value, type));
      if (isDirect) direct = result;
      else if (place && result) store(inner, place, result, true);
      if (place && !result && endsInReturn) refuse(inner, 'a return without the value that its function promises');
      exit(inner, label);
    };
    lowerList({ ...around, jumps: { labels: new Map(), leave } }, list);
  });
  return direct ?? (place ? load(cx, place) : NOTHING);
}

/** A function's locals end when it returns. */
function withoutDangling({ frame }: Context, value: Value): Value {
  if (value.kind !== 'pointer') return value;
  const locals = new Set(frame.objects.values());
  const cases = value.cases.map(({ guard, target }): Case => ({
    guard,
    target: target.kind === 'data' && locals.has(target.storage) ? { kind: 'invalid' } : target,
  }));
  return { ...value, cases: mergedCases(cases) };
}
