import { basename } from 'node:path';
import { expect, test } from '@jest/globals';
import { assessImpact } from '../../src/changes/impact';
import { snapshotBase } from '../../src/changes/snapshot';
import { folderWith, repositoryWith, write } from '../support/cli';

const HEADER = `#define ALIAS INDIRECT
#define SUFFIXED(x) x ## _SIZE
#define HERE __LINE__
`;
const unit = (code: string) => `#include "all.h"\n${code}\n`;
const cwd = repositoryWith({
  'all.h': HEADER,
  'tested.c': unit('#ifdef DIRECT\n#endif'),
  'annotated.c': unit('//@ assert SPECIFIED > 0;'),
  'aliased.c': unit('int x = ALIAS;'),
  'pasted.c': unit('int x = SUFFIXED(RING);'),
  'flagged.c': unit('int x = FLAG;'),
  'lined.c': unit('int x = HERE;'),
  'stranger.c': 'int DIRECT;\n',
});

async function affectedBy(edits: Record<string, string>) {
  write(cwd, { 'all.h': HEADER, ...edits });
  const snapshot = await snapshotBase({ cwd, base: 'main', exactBase: true, folder: folderWith() });
  const impact = assessImpact(snapshot, { includeDirs: [], defines: ['FLAG=GIVEN'] });
  if (typeof impact === 'string') throw new Error(impact);
  return impact.files
    .filter((file) => file.endsWith('.c') && impact.affected.has(file))
    .map((file) => basename(file, '.c'));
}

const defining = (...names: string[]) => ({ 'all.h': HEADER + names.map((name) => `#define ${name} 1\n`).join('') });

test('a new macro affects the includers that may use it, and no others', async () => {
  expect(await affectedBy({ 'all.h': `${HEADER}#define UNUSED\n#ifndef SPARE\n#define SPARE 1\n#endif\n` })).toEqual(
    [],
  );
  expect(await affectedBy(defining('DIRECT', 'SPECIFIED', 'INDIRECT', 'RING_SIZE', 'GIVEN'))).toEqual([
    'aliased',
    'annotated',
    'flagged',
    'pasted',
    'tested',
  ]);
});

test("one that the system's headers know affects them all", async () => {
  expect(await affectedBy(defining('INT_MAX'))).toHaveLength(6);
});

test('a comment affects a file only if it counts its lines', async () => {
  const commented = {
    'lined.c': `// New.\n${unit('int x = HERE;')}`,
    'flagged.c': `// New.\n${unit('int x = FLAG;')}`,
  };
  expect(await affectedBy(commented)).toEqual(['lined']);
});
