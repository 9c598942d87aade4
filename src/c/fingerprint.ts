/**
 * A digest of a declaration's tokens and those of everything that it names. A difference says that it may have changed.
 * Equal digests prove nothing, since code that it does not name can change its meaning.
 */
import { createHash } from 'node:crypto';
import { closerOf, wordSet, type Declaration, type Unit } from '../syntax';
import type { Note } from './code';
import type { StreamToken } from './stream';

type Noted = StreamToken & { readonly notes?: readonly Note[] };

/** Some of the tokens that define a name, and the file-level names that they were found to use. */
interface Part {
  readonly tokens: readonly Noted[];
  /** Annotations in a body belong to it. Those before a declaration are recorded with what they define. */
  readonly isBody: boolean;
  readonly uses: Set<string>;
  digest?: string;
}

/** Filled in as names are resolved, so a local that shadows a global does not depend on it. */
export class Dependencies {
  private readonly parts = new Map<string, Part[]>();
  private current: Part | undefined;

  use(key: string): void {
    this.current?.uses.add(key);
  }

  /** Whatever `convert` uses is a dependency of each of `keys`. */
  record<T>(keys: readonly string[], tokens: readonly Noted[], convert: () => T, isBody = false): T {
    const outer = this.current;
    const part: Part = { tokens, isBody, uses: new Set() };
    for (const key of keys) this.parts.set(key, [...(this.parts.get(key) ?? []), part]);
    this.current = part;
    try {
      return convert();
    } finally {
      this.current = outer;
    }
  }

  recordBody<T>(key: string, tokens: readonly Noted[], convert: () => T): T {
    return this.record([key], tokens, convert, true);
  }

  digest(root: string, onlyReports: (callee: string) => boolean): string {
    const reached = new Set([root]);
    const digests = new Set<string>();
    for (const key of reached)
      for (const part of this.parts.get(key) ?? []) {
        digests.add(`${key} ${(part.digest ??= hash(spelled(part, onlyReports)))}`);
        for (const used of part.uses) reached.add(used);
      }
    return hash([...digests].sort());
  }
}

const dependenciesOf = new WeakMap<Unit, Dependencies>();

export function keepDependencies(unit: Unit, dependencies: Dependencies): void {
  dependenciesOf.set(unit, dependencies);
}

/** Comments, layout, line numbers and file names do not count. The unit must come from `readUnit`. */
export function fingerprint(unit: Unit, declaration: Declaration): string {
  const defined = new Set(unit.functions.filter((each) => each.body).map((each) => each.name));
  return dependenciesOf.get(unit)!.digest(declaration.name, (callee) => !defined.has(callee));
}

function hash(words: readonly string[]): string {
  return createHash('sha256').update(words.join('\0')).digest('hex');
}

const FAILURE_REPORTS = wordSet('__assert_fail __assert_rtn __assert_func');

function spelled({ tokens, isBody }: Part, onlyReports: (callee: string) => boolean): string[] {
  const all = tokens.flatMap((token, index) => {
    const notes = (token.notes ?? []).filter(({ kind }) => (isBody ? index > 0 : kind !== 'acsl'));
    return [...notes.flatMap((note) => (note.kind === 'instruction' ? [] : note.tokens)), token];
  });
  const generatedNames = new Map<string, number>();
  const callees: string[] = [];
  // The pragmas in force where a record opens and closes decide its layout.
  const words = tokens
    .filter(({ pragmas, text }) => pragmas && /^(?:struct|union|\})$/.test(text))
    .map(({ pragmas }) => JSON.stringify({ ...pragmas, unknownBefore: 0 }));
  for (let index = 0; index < all.length; index++) {
    const { kind, text, unstable } = all[index]!;
    if (text === '(') callees.push(all[index - 1]?.kind === 'word' ? all[index - 1]!.text : '');
    if (text === ')') callees.pop();
    // A line number matters as data, but not as the argument of a function whose result is arbitrary anyway.
    const isReported =
      /^[(,]$/.test(all[index - 1]?.text ?? '') &&
      /^[),]$/.test(all[index + 1]?.text ?? '') &&
      isCallee(callees.at(-1), onlyReports);
    if (unstable && kind === 'word' && !generatedNames.has(text)) generatedNames.set(text, generatedNames.size);
    if (unstable && kind === 'word') words.push(`#${generatedNames.get(text)}`);
    else words.push(unstable && (kind === 'string' || isReported) ? '#' : text);
    // In a file that was saved after preprocessing, the place of an assertion is spelled out.
    if (FAILURE_REPORTS.has(text) && all[index + 1]?.text === '(') index = closerOf(all, index + 1) ?? index;
  }
  return words;
}

const NOT_CALLEES = wordSet(
  'if while switch for return sizeof assert __CPROVER_assume __VERIFIER_assume memset memcpy memmove malloc calloc',
);

function isCallee(name: string | undefined, onlyReports: (callee: string) => boolean): boolean {
  return !!name && !NOT_CALLEES.has(name) && onlyReports(name);
}
