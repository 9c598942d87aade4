/** A finished draft as C: for tilecheck, and as a twin for the compiler, with each clause as code. */
import type { Draft } from './draft';
import type { Claim, Input } from './parts';
import { globalsWriter, inputStatements } from './driver';
import { inAcsl, inC, inCbmc, widened } from './spelling';
import { unfolded } from './unfolded';

/** The target's file, and the project's second file, which is empty if the program needs none. */
export interface Files {
  readonly main: string;
  readonly second: string;
}

/** How the target is told its preconditions. A `static helper` is not: its one caller tests them. */
export type Entry = 'stated' | 'static helper';

const ORACLE_ONLY = /‹([^›]*)›/g;

function parameters({ inputs }: Draft): Input[] {
  return inputs.filter(({ kind }) => kind !== 'global');
}

function signature(draft: Draft, name: string): string {
  const declarations = parameters(draft).map(({ declaration }) => declaration);
  return `${draft.resultType?.name ?? 'void'} ${name}(${declarations.join(', ')})`;
}

function call(draft: Draft, name: string): string {
  const names = parameters(draft).map((input) => input.name);
  return `${draft.resultType ? `${draft.resultType.name} r = ` : ''}${name}(${names.join(', ')});`;
}

function definition(draft: Draft, head: string, statements: readonly string[]): string {
  const lines = [...statements, draft.resultType ? 'return r;' : ''].filter((line) => line.trim() !== '');
  return `${head}\n{\n${lines.map((line) => `  ${line.trim()}\n`).join('')}}`;
}

/** Everything at file scope before the target but the types, and the statements with which the target does its work. */
function parts(draft: Draft): { preamble: string[]; work: string[] } {
  const globals = draft.inputs.filter(({ kind }) => kind === 'global').map(({ declaration }) => `${declaration};`);
  const preamble = [...globals, ...draft.outside.map(({ prototype }) => prototype), ...draft.definitions];
  if (!draft.isSeenFromOutside || draft.spelling.endsWith('ensures')) return { preamble, work: draft.statements() };
  const name = `work_${draft.id}`;
  return {
    preamble: [...preamble, definition(draft, `static ${signature(draft, name)}`, draft.statements())],
    work: [call(draft, name)],
  };
}

function fileOf({ types }: Draft, definitions: readonly string[]): string {
  return definitions.length === 0 ? '' : `${[...types, ...definitions].join('\n')}\n`;
}

/** The target's head with its contract. */
function contract(draft: Draft, head: string, requires: readonly Claim[], ensures: readonly Claim[]): string {
  const promised = draft.inputs.filter(({ extent }) => extent);
  const returning = (result: string, clause: string): string => clause.replace(/\br\b/g, () => result);
  if (draft.spelling.startsWith('cbmc')) {
    const type = draft.sizeType.name;
    const conditions = [
      ...(promised.length > 0 ? ['n > 0 && n < 1000'] : []),
      ...promised.map(({ name, extent }) => `__CPROVER_is_fresh(${name}, ${extent} * sizeof *${name})`),
      ...requires.map((claim) => inCbmc(claim, type)),
    ];
    const results = ensures.map((claim) => returning('__CPROVER_return_value', inCbmc(claim, type)));
    return [
      head,
      ...conditions.map((condition) => `__CPROVER_requires(${condition})`),
      ...results.map((result) => `__CPROVER_ensures(${result})`),
    ].join('\n');
  }
  const clauses = [
    ...promised.map(({ name, extent }) => `requires \\valid(${name} + (0 .. ${extent} - 1));`),
    ...requires.map((claim) => `requires ${inAcsl(claim)};`),
    ...ensures.map((claim) => `ensures ${returning('\\result', inAcsl(claim))};`),
  ];
  return clauses.length > 0 ? `/*@ ${clauses.join('\n    ')} */\n${head}` : head;
}

