import { expect, test } from '@jest/globals';
import { Launcher } from '../../src/tools/launcher';

test('words reach the program as they are, and each run has its own output and status', async () => {
  const launcher = new Launcher(1 << 20);
  const word = `it's $(echo no) "x" \\ \n*`;
  const first = launcher.run(['printf', '%s', word]);
  expect(launcher.run(['true'])).toBeUndefined();
  expect(await first).toEqual({ stdout: word, stderr: '' });
  expect(await launcher.run(['sh', '-c', 'cat; echo é >&2; exit 3'])).toEqual({
    failure: { cause: 'ended', how: 'exit code 3' },
    stdout: '',
    stderr: 'é\n',
  });
  expect((await launcher.run(['yes']))?.failure).toEqual({ cause: 'too much output' });
  expect(launcher.run(['true'])).toBeUndefined();
});
