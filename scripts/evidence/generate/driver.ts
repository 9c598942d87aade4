/** The C function that gives a program one input. It calls runtime/programs.h. */
import type { Input } from './draft';
import type { Element } from './types';

/** The width of each integer of an element in turn, or `b` for a `_Bool`. */
function layoutOf({ leaves }: Element): string {
  return `"${leaves.map(({ type, length }) => (type.name === '_Bool' ? 'b' : `${type.bytes}`).repeat(length ?? 1)).join('')}"`;
}

const isBytes = ({ element }: Input): boolean => element.family === 'char';

/** The addresses in earlier objects that C lets the pointer hold. */
function overlapsOf(pointer: Input, earlier: readonly Input[]): string[] {
  if (pointer.isApart) return [];
  return earlier.flatMap(({ name, element, kind, length, isApart }) => {
    if (isApart || (kind !== 'pointer' && kind !== 'global')) return [];
    const start = kind === 'pointer' ? `(${name} + below(5) - 2)` : length ? `(${name} + below(3))` : `(&${name})`;
    if (element.family === pointer.element.family) return [start, start];
    if (element.leaves.some(({ type }) => type.name === '_Bool')) return [];
    if (isBytes(pointer)) return [`(char *)${start} + below(${element.bytes})`];
    // No sanitizer notices a pointer that walks from one member into another of a type that it may not touch.
    if (element.leaves.some(({ type }) => type.family !== pointer.element.family)) return [];
    return element.leaves.map(({ offset }) => `(char *)${start} + ${offset}`);
  });
}

/** Declares or fills every input, those that can hold others first. */
export function inputStatements(inputs: readonly Input[]): string[] {
  const rank = (input: Input): number =>
    input.kind !== 'pointer'
      ? 0
      : isBytes(input)
        ? 3
        : input.element.name === input.element.leaves[0]?.type.name
          ? 2
          : 1;
  const ordered = inputs.toSorted((a, b) => rank(a) - rank(b));
  const elements = inputs.some(({ name }) => name === 'm') ? 'room(n, m)' : 'room(n, 4)';
  return ordered.map((input, at) => {
    const { name, element, kind, length } = input;
    const shape = `sizeof(${element.name}), ${layoutOf(element)}`;
    if (kind === 'size')
      return `${element.name} ${name} = any_size((${element.name})-1 < 0); keep(&${name}, sizeof ${name}); place("${name}", &${name});`;
    if (kind === 'global') return `fill(&${name}, ${length ?? 1}, ${shape}); place("${name}", &${name});`;
    if (kind === 'value') return `${element.name} ${name}; fill(&${name}, 1, ${shape}); place("${name}", &${name});`;
    const overlaps = overlapsOf(input, ordered.slice(0, at)).map((address) => `!below(4) ? (void *)(${address}) : `);
    return `${element.name} *${name} = place("${name}", ${overlaps.join('')}fresh(${elements}, ${shape}));`;
  });
}
