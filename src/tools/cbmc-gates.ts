/** Gates as C for CBMC. */
import type { Read } from '../ir';
import type { Gate } from './bit-vector-circuit';

const OPERATORS = { add: '+', subtract: '-', multiply: '*', divide: '/', remainder: '%', and: '&', or: '|', xor: '^' };

export function bitVectorType(width: number, sign: 'signed' | 'unsigned' = 'unsigned'): string {
  return `${sign} __CPROVER_bitvector[${width}]`;
}

export function gateName({ id }: Gate): string {
  return `g${id}`;
}

/** One declaration for each gate. A free gate is left uninitialised, which CBMC reads as any value. */
export function declareGates(
  gates: readonly Gate[],
  external: (read: Read, indices: readonly Gate[]) => string,
): string {
  return gates
    .map((gate) => {
      const declaration = `${bitVectorType(gate.width)} ${gateName(gate)}`;
      if (gate.kind === 'free') return `${declaration};`;
      return `${declaration} = ${gate.kind === 'external' ? external(gate.read, gate.args) : expression(gate)};`;
    })
    .join('\n');
}

function expression(gate: Exclude<Gate, { kind: 'free' | 'external' }>): string {
  const [a = '', b, c] = gate.args.map(gateName);
  switch (gate.kind) {
    case 'constant':
      return constant(gate.value, gate.width);
    case 'extract':
      return gate.from === 0 ? a : `${a} >> ${gate.from}`;
    case 'signExtend':
      return `(${bitVectorType(gate.width, 'signed')})(${bitVectorType(gate.args[0]?.width ?? 1, 'signed')})${a}`;
    case 'zeroExtend':
      return a;
    case 'not':
      return `~${a}`;
    case 'ite':
      return `${a} ? ${b} : ${c}`;
    case 'equal':
      return `${a} == ${b}`;
    default:
      return `${a} ${OPERATORS[gate.kind]} ${b}`;
  }
}

/** No literal has more than 64 bits. */
function constant(value: bigint, width: number): string {
  const low = `(${bitVectorType(width)})${BigInt.asUintN(64, value)}ull`;
  return value >> 64n === 0n ? low : `((${constant(value >> 64n, width)}) << 64 | ${low})`;
}
