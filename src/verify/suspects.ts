/** Whether a file that was not read, or could not be, might have held a target. In doubt, it might. */
import { dirname, resolve } from 'node:path';
import { mayHoldTarget } from '../c';
import { canonical, isHeader, isReadableFile } from './paths';
import type { Source, WorkerSettings } from './protocol';
import { codeOf, readText, scanDirectives } from './text';

type Names = Pick<WorkerSettings, 'assertNames' | 'functionNames'>;

/** The file's own text may hold a target, or its headers may lend it one through a macro, a contract or a callee. */
export function isSuspect(source: Source, { assertNames, functionNames }: Names): boolean {
  const text = readText(source.file);
  if (text === undefined || text.includes('\0')) return true;
  if (isHeader(source.file) && !definesFunction(text)) return false;
  const words = new Set(text.match(/\w+/g));
  if (functionNames.length > 0) return functionNames.some((name) => words.has(name));
  if (mayAssert(withoutRemarks(text), assertNames)) return true;
  return [...lendingNames(headerTexts(source, text), assertNames)].some((name) => words.has(name));
}

/** Whether the text could be part of a target. Including `assert.h` asserts nothing. */
export function mayAssert(text: string, assertNames: readonly string[]): boolean {
  return mayHoldTarget(text.replace(/#[ \t]*include[ \t]*["<][^">\n]*/g, ''), assertNames);
}

/** Without the comments that are no annotations, and the assertions that the compiler settles. */
function withoutRemarks(text: string): string {
  return text
    .replace(/("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\*@[^]*?\*\/|\/\/@.*)|\/\*[^]*?\*\/|\/\/.*/g, '$1 ')
    .replace(/\b_?static_assert\b/gi, '');
}

function definesFunction(text: string): boolean {
  return /\)[^;{}=]*\{/.test(codeOf(text));
}

/** The macros and functions through which an assertion or a contract can reach a file that names them. */
function lendingNames(headers: readonly string[], assertNames: readonly string[]): Set<string> {
  const macros = headers
    .flatMap((text) => scanDirectives(text).definitions)
    .map((text) => ({ name: /^\w*/.exec(text)?.[0] ?? '', text, words: text.match(/\w+/g) ?? [] }));
  const asserting = macros.filter(({ text }) => mayAssert(text, assertNames));
  const names = new Set(asserting.map(({ name }) => name));
  for (let known = 0; known < names.size;) {
    known = names.size;
    for (const { name, words } of macros) if (words.some((word) => names.has(word))) names.add(name);
  }
  for (const text of headers.map((header) => header.replace(/^[ \t]*#.*/gm, ''))) {
    const called = [...codeOf(text).matchAll(/\b(\w+)\s*\(/g)].map(([, name = '']) => name);
    if (mayAssert(withoutRemarks(text), assertNames) || called.some((name) => names.has(name)))
      for (const name of called) if (!KEYWORDS.test(name)) names.add(name);
  }
  return names;
}

const KEYWORDS = /^(if|for|while|switch|return|sizeof|void|char|int|__attribute__)$/;

/** The headers that can be found, under any `#if`. */
function headerTexts(source: Source, ownText: string): string[] {
  const texts = new Map([[canonical(source.file), ownText]]);
  const add = (path: string | undefined): void => {
    if (path && !texts.has(canonical(path))) texts.set(canonical(path), readText(path) ?? '');
  };
  source.forcedIncludes.forEach(add);
  for (const [file, text] of texts) {
    for (const { name } of scanDirectives(text).included)
      add([dirname(file), ...source.includeDirs].map((folder) => resolve(folder, name)).find(isReadableFile));
  }
  return [...texts.values()].slice(1);
}
