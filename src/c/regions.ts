/** Cuts a source file at its directives, so that the macros in force are the same throughout each part. */
import { isAcsl } from '../spec';
import { lex, type SourceFile, type Token } from '../syntax';

/** One arm of an `#if`, or the whole file. */
export interface Branch {
  readonly outer?: Branch;
  /** All the arms of the same `#if`. */
  readonly arms: Branch[];
  /** The tokens of the conditions that lead here. */
  readonly condition: readonly Token[];
}

export interface Region {
  readonly line: number;
  readonly branch: Branch;
  readonly isDirective: boolean;
  readonly tokens: readonly Token[];
}

export function isComment(token: Token): boolean {
  return token.kind === 'annotation' || token.kind === 'instruction';
}

export function regionsOf(text: string, file: SourceFile): Region[] {
  const { tokens, lineStarts } = lex(text, { file, column: 1 });
  let previous: Token | undefined;
  const isKept = (token: Token): boolean => {
    if (token.kind === 'annotation' && !isAcsl(token, previous)) return false;
    previous = token;
    return true;
  };
  const regions: Region[] = [];
  let branch: Branch = { arms: [], condition: [] };
  let code: Token[] | undefined;
  for (const [index, start] of lineStarts.entries()) {
    const line = tokens.slice(start, lineStarts[index + 1]).filter(isKept);
    const first = line.find((token) => !isComment(token));
    if (first?.text === '#') {
      code = undefined;
      branch = branchAfter(
        line.filter((token) => !isComment(token)),
        branch,
      );
      regions.push({ line: first.line, branch, isDirective: true, tokens: line });
    } else if (line[0]) {
      if (!code) regions.push({ line: line[0].line, branch, isDirective: false, tokens: (code = []) });
      for (const token of line) code.push(token);
    }
  }
  return regions;
}

function branchAfter(line: readonly Token[], current: Branch): Branch {
  const directive = line[1]?.text ?? '';
  if (directive === 'endif') return current.outer ?? current;
  const opens = /^if(?:n?def)?$/.test(directive);
  if (!opens && !/^el(?:se|if|ifn?def)$/.test(directive)) return current;
  const branch: Branch = opens
    ? { outer: current, arms: [], condition: line.slice(2) }
    : { ...current, condition: [...current.condition, ...line.slice(2)] };
  branch.arms.push(branch);
  return branch;
}

/** The index of the region that holds the line, or -1 before the first. */
export function regionAt(regions: readonly Region[], line: number): number {
  let [low, high] = [-1, regions.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (regions[middle]!.line <= line) low = middle;
    else high = middle - 1;
  }
  return low;
}
