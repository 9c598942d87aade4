/** What can be told about a C file from its text alone, without the preprocessor. */
import { readFileSync, statSync } from 'node:fs';

/** Well above the largest file that the reader accepts. */
const LARGEST_BYTES = 128 * 1024 * 1024;

/** After a byte that is not UTF-8, a backslash is the second half of a Shift-JIS character. */
const SPLICE = /(?<!\uFFFD)\\[ \t]*\n/g;

export interface Inclusion {
  readonly name: string;
  /** It is looked for first beside the file that includes it. */
  readonly isLocal: boolean;
}

export interface Directives {
  /** Under any `#if`. */
  readonly included: readonly Inclusion[];
  /** By `__has_include`. */
  readonly probed: readonly string[];
  /** The operands of each `#include MACRO`. */
  readonly computed: readonly string[];
  /** What follows each `#define`. */
  readonly definitions: readonly string[];
}

/** With its lines spliced and its line ends plain. Undefined if it cannot be read. */
export function readText(path: string): string | undefined {
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > LARGEST_BYTES) return undefined;
    return decode(readFileSync(path)).replace(/\r\n?/g, '\n').replace(SPLICE, '');
  } catch {
    return undefined;
  }
}

function decode(bytes: Buffer): string {
  const mark = bytes.length >= 2 && bytes.length % 2 === 0 ? bytes.readUInt16BE(0) : 0;
  const text =
    mark === 0xfffe || mark === 0xfeff
      ? (mark === 0xfeff ? bytes.swap16() : bytes).toString('utf16le')
      : bytes.toString();
  return text.replace(/^\uFEFF/, '');
}

const GAP = String.raw`(?:[ \t\f\v]|/\*[^*]*\*+(?:[^/*][^*]*\*+)*/)*`;
// Not tied to the start of a line: a directive may follow a comment, and one too many does no harm.
const DIRECTIVE = new RegExp(String.raw`(?:#|%:)${GAP}(include_next|include|import|embed|define)\b${GAP}(.*)`, 'g');

export function scanDirectives(text: string): Directives {
  const included: Inclusion[] = [];
  const computed: string[] = [];
  const definitions: string[] = [];
  for (const [, keyword, operand = ''] of text.matchAll(DIRECTIVE)) {
    const name = /^(?:"([^"]+)"|<([^>]+)>)/.exec(operand);
    if (keyword === 'define') definitions.push(operand);
    else if (name) included.push({ name: name[1] ?? name[2] ?? '', isLocal: !name[2] && keyword !== 'include_next' });
    else if (/^(?:[A-Z_]|\w+\s*(?:$|[(/]))/.test(operand)) computed.push(operand);
  }
  const probed = [...text.matchAll(/__has_include(?:_next)?\s*\(\s*["<]([^">\n]+)/g)].map(([, name = '']) => name);
  return { included, probed, computed, definitions };
}

/** The text without its directives and comments: what is left to be declarations and statements. */
export function codeOf(text: string): string {
  return text.replace(/\/\*[^]*?\*\/|\/\/.*/g, ' ').replace(/^[ \t]*#.*/gm, '');
}

/** Without the comments that are no annotations. */
export function withoutRemarks(text: string): string {
  return text.replace(/("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\*@[^]*?\*\/|\/\/@.*)|\/\*[^]*?\*\/|\/\/.*/g, '$1 ');
}
