/** Searches and sorts: what holds of the cells on one side of a cursor, or between two. */
import { atMost, between, less, mentions, read, readsIn, substitute, type Term, type Variable } from '../ir';
import { currentValue, nestOf, type Checker, type LoopTrace } from '../proof';
import { formulaOf, mapped, type Clause } from './clauses';

/** A selection sort has three, and the claims between two cursors grow with the square. */
const MOST_CURSORS = 4;

/** The integers that the loop and those around it change, and that tests or indices depend on. Innermost first. */
export function cursorsOf(checker: Checker, loop: LoopTrace): Term[] {
  const cursors = nestOf(loop)
    .toReversed()
    .flatMap((around) => {
      const used = [around.continued.decisions, ...around.accesses.flatMap(({ indices }) => indices)];
      return around.carriedVariables
        .filter(({ cell, symbol }) => cell.length === 0 && used.some((term) => mentions(term, [symbol])))
        .filter(({ variable }) => around === loop || !loop.carriedVariables.some((own) => own.variable === variable))
        .map((carried) => checker.resolve(currentValue(carried)));
    });
  return [...new Set(cursors)].slice(0, MOST_CURSORS);
}

/** The clause without the premises that say nothing of its cells, such as the way in which the function ended. */
export function aboutCellsOnly(clause: Clause): Clause {
  return { ...clause, premises: clause.premises.filter((premise) => mentions(premise, clause.variables)) };
}

/** The clause, with one of its variables on one side of a cursor. */
export function besideCursors(clause: Clause, cursors: readonly Term[]): Clause[] {
  return clause.variables.flatMap((variable) =>
    cursors.flatMap((cursor) => sidesOf(read(variable), cursor).map((side) => given(clause, side))),
  );
}

/**
 * From a claim about any two cells, claims about the cell at a cursor and those that the loop has passed: the largest
 * so far is at the cursor of an exchange sort, and the least so far at the noted place of a selection sort.
 */
export function pivotedAtCursors(clause: Clause, cursors: readonly Term[]): Clause[] {
  const [first, second, ...more] = clause.variables;
  if (!first || !second || more.length > 0 || !comparesCells(clause, [first, second])) return [];
  const premises = clause.premises.filter((premise) => !mentions(premise, [first]) || !mentions(premise, [second]));
  return [first, second].flatMap((pivot) => {
    const other = pivot === first ? second : first;
    const spans = cursors.flatMap((end) => [
      less(read(other), end),
      ...cursors.filter((start) => start !== end).map((start) => between(start, read(other), end)),
    ]);
    return cursors.flatMap((cursor) => {
      const own = premises.filter((premise) => mentions(premise, [other]));
      const pivoted = mapped({ ...clause, variables: [other], premises: own }, (term) =>
        substitute(term, [pivot], [cursor]),
      );
      return spans.map((span) => given(pivoted, span));
    });
  });
}

function comparesCells(clause: Clause, variables: readonly Variable[]): boolean {
  const cells = readsIn(formulaOf(clause));
  return variables.every((variable) => cells.some(({ args }) => args.some((index) => mentions(index, [variable]))));
}

export function sidesOf(index: Term, cursor: Term): Term[] {
  return [less(index, cursor), less(cursor, index), atMost(cursor, index), atMost(index, cursor)];
}

function given(clause: Clause, premise: Term): Clause {
  return { ...clause, premises: [...clause.premises, premise] };
}
