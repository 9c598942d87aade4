/** A digest of all that a program means, and of nothing that only says where or how it was written. */
import { createHash } from 'node:crypto';
import type { Program } from '../ir';

/** Any other field counts, so one that is added to the IR cannot be overlooked. */
const FOR_MESSAGES = new Set(['position', 'text', 'values', 'name', 'id']);
const PLACE = /\b(?:lines?|columns?) \d+(?:(?:, | and )\d+)*|[^\s`(]+\.[chi]\b(?::\d+)*/g;

/** A function that has no program goes by the construct that stands in the way. */
export function digestOfProgram(program: Program | { readonly construct: string }): string {
  const words: string[] = [];
  // Terms are shared, and two variables may look alike, so each object is spelled once and then goes by its number.
  const numbers = new Map<object, number>();
  const add = (value: unknown): void => {
    if (typeof value === 'string') return void words.push(JSON.stringify(value.replace(PLACE, '')));
    if (typeof value !== 'object' || value === null) return void words.push(`${String(value)},`);
    const known = numbers.get(value);
    if (known !== undefined) return void words.push(`#${known},`);
    if ('id' in value) numbers.set(value, numbers.size);
    words.push('{');
    for (const [key, field] of Object.entries(value instanceof Set || value instanceof Map ? [...value] : value)) {
      if (FOR_MESSAGES.has(key)) continue;
      words.push(`${key}:`);
      add(field);
    }
    words.push('}');
  };
  add(program);
  return createHash('sha256').update(words.join('')).digest('hex');
}
