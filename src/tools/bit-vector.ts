/** A ground query at the level of bits, in SMT-LIB. */
import type { Term } from '../ir';
import type { Gate } from './bit-vector-circuit';
import { bitQuery } from './bit-vector-query';

const OPERATORS = {
  add: 'bvadd',
  subtract: 'bvsub',
  multiply: 'bvmul',
  divide: 'bvudiv',
  remainder: 'bvurem',
  and: 'bvand',
  or: 'bvor',
  xor: 'bvxor',
  not: 'bvnot',
};

/**
 * Declarations and assertions without `check-sat`, or undefined if the query is too large. If they are unsatisfiable,
 * so are the formulas. A model proves nothing, since atoms without bounds are abstracted.
 */
export function bitVectorScript(formulas: readonly Term[]): string | undefined {
  const query = bitQuery(formulas);
  if (!query) return undefined;
  const { gates } = query.circuit;
  const isFree = (gate: Gate): boolean => gate.kind === 'free';
  const declarations = gates.filter(isFree).map(({ id, width }) => `(declare-const g${id} (_ BitVec ${width}))`);
  const bindings = gates.filter((gate) => !isFree(gate)).map((gate) => `(let ((g${gate.id} ${expression(gate)}))`);
  const goal = `(and true ${query.required.map(({ id }) => `(= g${id} #b1)`).join(' ')})`;
  return [...declarations, '(assert', ...bindings, goal + ')'.repeat(bindings.length + 1), ''].join('\n');
}

function expression(gate: Gate): string {
  const [a, b, c] = gate.args.map(({ id }) => `g${id}`);
  const growth = gate.width - (gate.args[0]?.width ?? 0);
  switch (gate.kind) {
    case 'free':
    case 'external':
      return `g${gate.id}`;
    case 'constant':
      return `(_ bv${gate.value} ${gate.width})`;
    case 'extract':
      return `((_ extract ${gate.from + gate.width - 1} ${gate.from}) ${a})`;
    case 'signExtend':
      return `((_ sign_extend ${growth}) ${a})`;
    case 'zeroExtend':
      return `((_ zero_extend ${growth}) ${a})`;
    case 'ite':
      return `(ite (= ${a} #b1) ${b} ${c})`;
    case 'equal':
      return `(ite (= ${a} ${b}) #b1 #b0)`;
    default:
      return `(${OPERATORS[gate.kind]} ${b ? `${a} ${b}` : a})`;
  }
}
