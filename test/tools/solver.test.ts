import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as ir from '../../src/ir';
import { openSolver, ToolError } from '../../src/tools';
import { parseStatus, parseValues } from '../../src/tools/solver-native';
import { script } from '../support/cli';
import { termsOver, typedVariables, valuesOf } from '../support/random-terms';
import { testWith, tools } from '../support/tools';

const limits = { resources: 50_000_000, milliseconds: 60_000 };
const x = ir.read(typedVariables[2]);

async function using(z3, work) {
  const solver = openSolver({ z3 });
  try {
    return await work(solver);
  } finally {
    await solver.close();
  }
}

async function agreesWithBigInt(solver) {
  const cases = fc.sample(fc.tuple(termsOver(typedVariables).integer, valuesOf(typedVariables)), {
    seed: 3,
    numRuns: 60,
  });
  for (const [{ term, value }, values] of cases) {
    if (ir.subterms([term]).some(ir.isBitOperation)) continue;
    const session = solver.begin('nonlinear');
    session.add(typedVariables.map((variable, at) => ir.equal(ir.read(variable), ir.int(values[at]))));
    expect((await session.check({ limits, watching: [term] })).values.get(term)).toBe(value(values));
  }
}

async function keepsSessionsApart(solver) {
  const [low, high, odd] = [ir.less(x, ir.ZERO), ir.less(ir.int(5), x), ir.equal(ir.mod(x, ir.int(2)), ir.ONE)];
  const first = solver.begin('linear');
  first.add([low]);
  const { status, core } = await first.check({ limits, assuming: [odd, high], wantsCore: true });
  expect([status, core.includes(high)]).toEqual(['unsat', true]);
  const second = solver.begin('linear');
  expect((await second.check({ limits, assuming: [high] })).status).toBe('sat');
  await expect(first.check({ limits })).rejects.toThrow('has ended');
  await expect(solver.checkScript('(assert false)(assert (undeclared))', limits)).rejects.toThrow(ToolError);
  expect((await solver.begin('linear').check({ limits, assuming: [low] })).status).toBe('sat');
}

testWith('z3')('native Z3 gives terms their meaning', () => using(tools.z3, agreesWithBigInt));
testWith('z3')('native Z3 keeps sessions apart, and an error voids an answer', () =>
  using(tools.z3, keepsSessionsApart),
);
test('embedded Z3 gives terms their meaning', () => using(undefined, agreesWithBigInt));
test('embedded Z3 keeps sessions apart, and an error voids an answer', () => using(undefined, keepsSessionsApart));

test('a solver that crashes or talks nonsense is an error, and one that hangs gives no answer', async () => {
  const ask = (body) =>
    using(script(body), (solver) => solver.begin('linear').check({ limits: { ...limits, milliseconds: 1 } }));
  await expect(ask('kill -SEGV $$')).rejects.toThrow(/Z3 at .* stopped.*tilecheck doctor/);
  await expect(
    ask('read x; echo "(error \\"oops\\")"; echo unsat; echo end-of-answer; exec cat >/dev/null'),
  ).rejects.toThrow(/could not be read/);
  expect((await ask('exec cat 3>&1 >/dev/null')).status).toBe('unknown');
});

test("no output crashes the readers of Z3's answers, and only a bare unsat is one", () => {
  const pieces = fc.constantFrom('unsat', 'sat', '(', ')', 'n0', ' ', '\n', '(- 3)', '7', '(error "x")', 'true', '-');
  fc.assert(
    fc.property(
      fc.oneof(
        fc.string(),
        fc.array(pieces).map((parts) => parts.join('')),
      ),
      (text) => {
        expect(parseStatus(text) === 'unsat').toBe(text === 'unsat');
        expect(parseValues(text, ['n0'])?.length ?? 1).toBe(1);
      },
    ),
    { seed: 4, numRuns: 2000 },
  );
});
