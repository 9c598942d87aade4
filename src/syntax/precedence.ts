/** How tightly the binary operators of C and the specification languages bind: higher is tighter. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  ['<==>', '==>', '||', '^^', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'].flatMap(
    (operators, index) => operators.split(' ').map((operator) => [operator, index + 1] as const),
  ),
);
