/** One target, from its tree to a program. */
import { entryAssertions } from '../c';
import type { Check, Choice, Position, Program } from '../ir';
import type { Diagnostic, FunctionDeclaration, Unit } from '../syntax';
import { noteAssertion } from './assertions';
import { bindParameters, lowerBody } from './calls';
import { attempt, learn, Unsupported, type Context, type Knowledge, type LowerSettings, type Pass } from './context';
import { CHECKS_CALLEES } from './contract/calls';
import { assumePreconditions, checkPostconditions } from './contract/clauses';
import { formPools } from './memory/overlap';
import { placementsIn } from './memory/placement';
import { tidy, withoutIdleInterference } from './tidy';
import { writeReproducer } from './reproducer/program';

export interface Lowered {
  readonly kind: 'lowered';
  readonly program: Program;
  readonly warnings: Diagnostic[];
  /** A standalone C program that fails that check. `choices` are those that are not 0. */
  readonly reproduce: (choices: readonly Choice[], failed: Check) => string | undefined;
  /** The function with one pointer placed inside an input of another type. A failed assertion of any is a real one. */
  readonly overlapping: () => Iterable<{ readonly lowered: Lowered; readonly relation: string }>;
}

export type Lowering =
  Lowered | { readonly kind: 'unsupported'; readonly construct: string; readonly position: Position };

const MOST_PASSES = 60;
const MOST_PLACEMENTS = 8;

export function lowerFunction(unit: Unit, fn: FunctionDeclaration, settings: LowerSettings): Lowering {
  const byContract = new Set<FunctionDeclaration>();
  for (;;) {
    const settled = settle(unit, fn, settings, { byContract, nodes: new Map() });
    if (!settled)
      return { kind: 'unsupported', construct: 'pointers whose targets do not settle', position: fn.position };
    const [failure] = settled.pass.failures;
    if (!failure) return lowered(settled);
    let { frame } = failure;
    while (frame.caller && (frame.fn.contracts.length === 0 || byContract.has(frame.fn))) frame = frame.caller;
    if (!frame.caller)
      return { kind: 'unsupported', construct: failure.error.construct, position: failure.error.position };
    byContract.add(frame.fn);
  }
}

function lowered(cx: Context): Lowered {
  const { pass, out } = cx;
  const { target } = pass;
  const body = tidy(withoutIdleInterference([...pass.inputs, ...pass.initialisers, ...out], pass.interference));
  const inlinedNot = [...pass.known.byContract].map(
    ({ name }) => `the body of ${name}, for which its contract stands in`,
  );
  const program: Program = {
    name: target.writtenName ?? target.name,
    position: target.position,
    body,
    views: pass.views,
    assumptions: [...pass.assumptions],
    unchecked: [
      ...new Set([...target.contracts.flatMap(({ unchecked }) => unchecked), ...pass.unchecked, ...inlinedNot]),
    ],
  };
  return {
    kind: 'lowered',
    program,
    warnings: pass.warnings,
    reproduce: (choices, failed) => writeReproducer(cx, program, choices, failed),
    overlapping: () => overlapping(cx),
  };
}

function* overlapping(cx: Context): Generator<{ lowered: Lowered; relation: string }> {
  const { unit, target, settings, known } = cx.pass;
  for (const placement of placementsIn(cx).slice(0, MOST_PLACEMENTS)) {
    const settled = settle(unit, target, settings, { byContract: known.byContract, nodes: known.nodes, placement });
    if (settled?.pass.placed && settled.pass.failures.length === 0)
      yield { lowered: lowered(settled), relation: `${placement.part.name} points into ${placement.whole.name}` };
  }
}

/** The first pass that learns nothing. */
function settle(
  unit: Unit,
  fn: FunctionDeclaration,
  settings: LowerSettings,
  given: Pick<Knowledge, 'byContract' | 'nodes' | 'placement'>,
): Context | undefined {
  const known: Knowledge = {
    facts: new Set(),
    storages: new Map(),
    variables: new Map(),
    slots: new Map(),
    pools: new Map(),
    changed: new Set(),
    ...given,
  };
  const preconditions = entryAssertions(fn, settings.assertNames);
  for (let count = 0; count < MOST_PASSES; count++) {
    const pass = newPass({ unit, target: fn, settings, known, entryAssertions: preconditions });
    const cx: Context = {
      pass,
      frame: { key: '', fn, objects: new Map(), moments: new Map() },
      position: fn.position,
      out: [],
    };
    runPass(cx);
    if (pass.isTooLarge) return cx;
    if (pass.reshaped) known.slots.clear();
    else if (!pass.learnt) return cx;
  }
  return undefined;
}

function runPass(cx: Context): void {
  const { pass } = cx;
  const guarded = (work: () => void): void => {
    const error = attempt(work);
    if (error instanceof Unsupported) pass.failures.push({ error, frame: cx.frame });
  };
  guarded(() => {
    bindParameters(cx);
    assumePreconditions(cx);
    for (const holds of checkPostconditions(cx, lowerBody(cx))) noteAssertion(cx, holds);
  });
  if (pass.isTooLarge) return;
  // Both lists grow while they are worked through.
  for (const work of pass.effects) guarded(work);
  for (const work of pass.births) guarded(work);
  if ([...pass.takenAsUnchanged].some((variable) => pass.known.changed.has(variable))) pass.learnt = true;
  if (pass.learnt) return;
  guarded(() => formPools(cx));
  if (pass.skippedCalleeEnsures && !pass.hasQuantifiedAssertion) learn(cx, CHECKS_CALLEES);
}

function newPass(given: Pick<Pass, 'unit' | 'target' | 'settings' | 'known' | 'entryAssertions'>): Pass {
  return {
    ...given,
    learnt: false,
    reshaped: false,
    clock: 0,
    size: 0,
    isTooLarge: false,
    expansions: 0,
    inputs: [],
    initialisers: [],
    effects: [],
    births: [],
    met: new Set(),
    leaves: new Map(),
    slotsRead: new Set(),
    accessed: new Set(),
    written: new Set(),
    extents: new Map(),
    separations: [],
    steady: new Set(),
    takenAsUnchanged: new Set(),
    interference: new Set(),
    overlaps: [],
    sites: [],
    subjects: new Map(),
    spans: [],
    types: new Map(),
    overloads: new Map(),
    views: [],
    assumptions: new Set(),
    unchecked: new Set(),
    warnings: [],
    failures: [],
    outsideEvents: 0,
    undefinedCalls: 0,
    hasGivenPointer: false,
    hasQuantifiedAssertion: false,
    skippedCalleeEnsures: false,
  };
}
