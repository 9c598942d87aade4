/** One target, from its tree to a program. */
import { entryAssertions } from '../c';
import type { Position, Program } from '../ir';
import type { Diagnostic, FunctionDeclaration, Overlap, Unit } from '../syntax';
import { equalWithoutCase, possiblyEqual } from './analysis/regions';
import { assumptionsIn, namesUnder } from './caveats';
import type { Frame, Refusal, Subject } from './emit/context';
import { tidy, withoutIdle } from './emit/tidy';
import type { Join, MemoryMap } from './model/memory-map';
import { Names } from './model/names';
import type { Provenance } from './model/provenance';
import type { Storage } from './model/storage';
import { placementsIn } from './placements';
import { firstPlan, settle } from './stages';
import type { Plan, Walk } from './walk';

export interface LowerSettings extends Partial<Pick<Subject, 'byContract' | 'isCallee' | 'focus' | 'deadline'>> {
  readonly assertNames: readonly string[];
  readonly overlap: Overlap;
  readonly checks: readonly string[];
}

/** How a program came from its source: all that a reproducer needs to know. */
export interface Translation extends MemoryMap {
  readonly subject: Subject;
  readonly provenance: Provenance;
  readonly parameters: readonly Storage[];
}

/** The function with its inputs laid out in one particular way, such as `out == in`. */
export interface Variant {
  readonly lowering: Lowering;
  readonly relation: string;
}

export interface Lowered {
  readonly kind: 'lowered';
  readonly program: Program;
  readonly warnings: Diagnostic[];
  readonly translation: Translation;
  /** The pointers whose bounds could not be checked for want of an extent. */
  readonly unboundedPointers: readonly string[];
  /** The inputs that only the overlap setting keeps apart. Without any, every setting gives this program. */
  readonly keptApart: readonly string[];
  /** The callees whose contracts stood for their bodies. No proof of this program counts until they are proved too. */
  readonly reliedOn: readonly FunctionDeclaration[];
  /** With one pointer placed inside an input of another type. A failed assertion of any is a real one. */
  readonly overlapping: () => Iterable<{ readonly lowered: Lowered; readonly relation: string }>;
  /** With pointers of one type equal, in each way that makes a difference. Together with this one they cover `same`. */
  readonly coinciding: () => Iterable<Variant>;
}

export type Lowering =
  Lowered | { readonly kind: 'unsupported'; readonly construct: string; readonly position: Position };

const MOST_PLACEMENTS = 8;

export function lowerFunction(unit: Unit, fn: FunctionDeclaration, settings: LowerSettings): Lowering {
  const { assertNames, overlap, focus, byContract = 'none', isCallee = false, deadline = Infinity } = settings;
  const preconditions = [fn, ...(focus ? [focus] : [])].flatMap((each) => [...entryAssertions(each, assertNames)]);
  const subject: Subject = {
    unit,
    target: fn,
    assertNames,
    overlap,
    focus,
    checksBounds: settings.checks.includes('bounds'),
    entryAssertions: new Set(isCallee ? [] : preconditions),
    untranslatable: new Set(),
    byContract,
    isCallee,
    deadline,
    checksCallees: false,
  };
  return translate(subject, new Names());
}

function translate(subject: Subject, names: Names, start?: Plan): Lowering {
  const walked = settle(subject, names, start);
  if (!walked)
    return {
      kind: 'unsupported',
      construct: 'pointers whose targets do not settle',
      position: subject.target.position,
    };
  const { refusals, counts } = walked.output;
  const [refusal] = refusals;
  if (refusal) {
    const avoided = refusals.flatMap((each) => linkedCalleeOf(each) ?? []);
    const linked = walked.isTooLarge ? [...walked.output.inlined].filter(({ linkedFrom }) => linkedFrom) : avoided;
    if (linked.length > 0 && performance.now() <= subject.deadline)
      return translate({ ...subject, untranslatable: new Set([...subject.untranslatable, ...linked]) }, names, start);
    return { kind: 'unsupported', construct: refusal.error.construct, position: refusal.error.position };
  }
  const isOnlyAboutCallees =
    counts.skippedPostconditions > 0 && counts.quantifiedAssertions === 0 && !subject.focus && !subject.isCallee;
  return isOnlyAboutCallees ? translate({ ...subject, checksCallees: true }, names, start) : lowered(walked);
}

