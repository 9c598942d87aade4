/** Pointers in memory: a tag that says which target, and a variable for each of the target's terms. */
import { all, equal, int, not, ZERO, type Term, type Variable } from '../../ir';
import { variableFor, type Context } from '../context';
import { select, shapeOfTarget, targetWithTerms, termsOfTarget, type Case, type Target } from '../values';
import type { Leaf, Slot } from './storage';

function slotOf(cx: Context, leaf: Leaf): Slot {
  const { slots } = cx.pass.known;
  const slot: Slot = slots.get(leaf.key) ?? new Map();
  slots.set(leaf.key, slot);
  return slot;
}

export function admit(cx: Context, leaf: Leaf, target: Target): void {
  const slot = slotOf(cx, leaf);
  const [shape, terms] = [shapeOfTarget(target), termsOfTarget(target)];
  const entry = slot.get(shape);
  if (!entry) {
    slot.set(shape, { target, fixed: terms.map((term) => (term.kind === 'int' ? term : undefined)) });
    if (cx.pass.slotsRead.has(leaf.key)) cx.pass.learnt = true;
    return;
  }
  entry.fixed.forEach((term, at) => {
    if (!term || term === terms[at]) return;
    entry.fixed[at] = undefined;
    cx.pass.learnt = true;
  });
}

export function targetsOf(cx: Context, leaf: Leaf): Target[] {
  cx.pass.slotsRead.add(leaf.key);
  return [...slotOf(cx, leaf).values()].map(({ target }) => target);
}

function tagVariable(cx: Context, leaf: Leaf): Variable {
  return variableFor(cx, `tag ${leaf.key}`, `${leaf.name}.target`, leaf.rank);
}

/** Null is 0. */
function tagOf(slot: Slot, shape: string): Term {
  return shape === 'null' ? ZERO : int([...slot.keys()].indexOf(shape) + 1);
}

function termVariable(cx: Context, leaf: Leaf, shape: string, at: number, count: number): Variable {
  const name = at === count - 1 ? `${leaf.name}.offset` : `${leaf.name}.index${count > 2 ? at + 1 : ''}`;
  return variableFor(cx, `term ${leaf.key} ${shape} ${at}`, name, leaf.rank);
}

export function slotVariables(cx: Context, leaf: Leaf): Variable[] {
  const slot = slotOf(cx, leaf);
  const terms = [...slot].flatMap(([shape, { fixed }]) =>
    fixed.flatMap((term, at) => (term ? [] : [termVariable(cx, leaf, shape, at, fixed.length)])),
  );
  return slot.size > 1 ? [tagVariable(cx, leaf), ...terms] : terms;
}

export function decodePointer(cx: Context, leaf: Leaf, cell: (variable: Variable) => Term): Case[] {
  cx.pass.slotsRead.add(leaf.key);
  const slot = slotOf(cx, leaf);
  const entries = [...slot].sort(([a], [b]) => Number(b === 'null') - Number(a === 'null'));
  const guards = entries.slice(0, -1).map(([shape]) => equal(cell(tagVariable(cx, leaf)), tagOf(slot, shape)));
  return entries.map(([shape, { target, fixed }], position) => {
    const terms = fixed.map((term, at) => term ?? cell(termVariable(cx, leaf, shape, at, fixed.length)));
    return { guard: guards[position] ?? all(guards.map(not)), target: targetWithTerms(target, terms) };
  });
}

/** The new value of each variable that must change. */
export function encodePointer(cx: Context, leaf: Leaf, cases: readonly Case[]): [Variable, Term][] {
  for (const { target } of cases) admit(cx, leaf, target);
  cx.pass.slotsRead.add(leaf.key);
  const slot = slotOf(cx, leaf);
  const updates = cases.flatMap(({ target }) => {
    const shape = shapeOfTarget(target);
    return termsOfTarget(target).flatMap((term, at, terms): [Variable, Term][] =>
      slot.get(shape)?.fixed[at] ? [] : [[termVariable(cx, leaf, shape, at, terms.length), term]],
    );
  });
  const tag = select(cases, ({ target }) => tagOf(slot, shapeOfTarget(target)), ZERO);
  return slot.size > 1 ? [...updates, [tagVariable(cx, leaf), tag]] : updates;
}
