/** The assumptions that the memory model makes, in the user's words: one line for each kind. */
import type { Overlap } from '../syntax';
import type { Caveat, Notes } from './emit/context';

export function listed(names: readonly string[]): string {
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names.join('');
}

/** Each gives the lines for those names. */
const WORDING: Readonly<Record<Caveat, (names: readonly string[], overlap: Overlap) => string[]>> = {
  'apart by setting': (names, overlap) => [
    overlap === 'same'
      ? `${listed(names)} are equal or apart (overlap same)`
      : `${listed(names)} do not overlap (overlap none)`,
  ],
  'never equal': (names, overlap) =>
    overlap === 'same' ? [`no other pointer is equal to ${listed(names)} (overlap same)`] : [],
  restrict: (names) => names.map((name) => `${name} overlaps nothing else (restrict)`),
  'own type': (names) => [`the bytes that are written through ${listed(names)} lie in no object of another type`],
  'other type': (names) => [
    `the memory of ${listed(names)} may be accessed as another type (alignment and strict aliasing are not checked)`,
  ],
  unbounded: (names) => [`no access through ${listed(names)} is out of bounds (no extent is given)`],
  'left alone': (names) => [`undefined functions leave ${listed(names)} alone where they are not given a pointer`],
  'not a device': (names) => [`the memory of ${listed(names)} is no device's, though it is accessed through volatile`],
};

export function namesUnder({ about }: Notes, caveat: Caveat): string[] {
  return [...(about.get(caveat) ?? [])].sort();
}

export function assumptionsIn(notes: Notes, overlap: Overlap): string[] {
  const caveats = (Object.keys(WORDING) as Caveat[]).filter((caveat) => notes.about.has(caveat));
  return [...notes.assumptions, ...caveats.flatMap((caveat) => WORDING[caveat](namesUnder(notes, caveat), overlap))];
}
