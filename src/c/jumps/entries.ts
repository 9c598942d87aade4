/** Removes the jumps that enter a statement of a list from outside it. */
import type { Statement } from '../../syntax';
import { blockOf, goTo, goToUnless, labelled, redirect, type Additions } from './build';
import { labelsIn, targetsIn } from './form';

/** Nothing outside the list may jump into it. */
export function withoutEntries(written: readonly Statement[], additions: Additions): readonly Statement[] {
  let list = written;
  for (let at = 0; at < list.length;) {
    const statement = list[at]!;
    const entered = enteredLabels(list, at);
    if (entered.length === 0) at++;
    else if (statement.kind === 'block' && statement.body.some(({ kind }) => kind === 'declare')) {
      // Taken apart, the block would no longer end its variables' lives.
      const { position, body } = statement;
      const { label, redirection, dispatch, clear } = additions.gatewayTo(entered, position);
      list = list
        .map((each) => redirect(each, redirection))
        .toSpliced(at, 1, clear, labelled(label, position), blockOf([...dispatch, ...body], position));
    } else list = list.toSpliced(at, 1, ...partsOf(statement, additions));
  }
  return list;
}

/** One branch of an `if` may also be entered from the other. */
function enteredLabels(list: readonly Statement[], at: number): string[] {
  const statement = list[at]!;
  if (statement.kind === 'label') return [];
  const parts = statement.kind === 'if' && statement.otherwise ? [statement.then, statement.otherwise] : [statement];
  return parts.flatMap((part, index) => {
    const labels = labelsIn([part]);
    const targets = labels.length > 0 && targetsIn([...list.toSpliced(at, 1), ...parts.toSpliced(index, 1)]);
    return labels.filter((label) => targets && targets.has(label));
  });
}

/** Statements that do the same, with one level of nesting less. Its `break`s and `continue`s are `goto`s by now. */
function partsOf(statement: Statement, additions: Additions): readonly Statement[] {
  const { position } = statement;
  if (statement.kind === 'block') return statement.body;
  const [start, end] = [additions.label(), additions.label()];
  if (statement.kind === 'if') {
    const { condition, then, otherwise } = statement;
    if (!otherwise) return [goToUnless(condition, end), then, labelled(end, position)];
    return [
      goToUnless(condition, start),
      then,
      goTo(end, position),
      labelled(start, position),
      otherwise,
      labelled(end, position),
    ];
  }
  if (statement.kind !== 'loop') throw new Error(`a label is inside a statement of the kind ${statement.kind}`);
  const { condition, step, body, testsFirst } = statement;
  const test = condition ? [goToUnless(condition, end)] : [];
  const steps: Statement[] = step ? [{ position: step.position, kind: 'expression', expression: step }] : [];
  const iteration = testsFirst ? [...test, body, ...steps] : [body, ...steps, ...test];
  return [labelled(start, position), ...iteration, goTo(start, position), labelled(end, position)];
}
