/**
 * A standalone C program that fails as a counterexample does. The user's code is printed from the tree and not from
 * the IR, so compiling and running it is evidence that does not rest on the lowering.
 */
import type { Check, Choice, Program } from '../ir';
import { isRaw, declaredElement, type Lowered, type Translation } from '../lower';
import { Unsupported } from '../typing';
import { CannotReproduce } from './cannot-reproduce';
import { defineRecord } from './declarations';
import { failingClause, prepareFault, SANITIZERS } from './faults';
import { clauseTest } from './functions';
import { holdsNarrowPointer } from './host';
import { mainLines } from './main';
import { SECTIONS, type Printer } from './printer';
import { replay } from './replay';
import { anchorOf, isReturned } from './stubs';
import { braced } from './text';

/** `choices` are those that are not 0. Undefined where no program of a sensible size fails that check. */
export function writeReproducer(
  { translation, program }: Pick<Lowered, 'translation' | 'program'>,
  choices: readonly Choice[],
  failed: Check,
): string | undefined {
  try {
    return write(newPrinter(translation, program, choices, failed), program, failed);
  } catch (error) {
    if (error instanceof CannotReproduce || error instanceof Unsupported) return undefined;
    throw error;
  }
}

function newPrinter(translation: Translation, program: Program, choices: readonly Choice[], failed: Check): Printer {
  return {
    translation,
    replay: replay(translation, program, choices, failed),
    clause: failingClause(translation, translation.provenance.subjects.get(failed)),
    flags: new Set(translation.machine.signedOverflowWraps ? ['-fwrapv'] : []),
    sections: { support: [], tags: [], types: [], prototypes: [], globals: [], stubs: [], functions: [] },
    names: new Map(),
    taken: new Set(),
    declared: new Set(),
    records: [],
    globals: [],
    anchors: new Map(),
    labels: new Set(),
    buffers: new Map(),
    tracksObjects: false,
    isAssuming: false,
    isInLibraryCall: false,
    test: [],
  };
}

function write(printer: Printer, program: Program, failed: Check): string {
  const { translation } = printer;
  for (const storage of translation.pointsTo.objects.values())
    if (isRaw(translation, storage) && holdsNarrowPointer(printer, declaredElement(translation, storage)))
      throw new CannotReproduce();
  // What the rest of the program must provide is settled before any of it is printed.
  prepareFault(printer, translation.provenance.subjects.get(failed));
  if (printer.clause) printer.test = clauseTest(printer, printer.clause);
  for (const supplies of printer.replay.supplies.values())
    for (const { site } of supplies)
      if (site.kind === 'effect' && ['local', 'heap'].includes(site.storage.kind) && !isReturned(site.storage))
        anchorOf(printer, site.storage);
  const main = braced('int main(void)', mainLines(printer));
  for (const record of printer.records) defineRecord(printer, record);
  const parts = SECTIONS.flatMap((section) => {
    const entries = printer.sections[section];
    return ['tags', 'prototypes', 'globals'].includes(section) ? [entries.join('\n')] : entries;
  });
  return `${[heading(program, failed, printer.flags), ...parts, main].filter((part) => part !== '').join('\n\n')}\n`;
}

function heading({ name }: Program, { check, text, position }: Check, flags: ReadonlySet<string>): string {
  const what = { assertion: 'fails', bounds: 'is out of bounds', overflow: 'is undefined', undefined: 'fails' }[check];
  const safe = `${name}: ${text} ${what}, at line ${position.line}.`
    .replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ')
    .replace(/\s+/g, ' ');
  const environment = flags.has(SANITIZERS) ? 'ASAN_OPTIONS=detect_stack_use_after_return=1:detect_leaks=0 ' : '';
  return `/* ${safe}\n   To see it: ${['cc -w', ...flags].join(' ')} reproducer.c && ${environment}./a.out */`;
}
