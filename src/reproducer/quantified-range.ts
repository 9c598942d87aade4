/** The range over which a quantifier's formula lets a variable matter. */
import { conjunctsOf, nodesIn, type Expression } from '../syntax';

export function premisesOf(body: Expression, universal: boolean): Expression[] {
  if (!universal) return conjunctsOf(body);
  return body.kind === 'binary' && body.operator === '==>'
    ? [...conjunctsOf(body.left), ...premisesOf(body.right, true)]
    : [];
}

/** A term that the variable does not pass, in which only variables of enclosing loops occur. */
export function boundOf(
  premises: readonly Expression[],
  variable: object,
  isUpper: boolean,
  open: readonly object[],
): Expression | undefined {
  const declarationOf = (node: Expression): object | undefined => (node.kind === 'name' ? node.declaration : undefined);
  for (const premise of premises) {
    if (premise.kind !== 'binary' || !/^([<>]=?|==)$/.test(premise.operator)) continue;
    for (const [near, far, sign] of [
      [premise.left, premise.right, '<'],
      [premise.right, premise.left, '>'],
    ] as const) {
      if (
        declarationOf(near) !== variable ||
        (premise.operator !== '==' && premise.operator.startsWith(sign) !== isUpper)
      )
        continue;
      if (!nodesIn(far).some((node) => node.kind === 'name' && open.includes(node.declaration))) return far;
      const other = declarationOf(far);
      const further =
        other &&
        boundOf(
          premises.filter((each) => each !== premise),
          other,
          isUpper,
          open,
        );
      if (further) return further;
    }
  }
  return undefined;
}
