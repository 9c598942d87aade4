import { distance } from 'fastest-levenshtein';

/** The name that was most likely meant: one slip away, else one that is a part of the other, else the fewest slips. */
export function nearestName(written: string, names: readonly string[]): string {
  const plain = written.toLowerCase().replaceAll('_', '-');
  const rank = (name: string): number => {
    if (distance(plain, name) <= 1) return 0;
    return plain.length > 2 && (name.includes(plain) || plain.includes(name)) ? 1 : 2;
  };
  return names.toSorted((a, b) => rank(a) - rank(b) || distance(plain, a) - distance(plain, b))[0] ?? '';
}
