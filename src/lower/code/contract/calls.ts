/** A callee's contract at a call. */
import { FALSE, implies, TRUE } from '../../../ir';
import type { FunctionDeclaration } from '../../../syntax';
import { resolve, Unsupported } from '../../../typing';
import { attempt, warn, type Context, type Reach } from '../../emit/context';
import { assume, check, grouped, inexact } from '../../emit/emit';
import type { Call } from '../../library/call';
import { release } from '../../library/heap';
import { arbitraryResult, handOver, writeAnything } from '../../memory/unknown-code';
import { holdsPointer } from '../../model/scalars';
import type { Value } from '../../model/values';
import { noteAssertion } from '../assertions';
import { handed } from '../calls';
import { evaluate } from '../expressions';
import { bindParameters, enterFrame } from '../inlining';
import { assignAny, assignsOf } from './assigns';
import { applies, asObligation, behavioursOf, checkPostconditions, clauseCondition, postcondition } from './clauses';
import { withSpecification } from './logic';

/** The context is the callee's, with its parameters bound. */
export function checkPreconditions(cx: Context, isInlined: boolean): void {
  const { fn } = cx.frame;
  const freshSoFar: (readonly Reach[])[] = [];
  for (const behaviour of behavioursOf(fn))
    for (const clause of behaviour.requires) {
      const text = `${clause.text}, which ${fn.name} requires`;
      const changes = { ...asObligation(clause), freshSoFar };
      const holds = attempt(() => implies(applies(cx, behaviour), clauseCondition(cx, clause, changes)));
      if (holds instanceof Unsupported) {
        if (!isInlined) throw holds;
        cx.notes.unchecked.add(`${text} (${holds.construct})`);
      } else if (holds !== TRUE) {
        noteAssertion({ ...cx, loopTop: undefined }, holds);
        check(cx, 'assertion', holds, text, undefined, { kind: 'requires', clause, behaviour, fn });
      }
    }
}

/** The body says what the callee does. Its postconditions are never assumed, as nothing here has proved them. */
export function afterInlinedCall(cx: Context, result: Value): void {
  if (behavioursOf(cx.frame.fn).every(({ ensures }) => ensures.length === 0)) return;
  if (cx.subject.checksCallees) checkPostconditions(cx, result);
  else cx.output.counts.skippedPostconditions++;
}

function assumePostconditions(cx: Context, result: Value): void {
  const { fn } = cx.frame;
  for (const behaviour of behavioursOf(fn))
    for (const clause of behaviour.ensures) {
      const holds = attempt(() => postcondition(cx, behaviour, clause, result));
      if (!(holds instanceof Unsupported)) assume(cx, holds);
      else {
        inexact(cx, `a postcondition of ${fn.name} cannot be read, because of ${holds.construct}`);
        warn({ ...cx, position: clause.position }, `this postcondition is not used, because of ${holds.construct}`);
      }
    }
}

/** Whether a call can do without the body, once the contract has been proved: it must say what the body writes. */
export function canStandForBody(fn: FunctionDeclaration): boolean {
  return fn.body !== undefined && assignsOf(fn) !== undefined;
}

export function isTakenByContract({ subject, frame }: Context, fn: FunctionDeclaration): boolean {
  const isInOtherFile = fn.linkedFrom !== frame.fn.linkedFrom;
  return (
    canStandForBody(fn) && (subject.byContract === 'all' || (subject.byContract === 'other files' && isInOtherFile))
  );
}

export function callByContract(outer: Context, fn: FunctionDeclaration, source: Call, given: readonly Value[]): Value {
  const cx = enterFrame(outer, fn, source);
  const name = fn.writtenName ?? fn.name;
  const args = handed(cx, fn.type, bindParameters(cx, given));
  checkPreconditions(cx, false);
  if (fn.body) cx.output.reliedOn.add(fn);
  else cx.notes.assumptions.add(`${name} meets its contract`);
  const approximate = (): void => inexact(cx, `${name} is taken by its contract, which may say less than it does`);
  if (!isTakenAtItsWord(fn)) approximate();
  const targets = assignsOf(fn);
  const mayKeep = attempt(() =>
    grouped(cx, [cx.output.foreignWrites], (inner) =>
      (targets ?? []).map((target) => assignAny(inner, source, target)),
    ),
  );
  if (mayKeep instanceof Unsupported) {
    if (fn.body) throw mayKeep;
    warn(cx, `what ${name} assigns cannot be read, because of ${mayKeep.construct}`);
    cx.notes.assumptions.add(`${name} stays within the objects that it is given`);
    approximate();
  }
  const type = resolve(cx, fn.type.returns);
  if (!targets || mayKeep instanceof Unsupported) writeAnything(cx, source, name, args);
  else if (holdsPointer(cx, type) || mayKeep.includes(true)) handOver(cx, args);
  const result = arbitraryResult(outer, type, `${fn.name}()`, source);
  assumePostconditions(cx, result);
  if (!fn.body) releaseBlocks(cx, source);
  if (fn.neverReturns) assume(cx, FALSE);
  return result;
}

/** `frees` only allows it, so no counterexample may rest on it. */
function releaseBlocks(cx: Context, source: Call): void {
  const { fn, points } = cx.frame;
  for (const { dialect, frees } of fn.contracts)
    for (const pointer of frees) {
      const before = withSpecification(cx, { dialect, checksBounds: false, point: points.get('Pre') });
      inexact(cx, `${fn.name} is taken to free \`${pointer.text}\``);
      release(cx, source, evaluate(before, pointer));
    }
}

/** Whether all that is known of the function is its contract, and the frame that we use is the contract's own. */
function isTakenAtItsWord({ body, isPure, contracts: [contract, ...others] }: FunctionDeclaration): boolean {
  if (body || isPure || !contract || others.length > 0) return false;
  const always = contract.behaviours.find(({ name }) => !name);
  // Without `assigns`, ACSL lets a function write anything and CBMC nothing.
  if (always?.assignsLess || (!always?.assigns && contract.dialect === 'cbmc')) return false;
  return always?.assigns?.length === 0 || contract.behaviours.every(({ name, assigns }) => !name || !assigns);
}
