/** Notices specifications that preprocessing removes, and names the define that would probably keep them. */
import { shown, type Diagnostic, type Token } from '../syntax';
import { diagnosticAt } from './diagnostic';
import type { Macros } from './macros';
import type { Branch, Region } from './regions';

const CBMC_SPECIFICATION = /__CPROVER_(?:ensures|forall|exists)\b/;

export interface Vanishing {
  /** Macros that would hold a specification under another define, with that define. */
  readonly wrappers: Map<string, string>;
  /** The first use of such a macro, by define. */
  readonly inMacros: Map<string, Diagnostic>;
  /** The first specification under an `#if` that was not taken, by define. */
  readonly inBranches: Map<string, Diagnostic>;
}

/** `untaken` is the outermost branch around the region that was not taken. */
export function noteUntakenRegion(region: Region, untaken: Branch, macros: Macros, vanishing: Vanishing): void {
  const specification = region.tokens.find(isSpecification);
  const define = specification && undefinedIn(untaken, macros);
  if (!specification || !define) return;
  if (region.tokens[1]?.text === 'define' && region.isDirective) vanishing.wrappers.set(region.tokens[2]!.text, define);
  else if (!vanishing.inBranches.has(define)) vanishing.inBranches.set(define, warning(specification, define));
}

export function noteTakenRegion(region: Region, macros: Macros, { wrappers, inMacros }: Vanishing): void {
  if (region.isDirective) {
    const [, directive, name, ...body] = region.tokens;
    if (directive?.text !== 'define' || !name) return;
    if (isSpecification(name)) wrappers.set(name.text, undefinedIn(region.branch, macros) ?? '');
    else if (body.some(isSpecification)) wrappers.delete(name.text);
  } else if (wrappers.size > 0) {
    for (const [index, token] of region.tokens.entries()) {
      const define = wrappers.get(token.text);
      if (define === undefined || inMacros.has(define) || region.tokens[index + 1]?.text !== '(') continue;
      if (!CBMC_SPECIFICATION.test(definitionOf(token.text, macros))) inMacros.set(define, warning(token, define));
    }
  }
}

function definitionOf(name: string, macros: Macros): string {
  const macro = macros.get(name) ?? '';
  return typeof macro === 'string' ? macro : macro.body.map((token) => token.text).join(' ');
}

function isSpecification({ kind, text }: Token): boolean {
  return kind === 'annotation' ? /\b(?:ensures|assert)\b/.test(text) : kind === 'word' && CBMC_SPECIFICATION.test(text);
}

function undefinedIn(branch: Branch, macros: Macros): string | undefined {
  const name = branch.condition.find(({ kind, text }) => kind === 'word' && text !== 'defined' && !macros.has(text));
  return name && shown(name);
}

function warning(at: Token, define: string): Diagnostic {
  const fix = define ? `the define ${define} may be missing (-D${define})` : 'a macro defines it away';
  return diagnosticAt(
    at,
    `this looks like a specification, but preprocessing removes it, so it is not checked: ${fix}`,
  );
}
