// Textual edits of C that keep every line where it is.

const blank = (text) => text.replace(/[^\n]/g, ' ');

/** The same text with its comments, strings and directives blanked, so that offsets agree. */
function codeOf(text) {
  return text.replace(/\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'|^[ \t]*#(?:.*\\\n)*.*/gm, blank);
}

/** Just past the bracket that closes the one at `start`. */
function closing(code, start) {
  let depth = 0;
  for (let at = start; at < code.length; at++) {
    if ('({'.includes(code[at])) depth++;
    else if (')}'.includes(code[at]) && --depth === 0) return at + 1;
  }
  return code.length;
}

const lineAt = (text, offset) => text.slice(0, offset).split('\n').length;

function loopAnnotations(text) {
  const code = codeOf(text);
  const acsl = [...text.matchAll(/\/\*@[^]*?\*\/|\/\/@.*/g)]
    .filter(([comment]) => /\bloop\s+(invariant|assigns|variant)\b/.test(comment))
    .map((match) => [match.index, match.index + match[0].length]);
  const cbmc = [...code.matchAll(/\b(?:__loop__|__CPROVER_loop_invariant|__CPROVER_decreases)\s*\(/g)].map((match) => [
    match.index,
    closing(code, match.index + match[0].length - 1),
  ]);
  return [...acsl, ...cbmc];
}

/** Gives the `text` without them, and the `lines` on which their clauses stood. */
export function stripLoopAnnotations(original) {
  let text = original;
  const lines = [];
  for (const [start, end] of loopAnnotations(original)) {
    const annotation = original.slice(start, end);
    text = text.slice(0, start) + blank(annotation) + text.slice(end);
    annotation.split('\n').forEach((line, k) => {
      if (/\w/.test(line.replace('__loop__', ''))) lines.push(lineAt(original, start) + k);
    });
  }
  return { text, lines };
}

/** The body of the function whose name is on `line`: its offsets, its lines, and whether it has a loop. */
export function bodyAt(text, line) {
  const code = codeOf(text);
  let start = text.split('\n', line - 1).join('\n').length;
  // A contract between the name and the body may hold braces of its own.
  while (start < code.length && code[start] !== '{') start = code[start] === '(' ? closing(code, start) : start + 1;
  const end = closing(code, start);
  const hasLoop = /\b(for|while)\b/.test(code.slice(start, end));
  return { start, end, firstLine: lineAt(text, start), lastLine: lineAt(text, end), hasLoop };
}

/** Slips that people make, in no particular program. */
const MUTATIONS = [
  [/(?<=\bfor\s*\([^;]*=\s*)0u?\b/g, '1'],
  [/(?<=\bfor\s*\([^;]*;[^;]*[^<])<(?![<=])/g, '+ 1 <'],
  [/(?<= )\+(?= )/g, '-'],
  [/(?<= )-(?= )/g, '+'],
  [/==/g, '!='],
  [/!=/g, '=='],
  [/(?<= )<(?= )/g, '<='],
  [/(?<=\] =) /g, ' 1 + '],
];

/** Each has one edit in the body. The first of every kind comes before the second of any. */
export function mutantsOf(text, { start, end }) {
  const body = codeOf(text).slice(start, end);
  const mutants = MUTATIONS.flatMap(([pattern, replacement]) =>
    [...body.matchAll(pattern)].map((match, rank) => {
      const at = start + match.index;
      const mutated = text.slice(0, at) + replacement + text.slice(at + match[0].length);
      const line = lineAt(text, at);
      return { rank, line, text: mutated, edited: mutated.split('\n')[line - 1].trim() };
    }),
  );
  return mutants.sort((a, b) => a.rank - b.rank);
}
