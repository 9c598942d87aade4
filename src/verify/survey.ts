/** Has the workers read files, and gathers what they found into one list of targets. Paths come back canonical. */
import type { Diagnostic } from '../syntax';
import { byPlace, canonical, compareText, isHeader } from './paths';
import type { PoolReply } from './pool';
import type { FoundTarget, Source, Survey } from './protocol';
import { mapFiles, withProgress, type Session } from './session';
import type { SourcesOf } from './sources';
import { isSuspect } from './suspects';

const READING_SECONDS = 60;
/** Reading goes on a little past the total timeout, so that what was not reached can be named. */
const READING_GRACE_SECONDS = 5;

export interface SurveyedUnit extends Survey {
  readonly source: Source;
  readonly file: string;
  /** The first file that it reads from outside the workspace, the system's headers apart. */
  readonly outsideFile?: string;
  /** Its worker crashed or ran out of time, so its errors say nothing of the file. */
  readonly wasCutShort?: boolean;
}

export interface Variant extends FoundTarget, Pick<SurveyedUnit, 'source' | 'outsideFile'> {}

/** A function that is reported once. Units that build it differently give it several variants, and all are verified. */
export interface Target {
  readonly file: string;
  readonly name: string;
  readonly line: number;
  readonly skipReason?: string;
  readonly variants: readonly Variant[];
}

export interface Diagnostics {
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

/** Reads the files that are not headers, then by itself each header that none of them includes and that may hold a target. */
export async function surveyFiles(
  session: Session,
  files: readonly string[],
  sourcesOf: SourcesOf,
): Promise<SurveyedUnit[]> {
  const units = await surveySources(session, files.filter((file) => !isHeader(file)).flatMap(sourcesOf));
  const included = includedBy(units);
  const headers = files.filter((file) => isHeader(file) && !included.has(canonical(file))).flatMap(sourcesOf);
  const suspects = headers.filter((source) => isSuspect(source, session.settings));
  return [...units, ...(await surveySources(session, suspects))];
}

export function surveySources(session: Session, sources: readonly Source[]): Promise<SurveyedUnit[]> {
  const { pool, settings, scope, totalSeconds } = session;
  const deadline = { seconds: READING_SECONDS, totalSeconds: totalSeconds + READING_GRACE_SECONDS };
  return withProgress(session, 'reading', sources, async (original) => {
    const shown = scope.show(original.file);
    const source = { ...original, file: /^[-@]/.test(shown) ? `./${shown}` : shown };
    const reply = await pool.run({ kind: 'survey', source, settings }, deadline);
    const survey = reply.kind === 'done' ? reply.value : unreadable(source.file, reply);
    const includedFiles = survey.includedFiles.map(canonical);
    const outsideFile = [canonical(source.file), ...includedFiles].find((file) => !scope.owns(file));
    return {
      ...mapFiles({ ...survey, file: source.file }, canonical),
      includedFiles,
      source,
      outsideFile,
      wasCutShort: reply.kind !== 'done' && reply.kind !== 'too deep',
    };
  });
}

function unreadable(file: string, reply: Exclude<PoolReply<Survey>, { kind: 'done' }>): Survey {
  const causes = {
    'too deep': 'it is nested too deeply. Split its deepest expression or block.',
    killed: `it took over ${READING_SECONDS} s. Look for a macro or an #include that does not end.`,
    'not reached': 'the total timeout came first. Raise --total-timeout, or use --shard.',
  };
  const message = `could not be read: ${reply.kind === 'failed' ? reply.message : causes[reply.kind]}`;
  return { targets: [], definitions: [], includedFiles: [], errors: [{ file, message }], warnings: [] };
}

/** The files that were read without error as part of another. */
function includedBy(units: readonly SurveyedUnit[]): Set<string> {
  const readable = units.filter((unit) => unit.errors.length === 0);
  return new Set(readable.flatMap((unit) => unit.includedFiles.filter((file) => file !== unit.file)));
}

export function collectTargets(units: readonly SurveyedUnit[]): Target[] {
  const targets = new Map<string, Target & { variants: Variant[] }>();
  for (const { source, outsideFile, targets: found } of units) {
    for (const variant of found) {
      const { file, name, line, skipReason, fingerprint } = variant;
      const target = targets.get(keyOf(variant)) ?? { file, name, line, skipReason, variants: [] };
      if (!target.variants.some((other) => other.fingerprint === fingerprint))
        target.variants.push({ ...variant, source, outsideFile });
      targets.set(keyOf(variant), target);
    }
  }
  return [...targets.values()].sort((a, b) => byPlace(a, b) || compareText(a.name, b.name));
}

export function keyOf({ file, name }: { file: string; name: string }): string {
  return `${file}\0${name}`;
}

/** A unit that could not be read is an error if it may hold a target, and otherwise a warning. */
export function diagnosticsOf(
  session: Session,
  units: readonly SurveyedUnit[],
  heldTarget: (unit: SurveyedUnit) => boolean = () => false,
): Diagnostics {
  const included = includedBy(units);
  const errors: Diagnostic[] = [];
  const warnings: Diagnostic[] = [];
  for (const unit of units) {
    warnings.push(...unit.warnings.filter(({ file }) => !file || session.scope.owns(file)));
    const [first] = unit.errors;
    // A fragment that makes sense only inside the file that includes it has been read there.
    if (!first || (included.has(unit.file) && !heldTarget(unit))) continue;
    if (unit.targets.length > 0 || heldTarget(unit) || isSuspect(unit.source, session.settings)) {
      errors.push(...unit.errors);
    } else {
      const message = `${first.message} (${session.scope.show(unit.file)} was passed over: it holds no target)`;
      warnings.push({ ...first, message });
    }
  }
  return { errors, warnings };
}
