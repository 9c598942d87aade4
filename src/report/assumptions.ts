/** What proofs rest on, with the assumptions of one kind merged. In the results, code stands between backticks. */
import type { CheckedFunction } from '../changes';
import { counted, listed } from './plain-text';
import { quoted } from './wording';

/** Assumptions that differ only in the names or lines that they are about. */
interface Kind {
  /** Its group `of` holds the names or lines. */
  readonly pattern: RegExp;
  /** One sentence for all that one function has. `note` is the pattern's group of that name. */
  readonly merged: (subjects: string, count: number, note: string) => string;
  /** Stands for them where many functions are summed up. */
  readonly label: string;
}

const KINDS: readonly Kind[] = [
  {
    pattern: /^(?<of>\S+ and \S+) do not overlap(?<note> \(.*\))?$/,
    merged: (names, _, note) => `${names} do not overlap${note}`,
    label: 'pointers do not overlap',
  },
  {
    pattern: /^(?<of>\S+ and \S+) are equal or apart(?<note> \(.*\))?$/,
    merged: (names, _, note) => `${names} are equal or apart${note}`,
    label: 'pointers are equal or apart',
  },
  {
    pattern: /^(?<of>\S+) overlaps nothing else \(restrict\)$/,
    merged: (names, count) => `${names} ${count === 1 ? 'overlaps' : 'overlap'} nothing else (restrict)`,
    label: '`restrict` pointers overlap nothing else',
  },
  {
    pattern: /^(?<of>\S+) meets its contract$/,
    merged: (names, count) => `${names} ${count === 1 ? 'meets its contract' : 'meet their contracts'}`,
    label: 'callees meet their contracts',
  },
  {
    pattern: /^the operands at line (?<of>\d+) are evaluated from left to right$/,
    merged: (lines, count) =>
      `the operands at ${count === 1 ? 'line' : 'lines'} ${lines} are evaluated from left to right`,
    label: 'operands are evaluated from left to right',
  },
];

const UNBOUNDED = 'pointers of unknown size stay in bounds';
const PRECONDITIONS = 'preconditions hold';

interface Assumption {
  readonly text: string;
  readonly label: string;
}

/** A sentence for each kind of assumption of a function, its preconditions first. */
export function assumptionsOf(fn: CheckedFunction): string[] {
  return merged(fn).map(({ text }) => text);
}

/** A few words for each kind, where the sentences would be too long. */
export function kindsAssumedBy(fn: CheckedFunction): string[] {
  return [...new Set(merged(fn).map(({ label }) => label))];
}

/** The limit of a proof that is easiest to overlook. */
export function unboundedSentence({ unboundedPointers: names = [] }: CheckedFunction): string | undefined {
  if (names.length === 0) return undefined;
  return `the bounds of ${listed(names.map(quoted))}, whose ${names.length === 1 ? 'size is' : 'sizes are'} not known`;
}

/** Each kind with the number of functions that assume it, the commonest first. */
export function assumptionsOfAll(functions: readonly CheckedFunction[]): string[] {
  const counts = new Map<string, number>();
  for (const fn of functions) {
    const labels = [...kindsAssumedBy(fn), ...(fn.unboundedPointers?.length ? [UNBOUNDED] : [])];
    for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  return [...counts].sort(([, a], [, b]) => b - a).map(([label, count]) => `${label} (${counted(count, 'function')})`);
}

function merged({ assumptions, unboundedPointers = [] }: CheckedFunction): Assumption[] {
  const texts = [...new Set(assumptions)].filter((text) => !repeats(unboundedPointers, text));
  const others = texts.filter((text) => !KINDS.some(({ pattern }) => pattern.test(text)));
  const clauses = others.filter(isCode).map(quoted);
  return [
    ...(clauses.length > 0 ? [{ text: listed(clauses), label: PRECONDITIONS }] : []),
    ...KINDS.flatMap((kind) => mergedKind(kind, texts)),
    ...others.filter((text) => !isCode(text)).map(sentence),
  ];
}

function mergedKind({ pattern, merged, label }: Kind, texts: readonly string[]): Assumption[] {
  const matches = texts.map((text) => pattern.exec(text)?.groups).filter((groups) => groups !== undefined);
  return [...new Set(matches.map(({ note }) => note))].map((note) => {
    const subjects = matches.filter((match) => match.note === note).flatMap(({ of = '' }) => of.split(' and '));
    const shown = [...new Set(subjects)].map((subject) => (/^(\d+|`.*`)$/.test(subject) ? subject : quoted(subject)));
    return { text: merged(listed(shown), shown.length, note ?? ''), label };
  });
}

function sentence(text: string): Assumption {
  const withLinesJoined = text.replace(
    /\bline \d+(, line \d+\b(?! \())+/g,
    (run) => `lines ${listed(run.match(/\d+/g) ?? [])}`,
  );
  return { text: withLinesJoined, label: text.replace(/ at (line |\S+:)\d.*/, '') };
}

/** The list also has a line on the pointers of unknown size, for readers of JSON that know only that list. */
function repeats(unboundedPointers: readonly string[], text: string): boolean {
  return unboundedPointers.length > 0 && /\bextents?\b/.test(text) && !isCode(text);
}

/** A sentence of ours starts with two words, which a clause as the user wrote it does not. */
function isCode(text: string): boolean {
  return !/^(?!sizeof )[\w`][^\s(]* [\w`]/.test(text);
}
