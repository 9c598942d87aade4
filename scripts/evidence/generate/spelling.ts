/** A claim in each language that tilecheck reads, and as plain C for the compiler. */
import type { Claim } from './parts';

const C_WORDS = /^(?:(?:un)?signed|char|short|int|long|_Bool|\w+_t)$/;

function within({ ranges }: Claim): string {
  return ranges.map(([variable, from, end]) => `${from} <= ${variable} && ${variable} < ${end}`).join(' && ');
}

export function inAcsl(claim: Claim): string {
  const { ranges, holds, exists } = claim;
  if (ranges.length === 0) return claim.acsl ?? holds;
  const chains = ranges.map(([variable, from, end]) => `${from} <= ${variable} < ${end}`).join(' && ');
  const variables = ranges.map(([variable]) => variable).join(', ');
  return exists
    ? `\\exists integer ${variables}; ${chains} && (${holds})`
    : `\\forall integer ${variables}; ${chains} ==> (${holds})`;
}

export function inCbmc(claim: Claim, type: string): string {
  const { ranges, holds, exists } = claim;
  if (ranges.length === 0) return holds;
  return ranges.reduceRight(
    (body, [variable]) => `__CPROVER_${exists ? 'exists' : 'forall'} { ${type} ${variable}; ${body} }`,
    `(${within(claim)}) ${exists ? '&&' : '==>'} (${holds})`,
  );
}

/** `check` makes the statement that tests a condition. */
export function inC({ ranges, holds, exists }: Claim, type: string, check: (condition: string) => string): string {
  const heads = ranges.map(([j, from, end]) => `for (${type} ${j} = ${from}; ${j} < ${end}; ${j}++) `).join('');
  return exists ? `{ int seen = 0; ${heads}if (${holds}) seen = 1; ${check('seen')} }` : `${heads}${check(holds)}`;
}

/** The same claim with ACSL's meaning: every operand is widened, so that nothing wraps. */
export function widened(claim: Claim): Claim {
  if (claim.acsl) return claim;
  const widen = (text: string): string =>
    text
      .replace(/\\(?:old|at)\(/g, 'OLD(')
      .replaceAll(', Pre)', ')')
      .replace(/(?<![\w.]|->|OLD\()\w+/g, (word) => (C_WORDS.test(word) ? word : `(__int128)${word}`));
  return {
    ...claim,
    holds: widen(claim.holds),
    ranges: claim.ranges.map(([j, from, end]) => [j, widen(from), widen(end)]),
  };
}
