/** How a 64-bit host with a 32-bit `int` is made to compute as the machine does. */
import { attempt, holdsPointer } from '../lower';
import type { CType, Expression, RecordDefinition } from '../syntax';
import { commonType, promoted, resolve, typeOf, Unsupported, type IntegerType, type Type } from '../typing';
import type { Printer } from './printer';

const HOST_INT_BYTES = 4;
const HOST_POINTER_BYTES = 8;
const NAMES_BY_BYTES: Readonly<Record<number, string>> = { 1: 'char', 2: 'short', 4: 'int', 16: '__int128' };

export function mathematicalType(printer: Printer): string {
  if (!printer.declared.has('integer')) printer.sections.support.push('typedef __int128 integer;');
  printer.declared.add('integer');
  return 'integer';
}

/** The host's type of that size and sign. */
export function integerName(printer: Printer, { rank, signed, bytes }: IntegerType): string {
  if (rank === 'mathematical') return mathematicalType(printer);
  if (rank === 'bool') return '_Bool';
  const name = NAMES_BY_BYTES[bytes] ?? rank;
  if (!signed) return `unsigned ${name}`;
  return name === 'char' ? 'signed char' : name;
}

function integerTypeOf({ translation }: Printer, source: Expression): IntegerType | undefined {
  const type = attempt(() => typeOf(translation, source));
  return type instanceof Unsupported || type.kind !== 'integer' ? undefined : type;
}

/** The suffix that gives a number the size and the sign that it has on the machine. */
export function suffixOf(printer: Printer, source: Extract<Expression, { kind: 'number' }>): string {
  const type =
    printer.translation.machine.longBytes === HOST_POINTER_BYTES ? undefined : integerTypeOf(printer, source);
  if (!type) return source.suffix;
  if (type.bytes < HOST_INT_BYTES) return '';
  return `${type.signed ? '' : 'u'}${type.bytes > HOST_INT_BYTES ? 'll' : ''}`;
}

/** The type in which the machine does an operation, if the host would promote it further. */
export function narrowType(printer: Printer, operator: string, left: Expression, right = left): string | undefined {
  const { machine } = printer.translation;
  if (machine.intBytes === HOST_INT_BYTES) return undefined;
  const [a, b] = [integerTypeOf(printer, left), integerTypeOf(printer, right)];
  if (!a || !b) return undefined;
  const type = operator === '<<' || operator === '>>' ? promoted(a, machine) : commonType(a, b, machine);
  return type.bytes === machine.intBytes ? integerName(printer, type) : undefined;
}

/** The N of the `#pragma pack(N)` under which the host lays the record out as the machine does, if it needs one. */
export function packLimit({ translation: { machine } }: Printer, { pragmaPack }: RecordDefinition): number | undefined {
  const ofScalars = machine.largestScalarAlignment < HOST_POINTER_BYTES ? machine.largestScalarAlignment : undefined;
  const limit = Math.min((pragmaPack ?? machine.largestMemberAlignment) || Infinity, ofScalars ?? Infinity);
  return Number.isFinite(limit) ? limit : undefined;
}

/** Nothing makes the host's pointers narrower. */
export function holdsNarrowPointer({ translation }: Printer, type: Type): boolean {
  return translation.machine.pointerBytes !== HOST_POINTER_BYTES && holdsPointer(translation, type);
}

export function hasOtherLayoutOnHost(printer: Printer, written: CType): boolean {
  const { translation } = printer;
  const type = attempt(() => resolve(translation, written));
  if (type instanceof Unsupported) return false;
  // The host promotes further, so an expression such as `a + b` may be wider there.
  const isWidened =
    written.kind === 'typeof' && type.kind === 'integer' && translation.machine.intBytes !== HOST_INT_BYTES;
  return isWidened || holdsNarrowPointer(printer, type);
}
