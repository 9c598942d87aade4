/** The C that gives a program one input. It calls runtime/inputs.h. */
import type { Draft } from './draft';
import type { Input } from './parts';
import { integerOf, shapeOf } from './types';

const isBytes = ({ element }: Input): boolean => element.family === 'char';

/** The addresses in earlier objects that C lets the pointer hold. */
function anyOverlaps(pointer: Input, earlier: readonly Input[]): string[] {
  return earlier.flatMap(({ name, element, kind, length, declaration }) => {
    // No caller can have the address of a static.
    if ((kind !== 'pointer' && kind !== 'global') || declaration.startsWith('static')) return [];
    const start = kind === 'pointer' ? `(${name} + below(5) - 2)` : length ? `(${name} + below(3))` : `(&${name})`;
    if (element.family === pointer.element.family) return [start, start];
    if (element.leaves.some(({ type }) => type.name === '_Bool')) return [];
    if (isBytes(pointer)) return [`(char *)${start} + below(${element.bytes})`];
    // No sanitizer notices a pointer that walks from one member into another of a type that it may not touch.
    if (element.leaves.some(({ type }) => type.family !== pointer.element.family)) return [];
    return element.leaves.map(({ offset }) => `(char *)${start} + ${offset}`);
  });
}

function overlapsOf({ overlap }: Draft, pointer: Input, earlier: readonly Input[]): string[] {
  if (pointer.isApart || overlap === 'none') return [];
  const others = earlier.filter(({ isApart }) => !isApart);
  if (overlap === 'any') return anyOverlaps(pointer, others);
  return others
    .filter(({ kind, element }) => kind === 'pointer' && element.name === pointer.element.name)
    .map(({ name }) => name);
}

/** Those that can hold others come first. */
function rankOf(input: Input): number {
  if (input.kind !== 'pointer') return 0;
  if (input.extent) return 1;
  if (isBytes(input)) return 4;
  return integerOf(input.element) ? 3 : 2;
}

/** Declares or fills every input. */
export function inputStatements(draft: Draft): string[] {
  const ordered = draft.inputs.filter(({ kind }) => kind !== 'built').toSorted((a, b) => rankOf(a) - rankOf(b));
  const elements = ordered.some(({ name }) => name === 'm') ? 'room(n, m)' : 'room(n, 4)';
  const statements = ordered.map((input, at) => {
    const { name, element, kind, length, extent } = input;
    const [shape, pinned] = [shapeOf(element), `scalar("${name}", &${name}, sizeof ${name});`];
    if (kind === 'size') return `${element.name} ${name} = any_size((${element.name})-1 < 0); ${pinned}`;
    if (kind === 'value') return `${element.name} ${name}; fill(&${name}, 1, ${shape}); ${pinned}`;
    if (kind === 'global')
      return `fill(&${name}, ${length ?? 1}, ${shape}); ${length ? `place("${name}", &${name});` : pinned}`;
    if (extent) return `${element.name} *${name} = exactly(${extent}, ${shape});`;
    const overlaps = overlapsOf(draft, input, ordered.slice(0, at)).map((to) => `!below(4) ? overlapping(${to}) : `);
    return `${element.name} *${name} = place("${name}", ${overlaps.join('')}fresh(${elements}, ${shape}));`;
  });
  return [...statements, ...draft.setup];
}

/** What every undefined function without a contract calls. */
export function globalsWriter({ id, inputs }: Draft): string {
  const writes = inputs
    .filter(({ kind, declaration }) => kind === 'global' && !declaration.startsWith('static'))
    .map(({ name, element }) => `scribble_unasked(&${name}, ${shapeOf(element)});`);
  return `void write_globals_${id}(void) { ${writes.join(' ')} }`;
}
