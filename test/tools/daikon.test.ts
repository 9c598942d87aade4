import fc from 'fast-check';
import { ToolError } from '../../src/tools';
import { parseInputs } from '../../src/tools/cbmc';
import { parseInvariants, runDaikon } from '../../src/tools/daikon';
import { testWith, tools } from '../support/tools';

const parse = (line) => parseInvariants(`=====\r\np0:::POINT\r\n${line}\r\nExiting Daikon.`).get(0);
const form = (constant, weights) => ({ constant, weights: new Map(weights) });

test.each([
  [
    '3 * v0 - v1 - 2 * v2 + 7 == 0',
    {
      kind: 'zero',
      form: form(7n, [
        [0, 3n],
        [1, -1n],
        [2, -2n],
      ]),
    },
  ],
  [
    'v0 < v1',
    {
      kind: 'nonNegative',
      form: form(-1n, [
        [1, 1n],
        [0, -1n],
      ]),
    },
  ],
  ['v0 >= -1', { kind: 'nonNegative', form: form(1n, [[0, 1n]]) }],
  ['v2 != 0', { kind: 'nonZero', form: form(0n, [[2, 1n]]) }],
  ['v1 == 1  (mod 4)', { kind: 'multiple', modulus: 4n, form: form(-1n, [[1, 1n]]) }],
  ['v1 one of { -1, 5 }', { kind: 'oneOf', column: 1, values: [-1n, 5n] }],
])('reads %s', (line, relation) => expect(parse(line)).toEqual([relation]));

test.each(['v0 % v1 == 0', 'v0 == v1**2', '0.5 * v0 - v1 == 0', 'v0 is a power of 2', 'v0 == 1 (mod 0)'])(
  'passes over %s',
  (line) => expect(parse(line)).toEqual([]),
);

test('no text breaks the parsers of Daikon or CBMC output', () => {
  const words = ['v0', 'v12', '-', ' - ', ' + ', ' * ', '3', '0', 'L', ' == ', ' < ', ' (mod ', '(', ')', ' ', '\n'];
  const pieces = fc.oneof(
    fc.constantFrom(...words, ' one of { ', ', ', ' }', '\nINPUT s1: ', '(10 1)'),
    fc.string({ maxLength: 2 }),
  );
  const property = fc.property(fc.array(pieces, { maxLength: 14 }), (parts) => {
    const text = parts.join('');
    expect(parse(text).length).toBeLessThanOrEqual(text.split('\n').length);
    for (const { values } of parseInputs(text)) for (const value of values) expect(typeof value).toBe('bigint');
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test('a Java that fails is an error with the fix', async () => {
  await expect(runDaikon([[[1]]], { java: 'false', daikonJar: 'none.jar' }, 60)).rejects.toThrow(/DAIKON_JAR/);
});

testWith('daikon')('a jar that is not Daikon is an error', async () => {
  await expect(runDaikon([[[1]]], { java: tools.java, daikonJar: 'none.jar' }, 60)).rejects.toThrow(ToolError);
});
