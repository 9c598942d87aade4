/** Types, layouts and constants, held against each machine's GCC. TYPING_SEEDS=100 runs more of them. */
import { expect } from '@jest/globals';
import { MACHINE_NAMES, MACHINES } from '../../src/machine';
import { constantOf, layoutOf, resolve, tryConstant } from '../../src/typing';
import { readClean } from '../c/reading';
import { assemblyOf, testWithGcc } from '../machine/compilers';
import { generate } from './generator';

const SEEDS = Number(process.env.TYPING_SEEDS ?? 1);
const BUILDS = [
  ...MACHINE_NAMES.map((machine) => [machine]),
  ['x86_64', '-funsigned-char', '-fshort-enums', '-fpack-struct=2', '-fsingle-precision-constant'],
  ['i386', '-std=gnu89', '-funsigned-bitfields', '-fwrapv'],
  ['arm-none-eabi', '-fno-short-enums', '-fsigned-char', '-fpack-struct'],
  ['avr', '-funsigned-char', '-funsigned-bitfields', '-fpack-struct', '-fshort-enums'],
];

/** The number of the only bit that is set in each object. */
function setBits(assembly) {
  const objects = assembly.split(/^bit\d+:$/m).slice(1);
  const labels = [...assembly.matchAll(/^bit(\d+):$/gm)].map(([, index]) => Number(index));
  const found = [];
  for (const [at, text] of objects.entries()) {
    let bytes = 0;
    for (const [, directive, operand] of text.matchAll(/^\s+\.(\w+)\s+(-?\d+)$/gm)) {
      if (directive === 'zero' || directive === 'space') bytes += Number(operand);
      else if (operand === '0' && directive === 'byte') bytes++;
      else {
        found[labels[at]] = 8 * bytes + Math.log2(Number(operand) & 0xff);
        break;
      }
    }
  }
  return found;
}

async function compare(machine, flags, seed) {
  const { declarations, facts, mayOverflow, bitFields } = generate(seed, MACHINES[machine], 14);
  const written = [...facts, ...mayOverflow];
  const objects = bitFields.map(({ record, name }, at) => `${record} bit${at} = { .${name} = 1 };`).join('\n');
  const source = `${declarations}\n${objects}\nlong long facts[] = {\n${written.join(',\n')}\n};`;
  const { unit } = await readClean(source, { machine, compiler: { program: 'gcc', flags } });
  const scope = { machine: unit.machine, position: { file: 'main.c', line: 1 } };
  const global = (name) => unit.globals.find((each) => each.name === name);

  const assertions = global('facts').initialiser.items.flatMap(({ value: fact }, at) => {
    const value = (at < facts.length ? constantOf : tryConstant)(scope, fact);
    if (value === undefined) return [];
    const isSame = `(unsigned long long)(${written[at]}) == ${BigInt.asUintN(64, value)}ull`;
    const message = JSON.stringify(`${written[at]} is not ${value}`);
    return [`_Static_assert(${isSame} && ((${written[at]}) < 0) == ${Number(value < 0n)}, ${message});`];
  });
  const { assembly, errors } = assemblyOf(machine, [declarations, objects, ...assertions].join('\n'), flags);
  expect({ errors, seed, declarations }).toEqual({ errors: [], seed, declarations });
  expect(assertions.length).toBeGreaterThan(facts.length + mayOverflow.length / 2);

  const firstBit = (type, name) => {
    const { firstBits, offsets } = layoutOf(scope, type);
    if (firstBits.has(name)) return firstBits.get(name);
    const at = type.record.members.findIndex((member) => member.type.record?.members[1]?.name === name && !member.name);
    return 8 * offsets.get(`#${at}`) + firstBit(resolve(scope, type.record.members[at].type), name);
  };
  const described = (bitOf) => bitFields.map(({ record, name }, at) => `${record}.${name} at ${bitOf(at, name)}`);
  const real = setBits(assembly);
  const ours = described((at, name) => firstBit(resolve(scope, global(`bit${at}`).type), name));
  expect({ seed, bits: ours }).toEqual({ seed, bits: described((at) => real[at]) });
}

for (const [index, [machine, ...flags]] of BUILDS.entries())
  testWithGcc(machine, `types and layouts are GCC's on ${[machine, ...flags].join(' ')}`, async () => {
    for (let round = 0; round < SEEDS; round++) await compare(machine, flags, 1 + index + round * BUILDS.length);
  });
