/** An explicit test for bytes that lie outside their array or their object, so that no sanitizer is needed. */
import { FALSE, ZERO } from '../ir';
import { allocatedBytes, bytesInto, elementType, isBlock, typeAt, wholeType } from '../lower';
import type { Location, Span, Storage, Subject } from '../lower';
import { nodesIn, type Expression } from '../syntax';
import { byteOffset, byteSize, type Step } from '../typing';
import { staticObject } from './declarations';
import { holdsNarrowPointer } from './host';
import { promisedBytes, startOf } from './inputs';
import type { Printer } from './printer';
import { anchorOf } from './stubs';
import { need } from './support';
import { braced, literal, quotedText } from './text';

/** Bytes that the failing run touches, and the part of their object in which they should lie. */
export interface Overrun {
  readonly storage: Storage;
  readonly part: readonly Step[];
  /** In place of the part, where that is a member of a view. */
  readonly member?: Location['member'];
  /** From the start of the object. Absent for a pointer that has left a single object, by how far is not known. */
  readonly offset?: bigint;
  readonly size: bigint;
}

function offsetOf({ translation, replay }: Printer, storage: Storage, path: readonly Step[]): bigint {
  return replay.valueOf(byteOffset(translation, wholeType(translation, storage), path));
}

/** How much of the path leads to the first declared array whose index is out of range. Failing that, none of it. */
function failingStep({ translation, replay }: Printer, { storage, path, cells = 1 }: Location): number {
  const found = path.findIndex((step, at) => {
    const type = typeAt(translation, storage, path.slice(0, at));
    if (typeof step === 'string' || type.kind !== 'array' || !type.length) return false;
    const [first, count] = [replay.valueOf(step), BigInt(at === path.length - 1 ? cells : 1)];
    return first < 0n || first + count > replay.valueOf(type.length);
  });
  return Math.max(found, 0);
}

export function overrunAt(printer: Printer, location: Location): Overrun {
  const { translation, replay } = printer;
  const { storage, path, stray = FALSE, byte, cells = 1, member } = location;
  const size = byte ? 1n : BigInt(cells) * replay.valueOf(byteSize(translation, typeAt(translation, storage, path)));
  const isStray = replay.valueOf(stray) !== 0n;
  if (isStray && !member) return { storage, part: path, size };
  const offset = offsetOf(printer, storage, path) + replay.valueOf(byte ?? ZERO);
  if (isStray) return { storage, part: path, member, offset, size };
  return { storage, part: path.slice(0, failingStep(printer, location)), offset, size };
}

export function overrunOf(printer: Printer, { address, bytes }: Span): Overrun {
  const { translation, replay } = printer;
  const { storage, path, member } = address;
  const offset = offsetOf(printer, storage, path) + replay.valueOf(bytesInto(translation, address));
  const overrun = { storage, part: path, offset, size: replay.valueOf(bytes) };
  if (member && isOutside(printer, { ...overrun, member })) return { ...overrun, member };
  const type = typeAt(translation, storage, path);
  const isOpenEnded = type.kind === 'array' && !type.length;
  return isOpenEnded || !isOutside(printer, overrun) ? { ...overrun, part: [] } : overrun;
}

/** The bytes of the part, counted from the start of its object. */
function usableBytes(printer: Printer, { storage, part, member }: Overrun): [bigint, bigint][] {
  const { translation, replay } = printer;
  if (member) return [[replay.valueOf(member.start), replay.valueOf(member.start) + member.bytes]];
  if (part.length > 0 || !isBlock(storage)) {
    const start = offsetOf(printer, storage, part);
    return [[start, start + replay.valueOf(byteSize(translation, typeAt(translation, storage, part)))]];
  }
  if (storage.kind === 'heap') return [[0n, replay.valueOf(allocatedBytes(translation, storage, part))]];
  return promisedBytes(printer, storage);
}

function isOutside(printer: Printer, overrun: Overrun): boolean {
  const { offset, size } = overrun;
  return (
    offset === undefined || !usableBytes(printer, overrun).some(([low, end]) => low <= offset && offset + size <= end)
  );
}

/** False where the object is no longer alive, or where the reproducer cannot tell which bytes are its own. */
export function isTestable(printer: Printer, overrun: Overrun): boolean {
  const { translation } = printer;
  const { storage } = overrun;
  const { kind, declaration, allocation, instances, isCommon } = storage;
  const hasAddress = kind === 'pointee' ? !isCommon : kind === 'global' || (declaration ?? allocation) !== undefined;
  if (!hasAddress || instances > 0 || holdsNarrowPointer(printer, elementType(translation, storage))) return false;
  const isUnlimited =
    kind === 'pointee' &&
    !overrun.member &&
    overrun.part.length === 0 &&
    !translation.promises.extents.has(storage.key);
  return !isUnlimited && isOutside(printer, overrun);
}

function addressOf(printer: Printer, storage: Storage): string {
  if (storage.kind === 'pointee') return `(${startOf(printer, storage)})`;
  return storage.kind === 'global' ? `&${staticObject(printer, storage)}` : anchorOf(printer, storage);
}

function objectsOf(subject: Subject): Storage[] {
  if (subject.kind === 'access') return subject.locations.map(({ storage }) => storage);
  return subject.kind === 'span' ? [subject.span.address.storage] : [];
}

/** Whether all that the source ever reaches should lie in this part, and the part's extent is all known. */
function reachesOnly({ translation }: Printer, source: Expression, { storage, part, member }: Overrun): boolean {
  const { provenance, promises, subject } = translation;
  const objects = [...provenance.subjects.values()].flatMap((each) =>
    'source' in each && each.source === source ? objectsOf(each) : [],
  );
  const isInTarget = subject.target.body !== undefined && nodesIn(subject.target.body).includes(source);
  const isQuantified = promises.extents.get(storage.key)?.some(({ bound }) => bound.length > 0);
  const isFirstRow = member
    ? member.start.kind === 'int'
    : part.every((step) => typeof step === 'string' || step === ZERO);
  return objects.length === 1 && isInTarget && isFirstRow && !isQuantified;
}

/** Defines `checked(at, size)`. Where the same source reaches other objects too, only the failing address is tested. */
export function defineChecked(printer: Printer, source: Expression, overrun: Overrun): void {
  const { storage, offset } = overrun;
  const isAnyAddress = offset === undefined || reachesOnly(printer, source, overrun);
  const inside = usableBytes(printer, overrun).map(([low, end]) => `${low} <= offset && offset + size <= ${end}`);
  const conditions = [
    ...(isAnyAddress ? [] : [`offset == ${literal(BigInt.asIntN(64, offset))}`]),
    'size != 0',
    ...(inside.length > 0 ? [`!(${inside.join(' || ')})`] : []),
  ];
  printer.sections.stubs.push(
    braced('static void *checked(const void *at, __int128 size)', [
      `long long offset = (const char *)at - (const char *)${addressOf(printer, storage)};`,
      `if (${conditions.join(' && ')})`,
      `    ${need(printer, 'fail')}(${quotedText(`${source.text} reaches outside ${overrun.member ? 'its member array' : storage.name}`)});`,
      'return (void *)at;',
    ]),
  );
}
