/** Each machine's real GCC, as Debian packages it. */
import { spawnSync } from 'node:child_process';
import { test } from '@jest/globals';
import { findProgram } from '../../src/tools/locate';

/**
 * The drivers for aarch64 and armhf cannot be installed beside gcc-multilib. Their `cpp` packages can, and hold the
 * compiler itself, cc1.
 */
const COMPILERS = {
  x86_64: ['x86_64-linux-gnu-gcc'],
  i386: ['x86_64-linux-gnu-gcc', '-m32'],
  aarch64: ['aarch64-linux-gnu-cpp'],
  'arm-none-eabi': ['arm-none-eabi-gcc'],
  'arm-linux-gnueabihf': ['arm-linux-gnueabihf-cpp', '-march=armv7-a+fp', '-mfloat-abi=hard', '-mthumb'],
  riscv32: ['riscv64-unknown-elf-gcc', '-march=rv32imac', '-mabi=ilp32'],
  riscv64: ['riscv64-unknown-elf-gcc'],
  avr: ['avr-gcc'],
};

function run(program, args, input = '') {
  return spawnSync(program, args, { input, encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } });
}

/** Skipped, with what it needs in its name, where the machine's compiler is not installed. */
export function testWithGcc(machine, name, body) {
  const [program] = COMPILERS[machine];
  if (!findProgram(program)) test.skip(`${name} [needs ${program}]`, body);
  else test(name, body);
}

export function assemblyOf(machine, source, flags: string[] = []) {
  const [program, ...own] = COMPILERS[machine];
  // GCC's <limits.h> would go on to a C library's, which is not installed for every machine.
  const common = [...own, '-w', '-ffreestanding', '-D_LIBC_LIMITS_H_', ...flags, '-o', '-', '-'];
  // cc1 comes without GCC's own headers, which are the same for every machine.
  const headers = () => ['-isystem', run('gcc', ['-print-file-name=include']).stdout.trim()];
  const { stdout, stderr } = program.endsWith('cpp')
    ? run(run(program, ['-print-prog-name=cc1']).stdout.trim(), ['-quiet', ...headers(), ...common], source)
    : run(program, ['-S', '-xc', ...common], source);
  return { assembly: stdout, errors: stderr.split('\n').filter((line) => line.includes('error')) };
}

export function predefinedBy(machine, flags: string[] = []) {
  const [program, ...own] = COMPILERS[machine];
  const { stdout, stderr } = run(program, [...own, ...flags, '-nostdinc', '-dM', '-E', '-xc', '-']);
  if (stderr) throw new Error(stderr);
  return new Map([...stdout.matchAll(/^#define (\S+) ?(.*)$/gm)].map(([, name, value]) => [name, value]));
}
