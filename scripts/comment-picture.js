// Makes docs/comment.png from a real run on a change to examples/. Needs cmark-gfm, chromium and an emoji font.
// With the arguments COMMENT.md PICTURE.png, it draws that comment instead, as a reviewer first sees it.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from './root.js';
import { freshCli, scratchFolder, scratchRepository, writeFiles } from './scratch.js';

const WIDTH = 880;
// Close to how GitHub lays out a comment.
const STYLE = `
  body { margin: 0; font: 14px/1.5 sans-serif; color: #1f2328; background: white }
  main { margin: 1px; padding: 16px; border: 1px solid #d1d9e0; border-radius: 6px }
  h2 { margin: 0 0 16px; padding-bottom: 6px; font-size: 21px; border-bottom: 1px solid #d1d9e0 }
  h3 { margin: 24px 0 16px; font-size: 17px }
  p, ul, table, details, blockquote, pre { margin: 0 0 16px }
  blockquote { padding: 0 1em; color: #59636e; border-left: 4px solid #d1d9e0 }
  pre { padding: 16px; background: #f6f8fa }
  pre code { padding: 0; background: none }
  main > :last-child, details > :last-child { margin-bottom: 0 }
  details[open] > summary { margin-bottom: 16px }
  table { border-collapse: collapse }
  th, td { padding: 6px 13px; border: 1px solid #d1d9e0 }
  tr:nth-child(even) { background: #f6f8fa }
  code { padding: 0.2em 0.4em; font: 85% 'DejaVu Sans Mono', monospace; background: #818b981f; border-radius: 6px }`;

const PIXELS = `#include <assert.h>

void paint_grey(unsigned char *rgb, int pixels, unsigned char level)
{
    assert(0 <= pixels && pixels <= 1000000);
    for (int i = 0; i < pixels; i++)
        rgb[3 * i] = rgb[3 * i + 1] = rgb[3 * i + 2] = level;
    for (int j = 0; j < 3 * pixels; j++)
        assert(rgb[j] == level);
}
`;

function exampleComment() {
  const battery = readFileSync(join(ROOT, 'examples/battery.c'), 'utf8');
  const repository = scratchRepository({ 'src/battery.c': battery });
  writeFiles(repository, {
    'src/battery.c': battery.replace('floor_to_zero(1, min)', '1'),
    'src/pixels.c': PIXELS,
  });
  const args = [freshCli(), 'diff', '--base', 'main', '--format', 'markdown'];
  const run = spawnSync(process.execPath, args, { cwd: repository, stdio: ['ignore', 'pipe', 'inherit'] });
  if (run.status !== 1) throw new Error(`The change should fail the gate, but the exit code is ${run.status}.`);
  return run.stdout.toString().replace('<details><summary>✅', '<details open><summary>✅');
}

const [markdownFile, pictureFile = join(ROOT, 'docs/comment.png')] = process.argv.slice(2);
const markdown = markdownFile ? readFileSync(markdownFile) : exampleComment();
const comment = execFileSync('cmark-gfm', ['--unsafe', '-e', 'table'], { input: markdown, encoding: 'utf8' });
const page = `<!doctype html><meta charset="utf-8"><style>${STYLE}</style>
  <main>${comment}</main>
  <script>document.title = document.querySelector('main').offsetHeight + 2</script>`;
const url = pathToFileURL(join(scratchFolder({ 'comment.html': page }), 'comment.html')).href;

function chromium(height, action) {
  const offline = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
  const flags = ['--headless', '--disable-gpu', '--no-first-run', '--hide-scrollbars', ...offline];
  if (process.getuid?.() === 0) flags.push('--no-sandbox');
  flags.push(`--user-data-dir=${scratchFolder()}`, `--window-size=${WIDTH},${height}`);
  return execFileSync('chromium', [...flags, action, url], { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });
}
const height = /<title>(\d+)/.exec(chromium(600, '--dump-dom'))[1];
chromium(height, `--screenshot=${pictureFile}`);
