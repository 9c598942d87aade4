/** The checks that a proof assumes, in words. */
import { basename } from 'node:path';
import type { Check, CheckKind, Position } from '../../ir';

const WORDING: Readonly<Record<CheckKind, string>> = {
  assertion: 'the assertions hold',
  bounds: 'no access out of bounds',
  overflow: 'no signed overflow, bad shift or division by zero',
  undefined: 'no other undefined behaviour',
};

/** `home` is the function's file, which goes without saying. */
export function assumedChecks(checks: readonly Check[], home: string): string[] {
  const place = ({ file, line }: Position): string => (file === home ? `line ${line}` : `${basename(file)}:${line}`);
  return Object.entries(WORDING).flatMap(([kind, wording]) => {
    const ofKind = checks.filter(({ check }) => check === kind);
    const places = ofKind.map(({ position, text }) =>
      kind === 'undefined' ? `${place(position)} (${text})` : place(position),
    );
    return places.length > 0 ? [`${wording} at ${[...new Set(places)].join(', ')}`] : [];
  });
}
