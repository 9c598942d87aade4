/** Which cells of an object may be used, and for how long. */
import {
  add,
  all,
  and,
  any,
  atMost,
  between,
  bool,
  equal,
  exists,
  forall,
  implies,
  inRange,
  int,
  isZero,
} from '../../ir';
import {
  mod,
  multiply,
  newVariable,
  nonNegative,
  not,
  ONE,
  or,
  read,
  subtract,
  TRUE,
  unsignedRange,
  ZERO,
} from '../../ir';
import { substitute, mentions, type Term, type Variable } from '../../ir';
import { byteSize, dimensionsAlong, hasFlexibleMember, indicesOf, type Step } from '../../typing';
import { hasKnownExtent } from '../analysis/overlap';
import { assumeOf, isInScope, type Context } from '../emit/context';
import { has, pairKey } from '../model/facts';
import {
  addressOfStorage,
  allocatedBytes,
  bytesInto,
  bytesIntoObject,
  elementsOf,
  elementType,
} from '../model/geometry';
import { globalLength, positionOf, typeAt, wholeType, withinMember } from '../model/geometry';
import type { Extent } from '../model/memory-map';
import { isBlock, isBorrowed, type Storage } from '../model/storage';
import { startOf, type Address, type Span } from '../model/values';

/** A run of an object's memory, counted from its start both ways. */
interface Run {
  readonly elements: { readonly low: Term; readonly end: Term };
  readonly bytes: () => { readonly low: Term; readonly end: Term };
}

/** True where nothing is known of the extent. */
export function inBounds(cx: Context, storage: Storage, path: readonly Step[]): Term {
  const element = indicesOf(path)[storage.instances];
  const declared = withinDeclared(cx, storage, path);
  if (!isBlock(storage) || !element) return declared;
  const bytes = (): { low: Term; end: Term } => {
    const type = typeAt(cx, storage, path);
    const low = bytesIntoObject(cx, { ...startOf(storage), path });
    const size = type.kind === 'integer' && type.isBitField ? int(Math.ceil(type.bits / 8)) : byteSize(cx, type);
    return { low, end: add(low, size) };
  };
  return and(declared, withinBlock(cx, storage, path, { elements: { low: element, end: add(element, ONE) }, bytes }));
}

/** The indices into arrays whose length is declared. */
function withinDeclared(cx: Context, storage: Storage, path: readonly Step[]): Term {
  const dimensions = dimensionsAlong(cx, wholeType(cx, storage), path).slice(
    isBlock(storage) ? storage.instances + 1 : 0,
  );
  return all(dimensions.map(({ index, length }) => (length ? between(ZERO, index, length) : nonNegative(index))));
}

function withinBlock(cx: Context, storage: Storage, path: readonly Step[], run: Run): Term {
  if (storage.kind !== 'heap') return hasKnownExtent(cx, storage) ? isPromised(cx, storage, path, run) : TRUE;
  const [element, allocated] = [elementType(cx, storage), allocatedBytes(cx, storage, path)];
  const size = byteSize(cx, element);
  // A block that holds whole elements is counted in them, which keeps the members' offsets out of the check.
  if (!hasFlexibleMember(cx, element) && mod(allocated, size) === ZERO)
    return and(nonNegative(run.elements.low), atMost(multiply(run.elements.end, size), allocated));
  const { low, end } = run.bytes();
  return and(nonNegative(low), atMost(end, allocated));
}

/** A pointer that is compared with another may be meant to reach into what that one makes valid. */
function isPromised(cx: Context, storage: Storage, path: readonly Step[], run: Run): Term {
  const members = cx.regions.aliasClasses.get(storage.key)?.members ?? [];
  const related = members.filter(
    (other) => other.key !== storage.key && cx.usage.comparisons.has(pairKey(storage, other)),
  );
  const instance = indicesOf(path).slice(0, storage.instances);
  const extents = [storage, ...related].flatMap((each) => {
    const shift = subtract(addressOfStorage(cx, storage), addressOfStorage(cx, each));
    return extentsOf(cx, each).map((extent) => {
      const isInBytes = extent.unit === 'byte';
      const { low, end } = isInBytes ? run.bytes() : run.elements;
      const by = isInBytes ? multiply(shift, byteSize(cx, elementType(cx, storage))) : shift;
      return { extent, low: add(low, by), end: add(end, by) };
    });
  });
  const covers = (at: (low: Term, end: Term) => Term): Term =>
    any(extents.map(({ extent, low, end }) => holdsUnit(extent, instance, at(low, end))));
  const [first] = extents;
  const isOneUnit = extents.every(({ low, end }) => subtract(end, low) === ONE);
  const isSimple = isOneUnit || (extents.length === 1 && first?.extent.bound.length === 0);
  if (isSimple || !first || extents.some(({ extent }) => extent.unit !== first.extent.unit))
    return and(
      covers((low) => low),
      covers((_, end) => subtract(end, ONE)),
    );
  const k = newVariable('k');
  return forall(
    [k],
    implies(
      between(ZERO, read(k), subtract(first.end, first.low)),
      covers((low) => add(low, read(k))),
    ),
  );
}

function extentsOf(cx: Context, storage: Storage): readonly Extent[] {
  if (storage.kind !== 'global') return cx.promises.extents.get(storage.key) ?? [];
  return [{ bound: [], guard: TRUE, instance: [], unit: 'element', low: ZERO, end: int(globalLength(storage)) }];
}

/** Whether the extent holds the element or the byte at that position. */
function holdsUnit({ bound, guard, instance, low, end }: Extent, wanted: readonly Term[], position: Term): Term {
  const equations = instance.map((index, at) => subtract(index, wanted[at] ?? index));
  if (subtract(end, low) === ONE) equations.push(subtract(low, position));
  const claim = and(guard, all(equations.map(isZero)), between(low, position, end));
  return existsSolving(bound, equations, claim);
}

