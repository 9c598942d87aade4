/** The functions without a body whose meaning is known. */
import { TRUE } from '../../ir';
import { isByte, refuse } from '../../typing';
import type { Context } from '../emit/context';
import { inexact, when } from '../emit/emit';
import type { Value } from '../model/values';
import { Arguments } from './arguments';
import { builtinCall } from './builtins';
import type { LibraryCall } from './call';
import { isDetermined, libraryBuffer, libraryContract, stringArguments } from './contracts';
import { heapCall } from './heap';
import { numberCall } from './numbers';
import { callStandard, fitsContract } from './standard';
import { checkString } from './strings';

/** Undefined for a function that counts as undefined. Its buffer has then been checked, if it is known to have one. */
export function libraryCall(cx: Context, given: LibraryCall): Value | undefined {
  const call = unfortified(given);
  const contract = libraryContract(call.name);
  // A contract of the user's says more than an approximation, and less than an exact model.
  const isDescribed = call.fn.contracts.length > 0 && !contract?.effect && contract?.result !== 'length';
  if (contract && !isDescribed && fitsContract(call, contract)) return callStandard(cx, call, contract);
  const value = heapCall(cx, call) ?? (isDescribed ? undefined : (numberCall(cx, call) ?? builtinCall(cx, call)));
  if (!value && !isDescribed) checkBuffer(cx, call);
  return value;
}

/** `__builtin___memcpy_chk(to, from, n, room)` is `memcpy(to, from, n)`, as `_FORTIFY_SOURCE` spells it. */
function unfortified(call: LibraryCall): LibraryCall {
  const [, name] = /^__((?:mem|st[rp])\w+)_chk$/.exec(call.name) ?? [];
  return name ? { ...call, name, args: call.args.slice(0, -1) } : call;
}

function isBuffer(arg: Value, at: number): boolean {
  return at === 1 && arg.kind === 'pointer' && arg.cases.some(({ target }) => target.kind === 'data');
}

function checkStrings(cx: Context, { name, source, args }: LibraryCall): void {
  for (const at of stringArguments(name)) {
    const [pointer, written] = [args[at], source.args[at]];
    if (pointer?.kind !== 'pointer' || !written || !isByte(pointer.type.to)) continue;
    for (const { guard, target } of pointer.cases.filter((each) => each.target.kind === 'data'))
      when(cx, guard, (inner) =>
        checkString(inner, { pointer: { ...pointer, cases: [{ guard: TRUE, target }] }, source: written }),
      );
  }
}

function checkBuffer(cx: Context, given: LibraryCall): void {
  if (/^setv?buf(fer)?$/.test(given.name) && given.args.some(isBuffer))
    refuse(cx, `${given.name} with a buffer, which any later output may write`);
  checkStrings(cx, given);
  if (isDetermined(given.name)) inexact(cx, `what ${given.name} does is not modelled`);
  const buffer = libraryBuffer(given.name);
  if (buffer && given.args[buffer.at]?.kind === 'pointer') {
    const { at, size } = buffer;
    const call = new Arguments(cx, given);
    const areCounts =
      size?.of === 'arguments' && size.factors.every((factor) => given.args[factor]?.kind === 'integer');
    const bytes = size && areCounts ? call.bytes(size, at) : undefined;
    if (bytes) call.checked(at, bytes, size);
    else if (!size) call.checkUnlimited(at);
  }
}