/** A function of another file that cannot be translated is left undefined, as it would be without that file. */
function linkedCalleeOf({ frame: innermost }: Refusal): FunctionDeclaration | undefined {
  for (let frame: Frame = innermost; frame.caller; frame = frame.caller)
    if (frame.fn.linkedFrom && frame.fn.linkedFrom !== frame.caller.fn.linkedFrom) return frame.fn;
  return undefined;
}

function lowered(walked: Walk): Lowered {
  const { subject, notes, output, frame, machine } = walked;
  const isX86 = machine.name === 'x86_64' || machine.name === 'i386';
  const { target } = subject;
  const program: Program = {
    name: target.writtenName ?? target.name,
    position: target.position,
    body: tidy(withoutIdle(walked.out, output.approximations)),
    views: output.views,
    assumptions: [...assumptionsIn(notes, subject.overlap), ...(isX86 ? [] : [`the machine is ${machine.name}`])],
    unchecked: [...new Set([...target.contracts.flatMap(({ unchecked }) => unchecked), ...notes.unchecked])],
  };
  const { position, usage, pointsTo, regions, promises, names, provenance } = walked;
  const parameters = target.type.parameters.flatMap((parameter) => frame.objects.get(parameter) ?? []);
  return {
    kind: 'lowered',
    program,
    warnings: notes.warnings,
    translation: { machine, position, usage, pointsTo, regions, promises, names, subject, provenance, parameters },
    unboundedPointers: namesUnder(notes, 'unbounded'),
    keptApart: namesUnder(notes, 'apart by setting'),
    reliedOn: [...output.reliedOn],
    overlapping: () => overlapping(walked),
    coinciding: () => coinciding(walked),
  };
}

function* overlapping(walked: Walk): Generator<{ lowered: Lowered; relation: string }> {
  for (const placement of placementsIn(walked).slice(0, MOST_PLACEMENTS)) {
    const lowering = translate({ ...walked.subject, placement }, walked.names, firstPlan(walked.usage));
    if (lowering.kind === 'lowered' && lowering.translation.provenance.placed)
      yield { lowered: lowering, relation: `${placement.part.name} points into ${placement.whole.name}` };
  }
}

/** Breadth first: each case is an earlier one with one more pair equal. */
function* coinciding(apart: Walk): Generator<Variant> {
  const [first, second] = equalWithoutCase(apart) ?? [];
  if (first && second) {
    const construct = `a second pointer to \`${first.name}\`, which is used as bytes`;
    const lowering = { kind: 'unsupported', construct, position: apart.subject.target.position } as const;
    yield { lowering, relation: `${first.name} == ${second.name}` };
  }
  const seen = new Set<string>();
  const cases = [apart];
  for (const { subject, names, usage, regions, ...view } of cases)
    for (const pair of possiblyEqual({ ...view, subject, names, usage, regions })) {
      const joins: Join[] = [...regions.joins, { pair, areEqual: true }];
      const start = firstPlan(usage, joins);
      const classes = [...start.regions.aliasClasses.values()].map(({ members }) =>
        members
          .map(({ key }) => key)
          .sort()
          .join(' = '),
      );
      const signature = [...new Set(classes)].sort().join(', ');
      if (seen.has(signature)) continue;
      seen.add(signature);
      const equalities = joins.filter(({ areEqual }) => areEqual).map(({ pair: [a, b] }) => `${a.name} == ${b.name}`);
      const walked = settle(subject, names, start);
      const [refusal] = walked?.output.refusals ?? [];
      const { construct = 'pointers whose targets do not settle', position = subject.target.position } =
        refusal?.error ?? {};
      yield {
        lowering: walked && !refusal ? lowered(walked) : { kind: 'unsupported', construct, position },
        relation: equalities.join(' and '),
      };
      if (walked && !refusal) cases.push(walked);
    }
}
