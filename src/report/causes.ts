/** A hundred errors with one cause are one message. */
import type { Diagnostic } from '../syntax';
import { counted } from './plain-text';

/** The first diagnostic with a message, and where else that message was given. */
export interface Cause extends Diagnostic {
  readonly elsewhere: readonly Diagnostic[];
}

/** The cause with the most places comes first. */
export function byCause(diagnostics: readonly Diagnostic[]): Cause[] {
  const causes = new Map<string, Diagnostic & { elsewhere: Diagnostic[] }>();
  for (const diagnostic of diagnostics) {
    const cause = causes.get(diagnostic.message);
    if (cause) cause.elsewhere.push(diagnostic);
    else causes.set(diagnostic.message, { ...diagnostic, elsewhere: [] });
  }
  return [...causes.values()].sort((a, b) => b.elsewhere.length - a.elsewhere.length);
}

/** Each cause once, with a count of its other places. */
export function onePerCause(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return byCause(diagnostics).map(({ elsewhere, ...first }) =>
    elsewhere.length === 0
      ? first
      : { ...first, message: `${first.message} (also in ${counted(elsewhere.length, 'other place')})` },
  );
}
