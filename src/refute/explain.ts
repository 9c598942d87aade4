/** From a failing input to what a reviewer reads. */
import { childrenOf, evaluate, read, unlessHalted, type Check, type Choice, type Havoc } from '../ir';
import { culpritsOf, type Culprit } from './blame';
import type { Counterexample, ShownValue } from './counterexample';
import { recordHistory } from './history';
import { describeOverlap, separate } from './overlap';
import type { Profile } from './profile';
import { constant, withSource } from './recipe';
import { broadSearch } from './search';
import { confirm, shrink, startShrinking, type Shrinker } from './shrink';
import type { Runner, Failure, Trial } from './trial';
import { chooseWindows, showWindow } from './windows';

export interface Explained {
  readonly counterexample: Counterexample;
  /** Those that the run consumed and that are not 0, in execution order. */
  readonly choices: Choice[];
  /** False if there were too many to list: they then make no reproducer. */
  readonly areChoicesComplete: boolean;
  readonly failed: Check;
}

/** Of one call in a loop. */
const MOST_RESULTS_SHOWN = 4;

export function explain(runner: Runner, found: Failure): Explained {
  const nearer = found.trial.isFarFetched ? broadSearch(runner, { mayOverlap: true }) : undefined;
  const failure = nearer ?? found;
  const shrinker = startShrinking(runner, failure);
  const together = simplify(shrinker);
  const apart = together.length > 0 ? broadSearch(runner, { mayOverlap: false }) : undefined;
  if (apart) {
    const other = startShrinking(runner, apart);
    if (simplify(other).length === 0) return describe(other, apart.check, []);
  }
  return describe(shrinker, failure.check, together);
}

/** Whether overlap is needed is settled again after shrinking, so that it is true of the input that is shown. */
function simplify(shrinker: Shrinker): string[] {
  const mayNeedOverlap = separate(shrinker).length > 0;
  shrink(shrinker);
  return mayNeedOverlap ? separate(shrinker) : [];
}

function describe(shrinker: Shrinker, failed: Check, together: readonly string[]): Explained {
  const { runner, best } = shrinker;
  const { profile } = runner;
  best.state.meter.refill(4 * best.steps + 1_000_000);
  const culprits = unlessHalted(() => culpritsOf(profile, failed, best.state)) ?? [];
  const windows = unlessHalted(() => chooseWindows(profile, best, culprits)) ?? [];
  const watched = windows.flatMap(({ cells }) => cells);
  const { state, ...history } = recordHistory(runner, best, watched);
  if (failed.check === 'undefined') throw new Error('undefined behaviour was chosen as a check');
  const counterexample: Counterexample = {
    check: failed.check,
    position: failed.position,
    text: failed.text,
    at: unlessHalted(() => valuesAt(failed, best, culprits)) ?? [],
    inputs: [...best.taken.keys()].flatMap((havoc) => inputsOf(shrinker, havoc)),
    arrays: windows.map((window) => showWindow(window, best.recipe, state)).filter(({ cells }) => cells.length > 0),
    ...(together.length > 0 && { overlap: describeOverlap(together) }),
  };
  return { counterexample, failed, ...history };
}

function valuesAt({ values }: Check, trial: Trial, culprits: readonly Culprit[]): ShownValue[] {
  const shown = new Map<string, string>();
  for (const { witnesses, state } of culprits)
    for (const variable of witnesses) shown.set(variable.name, String(evaluate(read(variable), state)));
  for (const { name, value } of values) if (!shown.has(name)) shown.set(name, String(evaluate(value, trial.state)));
  return [...shown].map(([name, value]) => ({ name, value }));
}

function inputsOf(shrinker: Shrinker, havoc: Havoc): ShownValue[] {
  const { profile } = shrinker.runner;
  if (havoc.target.rank > 0 || havoc.origin === 'address' || profile.roles.get(havoc) === 'inexact') return [];
  const pins = shrinker.best.taken.get(havoc)?.nonZero ?? [];
  if (profile.roles.get(havoc) === 'series')
    return pins
      .slice(0, MOST_RESULTS_SHOWN)
      .map(({ at, value }) => ({ name: `${nameOf(profile, havoc)} in iteration ${at.join(', ')}`, value: `${value}` }));
  const value = pins[0]?.value ?? 0;
  if (value === 0 && havoc.target.name.endsWith(' == NULL')) return [];
  if (havoc.origin === 'uninitialised' && value === 0 && !matters(shrinker, havoc)) return [];
  return [{ name: nameOf(profile, havoc), value: String(value) }];
}

/** Most uninitialised scalars are assigned before they are read. */
function matters(shrinker: Shrinker, havoc: Havoc): boolean {
  const { best } = shrinker;
  if (best.steps > 1_000_000) return false;
  return [1, -1].some((value) => !confirm({ ...shrinker }, withSource(best.recipe, havoc, constant(value))));
}

/** `n = nondet()` is the choice of `n`. */
function nameOf({ parents, program }: Profile, havoc: Havoc): string {
  const parent = parents.get(havoc);
  const siblings = parent ? childrenOf(parent) : program.body;
  const next = siblings[siblings.indexOf(havoc) + 1];
  const isCopied = havoc.origin === 'call' && next?.kind === 'assign' && next.value === read(havoc.target);
  return isCopied && next.target.rank === 0 ? next.target.name : havoc.target.name;
}
