import { basename, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { filesLinkingTo } from '../../src/changes/callers';
import { assessImpact } from '../../src/changes/impact';
import { snapshotBase } from '../../src/changes/snapshot';
import { folderWith, repositoryWith } from '../support/cli';

const API = `void fill(uint8_t *a, int n);
extern const int gains[4];
#define CLEAR(a) fill(a, 4)
#define old_name new_name
#define DEFINE(type) void fill_##type(type *a) {}
`;
const unit = (code: string) => `#include "api.h"\n${code}\n`;
const cwd = repositoryWith({
  'api.h': API,
  'fill.c': unit('void fill(uint8_t *a, int n) {}'),
  'direct.c': unit('void direct(uint8_t *a) { fill(a, 1); }'),
  'macro.c': unit('void macro(uint8_t *a) { CLEAR(a); }'),
  'table.c': unit('const struct ops ops = { direct };'),
  'far.c': unit('void far(void) { ops.run(0); }'),
  'gains.c': unit('const int gains[4] = { 1 };'),
  'gained.c': unit('int gained(uint8_t *a, int n) { return gains[n]; }'),
  'renamed.c': unit('int old_name(void) { return 1; }'),
  'newer.c': 'int newer(void) { return new_name(); }\n',
  'generated.c': unit('DEFINE(short)'),
});
const snapshot = await snapshotBase({ cwd, base: 'main', exactBase: true, folder: folderWith() });
const impact = assessImpact(snapshot, { includeDirs: [], defines: [] });
if (typeof impact === 'string') throw new Error(impact);

test.each([
  ['fill', ['direct', 'far', 'fill', 'macro', 'table']],
  ['gains', ['gained', 'gains']],
  ['renamed', ['newer', 'renamed']],
  ['generated', 'all'],
])('%s.c may be linked into %j', (name, expected) => {
  const files = filesLinkingTo([join(cwd, `${name}.c`)], impact.graph);
  expect(files === 'all' ? files : [...files].map((file) => basename(file, '.c')).sort()).toEqual(expected);
});