function entryAssertion(draft: Draft, claim: Claim): string {
  const { random } = draft;
  if (draft.features && claim.ranges.length === 0 && random.chance(20)) {
    draft.use('precondition through a local');
    const name = draft.local('is_known');
    return `${random.pick(['_Bool', 'const int'])} ${name} = ${claim.holds}; assert(${name});`;
  }
  return inC(
    claim,
    draft.sizeType.name,
    (holds) => `${random.pick(['assert', 'assert', '__CPROVER_assume'])}(${holds});`,
  );
}

function target(draft: Draft, claims: readonly Claim[], name: string, work: readonly string[], entry: Entry): string {
  const { preconditions, random, spelling } = draft;
  const [type, head] = [draft.sizeType.name, signature(draft, name)];
  if (spelling.endsWith('ensures')) return definition(draft, contract(draft, head, preconditions, claims), work);
  const check = (holds: string): string =>
    random.chance(80) ? `assert(${holds});` : `{ if (!(${holds})) reach_error(); }`;
  const assertions = claims.map((claim) => {
    if (spelling === 'acsl assert') return `//@ assert ${inAcsl(claim)};`;
    return spelling === 'loop' ? inC(claim, type, check) : `__CPROVER_assert(${inCbmc(claim, type)}, "claim");`;
  });
  if (spelling === 'acsl assert')
    return definition(draft, contract(draft, head, preconditions, []), [...work, ...assertions]);
  if (entry === 'static helper') {
    const guards = preconditions.map((claim) => inC(claim, type, (holds) => `if (!(${holds})) abort();`));
    const caller = definition(draft, signature(draft, `caller_${draft.id}`), [...guards, call(draft, name)]);
    return `${definition(draft, `static ${head}`, [...work, ...assertions])}\n${caller}`;
  }
  const asked = preconditions.map((claim) => entryAssertion(draft, claim));
  return definition(draft, contract(draft, head, [], []), [...asked, ...work, ...assertions]);
}

export function source(draft: Draft, claims: readonly Claim[], name: string, entry: Entry): Files {
  const { preamble, work } = parts(draft);
  const main = fileOf(draft, [...preamble, target(draft, claims, name, work, entry)]);
  return { main: main.replace(ORACLE_ONLY, ''), second: fileOf(draft, draft.linked) };
}

/** It has `drive_ID`, which runs it on one input. The undefined functions are in its second file. */
export function twin(draft: Draft, claims: readonly Claim[], name: string): Files {
  const { preamble, work } = parts(draft);
  const { spelling } = draft;
  const isAcsl = spelling.startsWith('acsl');
  const tests = (all: readonly Claim[], macro: string): string[] =>
    all.map((claim) =>
      inC(isAcsl ? widened(claim) : claim, isAcsl ? 'long' : draft.sizeType.name, (holds) => `${macro}(${holds});`),
    );
  const place = isAcsl ? 'IN_OTHER_CLAUSE' : spelling === 'loop' ? 'IN_CODE' : 'IN_CBMC_CLAUSE';
  const checks = [`running = ${place};`, ...tests(claims, 'assert')];
  const isOutside = spelling.endsWith('ensures');
  const driver = [
    ...inputStatements(draft),
    'begin();',
    'running = IN_OTHER_CLAUSE;',
    ...tests(draft.preconditions, 'require'),
    'running = IN_CODE;',
    call(draft, name),
    ...(isOutside ? checks : []),
    'end_run("passed");',
  ];
  const definitions = [
    ...preamble,
    ...(draft.outside.length > 0 ? [globalsWriter(draft)] : []),
    definition(draft, signature(draft, name), isOutside ? work : [...work, ...checks]),
    `static void drive_${draft.id}(void)\n{\n  ${driver.join('\n  ')}\n}`,
  ].map((text) => text.replace(ORACLE_ONLY, '$1'));
  return {
    main: fileOf(draft, draft.plan.isSelfContained ? definitions : definitions.map(unfolded)),
    second: fileOf(draft, [...draft.linked, ...draft.outside.map((fn) => fn.definition)]),
  };
}
