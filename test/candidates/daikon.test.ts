import { readFileSync } from 'node:fs';
import { daikonHints, liftRelations } from '../../src/candidates/daikon';
import { cutPointsOf } from '../../src/candidates/daikon-points';
import * as ir from '../../src/ir';
import { createRefuter } from '../../src/refute';
import { parseInvariants } from '../../src/tools/daikon';
import { array, at, count, eq, havoc, lt, program, scalar, set, store, sum, term, when } from '../support/hand-built';
import { testWith, tools } from '../support/tools';

const [a, b, c] = ['a', 'b', 'c'].map((name) => array(name));
const [i, n, up, down] = ['i', 'n', 'up', 'down'].map((name) => scalar(name));

/** recorded/daikon-tally.txt is what Daikon 5.8.25 printed for this program. */
const tally = program([
  ...[n, a, b, c].map((each) => havoc(each)),
  set(up, 0),
  set(down, 0),
  count(i, n, [
    when(lt(at(a, i), 3), [set(up, sum(up, 2))], [set(down, sum(down, 1))]),
    store(c, [i], sum(at(a, i), at(b, i), at(b, i))),
  ]),
]);
const { traceRuns } = createRefuter(tally, new Set());

function expectTheInvariants(hints) {
  const [found] = hints.values();
  expect(found).toContain(eq(sum(i, i), sum(up, down, down)));
  const overVisited = ({ bound: [j] }) =>
    ir.implies(ir.between(ir.ZERO, term(j), term(i)), eq(at(c, j), sum(at(a, j), at(b, j), at(b, j))));
  expect(found.filter((hint) => hint.kind === 'forall' && hint.args[0] === overVisited(hint))).toHaveLength(1);
}

test('recorded output is lifted to a scalar and a quantified invariant', () => {
  const output = readFileSync(new URL('recorded/daikon-tally.txt', import.meta.url), 'utf8');
  expectTheInvariants(liftRelations(cutPointsOf(tally), parseInvariants(output)));
});

testWith('daikon')('Daikon finds them in the traces', async () => {
  expectTheInvariants(await daikonHints(tally, tools, 100, traceRuns));
});

test('a relation about a column that was never sent is dropped', () => {
  expect(liftRelations(cutPointsOf(tally), parseInvariants('p0:::POINT\nv99 >= 0\nv98 one of { 1, 2 }')).size).toBe(0);
});

test('without Daikon there are no hints', async () => {
  expect((await daikonHints(tally, {}, 100, traceRuns)).size).toBe(0);
});
