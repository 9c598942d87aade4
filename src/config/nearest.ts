import { distance } from 'fastest-levenshtein';

/** The name that was most likely meant. Few slips away wins over one that is the start or a part of the other. */
export function nearestName(written: string, names: readonly string[]): string {
  const plain = written.toLowerCase().replaceAll('_', '-');
  const cost = (name: string): number => {
    const isPart = plain.length > 2 && (name.includes(plain) || plain.includes(name));
    return Math.min(distance(plain, name), isPart ? 2.5 : Infinity);
  };
  return names.reduce((best, name) => (cost(name) < cost(best) ? name : best));
}
