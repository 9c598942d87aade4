/** A callee's contract at a call. The context is the callee's, with its parameters bound. */
import { all, atMost, and, FALSE, implies, subterms, TRUE, type Term } from '../../ir';
import type { Dialect, Expression, FunctionDeclaration } from '../../syntax';
import { noteAssertion } from '../assertions';
import type { Call } from '../calls';
import { attempt, knows, learnAfresh, refuse, Unsupported, warn, type Context } from '../context';
import { assume, check, inEachCase, inexact } from '../emit';
import { evaluate } from '../expressions';

import { havocCells } from '../memory/bulk';
import { havocBytes, spanAt } from '../memory/bytes';
import { indicesOf, scalarPaths, shapeOf, withIndices, type Step } from '../memory/layout';
import { addressesOf } from '../memory/pointers';
import { regionIndices, typeAt } from '../memory/storage';
import { arbitraryResult, belongsTo, effectOf, MEMORY_ESCAPES, writeAnything } from '../outside';
import { designate, pointerOf } from '../places';
import type { Value } from '../values';
import { applies, behavioursOf, checkPostconditions, clauseCondition, postcondition } from './clauses';
import { withSpecification } from './logic';
import { sized, type Reach } from './memory';

/** Learnt when the target has no quantified assertion but its callees' postconditions. */
export const CHECKS_CALLEES = 'postconditions of callees are checked';

export function checkPreconditions(cx: Context, isInlined: boolean): void {
  const { fn } = cx.frame;
  const freshSoFar: (readonly Reach[])[] = [];
  for (const behaviour of behavioursOf(fn))
    for (const clause of behaviour.requires) {
      const text = `${clause.text}, which ${fn.name} requires`;
      const holds = attempt(() => implies(applies(cx, behaviour), clauseCondition(cx, clause, { freshSoFar })));
      if (holds instanceof Unsupported) {
        if (!isInlined) throw holds;
        cx.pass.unchecked.add(`${text} (${holds.construct})`);
      } else if (holds !== TRUE) {
        noteAssertion({ ...cx, loopTop: undefined }, holds);
        check(cx, 'assertion', holds, text, undefined, { kind: 'requires', clause, behaviour, fn });
      }
    }
}

/** Where the body consults the outside world, its postconditions say what that world does. */
export function afterInlinedCall(cx: Context, result: Value, consultsOutside: boolean): void {
  if (behavioursOf(cx.frame.fn).every(({ ensures }) => ensures.length === 0)) return;
  if (consultsOutside) assumePostconditions(cx, result);
  else if (knows(cx, CHECKS_CALLEES)) checkPostconditions(cx, result);
  else cx.pass.skippedCalleeEnsures = true;
}

