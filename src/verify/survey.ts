/** Has the workers read files, and gathers what they found into one list of targets. Paths come back canonical. */
import { groupBy } from './collections';
import { byPlace, canonical, compareText, isHeader } from './paths';
import { READING_SECONDS, type PoolReply } from './pool';
import type { FoundTarget, Source, Survey, SurveyRequest } from './protocol';
import type { Scope } from './scope';
import { mapFiles, withProgress, type Side } from './session';
import type { SourcesOf } from './sources';
import { suspicionOf } from './suspects';

/** Reading goes on a little past the total timeout, so that what was not reached can be named. */
const READING_GRACE_SECONDS = 5;

export interface SurveyedUnit extends Survey {
  readonly source: Source;
  readonly file: string;
  /** With the file itself. */
  readonly includedFiles: readonly string[];
  readonly side: Side;
  /** Its worker crashed or ran out of time, so its errors say nothing of the file. */
  readonly wasCutShort?: boolean;
}

export interface Variant extends FoundTarget, Pick<SurveyedUnit, 'source' | 'side' | 'includedFiles'> {}

/** A function that is reported once. Units that build it differently give it several variants, and all are verified. */
export interface Target {
  readonly file: string;
  readonly name: string;
  readonly line: number;
  readonly skipReason?: string;
  readonly variants: readonly Variant[];
}

export interface SurveyOptions extends Partial<Pick<SurveyRequest, 'compares'>> {
  /** These are parsed even if they assert nothing. */
  readonly inFull?: readonly string[];
}

/** Reads the files that are not headers, then by itself each header that none of them includes and that may hold a target. */
export async function surveyFiles(
  side: Side,
  files: readonly string[],
  sourcesOf: SourcesOf,
  options?: SurveyOptions,
): Promise<SurveyedUnit[]> {
  const units = await surveySources(side, files.filter((file) => !isHeader(file)).flatMap(sourcesOf), options);
  const included = includedBy(units);
  const headers = files.filter((file) => isHeader(file) && !included.has(canonical(file))).flatMap(sourcesOf);
  const suspects = headers.filter((source) => suspicionOf(source, side) !== 'nothing');
  return [...units, ...(await surveySources(side, suspects, options))];
}

export function surveySources(
  side: Side,
  sources: readonly Source[],
  options: SurveyOptions = {},
): Promise<SurveyedUnit[]> {
  const { pool, settings, scope, totalSeconds } = side;
  const deadline = { seconds: READING_SECONDS, totalSeconds: totalSeconds + READING_GRACE_SECONDS };
  const builds = groupBy(sources, ({ file }) => file);
  return withProgress(side, 'reading', sources, async (original) => {
    const source = asShown(original, scope);
    const compares = options.compares ?? builds.get(original.file)!.length > 1;
    const skims = settings.functionNames.length === 0 && !options.inFull?.includes(canonical(original.file));
    const request = { kind: 'survey', side: side.name, source, settings, compares, skims } as const;
    const reply = await pool.run(request, deadline, side.project);
    const survey = reply.kind === 'done' ? reply.value : unreadable(source.file, reply);
    const unit = mapFiles({ ...survey, file: source.file }, canonical);
    return {
      ...unit,
      targets: unit.targets.map((target) => ({ ...target, linkedFiles: target.linkedFiles.map(canonical) })),
      includedFiles: [...new Set([unit.file, ...unit.includedFiles.map(canonical)])],
      source,
      side,
      wasCutShort: reply.kind !== 'done' && reply.kind !== 'too deep',
    };
  });
}

/** A worker names the file as the user would, since the name shows in messages and in `__FILE__`. */
export function asShown(source: Source, scope: Scope): Source {
  const shown = scope.show(source.file);
  return { ...source, file: /^[-@]/.test(shown) ? `./${shown}` : shown };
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
export function includedBy(units: readonly SurveyedUnit[]): Set<string> {
  const readable = units.filter((unit) => unit.errors.length === 0);
  return new Set(readable.flatMap((unit) => unit.includedFiles.filter((file) => file !== unit.file)));
}

export function collectTargets(units: readonly SurveyedUnit[]): Target[] {
  const targets = new Map<string, Target & { variants: Variant[] }>();
  for (const { source, side, includedFiles, targets: found } of units) {
    for (const variant of found) {
      const { file, name, line, skipReason, digest } = variant;
      const target = targets.get(keyOf(variant)) ?? { file, name, line, skipReason, variants: [] };
      if (!target.variants.some((other) => other.digest === digest))
        target.variants.push({ ...variant, source, side, includedFiles });
      targets.set(keyOf(variant), target);
    }
  }
  return [...targets.values()].sort((a, b) => byPlace(a, b) || compareText(a.name, b.name));
}

export function keyOf({ file, name }: { file: string; name: string }): string {
  return `${file}\0${name}`;
}
