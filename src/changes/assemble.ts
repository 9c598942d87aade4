/** The steps that `verify` and `diff` share. */
import type { Diagnostic } from '../syntax';
import { probeZ3 } from '../tools';
import {
  byPlace,
  compareText,
  groupBy,
  mapFiles,
  readText,
  type Attempt,
  type Diagnostics,
  type Session,
  type Shard,
  type SurveyedUnit,
  type Target,
} from '../verify';
import type { CheckedFunction, Run, SkippedFunction } from './run';

/** Up to this many files with one message each keep their own, so that each can be annotated. */
const MOST_FILES_APART = 10;
const QUANTIFIER = /(__CPROVER_|\\)(forall|exists)\b/;

export function emptyRun(command: Run['command']): Run {
  return { command, functions: [], skipped: [], removed: [], errors: [], warnings: [] };
}

export function failedRun(command: Run['command'], error: Diagnostic, shard?: Shard): Run {
  return { ...emptyRun(command), shard, errors: [error] };
}

/** Leaves out what the globs exclude, and warns of the rest that is not `isOwn`. */
export function selectTargets(
  { scope }: Session,
  found: readonly Target[],
  isOwn: (target: Target) => boolean,
): Diagnostics & { targets: Target[] } {
  const selected = found.filter(({ file }) => scope.selects(file));
  const warnings = selected
    .filter((target) => !isOwn(target))
    .map(({ file }) => ({
      file,
      message: 'holds a target, but is outside the workspace. Name it to `tilecheck verify` to check it.',
    }));
  return { targets: selected.filter(isOwn), errors: [], warnings };
}

export function checkedFunction({ result, notReached, outsideFile }: Attempt): CheckedFunction {
  return { ...result, notReached: notReached || undefined, outsideFile };
}

export function skippedFunction({ file, name, line, skipReason = '' }: Target): SkippedFunction {
  return { file, name, line, reason: skipReason };
}

export function unmatchedFunction(name: string): Diagnostic {
  return { file: '', message: `--function ${name}: no function of that name is defined. Check the name, and any -D.` };
}

/** The reader names a missing define where it can tell which. This is for the runs in which it cannot. */
export function noTargetWarnings({ scope, settings }: Session, units: readonly SurveyedUnit[]): Diagnostic[] {
  const saysMore = ({ targets, errors, warnings }: SurveyedUnit): boolean =>
    targets.length + errors.length + warnings.length > 0;
  if (settings.functionNames.length > 0 || units.some(saysMore)) return [];
  const annotated = units.find(({ file }) => scope.owns(file) && QUANTIFIER.test(readText(file) ?? ''));
  const message =
    'no target was found, though this file has a quantifier. A target has one in an assertion or an `ensures`; ' +
    'if this one is under an #if, a -D may be missing.';
  return annotated ? [{ file: annotated.file, message }] : [];
}

/** A solver that hangs on everything looks like hard functions, which may pass the gate. This tells the two apart. */
export async function hungSolverErrors({ settings }: Session, attempts: readonly Attempt[]): Promise<Diagnostic[]> {
  const { z3 } = settings.tools;
  if (!z3 || !attempts.some(({ result }) => result.reason === 'timeout')) return [];
  const probe = await probeZ3(z3);
  if (probe.kind === 'answered') return [];
  return [{ file: '', message: `Z3 (${z3}) does not work: ${probe.cause}. Repair it, or set TILECHECK_Z3=embedded.` }];
}

/** Gathers the diagnostics, each once and in order, and names every file as the user would. */
export function assemble(
  { scope }: Session,
  run: Omit<Run, keyof Diagnostics>,
  findings: readonly Partial<Diagnostics>[],
): Run {
  const errors = findings.flatMap((found) => found.errors ?? []);
  const warnings = [...findings, ...run.functions].flatMap((found) => found.warnings ?? []);
  const shown = mapFiles({ ...run, errors: distinct(errors), warnings: distinct(warnings) }, scope.show);
  return { ...shown, errors: byCause(shown.errors), warnings: byCause(shown.warnings) };
}

/** A message that many files share is given once, at the first of them. */
function byCause(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...groupBy(diagnostics, ({ message }) => message).values()]
    .flatMap((alike) => {
      const [, ...others] = new Set(alike.map(({ file }) => file));
      if (others.length < MOST_FILES_APART) return alike;
      const examples = others.slice(0, 3).join(', ');
      return {
        ...alike[0]!,
        message: `${alike[0]!.message} (and in ${others.length} more files, such as ${examples})`,
      };
    })
    .sort(byPlace);
}

function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const byText = new Map(diagnostics.map((d) => [JSON.stringify([d.file, d.line, d.column, d.message]), d]));
  return [...byText.values()].sort((a, b) => byPlace(a, b) || compareText(a.message, b.message));
}
