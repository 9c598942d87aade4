/** Spots edits to comments and indentation from the text alone, so that a new licence notice preprocesses nothing. */

/** Skip comments, `//@` lines, raw strings, UTF-16 and Shift-JIS backslashes are left to the preprocessor and the reader. */
const DELICATE = /[Tt]ilecheck|\/\/@|R"|\0|[\x80-\xff]\\|\\[ \t]+\r?\n|\r(?!\n)/;

/** What must be kept as it is, or else a comment. A quote that is not closed runs to the end of its line. */
const KEPT_OR_COMMENT =
  /("(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|include\w*[ \t(]*<[^>\n]*>|\/\*@[^]*?\*\/)|(?:[ \t]|\/\*(?!@)[^]*?\*\/|\/\/.*)+/g;

/** Each text has one character for each byte. In doubt, the edit is not cosmetic. */
export function isCosmetic(before: string, after: string): boolean {
  return !DELICATE.test(before) && !DELICATE.test(after) && essenceOf(before) === essenceOf(after);
}

function essenceOf(text: string): string {
  return text
    .replace(/\r\n/g, '\n')
    .replace(/\\\n/g, '')
    .replace(KEPT_OR_COMMENT, (_, kept?: string) => (kept ? JSON.stringify(kept) : ' '))
    .replace(/ ?\n[ \n]*/g, '\n')
    .replace(/^[ \n]+|[ \n]+$/g, '');
}
