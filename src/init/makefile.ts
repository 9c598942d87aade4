/** The variables of a Makefile, as a plain `make` would set them. Nothing is run, so a function such as `$(shell)` is empty. */

const ASSIGNMENT = /^(?:(?:export|override)\s+)*([\w.-]+)\s*(\+|\?|:{0,2})=\s*(.*)$/;
const CONDITION = /^(else\s+)?if(n?)(def|eq)\b\s*(.*)$/;
const INNERMOST_REFERENCE = /\$\(([^$()]*)\)|\$\{([^${}]*)\}/g;
/** A variable can refer to itself. */
const MOST_EXPANSIONS = 16;
const LONGEST_VALUE = 1_000_000;

/** One `if` that is open. A condition that calls a function cannot be told, so none of its branches is read. */
interface Conditional {
  isActive: boolean;
  isSettled: boolean;
}

/** Gives the function that expands a text such as `$(CC) $(CFLAGS)`. `readIncluded` gives another makefile's text. */
export function readMakefile(
  text: string,
  readIncluded: (name: string) => string | undefined,
): (text: string) => string {
  const variables = new Map<string, string>();
  const included = new Set<string>();
  const conditionals: Conditional[] = [];

  const expand = (written: string): string => {
    let value = written;
    for (let round = 0; round < MOST_EXPANSIONS && value.length < LONGEST_VALUE; round++)
      value = value.replace(INNERMOST_REFERENCE, (_, inParentheses?: string, inBraces?: string) =>
        valueOf(inParentheses ?? inBraces ?? '', variables),
      );
    return value.trim();
  };

  const holds = (kind: string, operands: string): boolean | undefined => {
    if (kind === 'def') return Boolean(variables.get(expand(operands)));
    const sides = /^\((.*?),(.*)\)$|^["'](.*?)["']\s+["'](.*)["']$/.exec(operands);
    if (!sides || /\$[({][\w-]+\s/.test(operands)) return undefined;
    return expand(sides[1] ?? sides[3] ?? '') === expand(sides[2] ?? sides[4] ?? '');
  };

  const assign = (name: string, operator: string, value: string): void => {
    const before = variables.get(name);
    if (operator === '+') variables.set(name, `${before ?? ''} ${value}`);
    else if (operator.startsWith(':')) variables.set(name, expand(value));
    else if (operator === '' || before === undefined) variables.set(name, value);
  };

  const read = (line: string): void => {
    const [, isElse, negation, kind, operands = ''] = CONDITION.exec(line) ?? [];
    if (kind && !isElse) conditionals.push({ isActive: false, isSettled: false });
    const innermost = conditionals.at(-1);
    if (innermost && (kind || line === 'else')) {
      const answer = kind ? holds(kind, operands) : true;
      innermost.isActive = !innermost.isSettled && answer === !negation;
      innermost.isSettled ||= innermost.isActive || answer === undefined;
    } else if (line === 'endif') conditionals.pop();
    else if (conditionals.every(({ isActive }) => isActive)) {
      const [, name, operator = '', value = ''] = ASSIGNMENT.exec(line) ?? [];
      if (name) assign(name, operator, value);
      const others = expand(/^-?include\s+(.*)/.exec(line)?.[1] ?? '').match(/\S+/g) ?? [];
      for (const other of others.filter((each) => !included.has(each))) {
        included.add(other);
        linesOf(readIncluded(other) ?? '').forEach(read);
      }
    }
  };

  linesOf(text).forEach(read);
  return expand;
}

function valueOf(reference: string, variables: ReadonlyMap<string, string>): string {
  const [, prefix, words] = /^addprefix\s+([^,]*),(.*)/.exec(reference) ?? [];
  if (prefix !== undefined) return (words?.match(/\S+/g) ?? []).map((word) => prefix.trim() + word).join(' ');
  return variables.get(reference) ?? '';
}

/** The text comes with its lines spliced. Recipes, comments and the bodies of `define` are left out. */
function linesOf(text: string): string[] {
  return text
    .replace(/^ *define\b[^]*?^ *endef\b/gm, '')
    .split('\n')
    .filter((line) => !line.startsWith('\t') || /^\s*[\w.-]+ *[+?:]=/.test(line))
    .map((line) => line.replace(/#.*/, '').trim());
}
