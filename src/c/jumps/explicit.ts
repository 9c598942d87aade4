/** Turns `case`, `break` and `continue` into labels and `goto`s, in each statement that may have to be taken apart. */
import { nodesIn, type Statement } from '../../syntax';
import { blockOf, goTo, labelled, mapChildren, type Additions } from './build';
import { labelsIn } from './form';

type Of<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

export function withExplicitJumps(written: Statement, additions: Additions): Statement {
  const statement = mapChildren(written, (child) => withExplicitJumps(child, additions));
  if (statement.kind === 'loop' && holdsMark(statement)) return explicitLoop(statement, additions);
  if (statement.kind === 'switch' && statement.body.some((each) => each.kind !== 'case' && holdsMark(each)))
    return explicitSwitch(statement, additions);
  return statement;
}

/** A label, or a `case` of a `switch` around it. */
function holdsMark(statement: Statement): boolean {
  const nodes = nodesIn(statement);
  const ownCases = nodes.flatMap((node) => (node.kind === 'switch' ? node.body : []));
  return labelsIn([statement]).length > 0 || nodes.some((node) => node.kind === 'case' && !ownCases.includes(node));
}

function explicitLoop(loop: Of<'loop'>, additions: Additions): Statement {
  const { position } = loop;
  const [next, end] = [additions.label(), additions.label()];
  const body = jumpingTo(jumpingTo(loop.body, 'break', end), 'continue', next);
  return blockOf(
    [{ ...loop, body: blockOf([body, labelled(next, position)], position) }, labelled(end, position)],
    position,
  );
}

/** `switch (x) { case 1: goto one; default: break; }  goto end;  { ... one: ... }  end:` */
function explicitSwitch({ position, subject, body }: Of<'switch'>, additions: Additions): Statement {
  const end = additions.label();
  const cases: Statement[] = [];
  const withLabels = (statement: Statement): Statement => {
    if (statement.kind !== 'case') return statement.kind === 'switch' ? statement : mapChildren(statement, withLabels);
    const label = additions.label();
    cases.push(statement, goTo(label, statement.position));
    return labelled(label, statement.position);
  };
  const code = body.map((statement) => jumpingTo(withLabels(statement), 'break', end));
  const choice: Statement = { position, kind: 'switch', subject, body: cases };
  return blockOf([choice, goTo(end, position), ...code, labelled(end, position)], position);
}

function jumpingTo(statement: Statement, kind: 'break' | 'continue', label: string): Statement {
  if (statement.kind === kind) return goTo(label, statement.position);
  const catchesIt = statement.kind === 'loop' || (statement.kind === 'switch' && kind === 'break');
  return catchesIt ? statement : mapChildren(statement, (child) => jumpingTo(child, kind, label));
}
