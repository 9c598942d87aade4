/** The real image, which .ci/container builds. */
import { expect } from '@jest/globals';
import { testWith, tools } from '../support/tools';
import { ASSERTION_LINE, BROKEN_HEADER, SOURCE, useWorld } from './runner';

const world = useWorld();
const inputs = { runtime: 'container', engine: 'podman', image: process.env.TILECHECK_TEST_IMAGE ?? '' };
const env = {
  CONTAINERS_CONF: process.env.CONTAINERS_CONF,
  CONTAINERS_STORAGE_CONF: process.env.CONTAINERS_STORAGE_CONF,
};

testWith('container')('a pull request is broken and fixed in the real image', async () => {
  const red = await world.run({ ...world.pullRequest({ 'src/fill.h': BROKEN_HEADER }), inputs, env });
  expect(red.log).toContain('1 violated');
  expect(red).toMatchObject({ exitCode: 1, outputs: { violated: '1', errors: '0' } });
  expect(world.github.checkRuns[0].output.annotations).toMatchObject([{ start_line: ASSERTION_LINE }]);
  expect(red.summary.includes('has no Daikon')).toBe(!tools.daikonJar);

  const green = await world.run({ ...world.pullRequest({ 'src/fill.h': '#define FILL (1 - 1)\n' }), inputs, env });
  expect(green).toMatchObject({ exitCode: 0, outputs: { proved: '1' } });
  expect(world.github.comments).toMatchObject([{ body: expect.stringContaining('1 proved') }]);
});

testWith('container')("the checker cannot see git's configuration", async () => {
  const source = `#if __has_include("../.git/config")\n#error it can\n#endif\n${SOURCE.replace('FILL', '(FILL)')}`;
  const result = await world.run({ ...world.pullRequest({ 'src/clear.c': source }), inputs, env });
  expect(result).toMatchObject({ exitCode: 0, outputs: { proved: '1' } });
});
