import { execFileSync } from 'node:child_process';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { buildReport, renderMarkdown } from '../../src/report';
import { testWith } from '../support/tools';
import { manyViolations, proved, reportOf, reportSaying, tile, unknown, violated } from './samples';

test('a violation is open and first, and a proof is folded', () => {
  const report = buildReport(reportOf([proved(), violated({ file: 'src/my pack.c' })]), 'regression', ['-DN=1 + 1']);
  const markdown = renderMarkdown(report, { sourceUrl: 'https://example.test/blob/abc' });
  const parts = [
    'tilecheck: 1 violated, 1 proved',
    '[`src/my pack.c:41`](https://example.test/blob/abc/src/my%20pack.c#L41)',
    'fails for `count = 4`',
    '### ❌ `fill_cells`: `cells[j] >= min || cells[j] == 0` fails at `j = 3`',
    '| after | 3 | **1** |',
    '| written by | i=1, line 46 | **i=1, line 48** |',
    'int main(void)',
    "tilecheck verify 'src/my pack.c' --function fill_cells '-DN=1 + 1'",
    '<details><summary>✅ <code>scale_cells</code>: proved for every size',
    '`2*i ≤ j < 2*i + 2`<br>⬜🟦🟦🟩🟩',
    'covers the range ✓',
    '`k == 2*i` at line 12, from Daikon',
    '**Assumes:** `count % 2 == 0`',
    '**Read but not checked:** `assigns cells[0..]`',
  ];
  for (const part of parts) expect(markdown).toContain(part);
  expect(parts.toSorted((a, b) => markdown.indexOf(a) - markdown.indexOf(b))).toEqual(parts);
});

test('a tile in two dimensions is drawn in rows', () => {
  const picture = [0, 1].map((row) => [row, row, row]);
  expect(renderMarkdown(reportOf([proved({ tiles: [{ ...tile, picture }] })]))).toContain('🟦🟦🟦<br>🟩🟩🟩');
});

test('an unknown gives the loop, the tile, the failed condition and a hint, and is open if it fails the gate', () => {
  const markdown = renderMarkdown(reportOf([unknown({ baseVerdict: 'proved' })]));
  for (const part of ['### ⚠️ `mix`', 'Loop at line 12', 'tried the tile', 'alone ✗', 'add a loop invariant']) {
    expect(markdown).toContain(part);
  }
  expect(renderMarkdown(reportOf([unknown()]))).toContain('<summary>⚠️ <code>mix</code>');
  expect(renderMarkdown(reportOf([unknown({ notReached: true })]))).toContain('not reached within the total timeout');
});

test.each([
  [violated({ baseVerdict: 'proved' }), 'breaks a proof'],
  [unknown({ baseVerdict: 'proved' }), 'loses a proof'],
  [proved({ baseVerdict: 'violated' }), 'fixes it'],
  [proved({ isNew: true }), 'adds a proof'],
  [violated({ baseVerdict: 'violated' }), 'fails as the base did'],
  [proved({ assertions: { removed: ['a[j] == 0'], added: [] } }), 'has an assertion removed\n  - was: `a[j] == 0`'],
  [proved({ assertions: { removed: ['x'], added: ['y'] } }), 'has an assertion edited\n  - was: `x`\n  - now: `y`'],
  [proved({ preconditions: { removed: [], added: ['n < 2'] } }), 'has a precondition added\n  - now: `n < 2`'],
])('what the change did, case %#', (fn, words) => {
  expect(renderMarkdown(reportOf([fn]))).toContain(words);
});

test('a removed target and a new skip comment pass the gate and are pointed out', () => {
  const report = reportOf([], {
    removed: [{ file: 'a.c', name: 'gone', line: 3, what: 'assertions' }],
    skipped: [{ file: 'a.c', name: 'slow', line: 9, reason: 'later', isNew: true }],
  });
  expect(report.gate).toBe('pass');
  expect(renderMarkdown(report)).toMatch(/`gone`.*assertions are removed\n- `slow`.*new skip comment.*\n.*`later`/);
});

test('300 findings are cut by bytes, failures first, with a true count of what was left out', () => {
  const proofs = Array.from({ length: 300 }, () => proved());
  const markdown = renderMarkdown(reportOf([...proofs, ...manyViolations(300)]), { maxBytes: 60_000 });
  const count = (pattern: RegExp) => markdown.match(pattern)?.length ?? 0;
  expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(60_000);
  expect(count(/^\| ❌/gm)).toBeGreaterThan(200);
  expect(markdown).toContain('C program that reproduces it');
  expect(markdown).not.toContain('<summary>✅');
  expect(markdown).toContain(
    `${600 - count(/^\| [❌✅]/gm)} table rows, ${600 - count(/^### ❌/gm)} function sections`,
  );
  expect(count(/<details>/g)).toBe(count(/<\/details>/g));
});

test('no text, however long, breaks the budget', () => {
  const text = fc.tuple(fc.string({ unit: 'binary' }), fc.nat(3000)).map(([unit, times]) => unit.repeat(times));
  const fits = fc.property(text, fc.integer({ min: 2000, max: 30_000 }), (long, maxBytes) => {
    expect(Buffer.byteLength(renderMarkdown(reportSaying(long), { maxBytes }))).toBeLessThanOrEqual(maxBytes);
  });
  fc.assert(fits, { seed: 1, numRuns: 40 });
});

testWith('cmark-gfm')('text from the pull request stays text', () => {
  const extensions = ['table', 'autolink', 'strikethrough', 'tasklist'].flatMap((name) => ['-e', name]);
  const html = (text: string) =>
    execFileSync('cmark-gfm', ['--unsafe', ...extensions], { input: renderMarkdown(reportSaying(text)) }).toString();
  const structure = (page: string) => page.match(/<(?!\/?code\b)[^>]*>/g);
  const plain = structure(html('x'));
  const pieces = [
    ...['@octocat', '#12', 'GH-12', 'a@example.test', 'https://example.test', 'www.example.test', '$x$', ':tada:'],
    ...['[a](b)', '![a](b)', '<img src=x>', '</details>', '</code>', '<!--', '&#64;', '**', '_', '~~', '# ', '- '],
    ...['`', '``', '```', '|', '\\', '\n', '\n\n', '\r', ' ', '(', ')', '.'],
  ];
  const staysText = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 6 }), fc.nat(6), (parts, k) => {
    const page = html(parts.toSpliced(k, 0, 'x').join(''));
    const withoutBold = (tags: string[] | null) => tags?.filter((tag) => !tag.includes('strong'));
    expect(withoutBold(structure(page))).toEqual(withoutBold(plain));
    expect(page.replace(/<code[^>]*>.*?<\/code>/gs, '')).not.toMatch(/@|#1|GH-|example\.test|\$|:tada:/);
  });
  fc.assert(staysText, { seed: 1, numRuns: 200 });
});
