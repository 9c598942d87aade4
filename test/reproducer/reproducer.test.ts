import { fileURLToPath } from 'node:url';
import { describe, expect, test } from '@jest/globals';
import { complaintsAbout } from '../../scripts/evidence/reproducers';
import { readUnit } from '../../src/c';
import { createRefuter } from '../../src/refute';
import { writeReproducer } from '../../src/reproducer';
import { functionsIn, lower } from '../lower/lowering';
import { folderWith } from '../support/cli';

// They are compiled together, with GCC's sanitizers where they ask for them.
const onLinux = process.platform === 'linux' ? describe : describe.skip;

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

async function reproducersOf(file, names, machine?) {
  const { unit } = await readUnit(file, { machine, includeDirs: [], defines: [], assertNames: [] });
  return names.map((name) => {
    const lowered = lower(unit, name);
    const refuter = createRefuter(lowered.program, new Set(['assertion', 'bounds', 'overflow'] as const));
    const failure = refuter.quickSearch() ?? refuter.deepSearch();
    if (!failure) throw new Error(`${name} was not refuted`);
    const { choices, failed } = refuter.explain(failure);
    return { name, text: writeReproducer(lowered, choices, failed) ?? 'none' };
  });
}

function thoseThatDoNotFail(reproducers) {
  const complaints = complaintsAbout(
    folderWith(),
    reproducers.map(({ text }) => text),
  );
  return reproducers.flatMap(({ name }, at) => (complaints[at] ? `${name}: ${complaints[at]}` : []));
}

onLinux('a reproducer fails when it is compiled as its heading says', () => {
  test('for each kind of fault, with a sanitizer only where no explicit test is possible', async () => {
    const file = pathOf('faults.c');
    const reproducers = await reproducersOf(file, functionsIn(file, /^(?!store$)/));
    expect(thoseThatDoNotFail(reproducers)).toEqual([]);
    const sanitized = reproducers.filter(({ text }) => text.includes('-fsanitize'));
    expect(sanitized.map(({ name }) => name)).toEqual(functionsIn(file, /^sanitized_/));
  });

  test('for other machines, on the host', async () => {
    const file = pathOf('machines.c');
    const reproducers = [];
    for (const machine of ['avr', 'i386', 'riscv32', 'aarch64'])
      reproducers.push(...(await reproducersOf(file, functionsIn(file, new RegExp(`^${machine}_`)), machine)));
    expect(reproducers).toHaveLength(functionsIn(file, /./).length);
    expect(thoseThatDoNotFail(reproducers)).toEqual([]);
  });
});
