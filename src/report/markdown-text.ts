/** Text from the checked code, as Markdown that shows it and does nothing else. */
import { clip, oneLine, printable } from './plain-text';

const MAX_CODE_BYTES = 400;
const MAX_PROSE_BYTES = 1200;

/**
 * GitHub finds mentions, references, addresses, commits, emoji and mathematics after it has rendered the Markdown,
 * so a backslash does not stop them. A code span does.
 */
const LIVE_WORD = /[@$]|#\w|gh-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{7}/i;

/** A code span. */
export function code(text: string): string {
  const shown = clip(oneLine(text).trim(), MAX_CODE_BYTES);
  if (shown === '') return '';
  const fence = '`'.repeat(longestBacktickRun(shown) + 1);
  return shown.includes('`') ? `${fence} ${shown} ${fence}` : `${fence}${shown}${fence}`;
}

/** A sentence, in which what stands between backticks is code. It must not start a line. */
export function prose(text: string): string {
  // An underscore inside a name emphasises nothing.
  const escape = (word: string): string =>
    word.replace(/[\\*[\]~&!#]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&').replace(/[<>]/g, entity);
  return sentence(text, code, escape);
}

/** The same for a line of HTML, such as a `<summary>`, where Markdown is not read. */
export function htmlProse(text: string): string {
  const escape = (word: string): string => word.replace(/[&<>"]/g, entity);
  return sentence(text, (word) => `<code>${escape(word)}</code>`, escape);
}

function sentence(text: string, asCode: (text: string) => string, escape: (word: string) => string): string {
  const words = clip(oneLine(text).trim(), MAX_PROSE_BYTES).match(/(?:`[^`]+`|[^ ])+/g) ?? [];
  const show = (word: string): string => {
    const quoted = /^(\(?)`([^`]+)`((?:'s)?[).,:;]*)$/.exec(word);
    if (quoted) return `${quoted[1]}${asCode(quoted[2]!)}${quoted[3]}`;
    return word.includes('`') || LIVE_WORD.test(word) ? word.replace(/^.*[^.,;]/, asCode) : escape(word);
  };
  return words.map(show).join(' ');
}

export function codeBlock(language: string, text: string): string {
  const fence = '`'.repeat(Math.max(3, longestBacktickRun(text) + 1));
  return `${fence}${language}\n${printable(text).trimEnd()}\n${fence}`;
}

/** The cells are Markdown already. A backslash is parted from a bar, since renderers disagree about `\\|`. */
export function tableRow(cells: readonly string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll('\\|', '\\ |').replaceAll('|', '\\|')).join(' | ')} |`;
}

export function folded(summaryHtml: string, body: string): string {
  return `<details><summary>${summaryHtml}</summary>\n\n${body}\n\n</details>`;
}

/** `file:line`, as a link if there is an address for the repository's files and the file is one of them. */
export function sourceLink(where: { readonly file: string; readonly line?: number }, sourceUrl?: string): string {
  const text = code(where.line === undefined ? where.file : `${where.file}:${where.line}`);
  if (sourceUrl === undefined || !isInsideWorkspace(where.file)) return text;
  const path = [...Buffer.from(where.file)]
    .map((byte) => (/[\w./-]/.test(String.fromCharCode(byte)) ? String.fromCharCode(byte) : percent(byte)))
    .join('');
  return `[${text}](${sourceUrl}/${path}${where.line === undefined ? '' : `#L${where.line}`})`;
}

export function isInsideWorkspace(file: string): boolean {
  return file.split('/').every((part) => part !== '' && part !== '..');
}

function percent(byte: number): string {
  return `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
}

function entity(character: string): string {
  return { '&': '&amp;', '<': '&lt;', '>': '&gt;' }[character] ?? '&quot;';
}

function longestBacktickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}
