/** Where the program allows more than the C does. A proof covers such runs, and none of them is a counterexample. */
import { FALSE, isZero, newVariable, not, read, scalars, unsignedRange, type Range, type Term } from '../../ir';
import type { FunctionDeclaration, ObjectDeclaration } from '../../syntax';
import { refuse } from '../../typing';
import { MODEL } from '../model/provenance';
import { onEntry, type Context } from './context';
import { arbitrary, grouped, havoc, inexact, when } from './emit';

/** A value that the run fixes and the model does not. If nothing reads it, the run stays exact. */
export function approximateValue(cx: Context, name: string, range: Range | undefined, reason: string): Term {
  if (cx.spec) refuse(cx, reason);
  return grouped(cx, [cx.output.approximations], (inner) => {
    inexact(inner, reason);
    return arbitrary(inner, name, range, MODEL);
  });
}

/** One flag for all that may happen, but that no input is known to bring about. While it is 0 the run is exact. */
export function worstCaseFlag(cx: Context): Term {
  return flagOfRun(cx, 'worst case');
}

/** A weak symbol that no file defines has the address null. Whether one does is the linker's to say. */
export function isAbsent(cx: Context, declaration: FunctionDeclaration | ObjectDeclaration | undefined): Term {
  if (!declaration?.isWeak || (declaration.kind === 'function' ? declaration.body : !declaration.isExtern))
    return FALSE;
  const flag = flagOfRun(cx, `${declaration.name} is absent`);
  when(onEntry(cx), flag, (inner) => inexact(inner, `the weak symbol ${declaration.name} may be left undefined`));
  return flag;
}

function flagOfRun(cx: Context, name: string): Term {
  const flag = cx.names.variableFor(name, name, 0, unsignedRange(1));
  const { approximations, steady } = cx.output;
  if (!steady.has(flag)) grouped(onEntry(cx), [approximations], (entry) => havoc(entry, flag, MODEL));
  steady.add(flag);
  return not(isZero(read(flag)));
}

/** Writes that a proof must allow for. They are dropped if nothing reads what they write. */
export function inWorstCase(cx: Context, reason: string, write: (cx: Context) => void): void {
  const { approximations, foreignWrites } = cx.output;
  const flag = worstCaseFlag(cx);
  grouped(cx, [approximations, foreignWrites], (group) =>
    when(group, flag, (inner) => {
      inexact(inner, reason);
      write(inner);
    }),
  );
}

/** A value of which a specification can know nothing. It may differ for each value of the quantified variables. */
export function undetermined(cx: Context, name: string, range: Range | undefined): Term {
  const indices = scalars(cx.spec?.quantified ?? []);
  const variable = newVariable(name, indices.length, range);
  havoc(onEntry(cx), variable, MODEL);
  return read(variable, indices);
}
