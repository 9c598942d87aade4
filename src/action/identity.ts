/** Tells apart several uses of the action on one pull request, so that one's green never replaces another's red. */
import { createHash } from 'node:crypto';
import { clip, type Report } from '../report';
import { DEFAULT_NAME, NAME_CHARACTERS, type Inputs } from './inputs';

const LONGEST_DETAILS = 80;

/** The name of the check run, and the heading. By default it tells the project's folder and the leg, as a job's does. */
export function titleOf({ name, matrix }: Inputs, project: string): string {
  const details = [...new Set([...(project === '.' ? [] : [project]), ...leavesOf(matrix)])].join(', ');
  if (name !== DEFAULT_NAME || details === '') return name;
  return `${name} (${clip(details.replace(new RegExp(`[^${NAME_CHARACTERS}]+`, 'gu'), ' '), LONGEST_DETAILS)})`;
}

/** The same in every run of one leg. The flags stand in for a matrix where two jobs or steps do its work. */
export function legOf({ matrix }: Inputs, { flags }: Report): string {
  return createHash('sha256')
    .update(JSON.stringify([matrix, flags]))
    .digest('hex')
    .slice(0, 12);
}

function leavesOf(value: unknown): string[] {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(leavesOf);
  return value === undefined || value === null || value === '' ? [] : [String(value)];
}
