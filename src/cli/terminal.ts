/** Colour, progress, and diagnostics in the form that compilers use. */
import { readFileSync, statSync } from 'node:fs';
import picocolors from 'picocolors';
import { oneLine, printable } from '../report';
import type { Diagnostic } from '../syntax';
import { canonical, contains, isReadableFile, type Progress } from '../verify';

const LARGEST_QUOTED_BYTES = 16 * 1024 * 1024;
const QUOTED_WIDTH = 160;
const BAR_WIDTH = 20;
const CLEAR_LINE = '\r\x1b[K';

export function wantsColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (FORCE_COLOR) return FORCE_COLOR !== '0';
  return stream.isTTY === true && !NO_COLOR && TERM !== 'dumb';
}

/** One line that is redrawn, on a terminal only. */
export function progressLine(stream: NodeJS.WriteStream): { show: (progress: Progress) => void; clear: () => void } {
  const isLive = stream.isTTY === true && process.env.TERM !== 'dumb';
  return {
    show({ stage, done, total }) {
      const bar = '█'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '░');
      if (isLive) stream.write(`${CLEAR_LINE}${bar} ${stage} ${done}/${total}`);
    },
    clear() {
      if (isLive) stream.write(CLEAR_LINE);
    },
  };
}

export interface DiagnosticStyle {
  readonly colour: boolean;
  /** The files and folders whose text may be shown. */
  readonly quotable: readonly string[];
}

export function formatDiagnostic(level: 'error' | 'warning', diagnostic: Diagnostic, style: DiagnosticStyle): string {
  const { bold, red, yellow } = picocolors.createColors(style.colour);
  const stress = (text: string): string => bold(level === 'error' ? red(text) : yellow(text));
  const { file, line, column, message } = diagnostic;
  const place = [oneLine(file) || 'tilecheck', line, line && column].filter(Boolean).join(':');
  const lines = [`${bold(`${place}:`)} ${stress(`${level}:`)} ${oneLine(message)}`];

  const source = sourceLine(diagnostic, style.quotable);
  if (source) {
    const start = Math.max(0, (column ?? 0) - QUOTED_WIDTH + 40);
    const shown = source.slice(start, start + QUOTED_WIDTH);
    const gutter = String(line).padStart(5);
    lines.push(`${gutter} | ${shown}`);
    const lead = column && shown.slice(0, column - 1 - start).replace(/[^\t]/g, ' ');
    if (typeof lead === 'string') lines.push(`${' '.repeat(gutter.length)} | ${lead}${stress('^')}`);
  }
  return `${lines.join('\n')}\n`;
}

function sourceLine({ file, line }: Diagnostic, quotable: readonly string[]): string | undefined {
  const path = canonical(file);
  if (!line || !quotable.some((root) => contains(canonical(root), path))) return undefined;
  if (!isReadableFile(path) || statSync(path).size > LARGEST_QUOTED_BYTES) return undefined;
  const text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  return text.includes('\0') ? undefined : printable(text.split(/\r\n?|\n/)[line - 1] ?? '');
}
