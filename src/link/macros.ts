/** How a project's macros may spell a symbol that its text does not. All definitions of a macro count at once. */
import { Mentions } from './mentions';
import { wordsIn, type Macro } from './scan';

export class MacroIndex {
  private readonly replacements = new Map<string, Set<string>>();
  private readonly mentions = new Mentions();
  private readonly reachedTexts = new Map<string, string>();
  private pasting: ReadonlySet<string> | undefined;

  /** All are added before the first question is asked. */
  add({ name, replacement }: Macro): void {
    const text = withoutBodies(replacement);
    this.replacements.set(name, (this.replacements.get(name) ?? new Set<string>()).add(text));
    this.mentions.add(wordsIn(text), name);
  }

  /** Those that use `##`, themselves or through others. */
  thatPaste(): ReadonlySet<string> {
    const pastes = (name: string): boolean => this.textOf(name).includes('##');
    return (this.pasting ??= this.mentions.closureOf([...this.replacements.keys()].filter(pastes)));
  }

  /** The two names, and the macros that may expand to something that holds the symbol. */
  spellingsOf(symbol: string, writtenName: string): Set<string> {
    const pasted = [...this.thatPaste()].filter((name) => this.mayPaste(name, symbol));
    return this.mentions.closureOf([symbol, writtenName, ...pasted]);
  }

  /** `NAMESPACE(fill)` may spell `ring_fill` only if `ring` and `fill` are both in it or in the macros that it uses. */
  mayPaste(code: string, symbol: string): boolean {
    const texts = wordsIn(code).map((word) => this.textReachedFrom(word));
    const parts = symbol.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/);
    return parts.every((part) => texts.some((text) => text.includes(part)));
  }

  private textOf(name: string): string {
    return [...(this.replacements.get(name) ?? [])].join('\n');
  }

  private textReachedFrom(word: string): string {
    if (!this.replacements.has(word)) return word;
    if (!this.reachedTexts.has(word)) {
      const reached = new Set([word]);
      for (const name of reached) for (const used of wordsIn(this.textOf(name))) reached.add(used);
      this.reachedTexts.set(word, [...reached].join(' '));
    }
    return this.reachedTexts.get(word)!;
  }
}

/** A function that a macro defines only calls what its body names. */
function withoutBodies(replacement: string): string {
  const shorter = replacement.replace(/\{[^{}]*\}/g, ' ');
  return shorter === replacement ? shorter : withoutBodies(shorter);
}
