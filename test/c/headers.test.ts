/** Our standard headers on each machine, and the headers of the machines' own libraries. */
import { existsSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { MACHINE_NAMES } from '../../src/machine';
import { constantOf } from '../../src/typing';
import { assemblyOf, testWithGcc } from '../machine/compilers';
import { readClean, show, unsupportedIn } from './reading';

const INCLUDES = ['limits', 'stddef', 'stdint'].map((name) => `#include <${name}.h>\n`).join('');
const TYPES = ['8', '16', '32', '64', '_least16', '_fast8', '_fast16', '_fast32', 'ptr', 'max'].flatMap((width) => [
  `int${width}`,
  `uint${width}`,
]);
const LIMITS = [
  ...TYPES.map((type) => `${type.toUpperCase()}_MAX`),
  ...'INT8_MIN INT32_MIN INT16_C(1) UINT16_C(1) UINT32_C(1) INT64_C(1) SIZE_MAX PTRDIFF_MIN WCHAR_MAX CHAR_MIN CHAR_MAX UCHAR_MAX SHRT_MIN USHRT_MAX INT_MIN UINT_MAX LONG_MAX ULONG_MAX'.split(
    ' ',
  ),
];
const rankOf = (value) => `_Generic(${value}, int: 1, unsigned: 2, long: 3, unsigned long: 4, default: 5)`;
const FACTS = [
  ...[...TYPES, 'size', 'ptrdiff', 'wchar'].flatMap((type) => [`sizeof(${type}_t)`, rankOf(`(${type}_t)0`)]),
  ...LIMITS.flatMap((limit) => [limit, rankOf(limit)]),
  'sizeof(max_align_t)',
  '_Alignof(max_align_t)',
];

for (const machine of MACHINE_NAMES)
  testWithGcc(machine, `our headers give the types and limits of GCC's own on ${machine}`, async () => {
    const { unit } = await readClean(`${INCLUDES}long long facts[] = { ${FACTS} };`, { machine });
    const { initialiser, position } = unit.globals[0];
    const values = initialiser.items.map(({ value }) =>
      BigInt.asUintN(64, constantOf({ machine: unit.machine, position }, value)),
    );
    const assertions = FACTS.map((fact, at) => `_Static_assert((${fact}) + 0ull == ${values[at]}ull, "${fact}");`);
    expect(assemblyOf(machine, INCLUDES + assertions.join('\n')).errors).toEqual([]);
  });

const STANDARD = 'assert ctype errno inttypes math setjmp stdio stdlib string time'.split(' ');

for (const [machine, folder, headers, defines] of [
  ['arm-none-eabi', '/usr/include/newlib', ['sys/types', 'unistd', 'wchar'], []],
  [
    'avr',
    '/usr/lib/avr/include',
    ['avr/io', 'avr/interrupt', 'avr/pgmspace', 'util/delay'],
    ['__AVR_ATmega328P__', 'F_CPU=1'],
  ],
]) {
  const name = `the headers in ${folder} are read, whether or not -I names it`;
  (existsSync(folder) ? test : test.skip)(existsSync(folder) ? name : `${name} [needs ${folder}]`, async () => {
    const includes = [...STANDARD, ...headers].map((header) => `#include <${header}.h>\n`).join('');
    const source = `${includes}void f(uint8_t c, time_t t) { assert(isdigit(c)); errno = EDOM; }`;
    for (const includeDirs of [[], [folder]]) {
      const { fn } = await readClean(source, { machine, includeDirs, defines });
      expect([show(fn().body.body[0]), unsupportedIn(fn())]).toEqual(['assert(isdigit(c))', []]);
      expect(fn().type.parameters.map(({ type }) => type.kind)).toEqual(['integer', 'integer']);
    }
  });
}

test("a type from the host's library is not believed on bare metal", async () => {
  const { fn } = await readClean(
    '#include <stdint.h>\n#include <sys/socket.h>\nvoid f(socklen_t size, uint32_t word) {}',
    { machine: 'riscv32' },
  );
  expect(fn().type.parameters.map(({ type }) => type.construct ?? type.rank)).toEqual([
    expect.stringContaining("socklen_t of the host's C library"),
    'long',
  ]);
});
