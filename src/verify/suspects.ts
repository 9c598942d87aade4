/** What a file that was not read, or could not be, might have held. In doubt, it might have held a target. */
import { basename, dirname, resolve } from 'node:path';
import { mayHoldTarget } from '../c';
import { append, cached, reach } from './collections';
import { canonical, isHeader, isReadableFile } from './paths';
import type { Source } from './protocol';
import type { Side } from './session';
import { macroPiece, sketchOf, type Piece } from './sketch';
import { assertsInLoop, hasLoopKeyword, type Vocabulary } from './sketch-loops';
import { codeOf, readText, scanDirectives } from './text';

/** `assertions` are such as `assert(p)`, which make no target. */
export type Suspicion = 'nothing' | 'assertions' | 'target';

const ASSERTION = /assert|^reach_error$|^__VERIFIER_error$/i;
const STATIC_ASSERTION = /static_?assert/i;
/** For a macro that no header at hand defines. */
const NAMED_LIKE_A_CHECK = /^[A-Z\d_]*(?:CHECK|VERIFY|REQUIRE|ENSURE|EXPECT|INVARIANT|BUG_ON)[A-Z\d_]*$/;
/** A clause may hide its quantifier in a predicate, so every one counts. */
const SPECIFICATION = /^\/[*/]@.*\b(?:assert|check|ensures|requires)\b|^__CPROVER_(?:ensures|requires|forall|exists)$/s;
const CONTRACT_MACRO = /^_*(?:ensures|forall|contract)_*$/i;

const sketchAt = cached((file) => {
  const text = readText(file) ?? '';
  return { pieces: sketchOf(text), included: scanDirectives(text).included };
});

/** The file's own text may hold a target, or its headers may lend it one through a macro, a contract or a callee. */
export function suspicionOf(source: Source, { settings, headers }: Pick<Side, 'settings' | 'headers'>): Suspicion {
  const { assertNames, functionNames } = settings;
  const text = readText(source.file);
  if (text === undefined || text.includes('\0')) return 'target';
  if (isHeader(source.file) && !definesFunction(text)) return 'nothing';
  if (functionNames.length > 0)
    return text.split(/\W+/).some((word) => functionNames.includes(word)) ? 'target' : 'nothing';

  const [own = [], ...lent] = [...filesOf(source, headers)].map((file) => sketchAt(file).pieces);
  const definitions = new Map<string, Piece[]>();
  for (const piece of [...own, ...lent.flat(), ...source.defines.map(macroPiece)])
    for (const name of piece.names) append(definitions, name, piece);
  const code = own.filter(({ isMacro }) => !isMacro);
  const used = [...reach(code, ({ tokens }) => tokens.flatMap((token) => definitions.get(token) ?? []))];

  const isSpecification = (token: string): boolean => SPECIFICATION.test(token) || CONTRACT_MACRO.test(token);
  if (used.some(({ tokens }) => tokens.some(isSpecification))) return 'target';
  const vocabulary = vocabularyOf(used, assertNames);
  if (used.some((piece) => assertsInLoop(piece, vocabulary))) return 'target';
  return code.some(({ tokens }) => tokens.some(vocabulary.asserts)) ? 'assertions' : 'nothing';
}

/** Whether the text could be part of a target. Including `assert.h` asserts nothing. */
export function mayAssert(text: string, assertNames: readonly string[]): boolean {
  return mayHoldTarget(text.replace(/#[ \t]*include[ \t]*["<][^">\n]*/g, ''), assertNames);
}

function definesFunction(text: string): boolean {
  return /\)[^;{}=]*\{/.test(codeOf(text));
}

/** The file, and then the headers that can be found, under any `#if`. */
function filesOf({ file, includeDirs, forcedIncludes }: Source, headers: readonly string[]): Set<string> {
  const find = (name: string, includer: string): string[] => {
    const found = [dirname(includer), ...includeDirs].map((folder) => resolve(folder, name)).find(isReadableFile);
    return found ? [canonical(found)] : headers.filter((header) => header.endsWith(`/${basename(name)}`));
  };
  return reach([file, ...forcedIncludes].map(canonical), (includer) =>
    sketchAt(includer).included.flatMap(({ name }) => find(name, includer)),
  );
}

function vocabularyOf(pieces: readonly Piece[], assertNames: readonly string[]): Vocabulary {
  const macros = pieces.filter(({ isMacro }) => isMacro);
  const defined = new Set(macros.flatMap(({ names }) => names));
  const isAssertion = (name: string): boolean =>
    assertNames.includes(name) ||
    (ASSERTION.test(name) && !STATIC_ASSERTION.test(name)) ||
    (NAMED_LIKE_A_CHECK.test(name) && !defined.has(name));
  const asserting = namesBuiltOn(pieces, ({ tokens }) => tokens.some(isAssertion));
  const looping = namesBuiltOn(macros, ({ tokens }) => hasLoopKeyword(tokens));
  const unbalanced = namesBuiltOn(macros, ({ isBalanced }) => !isBalanced);
  const hiding = namesBuiltOn(macros, ({ tokens }) => tokens.some((token) => /^(?:[[*?=]|->|if|&&|\|\|)$/.test(token)));
  return {
    asserts: (name) => isAssertion(name) || asserting.has(name),
    isPlainAssertion: (name) => name === 'assert' || assertNames.includes(name),
    loops: (name) => looping.has(name),
    unbalances: (name) => unbalanced.has(name),
    hidesCode: (name) => hiding.has(name),
  };
}

/** The names of the pieces that pass the test, and of those that use one of them at any depth. */
function namesBuiltOn(pieces: readonly Piece[], test: (piece: Piece) => boolean): Set<string> {
  const users = new Map<string, string[]>();
  for (const { names, tokens } of pieces)
    for (const token of new Set(tokens)) for (const name of names) append(users, token, name);
  return reach(
    pieces.filter(test).flatMap(({ names }) => names),
    (name) => users.get(name) ?? [],
  );
}
