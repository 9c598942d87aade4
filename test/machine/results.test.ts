/** The translation of C on each machine, held against the results that its GCC works out at -O2. */
import { readFileSync } from 'node:fs';
import { expect } from '@jest/globals';
import { createInterpreter } from '../../src/ir';
import { MACHINE_NAMES } from '../../src/machine';
import { readClean } from '../c/reading';
import { tryLowering } from '../lower/lowering';
import { assemblyOf, testWithGcc } from './compilers';

const SOURCE = readFileSync(new URL('results.c', import.meta.url), 'utf8');
const NAMES = [...SOURCE.matchAll(/^RESULT (\w+)/gm)].map(([, name]) => name);
/** An operand of assembly is an `int`, so a result is shown 15 bits at a time. */
const SHIFTS = [0n, 15n, 30n, 45n, 60n];

function resultsOfGcc(machine, flags) {
  const operands = SHIFTS.map((shift) => `"n"((int)(v >> ${shift} & 0x7fff))`);
  const shows = NAMES.map(
    (name) => `void show_${name}(void) { unsigned long long v = ${name}();
      if (__builtin_constant_p(v)) asm volatile("result ${name} %0 %1 %2 %3 %4" :: ${operands}); }`,
  );
  const { assembly, errors } = assemblyOf(machine, [SOURCE, ...shows].join('\n'), ['-O2', ...flags]);
  expect(errors).toEqual([]);
  return [...assembly.matchAll(/result (\w+) (.*)/g)].map(([, name, parts]) => ({
    name,
    value: parts.match(/\d+/g).reduce((sum, part, at) => sum + (BigInt(part) << SHIFTS[at]), 0n),
  }));
}

function endingOf(unit, name) {
  const lowered = tryLowering(unit, name);
  if (lowered.kind !== 'lowered') return lowered.construct;
  const { ending } = createInterpreter(lowered.program, new Set(['assertion']))(() => () => 0, 100_000);
  return ending.kind === 'finished' ? 'agrees' : `${ending.kind} ${ending.statement?.text ?? ''}`;
}

const BUILDS = process.env.ALL_MACHINES ? MACHINE_NAMES.map((machine) => [machine]) : [['arm-none-eabi'], ['avr']];

for (const [machine, ...flags] of [
  ...BUILDS,
  ['x86_64', '-funsigned-char', '-funsigned-bitfields', '-fshort-enums', '-fpack-struct'],
])
  testWithGcc(machine, `functions give GCC's results on ${[machine, ...flags].join(' ')}`, async () => {
    const results = resultsOfGcc(machine, flags);
    expect(results.length).toBeGreaterThan(0.8 * NAMES.length);
    const checks = results.map(
      ({ name, value }) => `void check_${name}(void) { __CPROVER_assert(${name}() == ${value}ull, ""); }`,
    );
    const { unit } = await readClean([SOURCE, ...checks].join('\n'), { machine, compiler: { program: 'gcc', flags } });
    const endings = results.map(({ name }) => `${name}: ${endingOf(unit, `check_${name}`)}`);
    expect(endings.filter((each) => !each.endsWith('agrees'))).toEqual([]);
  });
