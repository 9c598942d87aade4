/** What proofs rest on, with the assumptions of one kind merged. In the results, code stands between backticks. */
import type { CheckedFunction } from '../changes';
import { counted, listed } from './plain-text';
import { quoted } from './wording';

/** Assumptions that differ only in the names or lines that they are about, which stand at the `%`. */
interface Kind {
  readonly says: string;
  readonly ofSeveral?: string;
  /** Stands for them where there is no room, or where many functions are summed up. */
  readonly label: string;
}

const UNBOUNDED: Kind = {
  says: 'no access through % is out of bounds (no extent is given)',
  label: 'pointers of unknown size stay in bounds',
};

/** A sentence that is not listed here is shown as it is. */
const KINDS: readonly Kind[] = [
  {
    says: 'it is only called as in %, with no failure or undefined behaviour before',
    label: "static functions get only their callers' inputs",
  },
  { says: '% meets its contract', ofSeveral: '% meet their contracts', label: 'callees meet their contracts' },
  {
    says: '% stays within the objects that it is given',
    ofSeveral: '% stay within the objects that they are given',
    label: 'callees and assembly stay in bounds',
  },
  { says: '% do not overlap (overlap none)', label: 'pointers do not overlap' },
  { says: '% are equal or apart (overlap same)', label: 'pointers are equal or apart' },
  {
    says: '% overlaps nothing else (restrict)',
    ofSeveral: '% overlap nothing else (restrict)',
    label: '`restrict` pointers overlap nothing else',
  },
  {
    says: 'undefined functions leave % alone where they are not given a pointer',
    label: 'undefined functions leave alone what they are not given',
  },
  {
    says: 'the bytes that are written through % lie in no object of another type',
    label: 'bytes are not written into objects of other types',
  },
  {
    says: 'the memory of % may be accessed as another type (alignment and strict aliasing are not checked)',
    label: 'casts of pointers are valid',
  },
  {
    says: "the memory of % is no device's, though it is accessed through volatile",
    label: "memory that is cast to `volatile` is no device's",
  },
  {
    says: 'the operands at line % are evaluated from left to right',
    ofSeveral: 'the operands at lines % are evaluated from left to right',
    label: 'operands are evaluated from left to right',
  },
  UNBOUNDED,
];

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

/** What was read but not checked: the user's clauses, and phrases of ours such as `the body of f`. */
export function uncheckedOf({ unchecked = [] }: CheckedFunction): string[] {
  return unchecked.map((text) => (text.startsWith('the ') ? text : quoted(text)));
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
    const labels = [...kindsAssumedBy(fn), ...(fn.unboundedPointers?.length ? [UNBOUNDED.label] : [])];
    for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  return [...counts].sort(([, a], [, b]) => b - a).map(([label, count]) => `${label} (${counted(count, 'function')})`);
}

function merged({ verdict, assumptions, unboundedPointers = [] }: CheckedFunction): Assumption[] {
  const texts = [...new Set(assumptions)];
  const others = texts.filter((text) => KINDS.every((kind) => subjectsOf(kind, text).length === 0));
  const clauses = others.filter(isCode).map(quoted);
  // Those pointers limit only a proof, which gives them a line of their own if it has them as a field.
  const listsUnbounded = verdict === 'proved' && unboundedPointers.length === 0;
  const kinds = KINDS.filter((kind) => kind !== UNBOUNDED || listsUnbounded);
  return [
    ...(clauses.length > 0 ? [{ text: listed(clauses), label: PRECONDITIONS }] : []),
    ...kinds.flatMap((kind) => mergedKind(kind, texts)),
    ...others.filter((text) => !isCode(text)).map(sentence),
  ];
}

function mergedKind(kind: Kind, texts: readonly string[]): Assumption[] {
  const { says, ofSeveral = says, label } = kind;
  const subjects = [...new Set(texts.flatMap((text) => subjectsOf(kind, text)))];
  if (subjects.length === 0) return [];
  const names = listed(subjects.map((subject) => (/^\d+$| /.test(subject) ? subject : quoted(subject))));
  return [{ text: (subjects.length > 1 ? ofSeveral : says).split('%').join(names), label }];
}

/** None if the text is of another kind. */
function subjectsOf({ says }: Kind, text: string): string[] {
  const [before = '', after = ''] = says.split('%');
  const isOfKind = text.startsWith(before) && text.endsWith(after);
  return isOfKind ? text.slice(before.length, text.length - after.length).split(/, | and /) : [];
}

function sentence(text: string): Assumption {
  const withLinesJoined = text.replace(
    /\bline \d+(, line \d+\b(?! \())+/g,
    (run) => `lines ${listed(run.match(/\d+/g) ?? [])}`,
  );
  return { text: withLinesJoined, label: text.replace(/ at (line |\S+:)\d.*/, '') };
}

/** A sentence of ours starts with two words, which a clause as the user wrote it does not. */
function isCode(text: string): boolean {
  return !/^(?!sizeof )[\w`][^\s(]* [\w`]/.test(text);
}
