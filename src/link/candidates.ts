/** An index from a symbol to the files that may define it, made without the preprocessor. */
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { readSource, type ReadSettings } from '../c';
import { MacroIndex } from './macros';
import { Mentions } from './mentions';
import { scan, wordsIn, type Scan } from './scan';

export class CandidateIndex {
  private readonly scans = new Map<string, Scan>();
  private readonly macros = new MacroIndex();
  private readonly sources: ReadonlySet<string>;
  private readonly inHeads = new Mentions();
  private readonly includers = new Mentions();
  /** The heads that use a macro which pastes tokens. */
  private readonly pastingHeads: { file: string; head: string }[] = [];
  /** Each file with the include folders under which its `#include`s have been followed. */
  private readonly followed = new Set<string>();
  private readonly existing = new Map<string, boolean>();

  constructor(
    private readonly files: readonly string[],
    buildsOf: (file: string) => readonly ReadSettings[],
  ) {
    this.sources = new Set(files.map((file) => resolve(file)));
    for (const file of files)
      for (const build of buildsOf(file)) {
        for (const define of build.defines) this.macros.add({ name: wordsIn(define)[0] ?? '', replacement: define });
        this.follow(resolve(file), build);
      }
    const pasting = this.macros.thatPaste();
    for (const [file, { heads }] of this.scans)
      for (const head of heads.split(/(?<=[;{])\n/)) {
        const words = wordsIn(head);
        this.inHeads.add(words, file);
        if (words.some((word) => pasting.has(word))) this.pastingHeads.push({ file, head });
      }
  }

  /** In the project's order. `writtenName` is a macro that is known to stand for the symbol. */
  candidatesFor(symbol: string, writtenName = symbol): string[] {
    const naming = [...this.macros.spellingsOf(symbol, writtenName)].flatMap((word) => [
      ...(this.inHeads.get(word) ?? []),
    ]);
    const pasting = this.pastingHeads.filter(({ head }) => this.macros.mayPaste(head, symbol)).map(({ file }) => file);
    const holders = this.includers.closureOf([...naming, ...pasting]);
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
      const { includes, macros, heads } = this.scanOf(file);
      // A file that only gathers other sources, for a build in one piece, gives no second definition of theirs.
      const onlyGathers = macros.length === 0 && !heads.trim();
      const included = includes
        .flatMap((name) => [dirname(file), ...includeDirs].map((folder) => resolve(folder, name)))
        .filter((path) => this.exists(path) && !(onlyGathers && this.sources.has(path)));
      this.includers.add(included, file);
      pending.push(...included);
    }
  }

  private scanOf(file: string): Scan {
    if (!this.scans.has(file)) {
      const source = readSource(file);
      const scanned = scan(file, source.kind === 'text' ? source.text : '');
      this.scans.set(file, scanned);
      for (const macro of scanned.macros) this.macros.add(macro);
    }
    return this.scans.get(file)!;
  }

  private exists(path: string): boolean {
    if (!this.existing.has(path)) this.existing.set(path, existsSync(path));
    return this.existing.get(path)!;
  }
}
