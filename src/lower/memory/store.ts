/** Assignment of any value, structs among them. */
import { FALSE, mentions, ONE, subtract, TRUE, type Term } from '../../ir';
import { byteSize, dimensionsAlong, hasFlexibleMember, refuse, typeAlong } from '../../typing';
import { inWorstCase } from '../emit/approximate';
import type { Context } from '../emit/context';
import { captured, inEachCase } from '../emit/emit';
import { heldTerm } from '../emit/hold';
import { writtenBy } from '../emit/tidy';
import { has } from '../model/facts';
import { MODEL } from '../model/provenance';
import { hasPadding, holdsScalar, isPaddingAt, scalarPaths } from '../model/scalars';
import { mapTerms, partOf, type Address, type Case, type Place, type Value } from '../model/values';
import { isPrivateLocal, load, storeScalar } from './access';
import { addressOf } from './arithmetic';
import { withinDeclared, writeCells, type CellWriter } from './bulk';
import { copyBytes, havocBytes, spanAt } from './spans';

/** The place has been checked, and the value has its type. */
export function store(cx: Context, place: Place, value: Value, initialises = false): void {
  if (value.kind !== 'place') return storeScalar(cx, place, value, initialises);
  const isSteady = !value.window && value.locations.every(({ storage }) => isPrivateLocal(cx, storage));
  // A copy would not tell that a volatile pointer hands its target to a device.
  if (holdsScalar(cx, value.type, ({ isVolatile, kind }) => isVolatile && (!isSteady || kind === 'pointer')))
    refuse(cx, 'a copy of a struct that is or holds a volatile');
  const copy = place.window || value.window ? copyAsBytes : copyMembers;
  // Members are copied one after another, so `q[0] = q[q[0].next]` must not look again at where it is.
  const writes = writtenBy(captured(cx, (trial) => copy(trial, place, value, initialises)).statements);
  const fixed = (each: Place): Place =>
    mapTerms(each, (term) => (mentions(term, writes) ? heldTerm(cx, term, 'index') : term));
  const target = fixed(place);
  copy(cx, target, fixed(value), initialises);
  unsettlePadding(cx, target);
}

function copyMembers(cx: Context, place: Place, value: Place, initialises: boolean): void {
  inEachCase(cx, place.locations, (inner, { storage, path: base }) => {
    for (const path of scalarPaths(cx, place.type)) {
      if (dimensionsAlong(cx, place.type, path).some(({ length }) => !length)) continue;
      const cells = { storage, base, inner: path };
      const type = typeAlong(cx, value.type, path);
      const copy: CellWriter = (steps) => ({
        when: has(cx, storage, 'specified') ? withinDeclared(cx, cells, steps) : TRUE,
        value: load(inner, partOf(value, type, steps)),
      });
      writeCells(inner, cells, copy, initialises);
    }
  });
}

function startsOf(cx: Context, place: Place): Case<Address>[] {
  return addressOf(cx, place).cases.filter((each): each is Case<Address> => each.target.kind === 'data');
}

function copyAsBytes(cx: Context, place: Place, value: Place, initialises: boolean): void {
  const bytes = byteSize(cx, place.type);
  inEachCase(cx, startsOf(cx, place), (outer, { target: to }) =>
    inEachCase(outer, startsOf(outer, value), (inner, { target: from }) =>
      copyBytes(inner, spanAt(inner, to, bytes), spanAt(inner, from, bytes).address, initialises),
    ),
  );
}

/**
 * A compiler need neither copy nor clear the padding of a struct. It has regions only where the struct is a view, or
 * where a flexible array member starts in it.
 */
export function unsettlePadding(cx: Context, place: Place): void {
  if (!(place.window || hasFlexibleMember(cx, place.type)) || !hasPadding(cx, place.type)) return;
  const isPadding = (offset: Term): Term => isPaddingAt(cx, place.type, offset);
  if (!place.window && isPadding(subtract(byteSize(cx, place.type), ONE)) === FALSE) return;
  inEachCase(cx, startsOf(cx, place), (outer, { target }) => {
    const reason = `the padding in \`${target.storage.name}\` may hold anything`;
    inWorstCase(outer, reason, (inner) =>
      havocBytes(inner, spanAt(inner, target, byteSize(cx, place.type)), () => MODEL, isPadding),
    );
  });
}
