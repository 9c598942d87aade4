import { dirname, relative } from 'node:path';
import { expect, test } from '@jest/globals';
import { findProgram, locateTools, misconfiguredTools } from '../../src/tools/locate';
import { script } from '../support/cli';

const tool = script('true');

test('a variable names a tool by path or by name, or switches it off', () => {
  const environment = { PATH: dirname(tool), TILECHECK_CBMC: tool, TILECHECK_CC: 'tool', TILECHECK_Z3: 'embedded' };
  const tools = locateTools(environment);
  expect(tools).toEqual({ cbmc: tool, preprocessor: tool });
  expect(misconfiguredTools(tools, environment)).toEqual([]);
});

test('a variable that names nothing is reported', () => {
  const environment = { TILECHECK_Z3: '/no/z3' };
  expect(misconfiguredTools(locateTools(environment), environment)).toEqual([expect.stringContaining('/no/z3')]);
});

test('a relative folder on PATH is not searched', () => {
  expect(findProgram('tool', { PATH: relative('.', dirname(tool)) })).toBeUndefined();
});
