/** One seeded program: a kernel, the features composed with it, and at most one mistake. */
import type { Overlap, VerifySettings } from '../../../src/verify/settings';
import { Random } from '../random';
import { Draft, type Mistake, type Plan } from './draft';
import type { Claim, Input } from './parts';
import { addFeatures, FEATURES } from './features';
import { assigned, delegated, promising } from './kernels/callees';
import * as carried from './kernels/carried';
import * as cellwise from './kernels/cellwise';
import * as contracts from './kernels/contracts';
import * as memory from './kernels/memory';
import { initialisers } from './kernels/initialisers';
import { jumps } from './kernels/jumps';
import { layouts } from './kernels/layouts';
import { pointers } from './kernels/pointers';
import { strings } from './kernels/strings';
import { compared, copied, filled, sampled, tabled } from './kernels/simple';
import { machineFor, type Machine } from './machines';
import { source, twin, type Files } from './text';

export interface Generated {
  readonly id: number;
  /** Of the target. */
  readonly name: string;
  readonly kernel: string;
  readonly features: readonly string[];
  readonly machine: Machine;
  readonly checks: VerifySettings['checks'];
  readonly overlap: Overlap;
  /** Present if they are simple enough for the interpreter to be given them. */
  readonly inputs?: readonly Input[];
  /** It has a quantified assertion about elements. */
  readonly isTarget: boolean;
  /** If it can fail on small arrays that do not overlap, the oracle will see it fail. */
  readonly isExplored: boolean;
  /** `RECORDED` in it stands for the values that the twin records. */
  readonly source: Files;
  readonly twin: Files;
}

const INCLUDES = ['assert', 'stddef', 'stdint', 'stdio', 'stdlib', 'string'].map((name) => `#include <${name}.h>\n`);
export const HEADERS = `${INCLUDES.join('')}void reach_error(void);\nint __VERIFIER_nondet_int(void);\n`;

type Kernel = (draft: Draft) => Claim[];

const INTRICATE: readonly Kernel[] = Object.values({ ...cellwise, ...carried, ...contracts, ...memory }).sort((a, b) =>
  a.name < b.name ? -1 : 1,
);
const SELF_CONTAINED: readonly Kernel[] = [
  ...Array<Kernel>(5).fill(layouts),
  ...[pointers, pointers, pointers, jumps, jumps, strings, strings, initialisers, assigned],
];
const SIMPLE: readonly Kernel[] = [
  ...Array<Kernel>(8).fill(filled),
  ...[copied, copied, copied, tabled, tabled, sampled, compared, promising, delegated],
];

/** The shares are in percent. */
const FAMILIES = [
  { share: 14, kernels: INTRICATE, hasFeatures: false, slip: 45, hazard: 0 },
  { share: 8, kernels: INTRICATE, hasFeatures: true, slip: 20, hazard: 30 },
  { share: 48, kernels: SIMPLE, hasFeatures: true, slip: 8, hazard: 50 },
  { share: 30, kernels: SELF_CONTAINED, hasFeatures: true, slip: 0, hazard: 30 },
].flatMap((family) => Array<typeof family>(family.share).fill(family));

const CHECKS: readonly VerifySettings['checks'][] = [
  ['assertions'],
  ...Array<VerifySettings['checks']>(6).fill(['assertions', 'bounds']),
  ['assertions', 'bounds', 'overflow'],
];

export function generate(seed: number, id: number): Generated {
  const outer = new Random(`${seed} ${id}`);
  const family = outer.pick(FAMILIES);
  const kernel = outer.pick(family.kernels);
  const plan: Plan = {
    id,
    machine: machineFor(id),
    features: family.hasFeatures ? FEATURES : undefined,
    isSelfContained: family.kernels === SELF_CONTAINED,
  };
  const attempt = (mistake?: Plan['mistake']): [Draft, Claim[]] => {
    const draft = new Draft(new Random(`${seed} ${id} draft`), { ...plan, mistake });
    const claims = kernel(draft);
    if (family.hasFeatures) addFeatures(draft);
    return [draft, claims];
  };
  const [sound, roll] = [attempt(), outer.below(100)];
  const kind: Mistake | undefined =
    roll < family.slip ? 'slip' : roll < family.slip + family.hazard ? 'hazard' : undefined;
  const [draft, claims] = kind ? attempt({ kind, place: outer.below(Math.max(1, sound[0].places[kind])) }) : sound;
  const mayBeHelper = family.hasFeatures && draft.spelling === 'loop' && draft.inputs.every(({ extent }) => !extent);
  const entry = mayBeHelper && outer.chance(12) ? 'static helper' : 'stated';
  if (entry === 'static helper') draft.use(entry);
  for (const flag of plan.machine) draft.use(flag);
  const name = `target_${id}`;
  const files = { source: source(draft, claims, name, entry), twin: twin(draft, claims, name) };
  return {
    id,
    name,
    kernel: kernel.name,
    features: [...draft.used],
    machine: plan.machine,
    checks: outer.pick(CHECKS),
    overlap: draft.overlap,
    inputs: family.hasFeatures ? undefined : draft.inputs,
    isTarget: claims.some(({ ranges, holds, exists }) => ranges.length > 0 && !exists && holds.includes('[')),
    isExplored: family.kernels !== INTRICATE && kind !== 'slip' && !draft.used.has('undefined callee'),
    ...files,
  };
}
