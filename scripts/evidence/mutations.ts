/** One-edit variants of an SV-COMP task. */
import type { Random } from './random';

export interface Mutant {
  readonly kind: string;
  readonly line: number;
  readonly text: string;
}

const SWAPS: Readonly<Record<string, readonly string[]>> = {
  '<': ['<=', '>'],
  '<=': ['<'],
  '>': ['>=', '<'],
  '>=': ['>'],
  '==': ['!=', '<='],
  '!=': ['=='],
  '+': ['-'],
  '-': ['+'],
  '&&': ['||'],
  '||': ['&&'],
  '/': ['%'],
  '%': ['/'],
  '^': ['|'],
  '+=': ['-=', '='],
};

const offByOne = (text: string): string[] => [`${text} + 1`, `${text} - 1`];

const EDITS: readonly (readonly [string, RegExp, (text: string) => readonly string[]])[] = [
  ['bound', /(?<=\bfor\s*\([^;]*=)[^;=]+(?=;)/g, offByOne],
  ['bound', /(?<=\bfor\s*\([^;]*;)[^;]+(?=;)|(?<=\bwhile\s*\()[^()]+(?=\))/g, offByOne],
  ['index', /(?<=(?<!\b(?:int|long|short|char)\s+\w+\s*)\[)[^[\]]+(?=\])/g, (text) => [...offByOne(text), '0']],
  ['operator', /(?<=[\w)\]]\s*)(?:[<>=!+]=|&&|\|\||[<>+\-/%^])(?=\s*[\w(])/g, (text) => SWAPS[text] ?? []],
  [
    'dropped statement',
    /(?<=^\s*)(?:\*?\w+(?:\[.*\]|\.\w+|->\w+)*\s*(?:[-+]?=[^;\n]*|\+\+|--)|break)(?=;)/gm,
    () => [''],
  ],
];

/** The lines with which every task defines its conventions. */
const CONVENTIONS = /^\s*(?:#|extern\b|void (?:reach_error|__VERIFIER_assert|assume_abort_if_not)\b).*/gm;

/** Without comments, and with large round sizes made small in the same order, so that a run is short. */
export function shrunk(text: string): string {
  const code = text.replace(/\/\*[^]*?\*\/|\/\/.*/g, (comment) => comment.replace(/[^\n]/g, ''));
  const large = /\b[1-9]\d*00\b/g;
  const sizes = [...new Set(code.match(large))].sort((a, b) => Number(a) - Number(b));
  // An array of one dimension stays too long for the prover to unroll its loops.
  const smallest = /\]\s*\[/.test(code) ? 6 : 80;
  return code.replace(large, (size) => `${smallest + 2 * sizes.indexOf(size)}`);
}

/** In a seeded order that takes the kinds in turn. */
export function mutantsOf(text: string, random: Random): Mutant[] {
  const code = text.replace(CONVENTIONS, (line) => line.replace(/[^\n]/g, ' '));
  const all = EDITS.flatMap(([kind, pattern, replacements]) =>
    [...code.matchAll(pattern)].flatMap(({ 0: found, index }) =>
      replacements(found).map((replacement) => ({
        kind,
        line: text.slice(0, index).split('\n').length,
        text: text.slice(0, index) + replacement + text.slice(index + found.length),
      })),
    ),
  );
  const shuffled = all.map((mutant) => ({ mutant, key: random.below(2 ** 30) })).sort((a, b) => a.key - b.key);
  const turnOf = (at: number): number =>
    shuffled.slice(0, at).filter(({ mutant }) => mutant.kind === shuffled[at]?.mutant.kind).length;
  return shuffled
    .map(({ mutant }, at) => ({ mutant, turn: turnOf(at) }))
    .sort((a, b) => a.turn - b.turn)
    .map(({ mutant }) => mutant);
}
