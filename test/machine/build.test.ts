/** From a compile command to the machine, or to a refusal. */
import { expect, test } from '@jest/globals';
import { buildFor } from '../../src/machine';
import { flagsOf, splitCommand } from '../../src/verify/compile-flags';

const build = (command, settings = {}) => buildFor({ ...flagsOf(splitCommand(command), '/nowhere'), ...settings });

test.each([
  ['/usr/bin/cc -c a.c', 'x86_64'],
  ['gcc-12 -m32', 'i386'],
  ['i686-linux-gnu-gcc -m64', 'x86_64'],
  ['ccache /opt/bin/arm-none-eabi-gcc-12.2.1 -mcpu=cortex-m4', 'arm-none-eabi'],
  [String.raw`'C:\tools\arm-zephyr-eabi-gcc.exe'`, 'arm-none-eabi'],
  ['cc -mcpu=cortex-m0plus -mthumb', 'arm-none-eabi'],
  ['clang -target thumbv7em-none-eabihf', 'arm-none-eabi'],
  ['armclang --target=arm-arm-none-eabi -mcpu=cortex-m33', 'arm-none-eabi'],
  ['arm-poky-linux-gnueabi-gcc', 'arm-linux-gnueabihf'],
  ['clang --target=aarch64-linux-gnu', 'aarch64'],
  ['riscv64-unknown-elf-gcc', 'riscv64'],
  ['riscv64-unknown-elf-gcc -march=rv32imc -mabi=ilp32', 'riscv32'],
  ['riscv32-esp-elf-gcc', 'riscv32'],
  ['avr-gcc -mmcu=atmega328p', 'avr'],
])('%s is for %s', (command, name) => {
  expect(build(command)).toMatchObject({ machine: { name }, refusal: undefined });
});

test.each([
  ['arm-none-eabi-gcc -mbig-endian', 'a big-endian machine'],
  ['powerpc-eabi-gcc', 'a big-endian machine'],
  ['clang --target=aarch64_be-linux-gnu', 'a big-endian machine'],
  ['xtensa-esp32-elf-gcc', 'the machine that xtensa-esp32-elf compiles for'],
  ['x86_64-w64-mingw32-gcc', 'the machine that x86_64-w64-mingw32 compiles for'],
  ['cc -arch arm64', '--machine'],
  ['iccarm a.c', 'the machine that iccarm compiles for'],
  ['avr-gcc -mint8', 'the compiler flag -mint8'],
  ['gcc -mx32', 'the compiler flag -mx32'],
  ['gcc -m32 -malign-double', 'the compiler flag -malign-double'],
  ['arm-none-eabi-gcc -mabi=apcs-gnu', 'the compiler flag -mabi=apcs-gnu'],
  ['gcc -mms-bitfields', 'the compiler flag -mms-bitfields'],
  ['gcc -fexec-charset=IBM1047', 'the compiler flag -fexec-charset=IBM1047'],
  ['gcc -x c++', 'the compiler flag -x=c++'],
  ['gcc -specs own.specs', 'the compiler flag -specs=own.specs'],
  ['gcc -Wp,-traditional-cpp', 'the compiler flag -traditional-cpp'],
  ['clang -Xclang -fnovel', 'the compiler flag -fnovel'],
  ['gcc @missing.rsp', 'a response file'],
])('%s is refused', (command, words) => {
  expect(build(command).refusal).toContain(words);
});

test("a real project's flags are all known", () => {
  const command = `arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfpu=fpv4-sp-d16 -mfloat-abi=hard -mabi=aapcs -mtp=soft -Os -g3
    -gdwarf-4 -std=gnu11 -Wall -Werror=implicit-int -Wa,-a,-ad -Wl,--gc-sections -pedantic -pipe -ffunction-sections
    -fdata-sections -fno-common -fno-builtin -ffreestanding -fstack-usage -fno-pic -fno-pie -flto -fmessage-length=0
    -fdiagnostics-color=always -fno-asynchronous-unwind-tables -fno-reorder-functions -fno-defer-pop -ftls-model=local-exec
    -fmacro-prefix-map=/a=b -fno-printf-return-value --param min-pagesize=0 --param=ssp-buffer-size=4 --specs=nano.specs
    -specs=nosys.specs -u _printf_float -T link.ld -MMD -MP -MF a.d -MT a.o -x c -nostdlib -o a.o -c a.c`;
  expect(build(command).refusal).toBeUndefined();
});

test('flags change the model, the last one wins, and they apply to a machine that the user names', () => {
  const command = 'gcc -fsigned-char -funsigned-char -fshort-enums -fwrapv -fno-strict-aliasing -march=native';
  const model = { isCharSigned: false, hasShortEnums: true, signedOverflowWraps: true, strictAliasing: false };
  expect(build(command).machine).toMatchObject({ name: 'x86_64', ...model });
  expect(build(command, { machine: 'avr' })).toMatchObject({ machine: { name: 'avr', ...model }, refusal: undefined });
  expect(build('arm-none-eabi-gcc -mcpu=cortex-m4', { dataModel: 'ILP32' }).machine.name).toBe('i386');
  expect(build('xtensa-esp32-elf-gcc', { machine: 'riscv32' }).refusal).toBeUndefined();
  expect(build('arm-none-eabi-gcc -mbig-endian', { machine: 'arm-none-eabi' }).refusal).toContain('big-endian');
  expect(build('clang --target=arm-none-eabi').machine.hasShortEnums).toBe(false);
});