/** Where an equation fixes a variable, the solution takes its place, as a prover would not guess it. */
export function existsSolving(bound: readonly Variable[], equations: readonly Term[], claim: Term): Term {
  for (const variable of bound) {
    const solution = equations
      .map((each) => subtract(read(variable), each))
      .find((rest) => !mentions(rest, [variable]));
    if (!solution) continue;
    const solved = (term: Term): Term => substitute(term, [variable], [solution]);
    return existsSolving(
      bound.filter((each) => each !== variable),
      equations.map(solved),
      solved(claim),
    );
  }
  return exists(bound, claim);
}

export function spanInBounds(cx: Context, span: Span): Term {
  const { address, bytes } = span;
  const { storage, path } = address;
  const type = typeAt(cx, storage, path);
  const start = bytesInto(cx, address);
  const isWholeBlock = isBlock(storage) && path.length === storage.instances;
  const isOpenEnded = (type.kind === 'array' && !type.length) || hasFlexibleMember(cx, type);
  const { low, end } = elementsOf(cx, span);
  const endsInPart =
    type.kind === 'array' ? atMost(end, type.length ?? end) : atMost(add(start, bytes), byteSize(cx, type));
  const isInPart = isWholeBlock
    ? TRUE
    : and(nonNegative(type.kind === 'array' ? low : start), isOpenEnded ? TRUE : endsInPart);
  const element = indicesOf(path)[storage.instances] ?? ZERO;
  const first = (): Term => bytesIntoObject(cx, address);
  const run: Run = {
    elements: isWholeBlock ? { low, end } : { low: element, end: add(element, ONE) },
    bytes: () => ({ low: first(), end: add(first(), bytes) }),
  };
  const isInBlock = isBlock(storage) ? withinBlock(cx, storage, path, run) : TRUE;
  return or(atMost(bytes, ZERO), and(withinDeclared(cx, storage, path), isInPart, isInBlock, withinMember(cx, span)));
}

/** Whether an access there can be out of bounds for all that is known. */
function hasBounds(cx: Context, storage: Storage, path: readonly Step[]): boolean {
  if (isBorrowed(storage) && !hasKnownExtent(cx, storage)) return false;
  if (isBlock(storage)) return true;
  const type = typeAt(cx, storage, path);
  const lengths = dimensionsAlong(cx, wholeType(cx, storage), type.kind === 'array' ? [...path, ZERO] : path);
  return lengths.every(({ length }) => length);
}

/** Whether a run of bytes from there can be out of bounds: of the object, or of a member of it. */
export function hasEnd(cx: Context, { storage, path, member }: Address): boolean {
  return hasBounds(cx, storage, path) || path.length > storage.instances || member !== undefined;
}

/** A proof names the pointers whose bounds it could not check. */
export function noteIfUnbounded(cx: Context, storage: Storage, path: readonly Step[]): void {
  if (cx.subject.checksBounds && !hasBounds(cx, storage, path)) assumeOf(cx, 'unbounded', storage);
}

/** A pointer into a global stays in it, and no other pointer enters it. */
export function respectsGlobals(cx: Context, storage: Storage, low: Term, end: Term = add(low, ONE)): Term {
  if (storage.kind !== 'pointee') return TRUE;
  const start = addressOfStorage(cx, storage);
  const members = cx.regions.aliasClasses.get(storage.key)?.members ?? [];
  const respects = (global: Storage): Term => {
    const first = cx.regions.aliasClasses.get(global.key)?.address ?? 0n;
    const past = first + globalLength(global);
    const [from, to] = [add(start, low), add(start, end)];
    const startsInside = inRange(start, { low: first, high: past });
    const isInside = and(atMost(int(first), from), atMost(to, int(past)));
    const isOutside = any([atMost(to, int(first)), atMost(int(past), from)]);
    return and(implies(startsInside, isInside), implies(not(startsInside), isOutside));
  };
  return all(members.filter(({ kind }) => kind === 'global').map(respects));
}

export function spanRespectsGlobals(cx: Context, span: Span): Term {
  const { storage, path } = span.address;
  const [element] = indicesOf(path);
  if (element) return respectsGlobals(cx, storage, element);
  const { low, end } = elementsOf(cx, span);
  return or(atMost(span.bytes, ZERO), respectsGlobals(cx, storage, low, end));
}

export function freedFlag(cx: Context, storage: Storage): Variable {
  return cx.names.variableFor(`freed ${storage.key}`, `${storage.name}.freed`, storage.instances, unsignedRange(1));
}

/** Whether it has neither been freed nor left its block. */
export function isAlive(cx: Context, storage: Storage, path: readonly Step[]): Term {
  const isKept = has(cx, storage, 'freed')
    ? isZero(read(freedFlag(cx, storage), indicesOf(path).slice(0, storage.instances)))
    : TRUE;
  return and(bool(isInScope(cx, storage)), isKept);
}

export function sameInstance(storage: Storage, a: readonly Step[], b: readonly Step[]): Term {
  const [ours, others] = [indicesOf(a).slice(0, storage.instances), indicesOf(b)];
  return all(ours.map((index, at) => equal(index, others[at] ?? index)));
}

/** Of spans in the same object, or in memory that their objects share. */
export function spansDisjoint(cx: Context, a: Span, b: Span): Term {
  const [first, second] = [positionOf(cx, a.address), positionOf(cx, b.address)];
  return or(
    not(sameInstance(a.address.storage, a.address.path, b.address.path)),
    atMost(a.bytes, ZERO),
    atMost(b.bytes, ZERO),
    atMost(add(first, a.bytes), second),
    atMost(add(second, b.bytes), first),
  );
}
