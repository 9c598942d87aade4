import { execFileSync } from 'node:child_process';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { buildReport, renderMarkdown } from '../../src/report';
import { testWith } from '../support/tools';
import { manyViolations, overlapping, proved, reportOf, reportSaying, tile, unknown, violated, wiped } from './samples';

/** The lines that show before anything is unfolded. */
function inView(markdown: string): string[] {
  let depth = 0;
  return markdown.split('\n').filter((line) => {
    const isShown = depth === 0 && line !== '';
    depth += Number(line.startsWith('<details>')) - Number(line === '</details>');
    return isShown;
  });
}

function expectInOrder(text: string, parts: string[]) {
  for (const part of parts) expect(text).toContain(part);
  expect(parts.toSorted((a, b) => text.indexOf(a) - text.indexOf(b))).toEqual(parts);
}

const many = <Item>(count: number, make: (name: string) => Item) =>
  Array.from({ length: count }, (_, k) => make(`f${k}`));

test('a violation is open and first, and a proof is folded but for what weakens it', () => {
  const functions = [proved({ unboundedPointers: ['cells'] }), violated({ file: 'src/my pack.c' })];
  const report = buildReport(reportOf(functions), 'regression', ['-DN=1 + 1']);
  const markdown = renderMarkdown(report, { name: 'tilecheck (ILP32)', sourceUrl: 'https://example.test/blob/abc' });
  expectInOrder(inView(markdown).join('\n'), [
    '## ❌ tilecheck (ILP32): 1 violated, 1 proved',
    '### ❌ `fill_cells` fails for `count = 4`',
    '[`src/my pack.c:52`](https://example.test/blob/abc/src/my%20pack.c#L52)',
    '`cells[j] >= min || cells[j] == 0` fails at `j = 3`',
    '| after | 3 | **1** |',
    '| written by | i=1, line 46 | **i=1, line 48** |',
    '<details><summary>✅ <code>scale_cells</code> is proved for every size',
    '**Assumes:** `count % 2 == 0`',
    '**Not checked:** the bounds of `cells`, whose size is not known; `assigns cells[0..]`',
  ]);
  const foldedAway = [
    "tilecheck verify 'src/my pack.c' --function fill_cells '-DN=1 + 1'",
    'int main(void)',
    '`2*i ≤ j < 2*i + 2`.<br>⬜🟦🟦🟩🟩',
    'covers the range ✓',
    '`k == 2*i` in the loop at line 12, from Daikon',
  ];
  expectInOrder(markdown, foldedAway);
  expect(foldedAway.filter((part) => inView(markdown).join('\n').includes(part))).toEqual([]);
});

test('cells that the failing check reads and nothing wrote are values in its sentence', () => {
  const { counterexample } = violated();
  const cells = ['0', '1'].map((index) => ({ index, after: '254', failing: index === '1' }));
  const fn = violated({ counterexample: { ...counterexample!, arrays: [{ name: 'b', cells }] } });
  const shown = inView(renderMarkdown(reportOf([fn]))).join('\n');
  expect(shown).toContain('fails at `j = 3`, where `b[1] = 254`.');
  expect(shown).not.toContain('b[0]');
});

test('a tile in two dimensions is drawn in rows', () => {
  const picture = [0, 1].map((row) => [row, row, row]);
  expect(renderMarkdown(reportOf([proved({ tiles: [{ ...tile, picture }] })]))).toContain('🟦🟦🟦<br>🟩🟩🟩');
});

test('an unknown gives the loop, the tile, the failed condition and a hint, and is open if it fails the gate', () => {
  const markdown = renderMarkdown(reportOf([unknown({ baseVerdict: 'proved' })]));
  expectInOrder(markdown, [
    '### ⚠️ `mix`',
    'add a loop invariant',
    'tilecheck: skip REASON',
    'loop at line 12',
    'alone ✗',
  ]);
  expect(renderMarkdown(reportOf([unknown()]))).toContain('<summary>⚠️ <code>mix</code>');
  const late = unknown({ reason: 'timeout', notReached: true });
  expect(renderMarkdown(reportOf([late]))).toContain('not reached within the total timeout');
});

test('a failure through overlap leads with what was proved and the fix', () => {
  expectInOrder(inView(renderMarkdown(reportOf([overlapping()]))).join('\n'), [
    '`fill_cells` fails if its pointers overlap',
    'proved when `out` and `in` are apart or equal; fails when `out == in + 1`',
    'put `// tilecheck: overlap same` above the function',
  ]);
});

