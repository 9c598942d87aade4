/** Completing a partial input, such as a solver's model, and running it. */
import { toValue, type Choice, type Source } from '../ir';
import { between } from './patterns';
import { createRandom } from './random';
import { pinned, ZEROS, type Pin } from './recipe';
import { runRepairing } from './repair';
import { failureOf, type Runner, type Failure } from './trial';

/** Enough for several passes over 16 million cells. */
const REPLAY_STEPS = 600_000_000;

/** Quantifiers and fills take steps that no loop accounts for. */
const LEAST_STEPS = 5_000_000;

/** Past this many steps, no further filling is begun. */
const STEPS_FOR_RETRIES = 30_000_000;

export function replay(runner: Runner, choices: readonly Choice[], iterations = Infinity): Failure | undefined {
  const pinsBySite = new Map([...runner.profile.roles.keys()].map(({ site }): [number, Pin[]] => [site, []]));
  for (const { site, at, value } of choices) pinsBySite.get(site)?.push({ at: at.map(toValue), value: toValue(value) });
  const random = createRandom(5);
  const fillings = [(): Source => ZEROS, nearest, (): Source => between(random, 0, 9)];
  const steps = Math.min(REPLAY_STEPS, LEAST_STEPS + iterations * 2 * runner.profile.stepsPerIteration);
  const budget = { steps: STEPS_FOR_RETRIES };
  for (const filling of fillings) {
    const recipe = new Map([...pinsBySite].map(([site, pins]) => [site, pinned(pins, filling(pins))]));
    const failure = failureOf(runRepairing(runner, budget, recipe, steps, random));
    if (failure || budget.steps <= 0 || runner.isLate()) return failure;
  }
  return undefined;
}

/** Keeps sorted pins sorted, and within any bounds that they all respect. */
function nearest(pins: readonly Pin[]): Source {
  return (at) => {
    let [best, least] = [pins[0], Infinity];
    for (const pin of pins) {
      const distance = at.reduce<number>((sum, index, k) => sum + Math.abs(Number(index) - Number(pin.at[k] ?? 0)), 0);
      if (distance < least) [best, least] = [pin, distance];
    }
    return best?.value ?? 0;
  };
}
