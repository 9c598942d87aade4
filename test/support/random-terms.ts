/** Random terms, each with its meaning worked out directly on BigInt. */
import fc from 'fast-check';
import * as ir from '../../src/ir';

const TYPES = [8, 32, 64].flatMap((bits) => [ir.signedRange(bits), ir.unsignedRange(bits)]);
const EDGES = [7n, 8n, 16n, 31n, 32n, 53n, 63n, 64n].flatMap((bits) => [-1n, 0n, 1n].map((d) => (1n << bits) + d));

export const integers = fc.oneof(
  fc.bigInt(-4n, 4n),
  fc.constantFrom(...EDGES, ...EDGES.map((edge) => -edge)),
  fc.bigInt(-(1n << 70n), 1n << 70n),
);

export const typedVariables = TYPES.map((range, at) => ir.newVariable(`x${at}`, 0, range));

export function valuesOf(variables) {
  return fc.tuple(...variables.map(({ range }) => integers.map((x) => (range ? ir.wrapValue(x, range) : x))));
}

/** `{ term, value(values) }` over the variables. */
export function termsOver(variables, constants = integers, maxDepth = 3) {
  const make = (build, compute) => (parts) => ({
    term: build(...parts.map((part) => part.term)),
    value: (values) => compute(...parts.map((part) => part.value(values))),
  });
  return fc.letrec((tie) => {
    const pair = fc.tuple(tie('integer'), tie('integer'));
    const depth = { maxDepth, depthIdentifier: 'term', depthSize: 'xlarge' };
    return {
      leaf: fc.oneof(
        constants.map((value) => ({ term: ir.int(value), value: () => value })),
        {
          weight: 3,
          arbitrary: fc
            .nat(variables.length - 1)
            .map((k) => ({ term: ir.read(variables[k]), value: (values) => values[k] })),
        },
      ),
      integer: fc.oneof(
        depth,
        tie('leaf'),
        pair.map(make(ir.add, (a, b) => a + b)),
        pair.map(make(ir.subtract, (a, b) => a - b)),
        pair.map(make(ir.multiply, (a, b) => a * b)),
        pair.map(make(ir.div, ir.euclideanDiv)),
        pair.map(make(ir.mod, ir.euclideanMod)),
        pair.map(
          make(
            (a, b) => ir.bitwise('bitAnd', a, b),
            (a, b) => a & b,
          ),
        ),
        pair.map(
          make(
            (a, b) => ir.bitwise('bitOr', a, b),
            (a, b) => a | b,
          ),
        ),
        pair.map(
          make(
            (a, b) => ir.bitwise('bitXor', a, b),
            (a, b) => a ^ b,
          ),
        ),
        fc.tuple(tie('integer'), fc.constantFrom(...TYPES)).map(([x, into]) =>
          make(
            (a) => ir.wrap(a, into),
            (a) => ir.wrapValue(a, into),
          )([x]),
        ),
        fc.tuple(tie('comparison'), tie('integer'), tie('integer')).map(make(ir.ite, (c, a, b) => (c ? a : b))),
      ),
      comparison: fc.oneof(pair.map(make(ir.less, (a, b) => a < b)), pair.map(make(ir.equal, (a, b) => a === b))),
      condition: fc.oneof(
        { maxDepth: 2 },
        tie('comparison'),
        fc.tuple(tie('condition'), tie('condition')).map(make(ir.and, (a, b) => a && b)),
        fc.tuple(tie('condition'), tie('condition')).map(make(ir.implies, (a, b) => !a || b)),
      ),
    };
  });
}
