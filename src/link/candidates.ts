/** An index from a symbol to the files that may define it, made without the preprocessor. */
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { readSource, type ReadSettings } from '../c';
import { scan, wordsIn, type Macro, type Scan } from './scan';

/** From a word to the files or macros that mention it. */
class Mentions extends Map<string, Set<string>> {
  add(words: Iterable<string>, owner: string): void {
    for (const word of words) this.set(word, (this.get(word) ?? new Set<string>()).add(owner));
  }

  /** The words, and whatever mentions one of them, at any depth. */
  closureOf(words: Iterable<string>): Set<string> {
    const reached = new Set(words);
    for (const word of reached) for (const owner of this.get(word) ?? []) reached.add(owner);
    return reached;
  }
}

export class CandidateIndex {
  private readonly scans = new Map<string, Scan>();
  private readonly macros: Macro[] = [];
  private readonly inHeads = new Mentions();
  private readonly inMacros = new Mentions();
  private readonly includers = new Mentions();
  /** The arguments of macros that paste tokens: `NAMESPACE(fill)` may spell any symbol that holds `fill`. */
  private readonly fragments = new Set<string>();
  /** Each file with the include folders under which its `#include`s have been followed. */
  private readonly followed = new Set<string>();
  private readonly existing = new Map<string, boolean>();

  constructor(
    private readonly files: readonly string[],
    buildsOf: (file: string) => readonly ReadSettings[],
  ) {
    const defines = new Set<string>();
    for (const file of files)
      for (const build of buildsOf(file)) {
        for (const define of build.defines) defines.add(define);
        this.follow(resolve(file), build);
      }
    for (const define of defines) this.macros.push({ name: wordsIn(define)[0] ?? '', replacement: define });
    for (const { name, replacement } of this.macros) this.inMacros.add(wordsIn(replacement), name);
    for (const [file, { heads }] of this.scans) this.inHeads.add(wordsIn(heads), file);
    this.findFragments();
  }

  /** In the project's order. `spellings` are the symbol and any name that a macro is known to turn into it. */
  candidatesFor(spellings: readonly string[]): string[] {
    const fragments = [...this.fragments].filter((fragment) => spellings.some((name) => isPartOf(name, fragment)));
    const words = this.inMacros.closureOf([...spellings, ...fragments]);
    const holders = this.includers.closureOf([...words].flatMap((word) => [...(this.inHeads.get(word) ?? [])]));
    return this.files.filter((file) => holders.has(resolve(file)));
  }

  private follow(source: string, { includeDirs, forcedIncludes = [] }: ReadSettings): void {
    const forced = forcedIncludes.map((file) => resolve(file));
    this.includers.add(forced, source);
    const pending = [source, ...forced];
    const folders = includeDirs.join('\0');
    for (const file of pending) {
      const key = `${file}\0${folders}`;
      if (this.followed.has(key)) continue;
      this.followed.add(key);
      const included = this.scanOf(file).includes.flatMap((name) =>
        [dirname(file), ...includeDirs].map((folder) => resolve(folder, name)).filter((path) => this.exists(path)),
      );
      this.includers.add(included, file);
      pending.push(...included);
    }
  }

  private scanOf(file: string): Scan {
    if (!this.scans.has(file)) {
      const source = readSource(file);
      const scanned = scan(file, source.kind === 'text' ? source.text : '');
      this.scans.set(file, scanned);
      for (const macro of scanned.macros) this.macros.push(macro);
    }
    return this.scans.get(file)!;
  }

  private exists(path: string): boolean {
    if (!this.existing.has(path)) this.existing.set(path, existsSync(path));
    return this.existing.get(path)!;
  }

  private findFragments(): void {
    const pasting = this.inMacros.closureOf(
      this.macros.filter(({ replacement }) => replacement.includes('##')).map(({ name }) => name),
    );
    const texts = [
      ...this.macros.map((macro) => macro.replacement),
      ...[...this.scans.values()].map((each) => each.heads),
    ];
    for (const text of texts)
      for (const [, name = '', args = ''] of text.matchAll(/\b(\w+)\s*\(([^()]*)\)/g))
        if (pasting.has(name)) for (const word of wordsIn(args)) this.fragments.add(word);
  }
}

/** Whether the fragment is some of the words that make up the name, as in `ns_fill` or `nsFill`. */
function isPartOf(name: string, fragment: string): boolean {
  const at = name.lastIndexOf(fragment);
  if (at < 0) return false;
  const isBoundary = (index: number): boolean => !/^[a-z]{2}$/.test(name.slice(Math.max(index - 1, 0), index + 1));
  return (at === 0 || isBoundary(at)) && isBoundary(at + fragment.length);
}
