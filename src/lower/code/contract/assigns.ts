/** `assigns`: the cells that each of its targets names, in the state before the call. */
import { all, and, atMost, forall, implies, isZero, mentions, newVariable, read, subterms } from '../../../ir';
import { subtract, type Term } from '../../../ir';
import { nodesIn, type Dialect, type Expression, type FunctionDeclaration } from '../../../syntax';
import { indicesOf, MATHEMATICAL, refuse, withIndices, type Step } from '../../../typing';
import type { Context, Reach } from '../../emit/context';
import { check, inexact, when } from '../../emit/emit';
import type { Call } from '../../library/call';
import { checkSpan } from '../../memory/access';
import { pointerOf } from '../../memory/arithmetic';
import { existsSolving, inBounds, isAlive, noteIfUnbounded } from '../../memory/bounds';
import { havocCells } from '../../memory/bulk';
import { addressesOf } from '../../memory/pointers';
import { cellsOfSpan, spanAt } from '../../memory/spans';
import { belongsTo, effectOf } from '../../memory/unknown-code';
import type { GuardedCells } from '../../model/cells';
import { regionIndices, typeAt } from '../../model/geometry';
import { scalarPaths } from '../../model/scalars';
import { integer } from '../../model/values';
import { evaluate, evaluateInteger } from '../expressions';
import { addressOfExpression, designate } from '../places';
import { withSpecification } from './logic';
import { ranged, sized } from './memory';

interface Target {
  readonly dialect: Dialect;
  readonly target: Expression;
}

/**
 * Of all the behaviours together. Undefined if the function may write anything, as it may in ACSL without the clause.
 * In CBMC it then writes nothing, which is relied on only where a body can show it.
 */
export function assignsOf({ contracts, body }: FunctionDeclaration): Target[] | undefined {
  const framed = contracts.filter(
    ({ dialect, behaviours }) =>
      (body && dialect === 'cbmc') || behaviours.some(({ name, assigns }) => !name && assigns),
  );
  if (framed.length === 0) return undefined;
  return framed.flatMap(({ dialect, behaviours }) =>
    behaviours.flatMap(({ assigns = [] }) => assigns.map((target) => ({ dialect, target }))),
  );
}

/** The context is the target's, with its parameters bound. */
export function assignableBy(cx: Context): GuardedCells[] {
  return (assignsOf(cx.frame.fn) ?? []).flatMap((target) => cellsNamedBy(cx, target));
}

/** At a call. Gives back whether the callee could keep a pointer in what it assigns. */
export function assignAny(cx: Context, call: Call, target: Target): boolean {
  const assigned = cellsNamedBy(cx, target, call);
  for (const cells of assigned)
    when(cx, cells.guard, (inner) => havocCells(inner, cells, cells.holds, effectOf(call, cells.storage)));
  // A global that is only declared may stand for state of the callee's own.
  return assigned.some(
    ({ storage, base, inner }) =>
      storage.declaration?.isExtern || typeAt(cx, storage, [...base, ...inner]).kind === 'pointer',
  );
}

/** With a call, they must be in bounds. */
function cellsNamedBy(cx: Context, { dialect, target }: Target, call?: Call): GuardedCells[] {
  const before = withSpecification(cx, { dialect, checksBounds: false, point: cx.frame.points.get('Pre') });
  if (target.kind === 'result') return [];
  if (nodesIn(target).some((node) => node.kind === 'at' && node.label === 'Post'))
    refuse(cx, `\`${target.text}\`, which depends on the state after the call`);
  if (target.kind !== 'call') {
    const isOneRun = nodesIn(target).filter(({ kind }) => kind === 'range').length === 1 && isRangeOfElements(target);
    return isOneRun
      ? cellsOfReaches(cx, target, ranged(before, target, addressOfExpression), call)
      : cellsOfBox(cx, before, target, call);
  }
  const name = target.callee.kind === 'name' ? target.callee.declaration.name : target.callee.text;
  const [pointer, size] = target.args;
  if (name === '__CPROVER_object_upto') return cellsOfReaches(cx, target, sized(before, pointer, size), call);
  if (name === '__CPROVER_object_from' && call) inexact(cx, `\`${target.text}\` is taken to be the whole object`);
  if (!pointer || !['__CPROVER_object_whole', '__CPROVER_object_from'].includes(name)) return refuse(cx, name);
  return addressesOf(before, pointerOf(cx, evaluate(before, pointer)), pointer.text).flatMap(
    ({ guard, target: { storage, path } }) => {
      const base = path.slice(0, storage.instances);
      const holds = (cell: Step[]): Term => belongsTo(cx, storage, [...base, ...cell]);
      return scalarPaths(cx, typeAt(cx, storage, base)).map((inner) => ({ guard, storage, base, inner, holds }));
    },
  );
}

/** `p[a .. b]` or `*(p + (a .. b))` */
function isRangeOfElements(target: Expression): boolean {
  if (target.kind === 'index') return target.index.kind === 'range';
  return target.kind === 'unary' && target.operand.kind === 'binary' && target.operand.right.kind === 'range';
}

function cellsOfReaches(cx: Context, target: Expression, reaches: readonly Reach[], call?: Call): GuardedCells[] {
  return reaches.flatMap(({ guard, span: given }) => {
    if (!given) return [];
    const span = spanAt(cx, given.address, given.bytes);
    const written = { ...target, text: `${target.text}, which ${call?.text} assigns` };
    if (call) checkSpan(cx, guard, span, written, { kind: 'assigns', source: call, span });
    return cellsOfSpan(cx, span).map((cells) => ({ ...cells, guard }));
  });
}

/** An lvalue with any ranges in it, each of which must run over one index of its path. */
function cellsOfBox(cx: Context, before: Context, target: Expression, call?: Call): GuardedCells[] {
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
    return cellsOfReaches(cx, target, ranged(before, target, addressOfExpression), call);
  const isPlain = !place.window && place.locations.every(({ guard, bitField }) => !bitField && !mentions(guard, bound));
  if (!isPlain) refuse(cx, `\`${target.text}\``);
  const locations = place.locations.filter(({ storage }) => storage.kind !== 'device');
  for (const { guard, storage, path } of call ? locations : []) {
    noteIfUnbounded(cx, storage, path);
    const isUsable = forall(bound, implies(inRanges, and(isAlive(cx, storage, path), inBounds(cx, storage, path))));
    check(cx, 'bounds', implies(guard, isUsable), `${target.text}, which ${call?.text} assigns`, undefined, {
      kind: 'other',
    });
  }
  return locations.flatMap(({ guard, storage, path }) => {
    regionIndices(cx, storage, path);
    const split = path.findIndex((step) => typeof step !== 'string' && mentions(step, bound));
    const base = split < 0 ? path : path.slice(0, split);
    const holds = (steps: Step[]): Term => {
      const cell = indicesOf([...base, ...steps]);
      const equations = indicesOf(path).map((index, at) => subtract(index, cell[at] ?? index));
      const isNamed = existsSolving(bound, equations, and(inRanges, all(equations.map(isZero))));
      return subterms([isNamed]).some(({ kind }) => kind === 'forall') ? refuse(cx, `\`${target.text}\``) : isNamed;
    };
    const inners = scalarPaths(cx, place.type).map((steps) => withIndices([...path.slice(base.length), ...steps], []));
    return inners.map((inner) => ({ guard, storage, base, inner, holds }));
  });
}
