/** The comments `tilecheck: skip REASON` and `tilecheck: overlap any|same|none`, which stand above a function. */
import type { Diagnostic, FunctionDeclaration, Overlap, Token } from '../syntax';
import type { CodeToken } from './code';
import { diagnosticAt } from './diagnostic';
import type { Item } from './outline';

type Instructions = Pick<FunctionDeclaration, 'skipReason' | 'overlap'>;

const SKIP = /^tilecheck:\s*skip\b[ \t:-]*(.*)/;
const OVERLAP = /^tilecheck:\s*overlap[ \t:=]+(any|same|none)(?![\w|/])/;

export function instructionsAbove(item: Item, tokens: readonly CodeToken[]): Instructions {
  const found: Instructions = {};
  for (const { text, file } of commentsAbove(item, tokens))
    for (const line of text.split('\n')) {
      const [reason, overlap] = [SKIP.exec(line)?.[1], OVERLAP.exec(line)?.[1]];
      if (reason !== undefined) found.skipReason = file.isForeign ? '' : reason;
      if (overlap) found.overlap = overlap as Overlap;
    }
  return found;
}

/** For each instruction that has no effect. */
export function instructionWarnings(items: readonly Item[], tokens: readonly CodeToken[]): Diagnostic[] {
  const functions = items.filter((item) => item.declarators.some(({ isFunction }) => isFunction));
  const attached = new Set(functions.flatMap((item) => commentsAbove(item, tokens)));
  return tokens.flatMap(commentsBefore).flatMap((comment) => {
    if (!comment.text.split('\n').every((line) => SKIP.test(line) || OVERLAP.test(line)))
      return diagnosticAt(
        comment,
        'this comment is not understood: write `tilecheck: skip REASON`, or `tilecheck: overlap` and one of any, same and none',
      );
    return attached.has(comment) ? [] : diagnosticAt(comment, 'this comment has no effect: put it above a function');
  });
}

function commentsBefore({ notes }: CodeToken): Token[] {
  return notes.flatMap(({ kind, token }) => (kind === 'instruction' ? [token] : []));
}

function commentsAbove(item: Item, tokens: readonly CodeToken[]): Token[] {
  const [before, first] = [tokens[item.start - 1], tokens[item.start]!];
  // A comment at the end of the line before is about that line.
  const isAbove = (line: number): boolean => line === first.line || before?.file !== first.file || before.line !== line;
  return commentsBefore(first).filter(({ file, line }) => file === first.file && isAbove(line));
}
