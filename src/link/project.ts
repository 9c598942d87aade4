/** The files of a program, each read only when it may define a symbol that is wanted. */
import { existsSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { fingerprint, readUnit, type ReadResult, type ReadSettings } from '../c';
import type { Unit } from '../syntax';
import { CandidateIndex } from './candidates';
import { definitionIn, type Definition, type External } from './symbols';

export type Lookup = { readonly filesRead: readonly string[] } & (
  | { readonly kind: 'found'; readonly definition: Definition }
  | { readonly kind: 'absent' }
  /** `reason` follows "because". */
  | { readonly kind: 'refused'; readonly reason: string }
);

const MOST_CANDIDATES = 32;

export class Project {
  private index: CandidateIndex | undefined;
  private readonly readings = new Map<string, Promise<ReadResult[]>>();

  constructor(
    private readonly files: readonly string[],
    /** The settings for each way in which the file is built. */
    private readonly buildsOf: (file: string) => readonly ReadSettings[],
  ) {}

  /** The one definition outside `home`, as a linker would choose it: a weak one gives way to any other. */
  async lookUp(wanted: External, home: Unit): Promise<Lookup> {
    this.index ??= new CandidateIndex(this.files, this.buildsOf);
    const writtenName = wanted.kind === 'function' ? wanted.writtenName : undefined;
    const candidates = withoutTwins([home.file, ...this.index.candidatesFor(wanted.name, writtenName)]).slice(1);
    const filesRead: string[] = [];
    const refused = (reason: string): Lookup => ({ kind: 'refused', reason, filesRead });
    if (candidates.length > MOST_CANDIDATES) return refused(`more than ${MOST_CANDIDATES} files may define it`);
    const strong: Definition[] = [];
    let weak: Definition | undefined;
    for (const file of candidates) {
      const readings = await this.read(file);
      filesRead.push(file, ...readings.flatMap(({ includedFiles }) => includedFiles));
      const units = readings.flatMap(({ unit, errors }) => (unit && errors.length === 0 ? [unit] : []));
      if (units.length === 0 || units.length < readings.length)
        return refused(`${basename(file)}, which may define it, could not be read`);
      const [first, ...others] = units.map((unit) => definitionIn(unit, wanted.name));
      if (!others.every((other) => areAlike(first, other)))
        return refused(`${basename(file)} is built in several ways, which define it differently`);
      if (first?.declaration.isWeak) weak = first;
      else if (first) strong.push(first);
      if (strong.length > 1)
        return refused(`both ${namesOf(strong.map(({ unit }) => unit.file)).join(' and ')} define it`);
    }
    if (strong[0]) return { kind: 'found', definition: strong[0], filesRead };
    if (weak) return refused(`its definition in ${basename(weak.unit.file)} is weak, so another may take its place`);
    return { kind: 'absent', filesRead };
  }

  private read(file: string): Promise<ReadResult[]> {
    const builds = /\.[ci]$/.test(file) ? this.buildsOf(file) : [];
    if (!this.readings.has(file)) this.readings.set(file, Promise.all(builds.map((build) => readUnit(file, build))));
    return this.readings.get(file)!;
  }
}

function areAlike(a: Definition | undefined, b: Definition | undefined): boolean {
  return a && b ? digestOf(a) === digestOf(b) : a === b;
}

export function digestOf({ unit, declaration }: Definition): string {
  return `${fingerprint(unit, declaration)} ${JSON.stringify(unit.machine)}`;
}

/** A link to a file is the same file. */
function withoutTwins(files: readonly string[]): string[] {
  const realPaths = files.map((file) => (existsSync(file) ? realpathSync(file) : file));
  return files.filter((_, index) => realPaths.indexOf(realPaths[index]!) === index);
}

/** The ends of the paths, just long enough to tell them apart. */
function namesOf(files: readonly string[]): string[] {
  for (let parts = 1; ; parts++) {
    const names = files.map((file) => file.split('/').slice(-parts).join('/'));
    if (new Set(names).size === names.length) return names;
  }
}
