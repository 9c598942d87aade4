/** `\valid`, `\separated` and `is_fresh`. In the target's preconditions they describe memory; elsewhere they test it. */
import {
  add,
  all,
  and,
  asBoolean,
  asInteger,
  atMost,
  implies,
  multiply,
  not,
  ONE,
  or,
  subtract,
  TRUE,
  ZERO,
  type Term,
} from '../../ir';
import { nodesIn, type Expression } from '../../syntax';
import { learn, refuse, type Context } from '../context';
import { held } from '../emit';
import { evaluate, evaluateInteger } from '../expressions';
import { hasKnownExtent, isAlive } from '../memory/bounds';
import { elementsOf, spanInBounds, spanRespectsGlobals, spansDisjoint, type Span } from '../memory/bytes';
import { relate } from '../memory/comparison';
import { byteSize, indicesOf } from '../memory/layout';
import { areKeptApart, typesAllowOverlap } from '../memory/overlap';
import { bytesInto, elementOf } from '../memory/pointers';
import { markIndexed, ownerOf, type Storage } from '../memory/storage';
import { pointerOf } from '../places';
import { truthValue, type Pointer, type Value } from '../values';
import { withSpecification } from './logic';

/** The bytes that a pointer, or a range of pointers, covers. It has no span where it points to no object. */
export interface Reach {
  readonly guard: Term;
  readonly bytes: Term;
  readonly span?: Span;
}

