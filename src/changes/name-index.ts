/** Which files may use a name, directly or through macros, from their text alone and under every `#if`. */
import { append, reach, scanDirectives } from '../verify';

interface Macro {
  readonly name: string;
  readonly replacement: string;
}

/** A line that ends a comment is no directive, whatever it starts with. */
const DEFINITION_LINE = /^[ \t]*#[ \t]*(?:define|undef)\b(?!(?:(?!\/\*).)*\*\/).*/gm;
/** `#ifndef A`, `#define A 1`, `#endif`, which tests the macro only to define it. */
export const DEFAULT_DEFINITION = /^# *ifndef +(\w+) *\n([ \t]*#[ \t]*define +\1\b.*)\n# *endif\b/gm;
const PASTE = /(?:\w+|\))(?:\s*(?:##|%:%:)\s*\w+)+/g;

export function wordsIn(text: string): Set<string> {
  return new Set(text.match(/\w+/g));
}

/** To define a macro is not to use it, nor what it expands to. */
export function wordsUsedIn(text: string): Set<string> {
  return wordsIn(text.replace(DEFAULT_DEFINITION, '$2').replace(DEFINITION_LINE, ''));
}

export class NameIndex {
  private readonly filesByWord = new Map<string, string[]>();
  private readonly macrosByWord = new Map<string, string[]>();
  private readonly replacements = new Map<string, string[]>();
  /** For each macro that pastes tokens, the names that it can make. */
  private readonly pastes = new Map<string, { macro: string; pattern: RegExp }>();

  /** `defines` are the operands of `-D`. */
  constructor(files: Iterable<string>, textOf: (file: string) => string, defines: Iterable<string> = []) {
    for (const file of files) {
      const text = textOf(file);
      for (const word of wordsUsedIn(text)) append(this.filesByWord, word, file);
      for (const definition of scanDirectives(text).definitions) this.addMacro(definition);
    }
    for (const definition of defines) this.addMacro(definition.replace('=', ' '));
  }

  /** The names, and the macros that may expand to one of them. */
  spellingsOf(names: Iterable<string>): Set<string> {
    const pastes = [...this.pastes.values()];
    return reach(names, (name) => [
      ...(this.macrosByWord.get(name) ?? []),
      ...pastes.filter(({ pattern }) => pattern.test(name)).map(({ macro }) => macro),
    ]);
  }

  usersOf(names: Iterable<string>): Set<string> {
    return new Set([...this.spellingsOf(names)].flatMap((name) => this.filesByWord.get(name) ?? []));
  }

  /** The macros of these names, and those that they use at any depth. */
  macrosBehind(names: Iterable<string>): Macro[] {
    const replacementsOf = (name: string): string[] => this.replacements.get(name) ?? [];
    const reached = reach(names, (name) => wordsIn(replacementsOf(name).join(' ')));
    return [...reached].flatMap((name) => replacementsOf(name).map((replacement) => ({ name, replacement })));
  }

  private addMacro(definition: string): void {
    const [, name, list = '', written = ''] = /^(\w+)(\([^)]*\))?(.*)/s.exec(definition) ?? [];
    if (!name) return;
    const replacement = written.replace(/\/\*.*?\*\//g, (comment) => (written.includes('"') ? comment : ' '));
    const parameters = wordsIn(`${list} __VA_ARGS__ __VA_OPT__`);
    append(this.replacements, name, replacement);
    for (const word of wordsIn(replacement)) if (!parameters.has(word)) append(this.macrosByWord, word, name);
    for (const chain of replacement.match(PASTE) ?? []) {
      const parts = chain.split(/\s*(?:##|%:%:)\s*/).map((part) => (part === ')' || parameters.has(part) ? '*' : part));
      const pattern = new RegExp(`^${parts.join('').replace(/\*+/g, '\\w*')}$`);
      this.pastes.set(`${name} ${pattern.source}`, { macro: name, pattern });
    }
  }
}
