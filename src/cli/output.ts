import { onePerCause, renderMarkdown, renderSarif, renderText, type Report } from '../report';
import type { Format } from './arguments';
import { formatDiagnostic, wantsColour } from './terminal';

/** The report goes to standard output. Errors and warnings go to standard error, unless the JSON carries them. */
export function printReport(report: Report, format: Format, quotable: readonly string[]): Promise<void> {
  if (format !== 'json') {
    const style = { colour: wantsColour(process.stderr), quotable };
    for (const warning of onePerCause(report.warnings))
      process.stderr.write(formatDiagnostic('warning', warning, style));
    for (const error of onePerCause(report.errors)) process.stderr.write(formatDiagnostic('error', error, style));
  }
  return print(render(report, format));
}

export function print(text: string): Promise<void> {
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}

function render(report: Report, format: Format): string {
  switch (format) {
    case 'text':
      return renderText(report, { colour: wantsColour(process.stdout) });
    case 'json':
      return `${JSON.stringify(report, undefined, 2)}\n`;
    case 'markdown':
      return renderMarkdown(report);
    case 'sarif':
      return renderSarif(report);
  }
}
