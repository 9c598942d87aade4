/** Which files may use a function or a constant that another defines, from their text alone. It errs towards yes. */
import { scan } from '../link';
import { cached, isHeader, isSourceFile } from '../verify';
import type { IncludeGraph } from './include-graph';
import { wordsIn, wordsUsedIn, type NameIndex } from './name-index';

const KEYWORD =
  /^(?:void|char|short|int|long|float|double|(?:un)?signed|const|volatile|struct|enum|union|extern|static|inline|__attribute__)$/;
const DECLARATION = /^(?!(?:return|else|do)\b)(?:\w+[ \t*]+)+\w+[ \t]*(?:\([^(){};=]*\)|(?:\[\w*\])+);/gm;
/** A macro that can make a name, or a whole definition. */
const GENERATES = /##|[{=;]/;

/** The files that may reach a definition of one of `changed`, through any chain of files. `all` if it cannot be told. */
export function filesLinkingTo(changed: readonly string[], graph: IncludeGraph): Set<string> | 'all' {
  const index = graph.names();
  const symbolsIn = cached((file) => symbolsDefinedIn(scan(file, graph.textOf(file)).heads, index));
  const callers = new Set<string>();
  const sought = new Set<string>();
  for (let definers = changed; definers.length > 0;) {
    const symbols = new Set<string>();
    for (const file of graph.includedBy(definers)) {
      const defined = symbolsIn(file);
      if (!defined) return 'all';
      for (const symbol of defined) if (!sought.has(symbol)) symbols.add(symbol);
    }
    for (const symbol of symbols) sought.add(symbol);
    const found = [...graph.including(usersOf(symbols, graph))].filter((file) => !callers.has(file));
    for (const file of found) callers.add(file);
    definers = found.filter(isSourceFile);
  }
  return callers;
}

/** A header of prototypes names every function, and uses none. */
function usersOf(symbols: ReadonlySet<string>, graph: IncludeGraph): string[] {
  const spellings = graph.names().spellingsOf(symbols);
  const mayUse = (file: string): boolean =>
    !isHeader(file) ||
    [...wordsUsedIn(graph.textOf(file).replace(DECLARATION, ''))].some((word) => spellings.has(word));
  return [...graph.names().usersOf(symbols)].filter(mayUse);
}

/** Undefined if a macro may generate them. */
function symbolsDefinedIn(heads: string, index: NameIndex): string[] | undefined {
  if (index.macrosBehind(wordsIn(heads)).some(({ replacement }) => GENERATES.test(replacement))) return undefined;
  const isMacro = (name: string): boolean => index.macrosBehind([name]).length > 0 || !/[a-z]/.test(name);
  // The parameters of a function hold only types, but the arguments of a macro may hold its name.
  const declarators = heads.replace(/(\w+)\s*\((?!\s*\*)[^()]*\)/g, (call, name: string) =>
    isMacro(name) ? call : `${name}()`,
  );
  const written = declarators.match(/\w+(?=\s*[()[,;#]|[ \t]*$)/gm) ?? [];
  const renamed = index.macrosBehind(written).flatMap(({ replacement }) => [...wordsIn(replacement)]);
  return [...written, ...renamed].filter((name) => !KEYWORD.test(name) && !/^\d/.test(name));
}
