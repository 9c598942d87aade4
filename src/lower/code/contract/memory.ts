/** `\valid`, `\separated` and `is_fresh`. In the target's preconditions they describe memory; elsewhere they test it. */
import { add, all, and, asBoolean, asInteger, atMost, bool, implies, multiply, not, ONE, or, read } from '../../../ir';
import { rewriter, subtract, TRUE, ZERO, type Term } from '../../../ir';
import { nodesIn, type Expression } from '../../../syntax';
import { byteSize, hasFlexibleMember, indicesOf, refuse } from '../../../typing';
import { couldMeet, hasKnownExtent } from '../../analysis/overlap';
import { assumeOf, type Context, type Premise, type Reach } from '../../emit/context';
import { held, inexact } from '../../emit/emit';
import { pointerOf } from '../../memory/arithmetic';
import { isAlive, spanInBounds, spanRespectsGlobals, spansDisjoint } from '../../memory/bounds';
import { variableAt } from '../../memory/cells';
import { relate } from '../../memory/comparison';
import { relyOn } from '../../memory/interference';
import { spanAt } from '../../memory/spans';
import { note } from '../../model/facts';
import {
  bytesInto,
  bytesIntoObject,
  elementOf,
  elementsOf,
  elementType,
  markIndexed,
  shareRegions,
} from '../../model/geometry';
import type { Extent, SeparatedRange } from '../../model/memory-map';
import { isBorrowed, type Storage } from '../../model/storage';
import { truthValue, type Pointer, type Span, type Value } from '../../model/values';
import { evaluate, evaluateInteger } from '../expressions';
import { withSpecification } from './logic';

function reachOf(cx: Context, { cases }: Pointer, bytesIn: (at: number) => Term): Reach[] {
  return cases.map(({ guard, target }, at) => {
    if (target.kind.endsWith('function')) refuse(cx, 'a memory predicate on a pointer to a function');
    const bytes = bytesIn(at);
    return { guard, bytes, span: target.kind === 'data' ? { address: target, bytes } : undefined };
  });
}

export function sized(cx: Context, pointer: Expression | undefined, size: Expression | undefined): Reach[] {
  if (!pointer || !size) return refuse(cx, 'a memory predicate without a size');
  const plain = { ...cx, promised: undefined };
  const { term } = evaluateInteger(plain, size);
  return reachOf(cx, pointerOf(cx, evaluate(plain, pointer)), () => term);
}

/** A pointer, or with `addressOf` an lvalue, is evaluated at each end of its range. */
export function ranged(cx: Context, source: Expression, valueOf = evaluate): Reach[] {
  const atEnd = (ranges: 'low' | 'high'): Pointer =>
    pointerOf(cx, valueOf({ ...withSpecification(cx, { ranges }), promised: undefined }, source));
  const [first, last] = [atEnd('low'), atEnd('high')];
  const size = byteSize(cx, first.type.to);
  const ranges = nodesIn(source).filter(({ kind }) => kind === 'range');
  return reachOf(cx, first, (at) => {
    const [from, to] = [first.cases[at]?.target, last.cases[at]?.target];
    if (from?.kind !== 'data' || to?.kind !== 'data') return multiply(countIn(cx, source), size);
    const isOneRun =
      from.storage.key === to.storage.key && to.path.every((step, index) => step === (from.path[index] ?? ZERO));
    const start = from.path.length === to.path.length ? bytesInto(cx, from) : ZERO;
    const bytes = add(subtract(bytesInto(cx, to), start), size);
    // Where the range goes through a table of pointers or has a stride, the ends do not tell what lies between.
    const isDense = ranges.length === 0 || (ranges.length === 1 && bytes === multiply(countIn(cx, source), size));
    return isOneRun && isDense ? bytes : refuse(cx, `\`${source.text}\`, which is not one run of cells`);
  });
}

function countIn(cx: Context, source: Expression): Term {
  const range = nodesIn(source).find((node) => node.kind === 'range');
  if (!range?.low || !range.high) return ONE;
  return add(subtract(evaluateInteger(cx, range.high).term, evaluateInteger(cx, range.low).term), ONE);
}

function isDescription(cx: Context): boolean {
  if (!cx.spec?.describesMemory) return false;
  return cx.promised !== undefined || refuse(cx, 'a memory predicate that a precondition does not simply assert');
}

