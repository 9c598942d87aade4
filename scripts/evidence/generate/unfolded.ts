/**
 * Even with its sanitizers on, GCC does the sum in `(short)(a + b)` or `c += k` in the narrow type, and so misses an
 * overflow. This gives each such result a variable of its own, by the `KEPT` of runtime/programs.h.
 */

const COMPOUND = /(?<=[\s;{])(\w+(?:\[[^[\]]*\]|\.\w+|->\w+)*) ([+-])= ([^;]+);/g;
const ARITHMETIC = /^-| [-+*] /;

export function unfolded(code: string): string {
  const open: string[] = [];
  let done = '';
  // The step of a `for` ends at a bracket, and is left alone.
  const expanded = code.replace(COMPOUND, (whole, target, operator, value: string) =>
    isBalanced(value) ? `${target} = (${target} ${operator} (${value}));` : whole,
  );
  for (const character of expanded) {
    if (character === '(') {
      open.push(done);
      done = '';
    } else if (character !== ')') done += character;
    else {
      const before = open.pop() as string;
      const isSyntax = /(?:[\w"\]]|\b(?:if|for|while|switch) )$/.test(before);
      done = `${before}${!isSyntax && ARITHMETIC.test(done) ? 'KEPT' : ''}(${done})`;
    }
  }
  return done;
}

function isBalanced(text: string): boolean {
  let depth = 0;
  return [...text].every((character) => (depth += Number(character === '(') - Number(character === ')')) >= 0);
}
