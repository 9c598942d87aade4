/** What a run says about the files that it could not read. */
import type { Diagnostic } from '../syntax';
import { includedBy, type SurveyedUnit } from './survey';
import { suspicionOf } from './suspects';

export interface Diagnostics {
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

export interface Reading extends Diagnostics {
  readonly files: { readonly read: number; readonly unread: number };
}

/** A unit that could not be read is an error if it may hold a target, and otherwise a warning. */
export function readingOf(
  units: readonly SurveyedUnit[],
  heldTarget: (unit: SurveyedUnit) => boolean = () => false,
): Reading {
  const included = includedBy(units);
  const errors: Diagnostic[] = [];
  const warnings: Diagnostic[] = [];
  const unread = new Set<string>();
  for (const unit of units) {
    const { scope } = unit.side;
    warnings.push(...unit.warnings.filter(({ file }) => !file || scope.owns(file)));
    const [first] = unit.errors;
    // A fragment that makes sense only inside the file that includes it has been read there.
    if (!first || (included.has(unit.file) && !heldTarget(unit))) continue;
    unread.add(unit.file);
    if (unit.targets.length > 0 || heldTarget(unit) || suspicionOf(unit.source, unit.side) === 'target') {
      errors.push(...unit.errors);
    } else {
      const passedOver = first.file === unit.file ? 'this file' : 'a file that includes this one';
      warnings.push({ ...first, message: `${first.message} (${passedOver} was passed over: it holds no target)` });
    }
  }
  const read = new Set(units.map(({ file }) => file)).size - unread.size;
  return { errors, warnings, files: { read, unread: unread.size } };
}
