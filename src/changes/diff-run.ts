/** `tilecheck diff`: the targets that differ from the base, each with its verdict on both sides. */
import type { Diagnostic } from '../syntax';
import {
  canonical,
  contains,
  isReadableFile,
  readingOf,
  shareOf,
  verifyTargets,
  type Attempt,
  type Diagnostics,
  type FirstResults,
  type Session,
} from '../verify';
import {
  assemble,
  checkedFunction,
  failedRun,
  hungSolverErrors,
  noTargetWarnings,
  skippedFunction,
  unmatchedFunction,
} from './assemble';
import { assessImpact, type Impact } from './impact';
import { wordsIn } from './name-index';
import type { DiffOptions } from './options';
import { hasChanged, specificationChanges, type Pair } from './pairing';
import { judgeRemoved } from './removed';
import type { CheckedFunction, Run } from './run';
import { readSides, type Sides } from './sides';
import type { Snapshot } from './snapshot';
import { sparseDiagnostics } from './sparse';
import { standingFrom, whyBaseIsNotKnown } from './standing';

interface Comparison extends Pair {
  readonly baseNotKnown?: string;
  readonly isChanged: boolean;
}

interface Check extends Comparison {
  readonly now: Attempt;
  readonly before?: Attempt;
}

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

  const sides = await readSides(session, options, impact, snapshot, folder);
  const heldTargets = new Set(sides.baseUnits.filter((unit) => unit.targets.length > 0).map((unit) => unit.file));
  const reading = readingOf(sides.headUnits, (unit) => heldTargets.has(unit.file));

  const comparisons = sides.pairs.map((pair): Comparison => {
    const baseNotKnown = pair.base && whyBaseIsNotKnown(pair.base, impact.whyNotKnown);
    return { ...pair, baseNotKnown, isChanged: baseNotKnown !== undefined || hasChanged(pair) };
  });
  const share = shareOf(
    comparisons.filter(({ isChanged }) => isChanged || options.all),
    shard,
  );
  const checks = await check(
    session,
    share.filter(({ head }) => head.skipReason === undefined),
  );
  for (const { now } of checks) if (now.ir) options.onIr(now.ir);
  const { removed, errors } = await judgeRemoved(session, sides, impact.whyNotKnown, shard);

  const functions = checks.map((each) => comparedFunction(each, sides, impact));
  const skipped = share
    .filter(({ head }) => head.skipReason !== undefined)
    .map(({ head, base }) => ({ ...skippedFunction(head), isNew: base?.skipReason === undefined }));
  const attempts = checks.flatMap(({ now, before }) => (before ? [now, before] : [now]));
  const { files } = reading;
  return assemble(session, { command: 'diff', base: snapshot.commit, functions, skipped, removed, shard, files }, [
    reading,
    sides.selection,
    sparseDiagnostics(snapshot, impact, session.scope),
    ...checks.map(failuresOf),
    { errors: errors.map(onBase) },
    { errors: usageErrors(session, options, impact), warnings: unreadableBaseWarnings(sides) },
    { errors: await hungSolverErrors(session, attempts), warnings: noTargetWarnings(session, sides.headUnits) },
  ]);
}

async function check(session: Session, comparisons: readonly Comparison[]): Promise<Check[]> {
  const shared: FirstResults = new Map();
  const heads = await verifyTargets(
    session,
    comparisons.map(({ head }) => head),
    shared,
  );
  const checks = comparisons.map((comparison, i) => ({ ...comparison, now: heads[i]! }));
  // Under a total timeout, the base verdicts that decide the gate come first.
  const urgency = ({ now }: Check): number => Number(now.result.verdict !== 'proved');
  const bases = checks
    .filter(({ isChanged, baseNotKnown }) => isChanged && !baseNotKnown)
    .sort((a, b) => urgency(b) - urgency(a))
    .flatMap(({ base }) => base ?? []);
  const attempts = await verifyTargets(session, bases, shared);
  const attemptOf = new Map(bases.map((base, i) => [base, attempts[i]]));
  return checks.map((each) => ({ ...each, before: each.base && attemptOf.get(each.base) }));
}

function comparedFunction(each: Check, { unreadableOnBase }: Sides, { graph }: Impact): CheckedFunction {
  const { head, base, now, before, baseNotKnown, isChanged } = each;
  const checked = checkedFunction(now);
  if (!isChanged) return { ...checked, ...standingFrom({ ...now, notReached: false }) };
  if (base) return { ...checked, ...standingFrom(before), baseNotKnown, ...specificationChanges(head, base) };

  const mayHaveHeldIt = (file: string): boolean =>
    head.variants.some(({ source }) => canonical(source.file) === file) ||
    (!isReadableFile(file) && wordsIn(graph.textOf(file)).has(head.name));
  const unreadable = [...unreadableOnBase].filter(([file]) => mayHaveHeldIt(file));
  if (unreadable.length === 0) return { ...checked, isNew: true };
  return { ...checked, baseNotReached: unreadable.some(([, { isOurs }]) => isOurs) || undefined };
}

/** A failure on the base is an error where it could hide a lost proof. */
function failuresOf({ head, base, now, before }: Check): Diagnostics {
  const failures = (before?.errors ?? []).map(({ message }) => onBase({ file: head.file, message }));
  const mayHaveLost = now.result.verdict === 'unknown' || (base && specificationChanges(head, base).demoted);
  if (!mayHaveLost) return { errors: now.errors, warnings: failures };
  return { errors: now.errors.length > 0 ? now.errors : failures, warnings: [] };
}

function onBase({ file, message }: Diagnostic): Diagnostic {
  return { file, message: `on the base, ${message}` };
}

function unreadableBaseWarnings({ unreadableOnBase }: Sides): Diagnostic[] {
  return [...unreadableOnBase].map(([file, { cause }]) => ({
    file,
    message: `could not be read on the base, so all its targets were checked, with no base verdict to compare with: ${cause}`,
  }));
}

/** A mistyped name or path would otherwise pass as "nothing changed". */
function usageErrors({ settings }: Session, { paths }: DiffOptions, { graph, files }: Impact): Diagnostic[] {
  const isWritten = (name: string): boolean => [...graph.nodes].some((file) => wordsIn(graph.textOf(file)).has(name));
  const empty = paths.filter((path) => !files.some((file) => contains(canonical(path), file)));
  return [
    ...settings.functionNames.filter((name) => !isWritten(name)).map(unmatchedFunction),
    ...empty.map((path) => ({ file: path, message: 'holds no C file of this repository. Check the path.' })),
  ];
}
