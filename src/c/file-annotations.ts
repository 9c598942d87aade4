/** Sorts the annotations between a file's declarations into contracts and logic definitions. */
import { sortFileAnnotation, type AcslClause } from '../spec';
import type { Diagnostic, Token } from '../syntax';
import type { CodeToken, Note } from './code';
import { diagnosticAt } from './diagnostic';
import type { Item, TokenRange } from './outline';

export interface FileAnnotations {
  readonly contracts: ReadonlyMap<Item, readonly AcslClause[]>;
  readonly logic: ReadonlyMap<string, readonly AcslClause[]>;
  readonly warnings: readonly Diagnostic[];
  /** Judged from the tokens alone, for code that is not parsed. */
  mayAssert(range: TokenRange): boolean;
}

type Specification = Extract<Note, { kind: 'acsl' | 'cbmc' }>;

const UNATTACHED = 'this contract is attached to no function, so it is not checked: put it directly';

export function fileAnnotationsOf(
  tokens: readonly CodeToken[],
  items: readonly Item[],
  assertions: ReadonlySet<string>,
): FileAnnotations {
  const contracts = new Map<Item, AcslClause[]>();
  const logic = new Map<string, AcslClause[]>();
  const warnings: Diagnostic[] = [];
  for (const item of [...items, undefined]) {
    const head = item ? tokens.slice(item.start, item.body ? item.body.start + 1 : item.end) : tokens.slice(-1);
    if (head.every((token) => token.notes.length === 0)) continue;
    const isFunction = item?.declarators[0]?.isFunction === true && !item.specifiers.isTypedef;
    const sorted = adjacentRuns(head.flatMap((token) => specificationsOn(token, 'acsl'))).map(sortFileAnnotation);
    for (const { name, clause } of sorted.flatMap((each) => each.definitions))
      logic.set(name, [...(logic.get(name) ?? []), clause]);
    for (const [keyword] of sorted.flatMap((each) => each.unread))
      warnings.push(
        diagnosticAt(keyword!, 'this kind of annotation is not supported here, so it is neither checked nor assumed'),
      );

    const written = sorted.map((each) => each.contract).filter((clauses) => clauses.length > 0);
    if (isFunction && written.at(-1)?.[0]![0]!.file === head[0]!.file) contracts.set(item, written.pop()!);
    for (const [clause] of written)
      warnings.push(diagnosticAt(clause![0]!, `${UNATTACHED} above a function or its prototype`));

    const places = item?.specifiers.isTypedef ? [] : (item?.declarators ?? []).filter((each) => each.isFunction);
    const attached = places.map(({ end }) => tokens[item?.body?.start ?? end - 1]);
    const stray = head
      .filter((token) => !attached.includes(token))
      .flatMap((token) => specificationsOn(token, 'cbmc'))[0];
    if (stray && !item?.fault)
      warnings.push(diagnosticAt(stray.token, `${UNATTACHED} after a function's parameter list`));
  }
  const asserts = (token: CodeToken): boolean =>
    assertions.has(token.text) ||
    token.notes.some(({ kind, token: note }) => kind !== 'instruction' && /assert|ensures|check/.test(note.text));
  return { contracts, logic, warnings, mayAssert: ({ start, end }) => tokens.slice(start, end).some(asserts) };
}

function specificationsOn(token: CodeToken, kind: Specification['kind']): Specification[] {
  return token.notes.filter((note): note is Specification => note.kind === kind);
}

/** Annotations on consecutive lines are one. A gap ends it, so a contract left by a deleted function joins no other. */
function adjacentRuns(notes: readonly Specification[]): (readonly Token[])[][] {
  const runs: (readonly Token[])[][] = [];
  for (const [index, { token, tokens }] of notes.entries()) {
    const previous = notes[index - 1]?.token;
    const lineAfter = previous && previous.line + previous.text.split('\n').length;
    if (previous?.file === token.file && token.line <= lineAfter!) runs.at(-1)!.push(tokens);
    else runs.push([tokens]);
  }
  return runs;
}
