/** How tightly C's operators bind. */
export const PRECEDENCE = { comma: 0, assignment: 1, conditional: 2, unary: 13, postfix: 14 } as const;
const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'];

/** Text, and how tightly it binds. */
export type Printed = readonly [string, number];

export function precedenceOf(operator: string): number {
  return operator === ',' ? PRECEDENCE.comma : 3 + LEVELS.findIndex((level) => level.split(' ').includes(operator));
}

export function atLeast([text, precedence]: Printed, least: number): string {
  return precedence < least ? `(${text})` : text;
}
