/** Explains a run that found no target in files that look annotated. */
import type { Diagnostic } from '../syntax';
import { readText } from './text';

const QUANTIFIER = /__CPROVER_(forall|exists)\b|\\(forall|exists)\b/;

interface Branch {
  /** The macros that must be defined for this branch to be read, and for its `#else`. */
  readonly needs: readonly string[];
  readonly elseNeeds: readonly string[];
}

/** `files` are the units and all that they include. */
export function explainNoTargets(files: readonly string[], defines: readonly string[]): Diagnostic[] {
  const given = new Set(defines.map((definition) => definition.replace(/[=(].*/s, '')));
  const sightings = files.flatMap((file) =>
    quantifiedLines(readText(file) ?? '').map(({ needs, isMacro }) => ({
      file,
      isMacro,
      missing: needs.filter((name) => !given.has(name)),
    })),
  );
  const hidden = sightings.find(({ missing }) => missing.length > 0);
  const sighting = hidden ?? sightings.find(({ isMacro }) => !isMacro);
  if (!sighting) return [];
  const advice = hidden
    ? `It is behind #if: ${hidden.missing.map((name) => `-D${name}`).join(' or ')} may be missing.`
    : 'A target needs a body in the files checked, and a quantifier in an assertion or an `ensures`; a -D may be missing.';
  return [{ file: sighting.file, message: `no target was found, though this file has a quantifier. ${advice}` }];
}

function quantifiedLines(text: string): { needs: string[]; isMacro: boolean }[] {
  if (!QUANTIFIER.test(text)) return [];
  const open: Branch[] = [];
  const found = [];
  for (const line of text.split('\n')) {
    const [, keyword, condition = ''] = /^\s*#\s*(\w+)(.*)/.exec(line) ?? [];
    if (keyword === 'endif' || keyword === 'elif') open.pop();
    if (keyword === 'else') open.push({ needs: open.pop()?.elseNeeds ?? [], elseNeeds: [] });
    else if (keyword && /^(if|ifdef|ifndef|elif)$/.test(keyword)) open.push(branchOf(keyword, condition));
    else if (QUANTIFIER.test(line))
      found.push({ needs: open.flatMap(({ needs }) => needs), isMacro: keyword === 'define' });
  }
  return found;
}

function branchOf(keyword: string, condition: string): Branch {
  const plain = condition.replace(/\/[/*].*|\bdefined\b|[()]/g, ' ');
  const tests = [...plain.matchAll(/(!\s*)?\b([A-Za-z_]\w*)/g)];
  const names = (negated: boolean): string[] =>
    tests.filter(([, not]) => (Boolean(not) || keyword === 'ifndef') === negated).map(([, , name = '']) => name);
  return { needs: names(false), elseNeeds: names(true) };
}
