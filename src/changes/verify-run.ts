/** `tilecheck verify`: every target in the given paths. */
import { canonical, collectTargets, readingOf, shareOf, surveyFiles, verifyTargets, type Session } from '../verify';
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
import { openFullSide } from './full-side';
import type { RunOptions } from './options';
import type { Run } from './run';

export async function runVerify(session: Session, options: RunOptions): Promise<Run> {
  const { compileCommands, shard } = options;
  const opened = await openFullSide(session, options);
  if (typeof opened === 'string') return failedRun('verify', { file: compileCommands ?? '', message: opened }, shard);

  const { side, inputs, sourcesOf } = opened;
  const units = await surveyFiles(side, inputs.files, sourcesOf, { inFull: options.paths.map(canonical) });
  const reading = readingOf(units);
  // A header's targets count wherever it lies, or `verify a.c` would pass over those of `../include/a.h`.
  const selection = selectTargets(side, collectTargets(units), ({ variants }) =>
    variants.some(({ source }) => session.scope.owns(canonical(source.file))),
  );
  const found = new Set(selection.targets.flatMap(({ name, variants }) => [name, ...variants.map((v) => v.symbol)]));
  // A function may be missing only because its file could not be read, which is an error already.
  const allRead = inputs.errors.length + reading.errors.length === 0;
  const unmatched = session.settings.functionNames.filter((name) => allRead && !found.has(name));

  const share = shareOf(selection.targets, shard);
  const attempts = await verifyTargets(
    session,
    share.filter((target) => target.skipReason === undefined),
  );
  for (const { ir } of attempts) if (ir) options.onIr(ir);

  const functions = attempts.map(checkedFunction);
  const skipped = share.filter((target) => target.skipReason !== undefined).map(skippedFunction);
  return assemble(session, { command: 'verify', functions, skipped, removed: [], shard, files: reading.files }, [
    inputs,
    reading,
    selection,
    ...attempts,
    { errors: unmatched.map(unmatchedFunction), warnings: noTargetWarnings(session, units) },
    { errors: await hungSolverErrors(session, attempts) },
  ]);
}
