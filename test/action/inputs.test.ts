import { expect, test } from '@jest/globals';
import { readInputs } from '../../src/action/inputs';

test.each([
  ['src test\ndocs', ['src', 'test', 'docs']],
  ['src/**/*.{c,h} test', ['src/**/*.{c,h}', 'test']],
  ['far away, src', ['far away', 'src']],
  ['**/third party/**', ['**/third party/**']],
])('the paths %j are %j', (text, paths) => {
  expect(readInputs({ INPUT_PATHS: text }).given.paths).toEqual(paths);
});

test.each([
  ['A=1 B=2', ['A=1', 'B=2']],
  ['A B=x, C=1 D', ['A', 'B=x', 'C=1', 'D']],
  ['T=unsigned long', ['T=unsigned long']],
  ['N=1 + M\nS="a b=c"', ['N=1 + M', 'S="a b=c"']],
  ['PICK(a, b)=b', ['PICK(a, b)=b']],
])('the defines %j are %j', (text, defines) => {
  expect(readInputs({ INPUT_DEFINES: text }).given.defines).toEqual(defines);
});