/** Undefined for any other function. */
export function specificationCall(cx: Context, name: string, args: readonly Expression[]): Value | undefined {
  const [first, second] = args;
  switch (name) {
    case '\\valid':
    case '\\valid_read':
      return truthValue(all(args.map((arg) => valid(cx, ranged(cx, arg), name === '\\valid'))));
    case '\\initialized':
      // Inputs are arbitrary whether or not they are initialised.
      return cx.spec?.describesMemory && cx.promised !== undefined ? truthValue(TRUE) : undefined;
    case '__CPROVER_r_ok':
    case '__CPROVER_w_ok':
    case '__CPROVER_rw_ok':
      return truthValue(
        valid(cx, second || !first ? sized(cx, first, second) : ranged(cx, first), name !== '__CPROVER_r_ok'),
      );
    case '__CPROVER_is_fresh':
      return truthValue(fresh(cx, sized(cx, first, second)));
    case '\\separated':
      return truthValue(
        separated(
          cx,
          args.map((arg) => ranged(cx, arg)),
        ),
      );
    default:
      return undefined;
  }
}

function valid(cx: Context, reaches: readonly Reach[], isForWriting: boolean): Term {
  const describes = isDescription(cx);
  if (!cx.spec) refuse(cx, 'a memory predicate outside a contract');
  const isChoice = reaches.filter(({ span }) => span?.address.storage.kind === 'pointee').length > 1;
  const holdsOf = ({ span, bytes }: Reach): Term => {
    if (!span) return atMost(bytes, ZERO);
    const { storage, path } = span.address;
    if (describes && storage.kind === 'pointee') {
      promise(cx, span, isChoice ? 'sometimes' : cx.promised);
      return spanRespectsGlobals(cx, span);
    }
    if (storage.kind === 'device') refuse(cx, 'whether a constant address is valid');
    if (isBorrowed(storage) && !hasKnownExtent(cx, storage)) takeOnTrust(cx, storage);
    const isUsable = and(isAlive(cx, storage, path), bool(!isForWriting || !storage.isReadOnly));
    return or(atMost(bytes, ZERO), and(isUsable, spanInBounds(cx, spanAt(cx, span.address, bytes))));
  };
  return all(reaches.map((reach) => implies(reach.guard, holdsOf(reach))));
}

/** Where no precondition gives an extent, a callee is taken to get what it needs. Nothing else may be claimed of it. */
function takeOnTrust(cx: Context, storage: Storage): void {
  if (!cx.spec?.freshSoFar) refuse(cx, `whether \`${storage.name}\` is valid, which no precondition says`);
  assumeOf(cx, 'unbounded', storage);
}

/** Records the extent that a precondition gives to what a pointer points to. */
function promise(cx: Context, span: Span, premise: Context['promised']): void {
  const { storage, path } = span.address;
  const isFlexible = hasFlexibleMember(cx, elementType(cx, storage));
  const isMemberOfFirst = path[storage.instances] === ZERO && typeof path[storage.instances + 1] === 'string';
  // The member's own length bounds it.
  if (isMemberOfFirst && !isFlexible) return;
  const isOneOfMany =
    storage.isCommon ||
    indicesOf(path)
      .slice(0, storage.instances)
      .some((index) => index !== ZERO);
  if (typeof premise !== 'object' || (isOneOfMany && premise.bound.length === 0)) {
    note(cx, storage, 'vague extent');
    return markIndexed(cx, storage);
  }
  const extents = cx.promises.extents.get(storage.key) ?? [];
  const extent = extentOf(cx, span, premise, isFlexible);
  const isRepeated = extents.some(
    (each) => each.guard === extent.guard && each.low === extent.low && each.end === extent.end,
  );
  if (extents.length > 0 && !isRepeated && !isFlexible) markIndexed(cx, storage);
  if (!isRepeated) cx.promises.extents.set(storage.key, [...extents, extent]);
}

function extentOf(cx: Context, span: Span, { bound, guard }: Premise, isFlexible: boolean): Extent {
  const { storage, path } = span.address;
  const kept = (term: Term, part: string): Term =>
    bound.length > 0 ? atEntry(cx, term) : onEntry(cx, term, `${storage.name}.${part}`);
  const isInElements = !isFlexible && path.length === storage.instances && isWholeElements(cx, span);
  const first = isInElements ? undefined : bytesIntoObject(cx, span.address);
  const { low, end } = first ? { low: first, end: add(first, span.bytes) } : elementsOf(cx, span);
  return {
    bound,
    guard: guard === TRUE || bound.length > 0 ? atEntry(cx, guard) : asBoolean(kept(asInteger(guard), 'valid')),
    instance: indicesOf(path)
      .slice(0, storage.instances)
      .map((index) => atEntry(cx, index)),
    unit: isInElements ? 'element' : 'byte',
    low: kept(low, 'first'),
    end: kept(end, 'length'),
  };
}

