import { currentValue, type CarriedVariable, type Checker } from '../proof';
import { fixedCellOf, type Sequence } from '../tiling';

/** The scalars among the variables, and the regions of which only one cell changes. */
export function sequencesOf(checker: Checker, variables: readonly CarriedVariable[]): Sequence[] {
  return variables.flatMap((carried) => {
    if (carried.cell.length > 0) return fixedCellOf(checker, carried) ?? [];
    return {
      loop: carried.loop,
      current: currentValue(carried),
      entry: checker.resolve(carried.entry),
      next: checker.resolve(carried.next),
    };
  });
}
