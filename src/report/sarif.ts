/** The report as SARIF 2.1.0, within the limits of GitHub's code scanning. */
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Location, Log, Notification, Region, ReportingDescriptor, Result, Run } from 'sarif';
import { isReadableFile } from '../verify';
import { findingsOf, type Finding, type Rule } from './findings';
import { isInsideWorkspace } from './markdown-text';
import { clip } from './plain-text';
import type { Report } from './report';

const MAX_RESULTS = 25_000;
/** The limit is 10 MB after gzip, so this much fits however badly it compresses. */
const MAX_BYTES = 9_000_000;
const MAX_MESSAGE_BYTES = 4000;
const LARGEST_SOURCE_BYTES = 16 * 1024 * 1024;

const REPLAY = 'Run the command in the message to see the input and a C program that reproduces the failure.';
const RULES: Readonly<Record<Rule, { readonly short: string; readonly full: string; readonly help: string }>> = {
  assertion: {
    short: 'An assertion fails on a concrete input',
    full: 'The function was run on the input in the message, and this assertion or postcondition was false.',
    help: `${REPLAY} Correct the code, or state a precondition that rules the input out.`,
  },
  bounds: {
    short: 'An array access is out of bounds on a concrete input',
    full: 'The function was run on the input in the message, and this access fell outside its object.',
    help: `${REPLAY} Correct the index or the size, or state a precondition that rules the input out.`,
  },
  overflow: {
    short: 'An operation overflows or is undefined on a concrete input',
    full: 'The function was run on the input in the message, and met a signed overflow, a bad shift or a division by zero.',
    help: `${REPLAY} Use a wider or unsigned type, or state a precondition that bounds the operands.`,
  },
  unknown: {
    short: 'A function was neither proved nor refuted',
    full: 'No proof was found that the checks hold for every array size, and no input that fails them. The code may be right.',
    help: 'The message says what stood in the way. A comment `tilecheck: skip REASON` above the function leaves it out.',
  },
  demoted: {
    short: 'A proved assertion has turned into a precondition',
    full: 'No work comes before the assertion any more, so it is assumed of callers, and nothing checks it.',
    help: 'Restore the work. If callers are meant to ensure the condition, write it as a `requires` or remove it.',
  },
  review: {
    short: 'An edit changes what is checked',
    full: 'A removed or edited assertion, a precondition, a skip comment or a setting can make the check pass while the code is wrong.',
    help: 'Read the old and the new text in the message, and make sure that the edit is meant.',
  },
};

export interface SarifOptions {
  /** Of the check. */
  readonly name?: string;
  /** The folder that the report's paths start from. Its files give each region its last column. */
  readonly workspace?: string;
}

export function renderSarif(report: Report, { name = 'tilecheck', workspace = '.' }: SarifOptions = {}): string {
  const findings = findingsOf(report);
  const lengthOf = lineLengths(workspace);
  const results: Result[] = [];
  const notifications: Notification[] = [];
  let bytes = 0;
  for (const finding of findings) {
    const entry = entryOf(finding, lengthOf);
    const result = finding.rule && { ruleId: finding.rule, ...entry };
    bytes += Buffer.byteLength(JSON.stringify(result ?? entry)) + 1;
    if (bytes > MAX_BYTES || results.length === MAX_RESULTS) break;
    if (result) results.push(result);
    else notifications.push(entry);
  }
  const leftOut = findings.length - results.length - notifications.length;
  if (leftOut > 0)
    notifications.push({ level: 'warning', message: { text: `Findings left out for size: ${leftOut}.` } });
  const part = partOf(report);
  const run: Run = {
    tool: { driver: { name: 'tilecheck', rules: descriptors() } },
    // Code scanning closes each alert that the next upload of its category lacks, so a part must not pass for the whole.
    automationDetails: part === undefined ? undefined : { id: `${name}/${part}/` },
    invocations: [{ executionSuccessful: report.errors.length === 0, toolExecutionNotifications: notifications }],
    results,
  };
  const log: Log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return `${JSON.stringify(log)}\n`;
}

/** Which part of the targets the run looked at, unless it looked at all. */
function partOf({ command, scope, shard, errors }: Report): string | undefined {
  const parts = [
    ...(command === 'diff' && scope !== 'all' ? ['changed'] : []),
    ...(scope === 'named' ? ['named'] : []),
    ...(shard && shard.count > 1 ? [`shard-${shard.index}-of-${shard.count}`] : []),
    ...(errors.length > 0 ? ['incomplete'] : []),
  ];
  return parts.length > 0 ? parts.join('-') : undefined;
}

function descriptors(): ReportingDescriptor[] {
  return Object.entries(RULES).map(([id, { short, full, help }]) => ({
    id,
    shortDescription: { text: short },
    fullDescription: { text: full },
    help: { text: help },
  }));
}

type LineLengths = (file: string, line: number) => number;

/** A line that is not at hand counts as empty. */
function lineLengths(workspace: string): LineLengths {
  const files = new Map<string, number[]>();
  const measure = (file: string): number[] => {
    const path = join(workspace, file);
    const isAtHand = isInsideWorkspace(file) && isReadableFile(path) && statSync(path).size <= LARGEST_SOURCE_BYTES;
    const text = isAtHand ? readFileSync(path, 'utf8') : '';
    return text.split(/\r\n?|\n/).map(({ length }) => length);
  };
  return (file, line) => {
    if (!files.has(file)) files.set(file, measure(file));
    return files.get(file)?.[line - 1] ?? 0;
  };
}

function entryOf(
  finding: Finding,
  lengthOf: LineLengths,
): Pick<Result & Notification, 'level' | 'message' | 'locations'> {
  const { level, file, name, message } = finding;
  const location: Location = {
    physicalLocation: { artifactLocation: { uri: uriOf(file) }, region: regionOf(finding, lengthOf) },
    logicalLocations: name === undefined ? undefined : [{ name, kind: 'function' }],
  };
  return {
    level: level === 'notice' ? 'note' : level,
    // In a SARIF message, `[text](address)` is a link; a space keeps it text.
    message: { text: clip(message, MAX_MESSAGE_BYTES).replaceAll('](', '] (') },
    locations: file === '' ? undefined : [location],
  };
}

/** From the column to the end of the line. */
function regionOf({ file, line = 1, column = 1 }: Finding, lengthOf: LineLengths): Region {
  const [startLine, startColumn] = [Math.max(1, line), Math.max(1, column)];
  return {
    startLine,
    startColumn,
    endLine: startLine,
    endColumn: Math.max(startColumn, lengthOf(file, startLine)) + 1,
  };
}

function uriOf(file: string): string {
  const path = Buffer.from(file).toString().split('/').map(encodeURIComponent).join('/');
  return file.startsWith('/') ? `file://${path}` : path;
}
