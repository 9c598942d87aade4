/** The compiler's own functions that are no part of the standard library. Any that is not listed is refused. */
import { FALSE, int } from '../../ir';
import { integerType, intType, pointerTo, refuse, typeOf, VOID } from '../../typing';
import { keyOf, type Context } from '../emit/context';
import { check, inEachCase, inexact } from '../emit/emit';
import { addressOf } from '../memory/arithmetic';
import { beginLife } from '../memory/lifetime';
import { havocBytes } from '../memory/spans';
import { arbitraryResult } from '../memory/unknown-code';
import { MODEL } from '../model/provenance';
import { NOTHING, placeAt, type Value } from '../model/values';
import { convert } from '../values/conversions';
import { Arguments } from './arguments';
import type { LibraryCall } from './call';

/** They matter only to the processor and to other threads. */
const WITHOUT_EFFECT = /^(__builtin_(prefetch|__clear_cache)|__sync_synchronize|__atomic_(thread|signal)_fence)$/;
const FLOAT_VALUED = /^__builtin_((inf|nan|huge_val)[fl]?|is(nan|inf|inf_sign|finite|normal)|signbit[fl]?)$/;
const ATOMIC = /^__(sync|atomic)_/;
const NON_LOCAL_JUMPS = /^(__builtin_)?(_|__)?(sig)?(setjmp|longjmp)$|^(vfork|(get|set|swap)context)$/;

/** Undefined for a function that is none of them. */
export function builtinCall(cx: Context, call: LibraryCall): Value | undefined {
  const { fn, source, args } = call;
  const [first = NOTHING] = args;
  if (WITHOUT_EFFECT.test(fn.name)) return NOTHING;
  if (NON_LOCAL_JUMPS.test(fn.name) || fn.name.startsWith('__CPROVER_')) return refuse(cx, fn.name);
  if (FLOAT_VALUED.test(fn.name)) {
    inexact(cx, 'the values of floats');
    return arbitraryResult(cx, typeOf(cx, source), source.text, source);
  }
  if (ATOMIC.test(fn.name)) return atomic(cx, call);
  switch (fn.name) {
    case '__builtin_expect':
    case '__builtin_expect_with_probability':
      return convert(cx, first, integerType('long', true, cx.machine));
    case '__builtin_assume_aligned':
      return convert(cx, first, pointerTo(VOID));
    case '__builtin_unreachable':
      check(cx, 'undefined', FALSE, `${source.text} is not reached`);
      return NOTHING;
    case '__errno_location':
    case '__errno':
      return errno(cx, call);
    default:
      return fn.name.startsWith('__builtin_') ? refuse(cx, fn.name) : undefined;
  }
}

function errno(cx: Context, { source }: LibraryCall): Value {
  inexact(cx, 'errno is not modelled');
  const type = intType(cx.machine);
  const storage = beginLife(cx, {
    key: keyOf(cx, source),
    name: 'errno',
    kind: 'local',
    type,
    start: 'uninitialised',
    instances: 0,
  });
  return addressOf(cx, placeAt(type, storage));
}

/** Each pointer argument leads to one object, which is checked and may get any value. */
function atomic(cx: Context, given: LibraryCall): Value {
  const call = new Arguments(cx, given);
  const object = call.pointer(0).type.to;
  if (object.kind !== 'integer') refuse(cx, `${call.name} on something but an integer`);
  inexact(cx, `what ${call.name} computes is not modelled`);
  call.args.forEach((arg, at) => {
    if (arg.kind !== 'pointer') return;
    const spans = call.checked(at, int(object.bytes));
    if (!(at === 0 && call.name.startsWith('__atomic_load')))
      inEachCase(cx, spans, (inner, { span }) => havocBytes(inner, span, () => MODEL));
  });
  return arbitraryResult(cx, typeOf(cx, given.source), `${call.name}()`, given.source);
}
