/** One seeded program: the text that tilecheck reads, and the same program for the compiler. */
import type { VerifySettings } from '../../../src/verify/settings';
import { Random } from '../random';
import * as carried from './carried';
import * as cellwise from './cellwise';
import * as contracts from './contracts';
import { Draft, type Claim, type Input } from './draft';
import { inputStatements } from './driver';
import * as memory from './memory';
import { inAcsl, inC, inCbmc, widened } from './spelling';
import { unfolded } from './unfolded';

export interface Generated {
  readonly id: number;
  /** Of the target. */
  readonly name: string;
  readonly kernel: string;
  readonly checks: VerifySettings['checks'];
  readonly inputs: readonly Input[];
  readonly source: string;
  /** The same code with each clause as C, and `drive_ID`, which runs it on one input. */
  readonly twin: string;
}

export const HEADERS = `${['assert', 'stddef', 'stdint', 'stdlib', 'string'].map((name) => `#include <${name}.h>\n`).join('')}void reach_error(void);\nint __VERIFIER_nondet_int(void);\n`;

const KERNELS = [
  ...Object.entries({ ...cellwise, ...carried, ...contracts, ...memory }).sort(([a], [b]) => (a < b ? -1 : 1)),
  ['pipeline', cellwise.pipeline] as const,
];
const PERCENT_WITH_A_SLIP = 45;

export function generate(seed: number, id: number): Generated {
  const outer = new Random(`${seed} ${id}`);
  const [kernel, fill] = outer.pick(KERNELS);
  const attempt = (slip?: number): [Draft, Claim[]] => {
    const draft = new Draft(new Random(`${seed} ${id} draft`), id, slip);
    return [draft, fill(draft)];
  };
  const sound = attempt();
  const [draft, claims] = outer.chance(PERCENT_WITH_A_SLIP) ? attempt(outer.below(Math.max(1, sound[0].slips))) : sound;
  const checks = outer.pick([
    ['assertions'],
    ['assertions', 'bounds'],
    ['assertions', 'bounds'],
    ['assertions', 'bounds'],
    ['assertions', 'bounds', 'overflow'],
  ]);
  const name = `target_${id}`;
  return {
    id,
    name,
    kernel,
    checks,
    inputs: draft.inputs,
    source: source(draft, claims, name),
    twin: twin(draft, claims, name),
  };
}

function parameters({ inputs }: Draft): Input[] {
  return inputs.filter(({ kind }) => kind !== 'global');
}

function signature(draft: Draft, name: string): string {
  return `${draft.resultType?.name ?? 'void'} ${name}(${parameters(draft)
    .map(({ declaration }) => declaration)
    .join(', ')})`;
}

function call(draft: Draft, name: string): string {
  const result = draft.resultType ? `${draft.resultType.name} r = ` : '';
  return `${result}${name}(${parameters(draft)
    .map((input) => input.name)
    .join(', ')});`;
}

function definition(draft: Draft, head: string, statements: readonly string[]): string {
  const lines = [...statements, draft.resultType ? 'return r;' : ''].filter((line) => line.trim() !== '');
  return `${head}\n{\n${lines.map((line) => `  ${line}\n`).join('')}}`;
}

/** Everything at file scope before the target, and the statements with which the target does its work. */
function parts(draft: Draft, outside: 'prototype' | 'definition'): { preamble: string[]; work: string[] } {
  const globals = draft.inputs.filter(({ kind }) => kind === 'global').map(({ declaration }) => `${declaration};`);
  const preamble = [...draft.definitions, ...globals, ...draft.outside.map((fn) => fn[outside])];
  if (!draft.isSeenFromOutside || draft.spelling.endsWith('ensures')) return { preamble, work: draft.body };
  const name = `work_${draft.id}`;
  return {
    preamble: [...preamble, definition(draft, `static ${signature(draft, name)}`, draft.body)],
    work: [call(draft, name)],
  };
}

function source(draft: Draft, claims: readonly Claim[], name: string): string {
  const { preconditions, random, spelling } = draft;
  const { preamble, work } = parts(draft, 'prototype');
  const type = draft.sizeType.name;
  const head = signature(draft, name);
  const returning = (result: string, clause: string): string => clause.replace(/\br\b/g, () => result);
  const acsl = (ensures: readonly Claim[]): string => {
    const clauses = [
      ...preconditions.map((claim) => `requires ${inAcsl(claim)};`),
      ...ensures.map((claim) => `ensures ${returning('\\result', inAcsl(claim))};`),
    ];
    return clauses.length > 0 ? `/*@ ${clauses.join('\n    ')} */\n${head}` : head;
  };
  const asked = preconditions.map((claim) =>
    inC(claim, type, (holds) => `${random.pick(['assert', 'assert', '__CPROVER_assume'])}(${holds});`),
  );
  const check = (holds: string): string =>
    random.chance(80) ? `assert(${holds});` : `{ if (!(${holds})) reach_error(); }`;
  const target = {
    loop: (): string => definition(draft, head, [...asked, ...work, ...claims.map((claim) => inC(claim, type, check))]),
    'acsl assert': (): string =>
      definition(draft, acsl([]), [...work, ...claims.map((claim) => `//@ assert ${inAcsl(claim)};`)]),
    'acsl ensures': (): string => definition(draft, acsl(claims), work),
    'cbmc assert': (): string =>
      definition(draft, head, [
        ...asked,
        ...work,
        ...claims.map((claim) => `__CPROVER_assert(${inCbmc(claim, type)}, "claim");`),
      ]),
    'cbmc ensures': (): string => {
      const requires = preconditions.map((claim) => `__CPROVER_requires(${inCbmc(claim, type)})`);
      const ensures = claims.map(
        (claim) => `__CPROVER_ensures(${returning('__CPROVER_return_value', inCbmc(claim, type))})`,
      );
      return definition(draft, [head, ...requires, ...ensures].join('\n'), work);
    },
  }[spelling]();
  return `${[...preamble, target].join('\n')}\n`;
}

function twin(draft: Draft, claims: readonly Claim[], name: string): string {
  const { preamble, work } = parts(draft, 'definition');
  const isAcsl = draft.spelling.startsWith('acsl');
  const tests = (all: readonly Claim[], macro: string): string[] =>
    all.map((claim) =>
      inC(isAcsl ? widened(claim) : claim, isAcsl ? 'long' : draft.sizeType.name, (holds) => `${macro}(${holds});`),
    );
  const checks = [`in_clause = ${Number(draft.spelling !== 'loop')};`, ...tests(claims, 'assert')];
  const isOutside = draft.spelling.endsWith('ensures');
  const driver = [
    ...inputStatements(draft.inputs),
    'begin();',
    'in_clause = 1;',
    ...tests(draft.preconditions, 'require'),
    'in_clause = 0;',
    call(draft, name),
    ...(isOutside ? checks : []),
    'end_run("passed");',
  ];
  const target = definition(draft, signature(draft, name), isOutside ? work : [...work, ...checks]);
  const drive = `static void drive_${draft.id}(void)\n{\n  ${driver.join('\n  ')}\n}`;
  return unfolded(`${[...preamble, target, drive].join('\n')}\n`);
}
