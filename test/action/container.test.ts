/** The real image, which .ci/container builds. */
import { expect } from '@jest/globals';
import { SHARE_LOAD } from '../support/needs-daikon';
import { testWith, tools } from '../support/tools';
import { ASSERTION_LINE, BROKEN_HEADER, SOURCE, useWorld } from './runner';

const world = useWorld();
const inputs = { runtime: 'container', engine: 'podman', image: process.env.TILECHECK_TEST_IMAGE ?? '' };
const env = {
  CONTAINERS_CONF: process.env.CONTAINERS_CONF,
  CONTAINERS_STORAGE_CONF: process.env.CONTAINERS_STORAGE_CONF,
};

testWith('container')(
  'a pull request is broken and fixed in the real image, which cannot see .git',
  async () => {
    const red = await world.run({ ...world.pullRequest({ 'src/fill.h': BROKEN_HEADER }), inputs, env });
    expect(red.log).toContain('1 violated');
    expect(red).toMatchObject({ exitCode: 1, outputs: { violated: '1', errors: '0' } });
    expect(world.github.checkRuns[0].output.annotations).toMatchObject([{ start_line: ASSERTION_LINE }]);
    expect(red.summary.includes('has no Daikon')).toBe(!tools.daikonJar);

    const source = `#if __has_include("../.git/config")\n#error git's configuration is in sight\n#endif\n${SOURCE}`;
    const green = await world.run({
      ...world.pullRequest({ 'src/fill.h': '#define FILL (1 - 1)\n', 'src/clear.c': source }),
      inputs,
      env,
    });
    expect(green).toMatchObject({ exitCode: 0, outputs: { proved: '1' } });
    expect(world.github.comments).toMatchObject([{ body: expect.stringContaining('1 proved') }]);
  },
  300_000,
);

testWith('container', 'daikon')(
  "the image's Daikon proves a function that needs it",
  async () => {
    const source = `#include <assert.h>\n#include <stdint.h>\n${SHARE_LOAD}\n`;
    const result = await world.run({ ...world.pullRequest({ 'src/share.c': source }), inputs, env });
    expect(result).toMatchObject({
      exitCode: 0,
      outputs: { proved: '1' },
      summary: expect.stringContaining('from Daikon'),
    });
  },
  300_000,
);
