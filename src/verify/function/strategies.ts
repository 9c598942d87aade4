/** The order of attempts on one program, cheapest first. docs/strategies.md explains each. */
import {
  boundedModelChecking,
  manyInputs,
  overlapsOfUnlikeTypes,
  shortRuns,
  smallInputs,
  solverModels,
  solverModelsOfLongRuns,
} from './refuting-strategies';
import {
  cursorTemplates,
  daikon,
  eachShiftAmount,
  inductionOnIndices,
  totals,
  exactArithmetic,
  extendedTemplates,
  extendedTemplatesWhenUnrolled,
  folds,
  geometricBounds,
  safetyWithoutAssertions,
  summaries,
  templates,
  templatesWhenUnrolled,
  unrollAllLoops,
  unrollInnerLoops,
} from './proving-strategies';
import type { Search } from './search';
import { onlyIf, type Strategy } from './strategy';
import { accumulatesMasks } from './accumulators';
import { hasFreeCursor } from './templates';

export const STRATEGIES: readonly Strategy[] = [
  smallInputs,
  overlapsOfUnlikeTypes,
  summaries,
  solverModels,
  eachShiftAmount,
  geometricBounds,
  unrollInnerLoops,
  solverModels,
  // An assertion about a total is likelier to need the sum itself, and one about cells an invariant.
  onlyIf(isAboutTotals, folds),
  solverModels,
  templates,
  // Without runs to test them on, these are too many to try so early.
  onlyIf(({ plain, refuter }) => hasFreeCursor(plain) && refuter.reachedAssertion, cursorTemplates),
  inductionOnIndices,
  safetyWithoutAssertions,
  folds,
  solverModels,
  totals,
  unrollAllLoops,
  solverModels,
  templatesWhenUnrolled,
  shortRuns,
  // Where the sizes are fixed and large, no run has reached an assertion yet, and even a plain bug may be there.
  onlyIf(({ refuter }) => !refuter.reachedAssertion, manyInputs),
  cursorTemplates,
  extendedTemplates,
  manyInputs,
  solverModelsOfLongRuns,
  extendedTemplatesWhenUnrolled,
  exactArithmetic,
  boundedModelChecking,
  daikon,
  safetyWithoutAssertions,
];

function isAboutTotals({ plain }: Search): boolean {
  return plain.remaining().every(({ loop }) => !loop) && !accumulatesMasks(plain);
}
