/** Sorts the preprocessor's output by the file and line that each part came from. */
import { fromBytes } from '../syntax';

export type Output = { readonly line: number } & (
  | { readonly kind: 'code' | 'pragma'; readonly text: string }
  /** Without a definition it is an `#undef`. */
  | { readonly kind: 'macro'; readonly name: string; readonly definition?: string }
  | { readonly kind: 'include'; readonly inclusion: Inclusion }
);

/** One visit of the preprocessor to one file. */
export interface Inclusion {
  readonly path: string;
  readonly isSystem: boolean;
  readonly outputs: Output[];
}

const MARKER = /^# (\d+) "(.*)"((?: \d)*)$/;
const MACRO = /^#(define|undef) ([^\s(]+)(.*)$/s;

/** What comes from the command line, such as `-D` and `-include`, is on line 0 of the main file. */
export function inclusionsIn(text: string, mainPath: string): Inclusion {
  const open: Inclusion[] = [{ path: mainPath, isSystem: false, outputs: [] }];
  let line = 1;
  let isBuiltIn = false;
  for (const row of text.split('\n')) {
    const marker = row.startsWith('# ') ? MARKER.exec(row) : null;
    if (!marker) {
      if (row) open.at(-1)!.outputs.push(outputOf(row, isBuiltIn ? 0 : line));
      line++;
      continue;
    }
    const [, number, path = '', flags = ''] = marker;
    line = Number(number);
    isBuiltIn = /^<(?:built-in|command.line)>$/.test(path);
    if (flags.includes('1'))
      open.push({ path: unescaped(path), isSystem: isBuiltIn || flags.includes('3'), outputs: [] });
    if (flags.includes('2') && open.length > 1) {
      const inclusion = open.pop()!;
      open.at(-1)!.outputs.push({ kind: 'include', inclusion, line: isBuiltIn ? 0 : line - 1 });
    }
  }
  return open[0]!;
}

function outputOf(row: string, line: number): Output {
  if (!row.startsWith('#')) return { kind: 'code', text: row, line };
  const [, directive, name, definition] = MACRO.exec(row) ?? [];
  if (!name) return { kind: 'pragma', text: row, line };
  return { kind: 'macro', name, definition: directive === 'define' ? definition : undefined, line };
}

function unescaped(path: string): string {
  const bytes = path.replace(/\\([0-7]{3}|.)/g, (_, escape: string) =>
    escape.length === 3 ? String.fromCharCode(parseInt(escape, 8)) : escape === 'n' ? '\n' : escape,
  );
  return fromBytes(bytes).replace(/^(?:\.\/)+/, '');
}
