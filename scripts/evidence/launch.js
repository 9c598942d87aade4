// Bundles main.ts with the sources as they are now, beside the assets that they need, and runs it.
import { cpSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { ROOT } from '../root.js';
import { freshCli } from '../scratch.js';

const here = join(ROOT, 'scripts/evidence');
const outfile = join(dirname(freshCli()), 'evidence.mjs');
await build({
  entryPoints: [join(here, 'main.ts')],
  outfile,
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
  logLevel: 'warning',
});
cpSync(join(here, 'runtime'), join(dirname(outfile), 'runtime'), { recursive: true });
await import(pathToFileURL(outfile).href);
