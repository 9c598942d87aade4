/** Assignments that give cells their values, with runs of cells folded into loops. */
import { int } from '../ir';
import { isBlock, isRaw, pathIndices, type Leaf, type Storage } from '../lower';
import { CannotReproduce } from './cannot-reproduce';
import type { Printer } from './printer';
import type { Supply } from './replay';
import { indented, literal } from './text';

/** Past this it is no program for a person to read. */
const MOST_LINES = 4000;
const SHORTEST_RUN = 4;
const VALUES_IN_A_ROW = 16;

/** `count` consecutive positions from `first`, whose values rise by `step`. */
export interface Run {
  readonly first: bigint;
  readonly value: bigint;
  step: bigint;
  count: number;
}

export function runsOf(points: readonly (readonly [bigint, bigint])[]): Run[] {
  const runs: Run[] = [];
  for (const [position, value] of points.toSorted(([a], [b]) => Number(a - b))) {
    const run = runs.at(-1);
    const follows = run && position === run.first + BigInt(run.count);
    if (follows && run.count === 1) run.step = value - run.value;
    if (follows && value === run.value + run.step * BigInt(run.count)) run.count++;
    else runs.push({ first: position, value, step: 0n, count: 1 });
  }
  return runs.flatMap((run) =>
    run.count >= SHORTEST_RUN
      ? [run]
      : Array.from({ length: run.count }, (_, at) => ({
          first: run.first + BigInt(at),
          value: run.value + run.step * BigInt(at),
          step: 0n,
          count: 1,
        })),
  );
}

export function valueInRun({ first, value, step }: Run, position: string): string {
  if (step === 0n) return literal(value);
  const start = value - step * first;
  return `${start === 0n ? '' : `${literal(start)} + `}${step === 1n ? '' : `${literal(step)} * `}${position}`;
}

export function limited(lines: string[]): string[] {
  if (lines.length > MOST_LINES) throw new CannotReproduce();
  return lines;
}

/** Where a cell of a region is in C: an expression for its object, and the indices below that. */
export interface Cell {
  readonly root: string;
  readonly indices: readonly bigint[];
}

/** Undefined for a cell that lies in no object. */
export type Placer = (storage: Storage, indices: readonly bigint[]) => Cell | undefined;

/** A cell of the object that `root` names, which shares its regions with no other. */
export function cellIn(printer: Printer, root: string, storage: Storage, indices: readonly bigint[]): Cell {
  const isViewed = isRaw(printer.translation, storage) && !isBlock(storage);
  return {
    root: isViewed ? bytesOf(root) : root,
    indices: cellPath(printer, storage, indices).slice(storage.instances),
  };
}

export function bytesOf(object: string): string {
  return `((unsigned char *)&${object})`;
}

export function cellPath(printer: Printer, storage: Storage, indices: readonly bigint[]): bigint[] {
  return pathIndices(printer.translation, storage, indices.map(int)).map(printer.replay.valueOf);
}

/** In a region that is shared, one object's path may have a first index where another's has none. */
export function cellText(root: string, storage: Storage, leaf: Leaf, indices: readonly string[]): string {
  const path = leaf.path.slice(storage.instances);
  const extra = indices.length - path.filter((step) => typeof step !== 'string').length;
  let at = Math.max(extra, 0);
  const steps = path.slice(extra < 0 ? 1 : 0).map((step) => {
    if (typeof step !== 'string') return `[${indices[at++]}]`;
    return step.startsWith('#') ? '' : `.${step}`;
  });
  return root + (extra > 0 ? `[${indices[0]}]` : '') + steps.join('');
}

export function assignments(printer: Printer, supplies: readonly Supply[], place: Placer): string[] {
  const rows = new Map<string, { text: (last: string) => string; points: [bigint, bigint][] }>();
  const lines: string[] = [];
  for (const { site, indices, value } of supplies) {
    if (site.kind !== 'contents' && site.kind !== 'effect') continue;
    const { storage, leaf } = site;
    const found = place(storage, indices);
    if (!found) continue;
    const { root, indices: below } = found;
    const text = (last?: string): string =>
      cellText(root, storage, leaf, [...below.slice(0, -1).map(String), ...(last ? [last] : [])]);
    const last = below.at(-1);
    if (leaf.type.kind === 'pointer') lines.push(`${text(last?.toString())} = ${value === 0n ? '(void *)""' : '0'};`);
    else if (last === undefined) lines.push(`${text()} = ${literal(value)};`);
    else {
      const row = rows.get(text('_')) ?? { text, points: [] };
      rows.set(text('_'), row);
      row.points.push([last, value]);
    }
  }
  return limited([...lines, ...[...rows.values()].flatMap(({ text, points }) => rowLines(text, runsOf(points)))]);
}

function rowLines(text: (last: string) => string, runs: readonly Run[]): string[] {
  const lines: string[] = [];
  for (let at = 0; at < runs.length;) {
    const run = runs[at] as Run;
    let singles = 0;
    while (
      singles < VALUES_IN_A_ROW &&
      runs[at + singles]?.count === 1 &&
      runs[at + singles]?.first === run.first + BigInt(singles)
    )
      singles++;
    const loop = (count: number): string =>
      `for (long k_ = ${run.first}; k_ < ${run.first + BigInt(count)}; k_++) ${text('k_')} =`;
    if (run.count > 1) lines.push(`${loop(run.count)} ${valueInRun(run, 'k_')};`);
    else if (singles < 2 * SHORTEST_RUN) lines.push(`${text(`${run.first}`)} = ${literal(run.value)};`);
    else {
      const values = runs.slice(at, at + singles).map(({ value }) => literal(value));
      lines.push(`${loop(singles)} (__int128[]){ ${values.join(', ')} }[k_ - ${run.first}];`);
    }
    at += run.count === 1 && singles >= 2 * SHORTEST_RUN ? singles : 1;
  }
  return lines;
}

export function byVisit(supplies: readonly Supply[]): Map<number, Supply[]> {
  const groups = new Map<number, Supply[]>();
  for (const supply of supplies) {
    const group = groups.get(supply.visit) ?? [];
    groups.set(supply.visit, group);
    group.push(supply);
  }
  return groups;
}

/** Code for a point that may run many times, with other values each time. `visit` names a count of earlier runs. */
export function switched(
  groups: ReadonlyMap<number, readonly Supply[]>,
  visit: string,
  linesFor: (supplies: readonly Supply[]) => string[],
): string[] {
  const cases: { first: number; last: number; lines: string[] }[] = [];
  for (const [number, supplies] of [...groups].sort(([a], [b]) => a - b)) {
    const [lines, previous] = [linesFor(supplies), cases.at(-1)];
    if (previous?.last === number - 1 && previous.lines.join() === lines.join()) previous.last = number;
    else if (lines.length > 0) cases.push({ first: number, last: number, lines });
  }
  const body = cases.flatMap(({ first, last, lines }) => [
    `case ${first}${last > first ? ` ... ${last}` : ''}:`,
    ...indented([...lines, 'break;']),
  ]);
  return cases.length === 0 ? [] : limited([`switch (${visit}) {`, ...body, '}']);
}

export function perVisit(
  printer: Printer,
  node: object,
  linesFor: (supplies: readonly Supply[]) => string[],
): string[] {
  const supplies = printer.replay.supplies.get(node) ?? [];
  if ((printer.replay.visits.get(node) ?? 0) <= 1) return linesFor(supplies);
  const lines = switched(byVisit(supplies), 'visit_++', linesFor);
  return lines.length === 0 ? [] : ['{', ...indented(['static long visit_;', ...lines]), '}'];
}
