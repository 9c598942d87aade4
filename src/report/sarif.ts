/** The report as SARIF 2.1.0, within the limits of GitHub's code scanning. */
import { findingsOf, type Finding, type Rule } from './findings';
import { clip } from './plain-text';
import type { Report } from './report';

const MAX_RESULTS = 25_000;
/** The limit is 10 MB after gzip, so this much fits however badly it compresses. */
const MAX_BYTES = 9_000_000;
const MAX_MESSAGE_BYTES = 4000;

const RULES: Readonly<Record<Exclude<Rule, 'error' | 'warning'>, string>> = {
  assertion: 'An assertion fails on a concrete input',
  bounds: 'An array access is out of bounds on a concrete input',
  overflow: 'An operation overflows or is undefined on a concrete input',
  unknown: 'A function was neither proved nor refuted',
  review: 'An edit changes what is checked',
};

export function renderSarif(report: Report): string {
  const findings = findingsOf(report);
  const results: object[] = [];
  const notifications: object[] = [];
  let bytes = 0;
  for (const finding of findings) {
    const isResult = finding.rule in RULES;
    const entry = { ...(isResult && { ruleId: finding.rule }), ...entryOf(finding) };
    bytes += Buffer.byteLength(JSON.stringify(entry)) + 1;
    if (bytes > MAX_BYTES || results.length === MAX_RESULTS) break;
    (isResult ? results : notifications).push(entry);
  }
  const leftOut = findings.length - results.length - notifications.length;
  if (leftOut > 0)
    notifications.push({ level: 'warning', message: { text: `Findings left out for size: ${leftOut}.` } });
  const rules = Object.entries(RULES).map(([id, text]) => ({ id, shortDescription: { text } }));
  const run = {
    tool: { driver: { name: 'tilecheck', rules } },
    invocations: [{ executionSuccessful: report.errors.length === 0, toolExecutionNotifications: notifications }],
    results,
  };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return `${JSON.stringify(log)}\n`;
}

function entryOf({ level, file, line, name, message }: Finding): object {
  const location = {
    physicalLocation: { artifactLocation: { uri: uriOf(file) }, region: { startLine: Math.max(1, line ?? 1) } },
    ...(name !== undefined && { logicalLocations: [{ name, kind: 'function' }] }),
  };
  return {
    level: level === 'notice' ? 'note' : level,
    // In a SARIF message, `[text](address)` is a link; a space keeps it text.
    message: { text: clip(message, MAX_MESSAGE_BYTES).replaceAll('](', '] (') },
    ...(file !== '' && { locations: [location] }),
  };
}

function uriOf(file: string): string {
  const path = Buffer.from(file).toString().split('/').map(encodeURIComponent).join('/');
  return file.startsWith('/') ? `file://${path}` : path;
}
