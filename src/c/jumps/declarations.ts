/** A variable lives as long as its list runs, so its declaration can move to the top when the list is reordered. */
import { lengthsIn, type Expression, type ObjectDeclaration, type Statement } from '../../syntax';
import { assignment, blockOf, nameOf, Unstructurable } from './build';

/** What a declaration did each time that it was reached stays in `code`, as an assignment. */
export function hoisted(list: readonly Statement[]): { declarations: Statement[]; code: Statement[] } {
  const declarations = list.filter((statement) => statement.kind === 'declare');
  const code = list.flatMap((statement) => {
    if (statement.kind !== 'declare') return [statement];
    return statement.declaration.storage === 'local' ? [initialisation(statement.declaration)] : [];
  });
  return { declarations, code };
}

/** Takes the initialiser away from the declaration. Without one, the variable becomes indeterminate again. */
function initialisation(variable: ObjectDeclaration): Statement {
  const { position, type, initialiser, name } = variable;
  if (type.kind === 'array' || type.kind === 'typeof' || lengthsIn(type).length > 0)
    throw new Unstructurable(`the declaration of \`${name}\` among labels that are out of order`);
  variable.type = { ...type, isConst: false };
  variable.initialiser = undefined;
  if (!initialiser) {
    const unset: ObjectDeclaration = { ...variable, name: `__unset_${name}` };
    const declare: Statement = { position, kind: 'declare', declaration: unset };
    return blockOf([declare, assignment(variable, nameOf(unset, position), position)], position);
  }
  const value: Expression =
    initialiser.kind === 'list' ? { position, text: '{…}', kind: 'compound literal', type, initialiser } : initialiser;
  return assignment(variable, value, position);
}
