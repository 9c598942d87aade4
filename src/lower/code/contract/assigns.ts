/** What one target of a callee's `assigns` clause does at a call. It is worked out in the state before the call. */
import {
  all,
  and,
  atMost,
  forall,
  implies,
  mentions,
  newVariable,
  read,
  subterms,
  subtract,
  isZero,
  type Term,
} from '../../../ir';
import { nodesIn, type Dialect, type Expression } from '../../../syntax';
import { indicesOf, MATHEMATICAL, refuse, withIndices, type Step } from '../../../typing';
import type { Context, Reach } from '../../emit/context';
import { check, inEachCase, inexact } from '../../emit/emit';
import type { Call } from '../../library/call';
import { checkSpan } from '../../memory/access';
import { pointerOf } from '../../memory/arithmetic';
import { existsSolving, inBounds, isAlive, noteIfUnbounded } from '../../memory/bounds';
import { havocCells } from '../../memory/bulk';
import { addressesOf } from '../../memory/pointers';
import { havocBytes, spanAt } from '../../memory/spans';
import { belongsTo, effectOf } from '../../memory/unknown-code';
import { regionIndices, typeAt } from '../../model/geometry';
import { holdsPointer, scalarPaths } from '../../model/scalars';
import type { Storage } from '../../model/storage';
import { integer } from '../../model/values';
import { evaluate, evaluateInteger } from '../expressions';
import { addressOfExpression, designate } from '../places';
import { withSpecification } from './logic';
import { ranged, sized } from './memory';

/** Gives back whether the callee could keep a pointer in what it assigns. */
export function assignAny(cx: Context, dialect: Dialect, source: Call, target: Expression): boolean {
  const before = withSpecification(cx, { dialect, checksBounds: false, point: cx.frame.points.get('Pre') });
  if (target.kind === 'result') return false;
  if (target.kind !== 'call') {
    const isOneRun = nodesIn(target).filter(({ kind }) => kind === 'range').length === 1 && isRangeOfElements(target);
    return isOneRun
      ? assignBytes(cx, source, target, ranged(before, target, addressOfExpression))
      : assignBox(cx, before, source, target);
  }
  const name = target.callee.kind === 'name' ? target.callee.declaration.name : target.callee.text;
  const [pointer, size] = target.args;
  if (name === '__CPROVER_object_upto') return assignBytes(cx, source, target, sized(before, pointer, size));
  if (name === '__CPROVER_object_from') inexact(cx, `\`${target.text}\` is taken to be the whole object`);
  if (!pointer || !['__CPROVER_object_whole', '__CPROVER_object_from'].includes(name)) return refuse(cx, name);
  const addresses = addressesOf(before, pointerOf(cx, evaluate(before, pointer)), pointer.text);
  inEachCase(cx, addresses, (inner, { target: { storage, path } }) => {
    const base = path.slice(0, storage.instances);
    for (const steps of scalarPaths(cx, typeAt(cx, storage, base))) {
      const belongs = (cell: Step[]): Term => belongsTo(inner, storage, [...base, ...cell]);
      havocCells(inner, { storage, base, inner: steps }, belongs, effectOf(source, storage));
    }
  });
  return addresses.some(({ target: { storage } }) => mayKeepPointer(cx, storage, []));
}

/** `p[a .. b]` or `*(p + (a .. b))` */
function isRangeOfElements(target: Expression): boolean {
  if (target.kind === 'index') return target.index.kind === 'range';
  return target.kind === 'unary' && target.operand.kind === 'binary' && target.operand.right.kind === 'range';
}

/** A global may stand for state of the callee's own that its header does not show. */
function mayKeepPointer(cx: Context, storage: Storage, path: readonly Step[]): boolean {
  return storage.declaration?.isExtern === true || holdsPointer(cx, typeAt(cx, storage, path));
}

function assignBytes(cx: Context, source: Call, target: Expression, reaches: readonly Reach[]): boolean {
  const spans = reaches.map(({ guard, span }) => ({ guard, span: span && spanAt(cx, span.address, span.bytes) }));
  const written = { ...target, text: `${target.text}, which ${source.text} assigns` };
  for (const { guard, span } of spans) if (span) checkSpan(cx, guard, span, written, { kind: 'assigns', source, span });
  inEachCase(cx, spans, (inner, { span }) => {
    if (span) havocBytes(inner, span, effectOf(source, span.address.storage));
  });
  return spans.some(({ span }) => span && mayKeepPointer(cx, span.address.storage, span.address.path));
}

/** An lvalue with any ranges in it, each of which must run over one index of its path. */
function assignBox(cx: Context, before: Context, source: Call, target: Expression): boolean {
  const ranges = nodesIn(target).flatMap((node) =>
    node.kind === 'range' ? [{ node, variable: newVariable('k') }] : [],
  );
  const bound = ranges.map(({ variable }) => variable);
  const endOf = (end: Expression | undefined): Term =>
    evaluateInteger(before, end ?? refuse(cx, `the open range in \`${target.text}\``)).term;
  const inRanges = all(
    ranges.map(({ node, variable }) =>
      and(atMost(endOf(node.low), read(variable)), atMost(read(variable), endOf(node.high))),
    ),
  );
  const values = new Map(ranges.map(({ node, variable }) => [node, integer(MATHEMATICAL, read(variable))]));
  const place = designate(withSpecification(before, { ranges: values }), target);
  if (place.window && bound.length === 0)
    return assignBytes(cx, source, target, ranged(before, target, addressOfExpression));
  const isPlain = !place.window && place.locations.every(({ guard, bitField }) => !bitField && !mentions(guard, bound));
  if (!isPlain) refuse(cx, `\`${target.text}\``);
  const locations = place.locations.filter(({ storage }) => storage.kind !== 'device');
  for (const { guard, storage, path } of locations) {
    noteIfUnbounded(cx, storage, path);
    const isUsable = forall(bound, implies(inRanges, and(isAlive(cx, storage, path), inBounds(cx, storage, path))));
    check(cx, 'bounds', implies(guard, isUsable), `${target.text}, which ${source.text} assigns`, undefined, {
      kind: 'other',
    });
  }
  inEachCase(cx, locations, (inner, { storage, path }) => {
    regionIndices(cx, storage, path);
    const split = path.findIndex((step) => typeof step !== 'string' && mentions(step, bound));
    const base = split < 0 ? path : path.slice(0, split);
    const isAssigned = (steps: Step[]): Term => {
      const cell = indicesOf([...base, ...steps]);
      const equations = indicesOf(path).map((index, at) => subtract(index, cell[at] ?? index));
      const holds = existsSolving(bound, equations, and(inRanges, all(equations.map(isZero))));
      return subterms([holds]).some(({ kind }) => kind === 'forall') ? refuse(cx, `\`${target.text}\``) : holds;
    };
    for (const steps of scalarPaths(cx, place.type)) {
      const cells = { storage, base, inner: withIndices([...path.slice(base.length), ...steps], []) };
      havocCells(inner, cells, isAssigned, effectOf(source, storage));
    }
  });
  return locations.some(({ storage, path }) => mayKeepPointer(cx, storage, path));
}
