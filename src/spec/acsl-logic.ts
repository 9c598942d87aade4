/** ACSL's predicates and logic functions. */
import {
  positionOf,
  SyntaxFault,
  type CType,
  type LogicDefinition,
  type Names,
  type ObjectDeclaration,
} from '../syntax';
import type { AcslClause } from './acsl-clauses';
import { Cursor } from './cursor';
import { readExpression } from './expression';
import { readLabels, skipClauseNames } from './primary';
import { readBinders, readTypeName } from './types';

export interface LogicHead {
  readonly definition: LogicDefinition;
  /** A step of its own, since a body may call any overload of its own name. */
  readonly readBody: () => void;
}

/** Nothing when the head cannot be read. */
export function readLogicDefinition(clause: AcslClause, names: Names): LogicHead | undefined {
  const cursor = new Cursor(clause, 'acsl', names, 1);
  try {
    const returns: CType = clause[0]!.text === 'logic' ? readTypeName(cursor) : { kind: 'boolean' };
    const name = cursor.word();
    const labels = readLabels(cursor);
    const definition: LogicDefinition = {
      name: name.text,
      position: positionOf(name),
      labels,
      parameters: readParameters(cursor),
      returns,
    };
    const readBody = (): void => {
      if (!cursor.accept('=')) return;
      skipClauseNames(cursor);
      definition.body = cursor.readAll(readExpression);
    };
    return { definition, readBody };
  } catch (fault) {
    if (fault instanceof SyntaxFault) return undefined;
    throw fault;
  }
}

function readParameters(cursor: Cursor): ObjectDeclaration[] {
  if (!cursor.accept('(') || cursor.accept(')')) return [];
  const parameters = readBinders(cursor);
  cursor.expect(')');
  return parameters;
}
