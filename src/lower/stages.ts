/**
 * The stages of the translation. Each takes a value and gives one:
 *
 *     plan ─ walk ─ points-to graph ─ escape ─ regions ─ plan
 *
 * The walk that emits the program is also the one that finds where pointers point, so the two cannot disagree. The
 * stages feed each other: an undefined call changes pointers, and so does an overlap. The program is that of the first
 * round that ends with the plan that it began with.
 */
import { analyseEscape, isSameEscape, NO_ESCAPE } from './analysis/escape';
import { chooseRegions, regionsOf } from './analysis/regions';
import type { Subject } from './emit/context';
import { areSameFacts, haveSameShapes, noPointsTo, noUsage } from './model/facts';
import type { Join } from './model/memory-map';
import type { Names } from './model/names';
import { walk, type Plan, type Walk } from './walk';

const MOST_ROUNDS = 80;

/** The walk whose plan was right, or undefined if there is none within the limit. */
export function settle(subject: Subject, names: Names, start: Plan = firstPlan()): Walk | undefined {
  let plan = start;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const walked = walk(subject, plan, names);
    const next = walked.isTooLarge ? plan : refined(plan, walked);
    if (next === plan) return walked;
    plan = next;
  }
  return undefined;
}

export function firstPlan(usage = noUsage(), joins: readonly Join[] = []): Plan {
  return { usage, pointsTo: noPointsTo(), escape: NO_ESCAPE, regions: regionsOf(joins, usage.traits.get('raw')) };
}

/** Gives back the plan itself if the walk bears it out. */
function refined(plan: Plan, walked: Walk): Plan {
  const { subject, usage, pointsTo, contacts } = walked;
  if (!haveSameShapes(plan.usage, usage)) return firstPlan(usage, plan.regions.joins);
  const escape = analyseEscape(subject, walked, contacts);
  if (!areSameFacts(plan, walked) || !isSameEscape(plan.escape, escape))
    return { usage, pointsTo, escape, regions: plan.regions };
  const regions = chooseRegions(walked);
  return regions === plan.regions ? plan : firstPlan(usage, regions.joins);
}
