import { expect, test } from '@jest/globals';
import { outdatedCbmc, runCbmc } from '../../src/tools';
import { script } from '../support/cli';

const refusing = (version: string) =>
  script(`[ "$1" = --version ] && echo "${version} (cbmc-${version})" && exit; echo 'Unknown option' >&2; exit 64`);

test('CBMC 5 decides nothing and earns a warning, where the same refusal by CBMC 6 is an error', async () => {
  const [old, current] = [refusing('5.95.1'), refusing('6.6.0')];
  expect(await runCbmc('', old, 60)).toEqual({ kind: 'undecided' });
  expect(await outdatedCbmc(old)).toContain('CBMC 5.95.1');
  await expect(runCbmc('', current, 60)).rejects.toThrow('gave no answer');
});
