/** `tilecheck doctor`: which tools were found, and whether each of them runs. */
import { createRequire } from 'node:module';
import picocolors from 'picocolors';
import { oneLine } from '../report';
import {
  findProgram,
  locateTools,
  misconfiguredTools,
  outdatedCbmc,
  probe,
  probeZ3,
  type Probe,
  type Tools,
} from '../tools';
import type { Format } from './arguments';
import { print } from './output';
import { formatDiagnostic, wantsColour } from './terminal';

interface ToolStatus {
  readonly tool: string;
  readonly status: 'found' | 'missing' | 'broken';
  /** No function can be proved without it. */
  readonly required: boolean;
  readonly detail: string;
}

const MARKS = { found: ['green', '✓'], missing: ['yellow', '-'], broken: ['red', '✗'] } as const;

export async function doctor(format: Format): Promise<number> {
  const tools = locateTools();
  const statuses = await examineTools(tools);
  const outdated = tools.cbmc && (await outdatedCbmc(tools.cbmc));
  const messages = [...misconfiguredTools(tools), ...(outdated ? [outdated] : [])];
  const warnings = messages.map((message) => ({ file: '', message }));
  if (format === 'json') {
    await print(`${JSON.stringify({ version: 1, tools: statuses, warnings }, undefined, 2)}\n`);
  } else {
    const style = { colour: wantsColour(process.stderr), quotable: [] };
    for (const warning of warnings) process.stderr.write(formatDiagnostic('warning', warning, style));
    await print(statuses.map(formatStatus).join(''));
  }
  return statuses.some(({ status, required }) => status === 'broken' || (required && status === 'missing')) ? 2 : 0;
}

function examineTools({ z3, cbmc, daikonJar, java, preprocessor }: Tools): Promise<ToolStatus[]> {
  const version = (program: string): Promise<Probe> => probe(program, ['--version']);
  return Promise.all([
    z3 ? examine('Z3', true, z3, probeZ3, '') : embeddedZ3(),
    examine('preprocessor', true, preprocessor, version, 'Install gcc or clang, or set TILECHECK_CC.'),
    examine(
      'CBMC',
      false,
      cbmc,
      version,
      'Optional: it finds more bugs, and proves bit-level code. Set TILECHECK_CBMC.',
    ),
    examine(
      'Daikon',
      false,
      java && daikonJar,
      (jar) => probe(java ?? '', ['-cp', jar, 'daikon.Daikon', '--help']),
      'Optional: it guesses more invariants. Install Java, and set DAIKON_JAR.',
    ),
    examine('git', false, findProgram('git'), version, 'Only `tilecheck diff` needs it.'),
  ]);
}

async function examine(
  tool: string,
  required: boolean,
  path: string | undefined,
  run: (path: string) => Promise<Probe>,
  advice: string,
): Promise<ToolStatus> {
  if (!path) return { tool, required, status: 'missing', detail: `not found. ${advice}` };
  const result = await run(path);
  if (result.kind === 'broken')
    return { tool, required, status: 'broken', detail: `${path} does not work: ${result.cause}. Reinstall it.` };
  const version = /\d+(\.\d+)+/.exec(result.output)?.[0];
  return { tool, required, status: 'found', detail: version ? `${version}, ${path}` : path };
}

function embeddedZ3(): ToolStatus {
  const z3 = { tool: 'Z3', required: true };
  try {
    const { version } = createRequire(import.meta.url)('z3-solver/package.json') as { version: string };
    return { ...z3, status: 'found', detail: `${version}, embedded. A native z3 on PATH is faster.` };
  } catch {
    return { ...z3, status: 'missing', detail: 'not found. Install z3, or run `npm ci` for the embedded one.' };
  }
}

function formatStatus({ tool, status, required, detail }: ToolStatus): string {
  const [colour, mark] = MARKS[required && status === 'missing' ? 'broken' : status];
  return `${picocolors.createColors(wantsColour(process.stdout))[colour](mark)} ${tool.padEnd(13)} ${oneLine(detail)}\n`;
}
