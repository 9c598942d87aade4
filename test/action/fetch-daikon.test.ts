import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@jest/globals';
import { execa } from 'execa';
import { testWith } from '../support/tools';

const HISTORY = '/history/daikon-5.8.1/daikon-5.8.1.tar.gz';

// The script is the image's, and needs curl and GNU tar.
testWith('container')(
  "Daikon's jar is taken from its archive, and any trouble leaves it out with the reason",
  async () => {
    const root = mkdtempSync(join(tmpdir(), 'tilecheck-daikon-'));
    mkdirSync(join(root, 'release'));
    writeFileSync(join(root, 'release/daikon.jar'), 'jar');
    const archive = execFileSync('tar', ['-czf', '-', '-C', root, 'release']);
    const sum = createHash('sha256').update(archive).digest('hex');
    const server = createServer(({ url }, response) =>
      response
        .writeHead(url === '/absent' || url.startsWith('/download/') ? 404 : 200)
        .end(url === '/archive' || url === HISTORY ? archive : '<html>'),
    );
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    let calls = 0;
    const fetched = async (path: string, checksum: string) => {
      const folder = join(root, `daikon${calls++}`);
      const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`;
      await execa('sh', ['docker/fetch-daikon.sh', path && address, checksum, folder], { env: { no_proxy: '*' } });
      return readFileSync(join(folder, existsSync(join(folder, 'daikon.jar')) ? 'daikon.jar' : 'absent'), 'utf8');
    };
    try {
      expect([await fetched('/archive', sum), await fetched('/archive', '')]).toEqual(['jar', 'jar']);
      expect(await fetched('/archive', 'other')).toContain(`has the checksum ${sum}`);
      expect(await fetched('/download/daikon-5.8.1.tar.gz', sum)).toBe('jar');
      expect(await fetched('/absent', '')).toContain('could not be downloaded');
      expect(await fetched('/page', '')).toContain('holds no daikon.jar');
      expect(await fetched('', '')).toContain('no address');
    } finally {
      server.close();
      rmSync(root, { recursive: true });
    }
  },
);
