/** The real image under Podman, with the registry on loopback that .ci/container starts. The tests build on each other. */
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@jest/globals';
import { execa } from 'execa';
import { builtDist, folderWith } from '../support/cli';
import { SHARE_LOAD } from '../support/needs-daikon';
import { testWith, tools } from '../support/tools';
import { ASSERTION_LINE, BROKEN_HEADER, SOURCE, useWorld } from './runner';

const LARGEST_IMAGE_BYTES = 450e6;
const world = useWorld();
const published = process.env.TILECHECK_TEST_IMAGE ?? '';
const inputs = {
  runtime: 'container',
  engine: 'podman',
  registry: published.split('/')[0],
  'build-args': process.env.TILECHECK_TEST_BUILD_ARGS ?? '',
};
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => /^(CONTAINERS_|BUILDAH_|\w+_proxy$)/i.test(name)),
  ),
  GITHUB_ACTION_REPOSITORY: 'Owner/tilecheck',
  GITHUB_ACTION_REF: 'v1',
};
const podman = async (...args: string[]) => (await execa('podman', args)).stdout;

testWith('container')(
  'with no image published, one is built, and finds what a pull request breaks',
  async () => {
    cpSync('docker', join(builtDist(), '../docker'), { recursive: true });
    const red = await world.run({ ...world.pullRequest({ 'src/fill.h': BROKEN_HEADER }), inputs, env });
    expect(red.log).toMatch(/could not be pulled[^]*Building the image[^]*1 violated/);
    expect(red).toMatchObject({ exitCode: 1, outputs: { violated: '1', errors: '0' } });
    expect(world.github.checkRuns[0].output.annotations).toMatchObject([{ start_line: ASSERTION_LINE }]);
    expect(red.summary.includes('has no Daikon')).toBe(!tools.daikonJar);
  },
  1_800_000,
);

testWith('container')(
  'the image is small, and once it is published it is pulled',
  async () => {
    const [built] = (await podman('images', '--quiet', 'localhost/tilecheck-tools')).split('\n');
    const bytes = Number(await podman('image', 'inspect', '--format', '{{.Size}}', built));
    process.stderr.write(`The image has ${Math.round(bytes / 1e6)} MB.\n`);
    expect(bytes).toBeLessThan(LARGEST_IMAGE_BYTES);
    await podman('push', '--quiet', built, published);
    await podman('rmi', '--force', built);

    const green = await world.run({ ...world.pullRequest({ 'src/fill.h': '#define FILL (1 - 1)\n' }), inputs, env });
    expect(green).toMatchObject({ exitCode: 0, outputs: { proved: '1' } });
    expect(green.log).toContain(`Pulling ${published}`);
    expect(green.log).not.toMatch(/could not be pulled|Building/);
  },
  600_000,
);

testWith('container')(
  'the container sees the include folders that the workflow names, and neither .git nor those of tilecheck.yml',
  async () => {
    const [named, unnamed] = [folderWith({ 'named.h': '#define FILL 0\n' }), folderWith({ 'unnamed.h': '' })];
    const guard =
      '#if __has_include("../.git/config") || __has_include(<unnamed.h>)\n#error too much is in sight\n#endif\n';
    const step = world.pullRequest({
      'src/clear.c': `${guard}#include <pthread.h>\n${SOURCE.replace('"fill.h"', '<named.h>').replace('FILL', '-FILL')}`,
      'tilecheck.yml': `include-dirs: [${unnamed}]\n`,
    });
    const result = await world.run({ ...step, inputs: { ...inputs, 'include-dirs': `${named}, /usr/include` }, env });
    expect(result).toMatchObject({ exitCode: 0, outputs: { proved: '1' } });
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
