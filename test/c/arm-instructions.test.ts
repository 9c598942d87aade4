/** The C for each instruction, held against the instruction itself under QEMU. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { ARM_INSTRUCTIONS } from '../../src/c/arm-instructions';
import { findProgram } from '../../src/tools/locate';
import { folderWith } from '../support/cli';

const SHIFTS = { lsl: [0, 1, 16, 31], asr: [0, 1, 16, 31], ror: [0, 8, 16, 24] };

/** A C statement for each immediate and shift, which reports the instruction if its results differ. */
function comparisons([mnemonic, { written, reads, shift, compute }]) {
  const kinds = written === 2 ? `rr${reads}` : reads;
  return (shift ? SHIFTS[shift] : reads.includes('i') ? [0, 1, 8, 15, 16, 31, 32] : [0]).flatMap((amount) => {
    const operands = [...kinds].map((kind, at) => (kind === 'i' ? amount : 'abcd'[at]));
    const results = compute(operands, shift ? amount : 0);
    if (!results) return [];
    const words = operands
      .slice(written === 2 ? 2 : 0)
      .map((each) => (typeof each === 'number' ? `#${each}` : `%[${each}]`));
    const template = `${mnemonic} ${written === 2 ? '%0, %1' : '%0'}, ${words}${shift && amount ? `, ${shift} #${amount}` : ''}`;
    const differs = results.map((result, at) => `${'xy'[at]} != (unsigned)(${result})`).join(' || ');
    return `x = a, y = b; asm("${template}" : "+&r"(x), "+&r"(y) : [a]"r"(a), [b]"r"(b), [c]"r"(c), [d]"r"(d));
      if (${differs}) return "${template}";`;
  });
}

const PROGRAM = (body) => `
static const char *compare(unsigned a, unsigned b, unsigned c, unsigned d) { unsigned x, y; ${body} return 0; }
static void call(int number, int first, const char *second, int third) {
  register int r7 asm("r7") = number, r0 asm("r0") = first, r2 asm("r2") = third;
  register const char *r1 asm("r1") = second;
  asm volatile("svc 0" : "+r"(r0) : "r"(r7), "r"(r1), "r"(r2) : "memory");
}
static unsigned state = 1;
static unsigned next(void) { state ^= state << 13; state ^= state >> 17; state ^= state << 5; return state; }
static unsigned word(void) {
  static const unsigned char edges[] = { 0, 0, 0xff, 0x80, 0x7f, 1 };
  unsigned value = 0, isRandom = next() & 1;
  for (int at = 0; at < 4; at++) value = value << 8 | (isRandom ? next() & 0xff : edges[next() % 6]);
  return value;
}
void _start(void) {
  const char *text = 0;
  for (int round = 0; round < 1000 && !text; round++) text = compare(word(), word(), word(), word());
  for (text = text ? text : "all agree"; *text; text++) call(4, 1, text, 1);
  call(1, 0, 0, 0);
}`;

const missing = ['arm-none-eabi-gcc', 'qemu-arm'].filter((program) => !findProgram(program));
const name = 'each instruction computes what its C does';

(missing.length > 0 ? test.skip : test)(missing.length > 0 ? `${name} [needs ${missing.join(', ')}]` : name, () => {
  const folder = folderWith({ 'main.c': PROGRAM([...ARM_INSTRUCTIONS].flatMap(comparisons).join('\n')) });
  // A trap on undefined behaviour ends the run without its last words.
  const flags =
    '-mcpu=cortex-a15 -marm -nostdlib -fomit-frame-pointer -fsanitize=undefined -fsanitize-undefined-trap-on-error';
  execFileSync('arm-none-eabi-gcc', [...flags.split(' '), 'main.c'], { cwd: folder });
  expect(execFileSync('qemu-arm', [join(folder, 'a.out')], { encoding: 'utf8' })).toBe('all agree');
});
