/** Makes and rewrites the statements of which jumps consist. */
import type { Position } from '../../ir';
import { INT, type Expression, type ObjectDeclaration, type Statement } from '../../syntax';

/** The jumps cannot be rewritten without changing what the function means. The message is the construct. */
export class Unstructurable extends Error {}

export const goTo = (label: string, position: Position): Statement => ({ position, kind: 'goto', label });
export const labelled = (label: string, position: Position): Statement => ({ position, kind: 'label', label });
export const blockOf = (body: readonly Statement[], position: Position): Statement => ({
  position,
  kind: 'block',
  body,
});

export function goToUnless(condition: Expression, label: string): Statement {
  const { position, text } = condition;
  // `do { ... } while (0)` must not seem to be a cycle.
  if (condition.kind === 'number') return condition.value === 0n ? goTo(label, position) : blockOf([], position);
  const negated: Expression = { position, text: `!(${text})`, kind: 'unary', operator: '!', operand: condition };
  return { position, kind: 'if', condition: negated, then: goTo(label, position) };
}

export function nameOf(declaration: ObjectDeclaration, position: Position): Expression {
  return { position, text: declaration.name, kind: 'name', declaration };
}

export function assignment(variable: ObjectDeclaration, value: Expression, position: Position): Statement {
  const text = `${variable.name} = ${value.text}`;
  const expression: Expression = { position, text, kind: 'assign', target: nameOf(variable, position), value };
  return { position, kind: 'expression', expression };
}

/** The statement with each statement directly inside it changed. */
export function mapChildren(statement: Statement, change: (child: Statement) => Statement): Statement {
  switch (statement.kind) {
    case 'block':
    case 'switch':
      return { ...statement, body: statement.body.map((child) => change(child)) };
    case 'if':
      return {
        ...statement,
        then: change(statement.then),
        otherwise: statement.otherwise && change(statement.otherwise),
      };
    case 'loop':
      return { ...statement, body: change(statement.body) };
    default:
      return statement;
  }
}

/** Gives what stands for a jump to the label, or nothing to leave it. */
export type Redirection = (label: string, position: Position) => Statement | undefined;

export function redirect(statement: Statement, redirection: Redirection): Statement {
  if (statement.kind === 'goto') return redirection(statement.label, statement.position) ?? statement;
  return mapChildren(statement, (child) => redirect(child, redirection));
}

/** Several labels behind one: a variable says which of them is meant. */
export interface Gateway {
  readonly label: string;
  readonly redirection: Redirection;
  /** Goes on to the label that is meant. After `clear` it goes to none. */
  readonly dispatch: readonly Statement[];
  readonly clear: Statement;
}

/** The labels and variables that one function is given. Their names are reserved, so they meet none of its own. */
export class Additions {
  readonly guards: ObjectDeclaration[] = [];
  private labelCount = 0;

  label(): string {
    return `__label_${++this.labelCount}`;
  }

  gatewayTo(labels: readonly string[], position: Position): Gateway {
    const number = (value: number): Expression => ({
      position,
      text: `${value}`,
      kind: 'number',
      value: BigInt(value),
      suffix: '',
      decimal: true,
    });
    const name = `__jump_${this.guards.length + 1}`;
    const guard: ObjectDeclaration = {
      kind: 'object',
      name,
      position,
      type: INT,
      storage: 'local',
      initialiser: number(0),
    };
    this.guards.push(guard);
    const label = this.label();
    const dispatch = labels.map((target, index): Statement => {
      const [left, right] = [nameOf(guard, position), number(index + 1)];
      const condition: Expression = {
        position,
        text: `${name} == ${right.text}`,
        kind: 'binary',
        operator: '==',
        left,
        right,
      };
      return { position, kind: 'if', condition, then: goTo(target, position) };
    });
    const redirection: Redirection = (target, at) =>
      labels.includes(target)
        ? blockOf([assignment(guard, number(labels.indexOf(target) + 1), at), goTo(label, at)], at)
        : undefined;
    return { label, redirection, dispatch, clear: assignment(guard, number(0), position) };
  }
}
