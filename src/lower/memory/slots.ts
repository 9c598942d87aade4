/** Pointers in memory: a tag that says which target, and a variable for each of the target's terms. */
import { all, equal, int, ite, not, read, ZERO, type Term, type Variable } from '../../ir';
import { innermost } from '../../typing';
import { now, type Context } from '../emit/context';
import { fill } from '../emit/emit';
import type { Slot } from '../model/facts';
import type { Holder, Leaf } from '../model/storage';
import { select, shapeOfTarget, targetWithTerms, termsOfTarget, type Case, type Target } from '../model/values';

function slotOf({ pointsTo: { slots } }: Context, holder: Holder): Slot {
  const slot = slots.get(holder.leaf.key) ?? { ...holder, targets: new Map() };
  slots.set(holder.leaf.key, slot);
  return slot;
}

/** Adds an edge to the points-to graph. */
export function addTarget(cx: Context, holder: Holder, target: Target): void {
  const { targets } = slotOf(cx, holder);
  const [shape, terms] = [shapeOfTarget(target), termsOfTarget(target)];
  const known = targets.get(shape)?.fixed ?? terms;
  targets.set(shape, {
    target,
    fixed: terms.map((term, at) => (term.kind === 'int' && term === known[at] ? term : undefined)),
  });
}

function tagVariable(cx: Context, leaf: Leaf): Variable {
  return cx.names.variableFor(`tag ${leaf.key}`, `${leaf.name}.target`, leaf.rank);
}

/** Null is 0. */
function tagOf({ targets }: Slot, shape: string): Term {
  return shape === 'null' ? ZERO : int([...targets.keys()].indexOf(shape) + 1);
}

function termVariable(cx: Context, leaf: Leaf, shape: string, at: number, count: number): Variable {
  const name = at === count - 1 ? `${leaf.name}.offset` : `${leaf.name}.index${count > 2 ? at + 1 : ''}`;
  return cx.names.variableFor(`term ${leaf.key} ${shape} ${at}`, name, leaf.rank);
}

export function slotVariables(cx: Context, holder: Holder): Variable[] {
  const { leaf } = holder;
  const { targets } = slotOf(cx, holder);
  const terms = [...targets].flatMap(([shape, { fixed }]) =>
    fixed.flatMap((term, at) => (term ? [] : [termVariable(cx, leaf, shape, at, fixed.length)])),
  );
  return targets.size > 1 ? [tagVariable(cx, leaf), ...terms] : terms;
}

/** The slot may hold the description that an earlier round made. */
function current({ pointsTo }: Context, target: Target): Target {
  if (target.kind !== 'data') return target;
  return { ...target, storage: pointsTo.objects.get(target.storage.key) ?? target.storage };
}

export function decodePointer(cx: Context, holder: Holder, cell: (variable: Variable) => Term): Case[] {
  const { leaf } = holder;
  const slot = slotOf(cx, holder);
  const entries = [...slot.targets].sort(([a], [b]) => Number(b === 'null') - Number(a === 'null'));
  const guards = entries.slice(0, -1).map(([shape]) => equal(cell(tagVariable(cx, leaf)), tagOf(slot, shape)));
  return entries.map(([shape, { target, fixed }], position) => {
    const terms = fixed.map((term, at) => term ?? cell(termVariable(cx, leaf, shape, at, fixed.length)));
    return { guard: guards[position] ?? all(guards.map(not)), target: targetWithTerms(current(cx, target), terms) };
  });
}

/** The new value of each variable that must change. */
export function encodePointer(cx: Context, holder: Holder, cases: readonly Case[]): [Variable, Term][] {
  const { leaf, storage } = holder;
  const isWritable = leaf.type.kind !== 'pointer' || !innermost(leaf.type.to).isConst;
  for (const { target } of cases) {
    addTarget(cx, holder, target);
    if (target.kind === 'data')
      cx.contacts.links.push({ holder: storage, object: target.storage, isWritable, time: now(cx) });
  }
  const slot = slotOf(cx, holder);
  const updates = cases.flatMap(({ target }) => {
    const shape = shapeOfTarget(target);
    return termsOfTarget(target).flatMap((term, at, terms): [Variable, Term][] =>
      slot.targets.get(shape)?.fixed[at] ? [] : [[termVariable(cx, leaf, shape, at, terms.length), term]],
    );
  });
  const tag = select(cases, ({ target }) => tagOf(slot, shapeOfTarget(target)), ZERO);
  return slot.targets.size > 1 ? [...updates, [tagVariable(cx, leaf), tag]] : updates;
}

/** Every pointer of the slot that has one of those targets becomes dangling. */
export function makeDangling(cx: Context, slot: Slot, isGone: (target: Target) => boolean): void {
  const gone = [...slot.targets].filter(([, { target }]) => isGone(target)).map(([shape]) => tagOf(slot, shape));
  if (gone.length === 0) return;
  addTarget(cx, slot, { kind: 'dangling' });
  const tag = tagVariable(cx, slot.leaf);
  cx.pointsTo.changed.add(tag);
  fill(cx, tag, (indices) => {
    const isKept = all(gone.map((each) => not(equal(read(tag, indices), each))));
    return ite(isKept, read(tag, indices), tagOf(slot, 'dangling'));
  });
}
