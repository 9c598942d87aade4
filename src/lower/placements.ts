/** Places one input inside another of a different type. */
import { innermost, isByte, sameForAliasing } from '../typing';
import type { Placement } from './emit/context';
import { has } from './model/facts';
import { declaredElement, leavesOf } from './model/geometry';
import type { Walk } from './walk';

/**
 * Inputs of different types share no region, so their overlap is modelled only loosely. With one pointer placed
 * inside the other object it is exact, which can show that it breaks an assertion.
 */
export function placementsIn(walked: Walk): Placement[] {
  const found = new Map<string, Placement>();
  for (const { part, whole } of walked.output.overlaps) {
    const isInput = part.kind === 'pointee' && (whole.kind === 'pointee' || whole.kind === 'global');
    if (!isInput || part.holder?.leaf.rank !== 0 || whole.instances > 0 || whole.isCommon) continue;
    if (has(walked, part, 'briefly restricted') || has(walked, whole, 'briefly restricted')) continue;
    const element = innermost(declaredElement(walked, part));
    for (const leaf of leavesOf(walked, whole)) {
      if (leaf.type.kind !== 'integer' || !(isByte(element) || sameForAliasing(element, leaf.type))) continue;
      const path = leaf.path.slice(0, leaf.path.findLastIndex((step) => typeof step === 'string') + 1);
      found.set(`${part.key} ${leaf.key}`, { part, whole, path });
    }
  }
  return [...found.values()];
}
