/** One walk over the target and all that it calls. It takes a plan, and gives a program with what it found out. */
import type { Statement } from '../ir';
import { refuse, Unsupported } from '../typing';
import type { Escape } from './analysis/escape';
import { noteAssertion } from './code/assertions';
import { assignableBy } from './code/contract/assigns';
import { assumePreconditions, checkPostconditions } from './code/contract/clauses';
import { initialise } from './code/initialisers';
import { bindParameters, lowerBody } from './code/inlining';
import { inStaticScope } from './code/objects';
import { isTooLarge, TOO_LARGE } from './code/statements';
import { recordingRefusal, type Context, type Subject } from './emit/context';
import { giveFirstValues } from './memory/lifetime';
import { copyOf, has, type Facts } from './model/facts';
import type { Regions } from './model/memory-map';
import type { Names } from './model/names';
import { rootOf, type Storage } from './model/storage';

/** What the stages have made of the walks so far. */
export interface Plan extends Facts {
  readonly escape: Escape;
  readonly regions: Regions;
}

/** Its `out` is the whole program. */
export type Walk = Omit<Context, 'scope'> & { readonly isTooLarge: boolean };

export function walk(subject: Subject, plan: Plan, names: Names): Walk {
  const cx = startOf(subject, plan, names);
  recordingRefusal(cx, () => {
    bindParameters(cx);
    assumePreconditions(cx);
    const result = lowerBody({ ...cx, assignable: subject.isCallee ? assignableBy(cx) : undefined });
    for (const holds of checkPostconditions(cx, result)) noteAssertion(cx, holds);
    if (subject.isCallee && hasHiddenEffects(cx)) refuse(cx, 'effects that `assigns` cannot describe');
  });
  if (isTooLarge(cx)) {
    cx.output.refusals.unshift({ error: new Unsupported(TOO_LARGE, cx.position), frame: cx.frame });
    return { ...cx, isTooLarge: true };
  }
  const initialisers = initialiseStatics(cx);
  giveInputsTheirValues(cx);
  return { ...cx, out: [...cx.output.inputs, ...initialisers, ...cx.out], isTooLarge: false };
}

/** A caller would not know that unknown code has run or holds a pointer, or that a block has been freed. */
function hasHiddenEffects(cx: Context): boolean {
  const { time, links, exposed } = cx.contacts;
  const frees = [...cx.pointsTo.objects.values()].some((each) => each.kind === 'pointee' && has(cx, each, 'freed'));
  return time > 0 || exposed.length > 0 || links.some(({ holder }) => !holder) || frees;
}

/** In the order of their definitions, as one may use the value of an earlier one. */
function initialiseStatics(cx: Context): Statement[] {
  const { globals } = cx.subject.unit;
  const parts: { order: number; out: Statement[] }[] = [];
  for (const storage of cx.pointsTo.objects.values()) {
    const { initialiser, declaration } = storage;
    if (!initialiser || !has(cx, storage, 'accessed')) continue;
    const inner = { ...inStaticScope(cx, []), position: declaration?.position ?? initialiser.position };
    recordingRefusal(inner, () => initialise(inner, storage, initialiser));
    const order =
      declaration?.storage === 'static local' ? globals.length : declaration && globals.indexOf(declaration);
    parts.push({ order: order ?? -1, out: inner.out });
  }
  return parts.sort((a, b) => a.order - b.order).flatMap(({ out }) => out);
}

function giveInputsTheirValues(cx: Context): void {
  const give = (storage: Storage): void => {
    const inner = { ...inStaticScope(cx), position: rootOf(storage).declaration?.position ?? cx.position };
    recordingRefusal(inner, () => giveFirstValues(inner, storage));
  };
  const inputs = [...cx.pointsTo.objects.values()].filter(({ kind }) =>
    ['global', 'pointee', 'outside'].includes(kind),
  );
  const takesAnothersAddress = ({ key }: Storage): number =>
    Number(cx.regions.aliasClasses.get(key)?.sameAs !== undefined);
  inputs.sort((a, b) => takesAnothersAddress(a) - takesAnothersAddress(b)).forEach(give);
}

function isShared({ kind, key }: Storage, { readable, trusted }: Escape): boolean {
  return (kind !== 'local' && kind !== 'heap') || readable.has(key) || trusted.has(key);
}

function startOf(subject: Subject, plan: Plan, names: Names): Context {
  const { unit, target } = subject;
  const counts = {
    clock: 0,
    statements: 0,
    temporaries: 0,
    predicates: 0,
    quantifiedAssertions: 0,
    skippedPostconditions: 0,
  };
  return {
    subject,
    names,
    machine: unit.machine,
    escape: plan.escape,
    sharedObjects: [...plan.pointsTo.objects.values()].filter((storage) => isShared(storage, plan.escape)),
    regions: plan.regions,
    ...copyOf(plan),
    promises: { extents: new Map(), separations: [] },
    contacts: { links: [], exposed: [], standIns: new Set(), time: 0 },
    notes: { assumptions: new Set(), about: new Map(), unchecked: new Set(), warnings: [] },
    provenance: {
      sites: [],
      subjects: new Map(),
      spans: [],
      types: new Map(),
      overloads: new Map(),
      volatileReads: new Set(),
    },
    output: {
      inputs: [],
      views: [],
      refusals: [],
      approximations: new Set(),
      foreignWrites: new Set(),
      overlaps: [],
      steady: new Set(),
      constants: new Map(),
      births: new Map(),
      inlined: new Set(),
      reliedOn: new Set(),
      counts,
    },
    frame: { key: '', fn: target, objects: new Map(), points: new Map() },
    scope: { key: '' },
    position: target.position,
    out: [],
  };
}
