/** The two things that a worker does: list a unit's targets, and verify one of them. */
import { findTargets, fingerprint, readUnit, specificationOf } from '../c';
import type { FunctionDeclaration, Unit } from '../syntax';
import { ToolError, type Solver } from '../tools';
import { verifyFunction } from './function';
import type { Request, Survey, Verification } from './protocol';

const UNITS_KEPT = 16;

/** The units that were read last, oldest first. */
const units = new Map<string, Unit>();

async function read({ source, settings }: Request): ReturnType<typeof readUnit> {
  const reading = await readUnit(source.file, { ...settings, ...source });
  if (reading.unit) units.set(JSON.stringify(source), reading.unit);
  for (const key of [...units.keys()].slice(0, -UNITS_KEPT)) units.delete(key);
  return reading;
}

export async function surveySource(request: Request): Promise<Survey> {
  const { unit, errors, warnings, includedFiles } = await read(request);
  if (!unit) return { targets: [], definitions: [], includedFiles, errors, warnings };
  const targets = findTargets(unit, request.settings).map((fn) => ({
    file: fn.position.file,
    line: fn.position.line,
    name: nameOf(fn),
    symbol: fn.name,
    skipReason: fn.skipReason,
    fingerprint: fingerprint(unit, fn),
    ...specificationOf(unit, fn, request.settings.assertNames),
  }));
  const definitions = unit.functions
    .filter((fn) => fn.body)
    .map((fn) => ({ file: fn.position.file, name: nameOf(fn) }));
  return { targets, definitions, includedFiles, errors, warnings };
}

export async function verifySymbol(request: Request & { kind: 'verify' }, solver: Solver): Promise<Verification> {
  const { source, settings, symbol } = request;
  const unit = units.get(JSON.stringify(source)) ?? (await read(request)).unit;
  const fn = unit?.functions.find(({ name }) => name === symbol);
  if (!unit || !fn) throw new ToolError('its file changed during the run. Run tilecheck again.');
  // The verdict must not depend on which functions this worker saw before.
  solver.forget();
  const dumps: string[] = [];
  const dump = Object.fromEntries(settings.dumps.map((kind) => [kind, (text: string) => void dumps.push(text)]));
  const outcome = await verifyFunction(unit, fn, settings, { tools: settings.tools, solver, dumpIr: dump.ir, dump });
  if (outcome.verdict === 'proved') (process as NodeJS.EventEmitter).emit('warm');
  return { outcome, ir: dumps.join('\n') || undefined };
}

function nameOf(fn: FunctionDeclaration): string {
  return fn.writtenName ?? fn.name;
}
