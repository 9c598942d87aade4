/** `tilecheck diff`: the targets that differ from the base after preprocessing, each with its verdict on both sides. */
import type { Diagnostic } from '../syntax';
import {
  canonical,
  contains,
  diagnosticsOf,
  keyOf,
  shareOf,
  verifyTargets,
  type Attempt,
  type Diagnostics,
  type Session,
  type Target,
} from '../verify';
import {
  assemble,
  checkedFunction,
  failedRun,
  hungSolverErrors,
  noTargetWarnings,
  selectTargets,
  skippedFunction,
  unmatchedFunction,
} from './assemble';
import type { DiffOptions } from './options';
import { createBaseTree } from './base-tree';
import { assessImpact, type Impact } from './impact';
import { hasChanged, pairTargets, specificationChanges, type Pair } from './pairing';
import type { CheckedFunction, RemovedTarget, Run } from './run';
import { readSides, type Sides } from './sides';
import type { Snapshot } from './snapshot';

/** `folder` is temporary and writable. */
export async function runDiff(
  session: Session,
  options: DiffOptions,
  snapshot: Snapshot,
  folder: string,
): Promise<Run> {
  const { shard } = options;
  const impact = assessImpact(snapshot, options);
  if (typeof impact === 'string')
    return failedRun('diff', { file: options.compileCommands ?? '', message: impact }, shard);

  const sides = await readSides(session, impact, createBaseTree(snapshot, impact, folder));
  const heldTargets = new Set(sides.baseUnits.filter((unit) => unit.targets.length > 0).map((unit) => unit.file));
  const reading = diagnosticsOf(session, sides.headUnits, (unit) => heldTargets.has(unit.file));
  const isOwn = ({ file }: Target): boolean => session.scope.owns(file);
  const selection = selectTargets(session, sides.heads, isOwn);
  const { pairs, gone } = pairTargets(selection.targets, selectTargets(session, sides.bases, isOwn).targets);

  const changed = shareOf(pairs.filter(hasChanged), shard);
  const checks = await checkPairs(
    session,
    changed.filter(({ head }) => head.skipReason === undefined),
  );
  for (const { now } of checks) if (now.ir) options.onIr(now.ir);

  const functions = checks.map((check) => comparedFunction(check, sides));
  const skipped = changed
    .filter(({ head }) => head.skipReason !== undefined)
    .map(({ head, base }) => ({ ...skippedFunction(head), isNew: base?.skipReason === undefined }));
  const removed = shareOf(removedTargets(gone, sides), shard);
  const attempts = checks.flatMap(({ now, before }) => (before ? [now, before] : [now]));
  return assemble(session, { command: 'diff', base: snapshot.commit, functions, skipped, removed, shard }, [
    reading,
    selection,
    ...checks.map(failuresOf),
    { errors: usageErrors(session, options, impact), warnings: unreadableBaseWarnings(sides) },
    { errors: await hungSolverErrors(session, attempts), warnings: noTargetWarnings(session, sides.headUnits) },
  ]);
}

interface Check extends Pair {
  readonly now: Attempt;
  readonly before?: Attempt;
}

async function checkPairs(session: Session, pairs: readonly Pair[]): Promise<Check[]> {
  const heads = await verifyTargets(
    session,
    pairs.map(({ head }) => head),
  );
  const checks = heads.flatMap((now, i) => (pairs[i] ? [{ ...pairs[i], now }] : []));
  // Under a total timeout, the base verdicts that decide the gate come first.
  const urgency = ({ now }: Check): number => Number(now.result.verdict === 'unknown');
  const bases = checks.toSorted((a, b) => urgency(b) - urgency(a)).flatMap(({ base }) => base ?? []);
  const attempts = await verifyTargets(session, bases);
  const attemptOf = new Map(bases.map((base, i) => [base, attempts[i]]));
  return checks.map((check) => ({ ...check, before: check.base && attemptOf.get(check.base) }));
}

function comparedFunction({ head, base, now, before }: Check, { unreadableOnBase }: Sides): CheckedFunction {
  const checked = checkedFunction(now);
  if (!base || !before) {
    const unreadable = head.variants.flatMap(({ source }) => unreadableOnBase.get(canonical(source.file)) ?? []);
    if (unreadable.length === 0) return { ...checked, isNew: true };
    return { ...checked, baseNotReached: unreadable.some(({ isOurs }) => isOurs) || undefined };
  }
  const { verdict: baseVerdict, reason: baseReason } = before.result;
  const baseNotReached = before.notReached || undefined;
  return { ...checked, baseVerdict, baseReason, baseNotReached, ...specificationChanges(head, base) };
}

/** A failure on the base is an error where it could hide a lost proof. */
function failuresOf({ head, now, before }: Check): Diagnostics {
  const onBase = (before?.errors ?? []).map(({ message }) => ({ file: head.file, message: `on the base, ${message}` }));
  const matters = now.result.verdict === 'unknown' && now.errors.length === 0;
  return {
    errors: [...now.errors, ...(matters ? onBase : [])],
    warnings: now.result.verdict === 'unknown' ? [] : onBase,
  };
}

/** A target whose unit can no longer be read is an error, and may well be there still. */
function removedTargets(gone: readonly Target[], { headUnits, baseUnits }: Sides): RemovedTarget[] {
  const broken = new Set(headUnits.filter((unit) => unit.errors.length > 0).map((unit) => unit.file));
  const inDoubt = new Set(baseUnits.filter((unit) => broken.has(unit.file)).flatMap((unit) => unit.targets.map(keyOf)));
  const defined = new Set(headUnits.flatMap((unit) => unit.definitions.map(keyOf)));
  return gone
    .filter((target) => !inDoubt.has(keyOf(target)))
    .map(({ file, name, line }) => ({
      file,
      name,
      line,
      what: defined.has(keyOf({ file, name })) ? 'assertions' : 'function',
    }));
}

function unreadableBaseWarnings({ unreadableOnBase }: Sides): Diagnostic[] {
  return [...unreadableOnBase].map(([file, { cause }]) => ({
    file,
    message: `could not be read on the base, so all its targets were checked, with no base verdict to compare with: ${cause}`,
  }));
}

/** A mistyped name or path would otherwise pass as "nothing changed". */
function usageErrors({ settings }: Session, { paths }: DiffOptions, { graph, files }: Impact): Diagnostic[] {
  const isWritten = (name: string): boolean =>
    [...graph.includedBy(files)].some((file) => graph.textOf(file).split(/\W+/).includes(name));
  const empty = paths.filter((path) => !files.some((file) => contains(canonical(path), file)));
  return [
    ...settings.functionNames.filter((name) => !isWritten(name)).map(unmatchedFunction),
    ...empty.map((path) => ({ file: path, message: 'holds no C file of this repository. Check the path.' })),
  ];
}
