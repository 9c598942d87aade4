/** From a word to the files or macros that mention it. */
export class Mentions extends Map<string, Set<string>> {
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