function reachOf(cx: Context, { cases }: Pointer, bytesIn: (at: number) => Term): Reach[] {
  return cases.map(({ guard, target }, at) => {
    if (target.kind === 'unknown' || target.kind === 'function') refuse(cx, 'a pointer to memory that is not known');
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

/** A pointer is evaluated at each end of its range. */
function ranged(cx: Context, source: Expression): Reach[] {
  const atEnd = (rangeEnd: 'low' | 'high'): Pointer =>
    pointerOf(cx, evaluate({ ...withSpecification(cx, { rangeEnd }), promised: undefined }, source));
  const [first, last] = [atEnd('low'), atEnd('high')];
  const size = byteSize(cx, first.type.to);
  return reachOf(cx, first, (at) => {
    const [from, to] = [first.cases[at]?.target, last.cases[at]?.target];
    if (from?.kind !== 'data' || to?.kind !== 'data') return multiply(countIn(cx, source), size);
    const isOneRun = from.storage === to.storage && to.path.every((step, index) => step === (from.path[index] ?? ZERO));
    if (!isOneRun) return refuse(cx, `\`${source.text}\`, which is not one run of cells`);
    const start = from.path.length === to.path.length ? bytesInto(cx, from) : ZERO;
    return add(subtract(bytesInto(cx, to), start), size);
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
      return truthValue(all(args.map((arg) => valid(cx, ranged(cx, arg)))));
    case '\\initialized':
      // Inputs are arbitrary whether or not they are initialised.
      return cx.spec?.describesMemory && cx.promised !== undefined ? truthValue(TRUE) : undefined;
    case '__CPROVER_r_ok':
    case '__CPROVER_w_ok':
    case '__CPROVER_rw_ok':
      return truthValue(valid(cx, second || !first ? sized(cx, first, second) : ranged(cx, first)));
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

function valid(cx: Context, reaches: readonly Reach[]): Term {
  const describes = isDescription(cx);
  if (!cx.spec) refuse(cx, 'a memory predicate outside a contract');
  const isChoice = reaches.filter(({ span }) => span).length > 1;
  const holdsOf = ({ span, bytes }: Reach): Term => {
    if (!span) return atMost(bytes, ZERO);
    const { storage, path } = span.address;
    if (!describes && storage.kind === 'pointee' && !hasKnownExtent(cx, storage)) takeOnTrust(cx, storage);
    if (!describes || storage.kind !== 'pointee') return and(isAlive(cx, storage, path), spanInBounds(cx, span));
    promise(isChoice ? { ...cx, promised: 'sometimes' } : cx, span);
    return spanRespectsGlobals(cx, span);
  };
  return all(reaches.map((reach) => implies(reach.guard, holdsOf(reach))));
}

/** Where no precondition gives an extent, a callee is taken to get what it needs. Nothing else may be claimed of it. */
function takeOnTrust(cx: Context, { name }: Storage): void {
  if (!cx.spec?.freshSoFar) refuse(cx, `whether \`${name}\` is valid, which no precondition says`);
  const { fn } = cx.frame;
  cx.pass.assumptions.add(`${name} points to as much memory as ${fn.writtenName ?? fn.name} requires`);
}

/** Records the extent that a precondition gives to what a pointer points to. */
function promise(cx: Context, span: Span): void {
  const { storage, path } = span.address;
  const { promised } = cx;
  if (
    path.length > storage.instances &&
    indicesOf(path)[storage.instances] === ZERO &&
    typeof path[storage.instances + 1] === 'string'
  )
    return;
  if (typeof promised !== 'object' || path.length > 0 || storage.isCommon) {
    learn(cx, `extent unknown ${storage.key}`);
    return markIndexed(cx, storage);
  }
  const extents = cx.pass.extents.get(storage) ?? [];
  const { low, end } = elementsOf(cx, span);
  const kept = (term: Term, part: string): Term => onEntry(cx, term, `${storage.name}.${part}`);
  const guard = promised === TRUE ? TRUE : asBoolean(kept(asInteger(promised), 'valid'));
  const extent = { guard, low: kept(low, 'first'), end: kept(end, 'length') };
  const isRepeated = extents.some((each) => each.guard === guard && each.low === extent.low && each.end === extent.end);
  if (extents.length > 0 && !isRepeated) markIndexed(cx, storage);
  if (!isRepeated) cx.pass.extents.set(storage, [...extents, extent]);
}

/** The same variable for the same term, so that ranges can be compared as they are written. */
function onEntry(cx: Context, term: Term, name: string): Term {
  return held(cx, term, name, term.range, `entry ${term.id}`);
}

function fresh(cx: Context, reaches: readonly Reach[]): Term {
  const hasObject = all(reaches.map(({ guard, span }) => (span ? TRUE : not(guard))));
  if (!isDescription(cx)) {
    const earlier = cx.spec?.freshSoFar ?? refuse(cx, 'is_fresh outside a precondition');
    const apart = all(earlier.map((other) => separated(cx, [other, reaches])));
    earlier.push(reaches);
    return and(valid(cx, reaches), apart);
  }
  for (const { guard, span } of reaches) {
    if (!span) continue;
    const { storage, path, offset } = span.address;
    const isSure = typeof cx.promised === 'object' && or(not(guard), cx.promised) === TRUE;
    if (
      !isSure ||
      reaches.some((other) => other.span && other.span !== span) ||
      storage.kind !== 'pointee' ||
      path.length > 0 ||
      offset !== ZERO
    )
      refuse(cx, 'is_fresh under a condition, or of something but a pointer among the inputs');
    learn(cx, `fresh ${storage.key}`);
  }
  return and(hasObject, valid(cx, reaches));
}

function separated(cx: Context, sets: readonly (readonly Reach[])[]): Term {
  const describes = isDescription(cx);
  if (describes && cx.promised === TRUE) cx.pass.separations.push(sets.flatMap((set) => wholeRanges(cx, set)));
  const pairs = sets.flatMap((set, at) =>
    sets.slice(at + 1).flatMap((other) => set.flatMap((a) => other.map((b) => [a, b] as const))),
  );
  return all(
    pairs.map(([a, b]) =>
      a.span && b.span ? implies(and(a.guard, b.guard), apart(cx, a.span, b.span, describes)) : TRUE,
    ),
  );
}

function wholeRanges(cx: Context, set: readonly Reach[]): { storage: Storage; low: Term; end: Term }[] {
  const spans = set.flatMap(({ span }) => (span ? [span] : []));
  const [span] = spans;
  if (!span || spans.length > 1 || span.address.path.length > 0 || span.address.grain) return [];
  const { storage } = span.address;
  const { low, end } = elementsOf(cx, span);
  if (multiply(subtract(end, low), byteSize(cx, elementOf(cx, span.address))) !== span.bytes) return [];
  return [{ storage, low: onEntry(cx, low, `${storage.name}.first`), end: onEntry(cx, end, `${storage.name}.length`) }];
}

/** Objects that share no region are apart in every exact run, so a precondition can ask no more of them. */
function apart(cx: Context, a: Span, b: Span, describes: boolean): Term {
  const [first, second] = [a.address.storage, b.address.storage];
  if (ownerOf(cx, first) === ownerOf(cx, second)) return spansDisjoint(cx, a, b);
  if (describes || !typesAllowOverlap(cx, first, second) || areKeptApart(cx, first, second)) return TRUE;
  for (const storage of [first, second]) cx.pass.accessed.add(storage);
  if (relate(cx, first, second) !== 'unknown') return TRUE;
  return refuse(cx, `whether \`${first.name}\` and \`${second.name}\` overlap: if they cannot, declare one restrict`);
}
