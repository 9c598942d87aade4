/** The two things that a worker does: list a unit's targets, and verify one of them. */
import { entryAssertionTexts, findTargets } from '../c';
import type { FunctionDeclaration } from '../syntax';
import { ToolError, type Solver } from '../tools';
import { restsOnCallers, verifyFunction } from './function';
import { meaningsIn, uniqueMeaning } from './meaning';
import type { FoundTarget, Survey, SurveyRequest, Verification, VerifyRequest } from './protocol';
import type { Reader } from './worker-reader';

export interface Worker {
  readonly reader: Reader;
  readonly solver: Solver;
  /** Has the deadline count from now. */
  readonly restartClock: () => void;
}

export async function surveySource(request: SurveyRequest, { reader, restartClock }: Worker): Promise<Survey> {
  const { settings, compares, skims } = request;
  const { unit, errors, warnings, includedFiles } = await reader.read(request, { skims });
  if (!unit) return { targets: [], definitions: [], includedFiles, errors, warnings };

  const meaningOf = meaningsIn(unit, request, reader, restartClock);
  const targets: FoundTarget[] = [];
  for (const fn of findTargets(unit, settings)) {
    // A header's target is compared with itself as other units see it.
    const isCompared = compares || fn.position.file !== unit.file;
    const meaning = isCompared ? await meaningOf(fn) : uniqueMeaning(unit, fn, request);
    targets.push({
      file: fn.position.file,
      line: fn.position.line,
      name: nameOf(fn),
      symbol: fn.name,
      skipReason: fn.skipReason,
      ...meaning,
      preconditions: [...meaning.preconditions, ...(fn.overlap ? [`tilecheck: overlap ${fn.overlap}`] : [])],
    });
  }
  if (targets.length > 0) reader.keep(request, unit);

  const definitions = unit.functions
    .filter((fn) => compares && fn.body)
    .map((fn) => ({
      file: fn.position.file,
      name: nameOf(fn),
      preconditions: ownPreconditions(fn, settings.assertNames),
    }));
  return { targets, definitions, includedFiles, errors, warnings };
}

export async function verifySymbol(request: VerifyRequest, worker: Worker): Promise<Verification> {
  const { settings, symbol } = request;
  const { reader, solver } = worker;
  const unit = await reader.unitOf(request);
  const fn = unit?.functions.find(({ name }) => name === symbol);
  if (!unit || !fn) throw new ToolError('its file changed during the run. Run tilecheck again.');
  const linked = await reader.link(unit, fn, request);
  const whole = linked.merge();
  worker.restartClock();

  // The verdict must not depend on which functions this worker saw before.
  solver.forget();
  const dumps: string[] = [];
  const dump = Object.fromEntries(settings.dumps.map((kind) => [kind, (text: string) => void dumps.push(text)]));
  const context = { tools: settings.tools, solver, dumpIr: dump.ir, dump, wantsOnlyVerdict: request.side === 'base' };
  const outcome = await verifyFunction(whole.unit, whole.target, settings, context);
  if (outcome.verdict === 'proved') (process as NodeJS.EventEmitter).emit('warm');
  const isProvedAlone = outcome.verdict === 'proved' && !restsOnCallers(outcome);
  return { outcome, isProvedAlone, linkedFiles: linked.files, ir: dumps.join('\n') || undefined };
}

function ownPreconditions(fn: FunctionDeclaration, assertNames: readonly string[]): string[] {
  const clauses = fn.contracts.flatMap(({ behaviours }) => behaviours).flatMap(({ requires }) => requires);
  return [...clauses.map(({ text }) => text), ...entryAssertionTexts(fn, assertNames)];
}

function nameOf(fn: FunctionDeclaration): string {
  return fn.writtenName ?? fn.name;
}