function assumePostconditions(cx: Context, result: Value): void {
  const { fn } = cx.frame;
  cx.pass.assumptions.add(`${fn.writtenName ?? fn.name} meets its contract`);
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

export function callByContract(cx: Context, source: Call, args: readonly Value[]): Value {
  const { fn } = cx.frame;
  if (args.some(({ kind }) => kind === 'pointer' || kind === 'place')) learnAfresh(cx, MEMORY_ESCAPES);
  const framed = fn.contracts.filter(({ behaviours }) => behaviours.some(({ name, assigns }) => !name && assigns));
  const approximate = (): void =>
    inexact(cx, `${fn.writtenName ?? fn.name} is taken by its contract, which may say less than it does`);
  if (!isTakenAtItsWord(fn)) approximate();
  const error = attempt(() => {
    for (const { dialect, behaviours } of framed)
      for (const target of behaviours.flatMap(({ assigns = [] }) => assigns)) assignAny(cx, dialect, source, target);
  });
  if (error instanceof Unsupported) {
    warn(cx, `what ${fn.name} assigns cannot be read, because of ${error.construct}`);
    approximate();
  }
  if (framed.length === 0 || error instanceof Unsupported) writeAnything(cx, fn, source, args);
  const events = cx.pass.outsideEvents;
  const result = arbitraryResult(cx, fn, source);
  cx.pass.outsideEvents = events;
  assumePostconditions(cx, result);
  if (fn.neverReturns) assume(cx, FALSE);
  return result;
}

/** Whether all that is known of the function is its contract, and the frame that we use is the contract's own. */
function isTakenAtItsWord({ body, isPure, contracts: [contract, ...others] }: FunctionDeclaration): boolean {
  if (body || isPure || !contract || others.length > 0) return false;
  const always = contract.behaviours.find(({ name }) => !name);
  // Without `assigns`, ACSL lets a function write anything and CBMC nothing.
  if (always?.assignsLess || (!always?.assigns && contract.dialect === 'cbmc')) return false;
  return always?.assigns?.length === 0 || contract.behaviours.every(({ name, assigns }) => !name || !assigns);
}

/** The target is worked out in the state before the call. */
function assignAny(cx: Context, dialect: Dialect, source: Call, target: Expression): void {
  const before = withSpecification(cx, { dialect, moment: cx.frame.moments.get('Pre') });
  if (target.kind === 'result') return;
  if (target.kind !== 'call') return assignPlaces(cx, before, source, target);
  const name = target.callee.kind === 'name' ? target.callee.declaration.name : target.callee.text;
  const [pointer, size] = target.args;
  if (name === '__CPROVER_object_upto')
    return inEachCase(cx, sized(before, pointer, size), (inner, { span }) => {
      if (span) havocBytes(inner, spanAt(inner, span.address, span.bytes), effectOf(source, span.address.storage));
    });
  if (name === '__CPROVER_object_from') inexact(cx, `\`${target.text}\` is taken to be the whole object`);
  if (!pointer || !['__CPROVER_object_whole', '__CPROVER_object_from'].includes(name)) return refuse(cx, name);
  inEachCase(
    cx,
    addressesOf(before, pointerOf(cx, evaluate(before, pointer)), pointer.text),
    (inner, { target: { storage, path } }) => {
      const base = path.slice(0, storage.instances);
      for (const steps of scalarPaths(cx, typeAt(cx, storage, base))) {
        const belongs = (cell: Step[]): Term => belongsTo(inner, storage, [...base, ...cell]);
        havocCells(inner, { storage, base, inner: steps }, belongs, effectOf(source, storage));
      }
    },
  );
}

/** An lvalue with ranges in it names every cell whose indices lie between those at the two ends. */
function assignPlaces(cx: Context, before: Context, source: Call, target: Expression): void {
  const first = designate(withSpecification(before, { rangeEnd: 'low' }), target);
  const last = designate(withSpecification(before, { rangeEnd: 'high' }), target);
  if (first.window || first.locations.length !== last.locations.length) refuse(cx, `\`${target.text}\``);
  const cases = first.locations.map((from, at) => ({ guard: from.guard, from, to: last.locations[at] ?? from }));
  inEachCase(cx, cases, (inner, { from, to }) => {
    const { storage } = from;
    const [lows, highs] = [indicesOf(from.path), indicesOf(to.path)];
    const isFlattened = lows.some((low, at) => subterms([low, highs[at] ?? low]).some(({ kind }) => kind === 'mod'));
    if (from.byte || isFlattened || shapeOf(from.path) !== shapeOf(to.path)) refuse(cx, `\`${target.text}\``);
    for (const { path } of [from, to]) regionIndices(cx, storage, path);
    const split = from.path.findIndex((step, at) => step !== to.path[at]);
    const base = split < 0 ? from.path : from.path.slice(0, split);
    const inRange = (steps: Step[]): Term => {
      const indices = indicesOf([...base, ...steps]);
      return all(
        lows.map((low, at) => and(atMost(low, indices[at] ?? low), atMost(indices[at] ?? low, highs[at] ?? low))),
      );
    };
    for (const steps of scalarPaths(cx, first.type)) {
      const cells = { storage, base, inner: withIndices([...from.path.slice(base.length), ...steps], []) };
      havocCells(inner, cells, inRange, effectOf(source, storage));
    }
  });
}
