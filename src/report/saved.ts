/** A report from a file or another process. A pull request can write anything there, so nothing is taken on trust. */
import * as z from 'zod/mini';
import type { CheckedFunction, RemovedTarget } from '../changes';
import type { Counterexample } from '../refute';
import type { Tile } from '../verify';
import { FAIL_ON } from './gate';
import { buildReport, type Report } from './report';

export const MAX_SAVED_BYTES = 64 * 1024 * 1024;
const MAX_SHARDS = 1000;

export type Saved =
  { readonly kind: 'report'; readonly report: Report } | { readonly kind: 'invalid'; readonly why: string };

/** Unknown fields are dropped and the gate is worked out again. `why` quotes nothing from the text. */
export function parseReport(text: string): Saved {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return { kind: 'invalid', why: 'it is not JSON' };
  }
  const parsed = reportSchema().safeParse(json);
  if (parsed.success)
    return { kind: 'report', report: buildReport(parsed.data, parsed.data.failOn, parsed.data.flags) };
  const field = parsed.error.issues[0]?.path.join('.');
  return { kind: 'invalid', why: field ? `its \`${field}\` is missing or malformed` : 'it is not a report' };
}

/** A new field that the schema lacks would be dropped in silence; this makes it a type error. */
type Fields<Shape> = Record<keyof Shape, unknown>;

/** Built on demand, so that a bundle which reads no report leaves zod out. */
function reportSchema(): z.ZodMiniType<Report> {
  const { array, object, optional } = z;
  const text = z.string();
  const texts = array(text);
  const flag = optional(z.boolean());
  const natural = z.int().check(z.minimum(0), z.maximum(2 ** 31 - 1));
  const commit = z.string().check(z.regex(/^[0-9a-f]{40,64}$/));
  const verdict = z.enum(['proved', 'violated', 'unknown']);
  const reason = optional(z.enum(['no-proof', 'timeout', 'unsupported', 'vacuous']));
  const position = object({ file: text, line: natural, column: optional(natural) });
  const diagnostics = array(object({ file: text, line: optional(natural), column: optional(natural), message: text }));
  const named = { file: text, name: text, line: natural };
  const clauses = optional(object({ removed: texts, added: texts }));
  const values = array(object({ name: text, value: text }));
  const cell = object({
    index: text,
    before: optional(text),
    after: text,
    writtenBy: optional(text),
    failing: z.boolean(),
  });
  const counterexample = object({
    check: z.enum(['assertion', 'bounds', 'overflow']),
    position,
    text,
    at: values,
    inputs: values,
    arrays: array(object({ name: text, cells: array(cell) })),
    overlap: optional(text),
    reproducer: optional(text),
  } satisfies Fields<Counterexample>);
  const tile = object({
    loop: position,
    array: text,
    formula: text,
    picture: array(array(z.nullable(z.number()))),
    conditions: array(object({ name: z.enum(['T1', 'T2*', 'T3*']), holds: z.boolean() })),
  } satisfies Fields<Tile>);
  const checks = optional(
    object({ assertions: optional(verdict), bounds: optional(verdict), overflow: optional(verdict) }),
  );
  const standing = {
    baseVerdict: optional(verdict),
    baseReason: reason,
    baseChecks: checks,
    baseNotReached: flag,
    baseNotKnown: optional(text),
    demoted: optional(texts),
  };
  const removed = object({
    ...named,
    ...standing,
    what: z.enum(['function', 'assertions']),
  } satisfies Fields<RemovedTarget>);
  const checked = object({
    ...named,
    verdict,
    reason,
    ...standing,
    seconds: z.number(),
    checks,
    withoutOverlap: optional(object({ provedWith: z.enum(['same', 'none']), summary: text, fix: text })),
    assumptions: texts,
    unboundedPointers: optional(texts),
    unchecked: optional(texts),
    tiles: array(tile),
    facts: optional(array(object({ loop: position, formula: text, source: text }))),
    explanation: optional(object({ message: text, position: optional(position), hint: optional(text) })),
    counterexample: optional(counterexample),
    warnings: optional(diagnostics),
    outsideFile: optional(text),
    isNew: flag,
    notReached: flag,
    assertions: clauses,
    preconditions: clauses,
  } satisfies Fields<CheckedFunction>);
  const share = z.int().check(z.minimum(1), z.maximum(MAX_SHARDS));
  return object({
    version: z.literal(1),
    gate: z.enum(['pass', 'fail']),
    failOn: z.enum(FAIL_ON),
    flags: texts,
    command: z.enum(['verify', 'diff']),
    scope: optional(z.enum(['all', 'named'])),
    base: optional(commit),
    head: optional(commit),
    pullRequest: optional(natural),
    shard: optional(object({ index: share, count: share }).check(z.refine(({ index, count }) => index <= count))),
    functions: array(checked),
    skipped: array(object({ ...named, reason: text, isNew: flag })),
    removed: array(removed),
    settingChanges: optional(array(object({ name: text, before: optional(text), after: optional(text) }))),
    files: optional(object({ read: natural, unread: natural })),
    errors: diagnostics,
    warnings: diagnostics,
  } satisfies Fields<Report>);
}