test.each([
  [violated({ baseVerdict: 'proved' }), 'this change breaks a proof'],
  [unknown({ baseVerdict: 'proved' }), 'this change loses a proof'],
  [unknown({ baseVerdict: 'unknown', baseChecks: { bounds: 'proved' } }), 'loses the proof of its bounds checks'],
  [proved({ baseVerdict: 'violated' }), 'fixes it'],
  [proved({ isNew: true }), 'adds a proof'],
  [violated({ baseVerdict: 'violated' }), 'as on the base'],
  [unknown({ baseNotKnown: 'the Makefile changed' }), 'may have lost a proof: its verdict on the base is not known'],
  [proved({ assertions: { removed: ['a[j] == 0'], added: [] } }), 'has an assertion removed (was `a[j] == 0`)'],
  [proved({ assertions: { removed: ['x'], added: ['y'] } }), 'has an assertion edited (was `x`, now `y`)'],
  [proved({ preconditions: { removed: [], added: ['n < 2'] } }), 'has a precondition added (now `n < 2`)'],
  [proved({ baseVerdict: 'proved', demoted: ['a[j] == 0'] }), 'The base checked `a[j] == 0`'],
])('what the change did is in view, case %#', (fn, words) => {
  expect(inView(renderMarkdown(reportOf([fn]))).join('\n')).toContain(words);
});

test("the author's ways past the gate pass it, are pointed out, and get no green tick", () => {
  const report = reportOf([], {
    settingChanges: [{ name: 'overlap', before: 'any', after: 'none' }],
    removed: [wiped({ baseVerdict: 'unknown' }), { file: 'a.c', name: 'gone', line: 3, what: 'assertions' }],
    skipped: [{ file: 'a.c', name: 'slow', line: 9, reason: 'later', isNew: true }],
  });
  expect(report.gate).toBe('pass');
  expectInOrder(inView(renderMarkdown(report)).join('\n'), [
    '## ⚠️',
    '`overlap` in `tilecheck.yml` is changed (was `any`, now `none`)',
    '`wipe` in `key.c:3` now assumes what it used to check',
    '`gone` in `a.c` is no longer checked',
    'has a new skip comment, and is not checked (reason `later`)',
  ]);
});

test('a run that could read little says so, with its one cause in view', () => {
  const warnings = many(40, (name) => ({ file: `${name}.c`, message: 'cannot find zlib.h' }));
  expect(
    inView(renderMarkdown(reportOf([proved()], { files: { read: 2, unread: 40 }, warnings }))).slice(0, 4),
  ).toEqual([
    '## ⚠️ tilecheck: 40 of 42 files not read; 1 proved',
    'The check passes, but it says nothing about the 40 of 42 files that could not be read.',
    '### ⚠️ What could not be done',
    '- `f0.c`, `f1.c` and 38 more: cannot find zlib.h',
  ]);
});

const edit = { removed: ['a[j] == 0'], added: [] };
const crowds = {
  failing: reportOf(many(300, (name) => violated({ name, baseVerdict: 'proved' }))),
  proved: reportOf(many(300, (name) => proved({ name, assumptions: [`${name} is special`, 'n > 0'] }))),
  mixed: reportOf(
    [
      ...many(100, (name) => proved({ name: `p${name}`, preconditions: edit })),
      ...many(100, (name) => unknown({ name: `u${name}`, baseVerdict: 'proved', assertions: edit })),
      ...many(100, (name) => violated({ name })),
    ],
    { errors: many(100, (name) => ({ file: 'a.c', message: `cannot find ${name}.h` })) },
  ),
};

test.each(Object.entries(crowds))('300 targets, %s, take one screen, and each is named below it', (_, report) => {
  const markdown = renderMarkdown(report, { maxBytes: 64_000 });
  expect(inView(markdown).length).toBeLessThanOrEqual(28);
  expect(report.functions.filter(({ name }) => !new RegExp(`[>\`]${name}[<\`]`).test(markdown))).toEqual([]);
  expect(inView(renderMarkdown(report, { everyDetail: true })).length).toBeLessThanOrEqual(28);
});

test('long preconditions do not push another assumption out of view', () => {
  const assumptions = [...many(40, (name) => `${name} > 0`), 'g meets its contract'];
  const markdown = renderMarkdown(reportOf([proved({ assumptions, unchecked: [] })]));
  expect(inView(markdown)).toContain('> **Assumes:** preconditions hold; callees meet their contracts');
  expect(markdown).toContain('`f39 > 0`');
});

test('what weakens many proofs is summed up in view', () => {
  expect(inView(renderMarkdown(crowds.proved)).join('\n')).toMatch(
    /assume:\*\* preconditions hold \(300 functions\).*296 rarer/,
  );
  expect(inView(renderMarkdown(crowds.mixed))).toContain(
    '- Each of `pf0`, `pf1`, `pf2` and 97 more has a precondition removed',
  );
});

test('a report is cut by bytes, failures first, with a true count of what was left out', () => {
  const report = reportOf([...many(300, (name) => proved({ name })), ...manyViolations(300)]);
  const markdown = renderMarkdown(report, { maxBytes: 20_000 });
  const count = (pattern: RegExp) => markdown.match(pattern)?.length ?? 0;
  const [failures, proofs] = [count(/größe_\d+\S+ fails for/g), count(/is proved for every size/g)];
  expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(20_000);
  expect(failures).toBeGreaterThan(2 * proofs);
  expect(markdown).toContain('This C program reproduces it');
  expect(markdown).toMatch(new RegExp(`Left out for size:.* ${300 - failures} functions.* ${300 - proofs} proofs`));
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
  fc.assert(staysText, { seed: 1, numRuns: 120 });
});
