/** A function's body, for the target or in the place of a call. */
import { nodesIn, type FunctionDeclaration, type ObjectDeclaration, type Statement } from '../../syntax';
import { refuse } from '../../typing';
import { keyOf, type Context, type Frame } from '../emit/context';
import { block, exit, markPoint } from '../emit/emit';
import type { Call } from '../library/call';
import { load } from '../memory/access';
import { enterScope } from '../memory/lifetime';
import { wholeObject } from '../memory/pointers';
import { store } from '../memory/store';
import { NOTHING, type Value } from '../model/values';
import { convert } from '../values/conversions';
import { afterInlinedCall, checkPreconditions } from './contract/calls';
import { declareParameter, newLocal } from './objects';
import { lowerList } from './statements';
import { resolved, resolvedParameter } from './types';

const DEEPEST_INLINING = 64;

/** The callee's context, in which its parameters are not bound yet. */
export function enterFrame(cx: Context, fn: FunctionDeclaration, source: Call): Context {
  const key = `${keyOf(cx, source)}:${cx.names.numberOf(fn)}`;
  const frame: Frame = { key, fn, caller: cx.frame, objects: new Map(), points: new Map() };
  return {
    ...enterScope(cx, key),
    frame,
    jumps: undefined,
    loopPoints: undefined,
    assuming: undefined,
    promised: undefined,
  };
}

export function inline(outer: Context, fn: FunctionDeclaration, source: Call, args: readonly Value[]): Value {
  let depth = 0;
  for (let frame: Frame | undefined = outer.frame; frame; frame = frame.caller) {
    if (frame.fn === fn) refuse(outer, `the recursive call to ${fn.name}`);
    if (++depth > DEEPEST_INLINING) refuse(outer, `calls nested more than ${DEEPEST_INLINING} deep`);
  }
  outer.output.inlined.add(fn);
  const cx = enterFrame(outer, fn, source);
  bindParameters(cx, args);
  checkPreconditions(cx, true);
  const result = lowerBody(cx);
  afterInlinedCall(cx, result);
  return result;
}

function parametersOf({ type, contracts }: FunctionDeclaration): readonly ObjectDeclaration[] {
  return type.parameters.length > 0 ? type.parameters : (contracts[0]?.parameters ?? []);
}

/** Without arguments they are the target's inputs. Gives back the arguments as the callee sees them. */
export function bindParameters(cx: Context, args?: readonly Value[]): Value[] {
  const { fn, objects, points } = cx.frame;
  const converted = [...(args ?? [])];
  parametersOf(fn).forEach((parameter, at) => {
    const type = resolvedParameter(cx, parameter);
    const value = args && convert(cx, args[at] ?? refuse(cx, `a call to ${fn.name} with too few arguments`), type);
    if (value) converted[at] = value;
    const storage = declareParameter(args ? cx : { ...cx, position: parameter.position }, parameter, type, value);
    for (const contract of fn.contracts) objects.set(contract.parameters[at] ?? parameter, storage);
  });
  points.set('Pre', markPoint(cx, 'Pre'));
  return converted;
}

function statementsOf(body: Statement | undefined): readonly Statement[] {
  return body?.kind === 'block' ? body.body : body ? [body] : [];
}

/** Gives the function's result. With a single `return`, at the end, that needs no variable. */
export function lowerBody(cx: Context): Value {
  const { fn, key, caller } = cx.frame;
  const type = resolved(cx, fn.type.returns);
  const list = statementsOf(fn.body);
  const endsInReturn = list.at(-1)?.kind === 'return';
  const returns = list.flatMap(nodesIn).filter(({ kind }) => kind === 'return');
  const isWanted = type.kind !== 'void' && (caller !== undefined || fn.contracts.length > 0);
  const isDirect = endsInReturn && returns.length === 1 && type.kind !== 'record';
  const description = {
    key: `result ${key}`,
    name: `${fn.name}()`,
    type,
    start: endsInReturn ? 'given' : 'uninitialised',
  } as const;
  // The result outlives the callee's own scope.
  const place = isWanted
    ? wholeObject(cx, newLocal({ ...cx, scope: cx.scope.outer ?? cx.scope }, description))
    : undefined;
  let direct: Value | undefined;
  block(enterScope(cx, `body ${key}`), (around, label) => {
    const leave = (inner: Context, value: Value | undefined): void => {
      const result = place && value && convert(inner, value, type);
      if (isDirect) direct = result;
      else if (place && result) store(inner, place, result, true);
      if (place && !result && endsInReturn) refuse(inner, 'a return without the value that its function promises');
      exit(inner, label);
    };
    lowerList({ ...around, jumps: { labels: new Map(), leave } }, list);
  });
  return direct ?? (place ? load(cx, place) : NOTHING);
}
