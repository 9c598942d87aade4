/** Which cells of an object may be used. */
import { add, all, and, any, atMost, between, equal, implies, inRange, int, isZero, multiply } from '../../ir';
import { nonNegative, not, ONE, read, subtract, TRUE, unsignedRange, ZERO, type Term, type Variable } from '../../ir';
import { knows, variableFor, type Context } from '../context';
import { byteOffset, byteSize, dimensionsAlong, indicesOf, typeAlong, type Step } from './layout';
import { addressOfStorage, elementType, isBlock, wholeType, type Storage } from './storage';

/** True where nothing is known of the extent. */
export function inBounds(cx: Context, storage: Storage, path: readonly Step[]): Term {
  const dimensions = dimensionsAlong(cx, wholeType(storage), path).slice(storage.instances);
  const declared = isBlock(storage) ? dimensions.slice(1) : dimensions;
  const inner = all(declared.map(({ index, length }) => (length ? between(ZERO, index, length) : nonNegative(index))));
  const element = dimensions[0]?.index;
  if (!isBlock(storage) || storage.kind === 'device' || !element) return inner;
  if (storage.kind === 'pointee') return and(inner, isPromised(cx, storage, element));
  return and(inner, nonNegative(element), atMost(endOfAccess(cx, storage, path), allocatedBytes(storage, path)));
}

/** The last member of a struct may reach past the struct's size. */
function endOfAccess(cx: Context, storage: Storage, path: readonly Step[]): Term {
  const element = elementType(storage);
  const [index = ZERO] = indicesOf(path).slice(storage.instances);
  const inside = path.slice(storage.instances + 1);
  const size = byteSize(cx, element);
  const isFlexible = dimensionsAlong(cx, element, inside).some(({ length }) => !length);
  const end = isFlexible ? add(byteOffset(cx, element, inside), byteSize(cx, typeAlong(cx, element, inside))) : size;
  return add(multiply(index, size), end);
}

export function allocatedBytes({ bytes = ZERO, instances }: Storage, path: readonly Step[]): Term {
  return 'rank' in bytes ? read(bytes, indicesOf(path).slice(0, instances)) : bytes;
}

export function hasKnownExtent(cx: Context, storage: Storage): boolean {
  return cx.pass.extents.has(storage) && !knows(cx, `extent unknown ${storage.key}`);
}

export function comparison(a: Storage, b: Storage): string {
  return `compared ${[a.key, b.key].sort().join(' ')}`;
}

/** A pointer that is compared with another may be meant to reach into what that one makes valid. */
function isPromised(cx: Context, storage: Storage, element: Term): Term {
  if (!hasKnownExtent(cx, storage)) return TRUE;
  const members = cx.pass.known.pools.get(storage)?.members ?? [];
  const related = members.filter((other) => other !== storage && knows(cx, comparison(storage, other)));
  if (related.some((other) => other.kind === 'global' || knows(cx, `extent unknown ${other.key}`))) return TRUE;
  const covered = [storage, ...related].flatMap((each) => {
    const index = add(element, subtract(addressOfStorage(cx, storage), addressOfStorage(cx, each)));
    return (cx.pass.extents.get(each) ?? []).map(({ guard, low, end }) => and(guard, between(low, index, end)));
  });
  return implies(any((cx.pass.extents.get(storage) ?? []).map(({ guard }) => guard)), any(covered));
}

/** In elements. A global that this unit only declares may have any length, so it is given plenty. */
export function globalLength(storage: Storage): bigint {
  if (storage.type.kind !== 'array') return 1n;
  return storage.type.length?.kind === 'int' ? storage.type.length.value : 1n << 24n;
}

/** A pointer into a global stays in it, and no other pointer enters it. */
export function respectsGlobals(cx: Context, storage: Storage, low: Term, end: Term = add(low, ONE)): Term {
  const { pools } = cx.pass.known;
  if (storage.kind !== 'pointee') return TRUE;
  const start = addressOfStorage(cx, storage);
  const globals = (pools.get(storage)?.members ?? []).filter(({ kind }) => kind === 'global');
  return all(
    globals.map((global) => {
      const first = pools.get(global)?.address ?? 0n;
      const past = first + globalLength(global);
      const [from, to] = [add(start, low), add(start, end)];
      const startsInside = inRange(start, { low: first, high: past });
      const isInside = and(atMost(int(first), from), atMost(to, int(past)));
      const isOutside = any([atMost(to, int(first)), atMost(int(past), from)]);
      return and(implies(startsInside, isInside), implies(not(startsInside), isOutside));
    }),
  );
}

export function freedFlag(cx: Context, storage: Storage): Variable {
  return variableFor(cx, `freed ${storage.key}`, `${storage.name}.freed`, storage.instances, unsignedRange(1));
}

export function isAlive(cx: Context, storage: Storage, path: readonly Step[]): Term {
  if (storage.kind !== 'heap' || !knows(cx, `freed ${storage.key}`)) return TRUE;
  return isZero(read(freedFlag(cx, storage), indicesOf(path).slice(0, storage.instances)));
}

export function sameInstance(storage: Storage, a: readonly Step[], b: readonly Step[]): Term {
  const others = indicesOf(b);
  return all(
    indicesOf(a)
      .slice(0, storage.instances)
      .map((index, at) => equal(index, others[at] ?? index)),
  );
}