function isWholeElements(cx: Context, span: Span): boolean {
  const { low, end } = elementsOf(cx, span);
  return !span.address.grain && multiply(subtract(end, low), byteSize(cx, elementOf(cx, span.address))) === span.bytes;
}

/** The same variable for the same term, so that ranges can be compared as they are written. */
function onEntry(cx: Context, term: Term, name: string): Term {
  return held(cx, term, name, term.range, `entry ${term.id}`);
}

/** For a term with quantified variables, which no one variable can hold. */
function atEntry(cx: Context, term: Term): Term {
  const entry = cx.frame.points.get('Pre');
  return rewriter((part, rewrite) =>
    part.kind === 'read' && entry ? read(variableAt(cx, entry, part.variable), part.args.map(rewrite)) : undefined,
  )(term);
}

function fresh(cx: Context, reaches: readonly Reach[]): Term {
  const hasObject = all(reaches.map(({ guard, span }) => (span ? TRUE : not(guard))));
  if (!isDescription(cx)) {
    const earlier = cx.spec?.freshSoFar ?? refuse(cx, 'is_fresh outside a precondition');
    const apart = all(earlier.map((other) => separated(cx, [other, reaches])));
    earlier.push(reaches);
    return and(valid(cx, reaches, false), apart);
  }
  for (const { guard, span } of reaches) {
    if (!span) continue;
    const { storage, path, offset } = span.address;
    const isSure =
      typeof cx.promised === 'object' && cx.promised.bound.length === 0 && or(not(guard), cx.promised.guard) === TRUE;
    const isOnly = reaches.every((other) => !other.span || other.span === span);
    const isWholeInput = storage.kind === 'pointee' && path.length === 0 && offset === ZERO;
    if (isSure && isOnly && isWholeInput) note(cx, storage, 'fresh');
    else inexact(cx, `is_fresh gives \`${storage.name}\` only its extent here, and does not keep it apart`);
  }
  return and(hasObject, valid(cx, reaches, false));
}

function separated(cx: Context, sets: readonly (readonly Reach[])[]): Term {
  const describes = isDescription(cx);
  const isAlways = typeof cx.promised === 'object' && cx.promised.guard === TRUE && cx.promised.bound.length === 0;
  if (describes && isAlways) cx.promises.separations.push(sets.flatMap((set) => wholeRanges(cx, set)));
  const pairs = sets.flatMap((set, at) =>
    sets.slice(at + 1).flatMap((other) => set.flatMap((a) => other.map((b) => [a, b] as const))),
  );
  return all(
    pairs.map(([a, b]) =>
      a.span && b.span ? implies(and(a.guard, b.guard), apart(cx, a.span, b.span, describes)) : TRUE,
    ),
  );
}

function wholeRanges(cx: Context, set: readonly Reach[]): SeparatedRange[] {
  const [span, ...others] = set.flatMap((reach) => reach.span ?? []);
  if (!span || others.length > 0 || span.address.path.length > 0 || !isWholeElements(cx, span)) return [];
  const { storage } = span.address;
  const { low, end } = elementsOf(cx, span);
  return [{ storage, low: onEntry(cx, low, `${storage.name}.first`), end: onEntry(cx, end, `${storage.name}.length`) }];
}

/** Objects that share no region are apart in every exact run, so a precondition can ask no more of them. */
function apart(cx: Context, a: Span, b: Span, describes: boolean): Term {
  const [first, second] = [a.address.storage, b.address.storage];
  if (shareRegions(cx, first, second)) return spansDisjoint(cx, a, b);
  if (describes || !couldMeet(cx, first, second) || relyOn(cx, first, second) !== 'may overlap') return TRUE;
  for (const storage of [first, second]) note(cx, storage, 'accessed');
  if (!first.isReadOnly && !second.isReadOnly && relate(cx, first, second) !== 'unknown') return TRUE;
  return refuse(cx, `whether \`${first.name}\` and \`${second.name}\` overlap: if they cannot, declare one restrict`);
}
