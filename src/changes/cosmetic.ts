/** Tells from the text alone how far an edit can reach, so that a licence notice or an unused macro preprocesses nothing. */
import { append } from '../verify';
import { DEFAULT_DEFINITION } from './name-index';

/** Skip comments, `//@` lines, raw strings, trigraphs, UTF-16 and Shift-JIS backslashes are left to the preprocessor and the reader. */
const DELICATE = /[Tt]ilecheck|\/\/@|R"|\?\?[=/']|\0|[\x80-\xff]\\|\\[ \t]+\r?\n|\r(?!\n)/;

/** What must be kept as it is, or else a comment. A quote that is not closed runs to the end of its line. */
const KEPT_OR_COMMENT =
  /("(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|include\w*[ \t(]*<[^>\n]*>|\/\*@[^]*?\*\/)|(?:[ \t]|\/\*(?!@)[^]*?\*\/|\/\/.*)+/g;

/** Only the forms that cannot be an error, or swallow the lines after them. */
const PLAIN_DEFINITION =
  /^# ?(?:define|undef) (?!defined\b)([A-Za-z_]\w*)(?:\( ?(?:\w+ ?, ?)*(?:\w+|\.\.\.)? ?\)|$| )(?!.*(?:#|%:|\/\*))/;

/**
 * The macros that an edit defines differently, if it changes nothing else but comments and layout. Each text has one
 * character for each byte. In doubt, it is undefined: the edit may change anything.
 */
export function redefinedMacros(before: string, after: string): string[] | undefined {
  if (DELICATE.test(before) || DELICATE.test(after)) return undefined;
  const [was, now] = [partsOf(before), partsOf(after)];
  if (was.code !== now.code) return undefined;
  const names = new Set([...was.definitions.keys(), ...now.definitions.keys()]);
  return [...names].filter((name) => was.definitions.get(name)?.join('\n') !== now.definitions.get(name)?.join('\n'));
}

/** A definition comes with its place among the other lines, since it holds only from there on. */
function partsOf(text: string): { code: string; definitions: Map<string, string[]> } {
  const code: string[] = [];
  const definitions = new Map<string, string[]>();
  for (const line of essenceOf(text).replace(DEFAULT_DEFINITION, '$2 (by default)').split('\n').filter(Boolean)) {
    const name = PLAIN_DEFINITION.exec(line)?.[1];
    if (name) append(definitions, name, `${code.length} ${line}`);
    else code.push(line);
  }
  return { code: code.join('\n'), definitions };
}

function essenceOf(text: string): string {
  return text
    .replace(/\r\n/g, '\n')
    .replace(/\\\n/g, '')
    .replace(KEPT_OR_COMMENT, (_, kept?: string) => (kept ? JSON.stringify(kept) : ' '))
    .replace(/ ?\n[ \n]*/g, '\n')
    .replace(/^[ \n]+|[ \n]+$/g, '');
}
