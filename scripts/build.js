// Bundles the command line, its worker and the action. The same sources always give the same bytes.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { ROOT } from './root.js';

const ENTRIES = { cli: 'src/cli/main.ts', worker: 'src/verify/worker.ts', action: 'src/action/main.ts' };
const ASSETS = [
  'node_modules/tree-sitter-c/tree-sitter-c.wasm',
  'node_modules/web-tree-sitter/web-tree-sitter.wasm',
  ...readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((path) => /^[^/]+\/(include|headers)$/.test(path))
    .map((path) => join('src', path)),
];

// CommonJS starts faster than ES modules, which load every import of every package before the first line runs.
const BANNER = `#!/usr/bin/env node
'use strict';
const bundleUrl = require('node:url').pathToFileURL(__filename).href;`;

const { values } = parseArgs({ options: { out: { type: 'string' }, only: { type: 'string' } } });
const out = values.out ? resolve(values.out) : join(ROOT, 'dist');
const names = values.only?.split(',') ?? Object.keys(ENTRIES);

if (!values.out && !values.only) rmSync(out, { recursive: true, force: true });
mkdirSync(out, { recursive: true });

const bundle = (entryPoints, define) =>
  build({
    absWorkingDir: ROOT,
    entryPoints,
    outdir: out,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    define: { 'import.meta.url': 'bundleUrl', ...define },
    supported: { 'dynamic-import': false },
    alias: { 'web-tree-sitter': './node_modules/web-tree-sitter/web-tree-sitter.cjs' },
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    target: 'node20',
    external: ['z3-solver'],
    banner: { js: BANNER },
    // The names of the folders that modules came from would otherwise depend on how node_modules is linked.
    preserveSymlinks: true,
    logLevel: 'warning',
  });

try {
  await bundle(Object.fromEntries(names.map((name) => [name, ENTRIES[name]])));
  if (names.includes('worker')) {
    const hash = createHash('sha256')
      .update(readFileSync(join(out, 'worker.js')))
      .digest('hex');
    await bundle({ 'worker-loader': 'src/verify/worker-loader.ts' }, { WORKER_HASH: JSON.stringify(hash) });
  }
} catch {
  process.exit(1); // esbuild has printed the errors.
}

for (const asset of ASSETS) cpSync(join(ROOT, asset), join(out, basename(asset)), { recursive: true });
// The container sees this folder alone, so it must say for itself what kind of module it holds.
writeFileSync(join(out, 'package.json'), '{ "type": "commonjs" }\n');
// A build outside the checkout finds the embedded Z3 through this link.
if (values.out && !existsSync(join(out, 'node_modules')))
  symlinkSync(join(ROOT, 'node_modules'), join(out, 'node_modules'));
