import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import * as ir from '../../src/ir';
import { bitVectorScript, Circuit, decideWithCbmc, ToolError, widthOf } from '../../src/tools';
import { array, at, eq, le, lt, scalar, sum, term } from '../support/hand-built';
import { termsOver, typedVariables, valuesOf } from '../support/random-terms';
import { testWith, tools } from '../support/tools';

function askZ3(queries) {
  const input = queries.map((formulas) => `(push)${bitVectorScript(formulas)}(check-sat-using qfbv)(pop)\n`).join('');
  return execFileSync(tools.z3, ['-in', '-T:60'], { input, encoding: 'utf8' }).trim().split('\n');
}

/** Conditions on a few bits, with the answer found by trying every value. */
function narrowCases(count) {
  const variables = [ir.signedRange(3), ir.unsignedRange(3), { low: -2n, high: 4n }].map((range) => scalar('x', range));
  const [xs, ys, zs] = variables.map(({ range }) =>
    Array.from({ length: Number(ir.sizeOf(range)) }, (_, k) => range.low + BigInt(k)),
  );
  const { condition } = termsOver(variables, fc.bigInt(-9n, 9n), 2);
  return fc.sample(fc.tuple(condition, condition), { seed: 1, numRuns: count }).map((parts) => ({
    formulas: parts.map((part) => part.term),
    answer: xs.some((x) => ys.some((y) => zs.some((z) => parts.every((part) => part.value([x, y, z])))))
      ? 'sat'
      : 'unsat',
  }));
}

/** What a gate computes from its operands' values, before it is cut to its width. */
function simulate(gate, [x, y, z]) {
  return {
    constant: () => gate.value,
    extract: () => x >> BigInt(gate.from),
    signExtend: () => BigInt.asIntN(gate.args[0].width, x),
    zeroExtend: () => x,
    not: () => ~x,
    ite: () => (x ? y : z),
    equal: () => BigInt(x === y),
    add: () => x + y,
    subtract: () => x - y,
    multiply: () => x * y,
    divide: () => x / y,
    remainder: () => x % y,
    and: () => x & y,
    or: () => x | y,
    xor: () => x ^ y,
  }[gate.kind]();
}

test('gates as wide as 64-bit arithmetic needs agree with direct evaluation', () => {
  const property = fc.property(termsOver(typedVariables).integer, valuesOf(typedVariables), (sample, values) => {
    const circuit = new Circuit('external');
    const result = circuit.whole(sample.term);
    fc.pre(circuit.isExact);
    const outputs = [];
    for (const gate of circuit.gates) {
      const operands = gate.args.map(({ id }) => outputs[id]);
      const value =
        gate.kind === 'external' ? values[typedVariables.indexOf(gate.read.variable)] : simulate(gate, operands);
      outputs.push(BigInt.asUintN(gate.width, value));
    }
    const expected = sample.value(values);
    return (
      BigInt.asIntN(result.width, outputs[result.id]) === BigInt.asIntN(result.width, expected) &&
      (!widthOf(sample.term) || BigInt.asIntN(result.width, expected) === expected)
    );
  });
  fc.assert(property, { seed: 2, numRuns: 1500 });
});

const [U32, I16] = [ir.unsignedRange(32), ir.signedRange(16)];
const [a, b, bit] = [term(scalar('a', U32)), term(scalar('b', U32)), term(scalar('bit', { low: 0n, high: 1n }))];
const [small, free, other] = [term(scalar('small', I16)), term(ir.newVariable('free')), term(ir.newVariable('other'))];
const cells = array('cells');
const xor = (x, y) => ir.bitwise('bitXor', x, y);
const select = xor(b, ir.bitwise('bitAnd', ir.wrap(ir.negate(bit), U32), xor(a, b)));
const barrett = ir.subtract(small, ir.scale(ir.div(sum(ir.scale(small, 20159n), 1 << 25), ir.int(1 << 26)), 3329n));

const EXAMPLES = [
  ['a constant-time select', 'unsat', [ir.not(eq(select, ir.ite(eq(bit, 1), a, b)))]],
  ['a Barrett reduction', 'unsat', [ir.not(ir.inRange(barrett, { low: -1664n, high: 1664n }))]],
  ['a bound that is too tight', 'sat', [ir.not(ir.inRange(barrett, { low: -1663n, high: 1664n }))]],
  ['an accumulated difference', 'unsat', [eq(ir.bitwise('bitOr', bit, xor(a, b)), 0), ir.not(eq(a, b))]],
  ['equal indices', 'unsat', [eq(xor(a, b), 0), lt(at(cells, a), at(cells, b))]],
  ['different indices', 'sat', [lt(at(cells, a), at(cells, b))]],
  ['a range from the conjuncts', 'unsat', [le(0, free), lt(free, other), lt(other, 8), lt(7, xor(free, other))]],
  ['the low bits of an unbounded variable', 'unsat', [eq(ir.mod(ir.multiply(free, sum(free, 1)), ir.int(2)), 1)]],
  ['bounds that contradict each other', 'unsat', [lt(free, 3), lt(5, free)]],
  ['a wide constant', 'sat', [eq(xor(ir.scale(a, 1n << 70n), ir.scale(b, 1n << 60n)), (5n << 70n) + (3n << 60n))]],
  ['a wide constant that is out of reach', 'unsat', [eq(xor(ir.scale(a, 1n << 70n), b), (1n << 69n) + 1n)]],
  ['unbounded atoms', 'unknown', [lt(free, other), lt(sum(other, 3), free)]],
  ['a value past every width', 'unknown', [lt(1n << 200n, free)]],
];

testWith('z3')('the script agrees with direct evaluation', () => {
  const cases = narrowCases(120);
  expect(askZ3(cases.map(({ formulas }) => formulas))).toEqual(cases.map(({ answer }) => answer));
});

testWith('cbmc')('CBMC agrees with direct evaluation', async () => {
  for (const { formulas, answer } of narrowCases(16))
    expect(await decideWithCbmc(formulas, tools.cbmc, 60)).toBe(answer);
});

for (const [name, answer, formulas] of EXAMPLES) {
  testWith('z3')(`Z3 on ${name}`, () => expect(askZ3([formulas])).toEqual([answer === 'unsat' ? 'unsat' : 'sat']));
  testWith('cbmc')(`CBMC on ${name}`, async () => expect(await decideWithCbmc(formulas, tools.cbmc, 60)).toBe(answer));
}

describe('a broken CBMC', () => {
  const folder = mkdtempSync(join(tmpdir(), 'broken-cbmc-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const decide = (script, seconds = 60) => {
    const path = join(folder, 'cbmc');
    writeFileSync(path, `#!/bin/sh\n${script}\n`);
    chmodSync(path, 0o755);
    return decideWithCbmc([lt(a, b)], path, seconds);
  };

  test.each(['echo oops >&2; exit 6', 'exit 0', 'echo VERIFICATION SUCCESSFUL; exit 1'])('is an error: %s', (script) =>
    expect(decide(script)).rejects.toThrow(ToolError),
  );
  test('that is missing is an error', () =>
    expect(decideWithCbmc([], join(folder, 'none'), 60)).rejects.toThrow(/ENOENT/));
  test('that hangs decides nothing', () => expect(decide('exec sleep 600', 0.1)).resolves.toBe('unknown'));
});
