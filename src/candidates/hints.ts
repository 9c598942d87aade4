/** Conditions about a loop's variables, from the user or from Daikon, as candidates. */
import { conjuncts, operand, type Term } from '../ir';
import { evaluate, type Checker, type LoopTrace } from '../proof';
import type { Candidate, Source } from './candidate';

/** One for each conjunct, so that a false one does not take the others with it. */
export function candidatesFrom(checker: Checker, loop: LoopTrace, condition: Term, source: Source): Candidate[] {
  return conjuncts(checker.resolve(evaluate(condition, loop.values))).map((part) =>
    part.kind === 'forall'
      ? { loop, indices: part.bound, holds: operand(part), source }
      : { loop, indices: [], holds: part, source },
  );
}
