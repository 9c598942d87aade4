/** Choosing the cells that a counterexample shows, and showing them. */
import { allStatements, evaluate, freeVariables, minus, operand, plus, read, scalars, unlessHalted } from '../ir';
import { withinRange, type Read, type Region, type State, type Term, type Value, type Variable } from '../ir';
import type { Culprit } from './blame';
import type { ShownArray, ShownCell } from './counterexample';
import type { WatchedCell } from './history';
import { ownerOf, placedIn } from './overlap';
import { havocsWith, type Profile } from './profile';
import { sourceOf, type Recipe } from './recipe';
import type { Trial } from './trial';

/** Cells of one array as the user names it. */
export interface Window {
  readonly name: string;
  readonly offset: Value;
  readonly cells: (WatchedCell & { failing: boolean })[];
}

interface Spot {
  readonly region: Variable;
  readonly indices: readonly Value[];
  /** The index terms, if the failing check reads the cell. */
  readonly through?: readonly Term[];
}

const MOST_ARRAYS = 4;
const MOST_CELLS = 16;
const REACH = 3;

/** Around the cells that the failing check reads, and then around inputs that matter. */
export function chooseWindows(profile: Profile, trial: Trial, culprits: readonly Culprit[]): Window[] {
  const failing = culprits.flatMap(({ atom, state }) =>
    cellsRead(atom, state)
      .filter(({ variable }) => !holdsAddresses(profile, variable))
      .map(({ variable, args }) => ({
        region: originalOf(profile, variable),
        indices: args.map((index) => evaluate(index, state)),
        through: args,
      })),
  );
  const windows = new Map<string, Window>();
  for (const { region, indices, through } of [...failing, ...inputSpots(trial)] as Spot[]) {
    const placed = placedIn(profile, trial, region);
    const feeders = [...(through?.[0] ? freeVariables(through[0]) : [])].map(profile.feeding);
    const named = placed.find(({ view }) => feeders.some((feeding) => feeding.has(view.offset)));
    const fixed = placed.filter(({ havoc }) => !havoc);
    const owner = named ?? ownerOf(through && fixed.length > 0 ? fixed : placed, indices[0] ?? 0);
    const key = `${region.id} ${owner?.view.name}`;
    const window = windows.get(key) ?? { name: owner?.view.name ?? region.name, offset: owner?.offset ?? 0, cells: [] };
    // What a call wrote into an array has a region of its own, under the same name.
    const isRepeat = !through && [...windows.values()].some(({ name }) => name === window.name);
    if (!windows.has(key) && (isRepeat || windows.size === MOST_ARRAYS)) continue;
    windows.set(key, window);
    const place = indices.length === 1 ? minus(indices[0] ?? 0, window.offset) : (indices.at(-1) ?? 0);
    // Near the start, the window begins there.
    const back = place >= 0 && place <= 2 * REACH ? Number(place) : REACH;
    const distances = Array.from({ length: 2 * REACH + 2 }, (_, k) => k - back);
    for (const distance of [0, ...distances]) {
      const at = indices.with(-1, plus(indices.at(-1) ?? 0, distance));
      const isFailing = distance === 0 && through !== undefined;
      const present = window.cells.find((cell) => cell.indices.every((index, k) => index === at[k]));
      if (present) present.failing ||= isFailing;
      else if (isFailing || (window.cells.length < MOST_CELLS && (distance === 0 || plus(place, distance) >= 0)))
        window.cells.push({ region, indices: at, failing: isFailing });
    }
  }
  return [...windows.values()];
}

function holdsAddresses(profile: Profile, region: Variable): boolean {
  return havocsWith(profile, 'pointers').some(({ target }) => profile.feeding(region).has(target));
}

/** Only in the branches that were taken. */
function cellsRead(root: Term, state: State): Read[] {
  const seen = new Set([root]);
  for (const term of seen) {
    if (term.kind === 'ite') seen.add(operand(term)).add(operand(term, evaluate(operand(term), state) ? 1 : 2));
    else if (term.kind !== 'forall') for (const arg of term.args) seen.add(arg);
  }
  return [...seen].filter((term): term is Read => term.kind === 'read' && term.args.length > 0);
}

/** The array that a region is a snapshot of, as for `\old`. */
function originalOf({ program }: Profile, region: Variable): Variable {
  const [write, ...others] = allStatements(program.body).filter((each) => 'target' in each && each.target === region);
  if (write?.kind !== 'fill' || others.length > 0) return region;
  const copied = [...freeVariables(write.value)].find((variable) => variable.rank === region.rank);
  return copied && write.value === read(copied, scalars(write.indices)) ? copied : region;
}

/** The first cells that were chosen and are not 0, or else the last that was read. */
function inputSpots({ taken }: Trial): Spot[] {
  return [...taken].flatMap(([{ target, origin }, { pins, nonZero }]) => {
    if (target.rank === 0 || origin === 'address') return [];
    const telling = nonZero.slice(0, MOST_ARRAYS);
    return (telling.length > 0 ? telling : pins.slice(-1)).map(({ at }) => ({
      region: target,
      indices: at.slice(-target.rank),
    }));
  });
}

/** A cell that the run never touched may lie outside its array, and is left out. */
export function showWindow({ name, offset, cells }: Window, recipe: Recipe, state: State): ShownArray {
  const touched = cells.filter(({ failing, wasChosen, writtenBy }) => failing || wasChosen || writtenBy !== undefined);
  touched.sort((a, b) => a.indices.map((index, k) => Number(minus(index, b.indices[k] ?? 0))).find(Boolean) ?? 0);
  const show = ({ region, indices, entry, wasChosen, writtenBy, failing }: Window['cells'][number]): ShownCell[] => {
    const after = unlessHalted(() => (state.contentOf(region) as Region).cell(indices));
    const isInput = entry && (wasChosen ?? (entry.havoc.origin === 'parameter' || entry.havoc.origin === 'global'));
    const before = isInput && withinRange(entry.havoc, sourceOf(recipe, entry.havoc))([...entry.counters, ...indices]);
    if (after === undefined) return [];
    return [
      {
        index: indices.with(0, minus(indices[0] ?? 0, offset)).join(']['),
        ...(isInput && { before: String(before) }),
        after: String(after),
        ...(writtenBy !== undefined && { writtenBy }),
        failing,
      },
    ];
  };
  return { name, cells: touched.flatMap(show) };
}
