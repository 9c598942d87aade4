import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { validateWorkflow } from '@action-validator/core';
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { fill, reportOf, repositoryWith, tilecheck, write } from '../support/cli';

const WORKFLOW = '.github/workflows/tilecheck.yml';

async function init(cwd: string, workflowPath = WORKFLOW, ...flags: string[]) {
  const { code, stdout } = await tilecheck(cwd, ['init', '--jobs', '1', ...flags]);
  const [config, workflow] = ['tilecheck.yml', workflowPath].map((path) => readFileSync(join(cwd, path), 'utf8'));
  expect([code, validateWorkflow(workflow).errors]).toEqual([0, []]);
  return { stdout, config, settings: parse(config), steps: parse(workflow).jobs.prove.steps };
}

test('from a Makefile and the headers, init makes a repository pass, and says what it left out', async () => {
  const cwd = repositoryWith({
    Makefile: 'CROSS = arm-none-eabi-\nCC = $(CROSS)gcc\nCFLAGS = -fsigned-char -D LEVEL=3\n',
    'src/fill.c': `#include <fw/check.h>\n${fill('fill', 'LEVEL + STEP + sizeof(long)', '8').replace(' assert(', ' FW_ASSERT(')}`,
    'api/fw/check.h': '#include "step.h"\n#define FW_ASSERT(c) do { if (!(c)) for (;;); } while (0)\n',
    'port/step.h': '#define STEP 1\n',
    'examples/one/inc/step.h': '#define STEP 2\n',
    'windows/stdint.h': '',
    'windows/winonly.h': '',
    'tools/a.c': `#include <winonly.h>\n${fill('a')}`,
    'boards/red/main.c': '#include "pins.h"\n',
    'boards/red/inc/pins.h': '',
    'boards/sky/main.c': '#include "pins.h"\n',
    'boards/sky/inc/pins.h': '',
  });
  const { stdout, config, settings } = await init(cwd);
  expect(settings).toEqual({
    machine: 'arm-none-eabi',
    'include-dirs': ['boards/red/inc', 'api', 'port'],
    defines: ['LEVEL=3'],
    'assert-names': ['FW_ASSERT'],
    overlap: 'none',
    exclude: ['boards/sky/main.c', 'tools/a.c'],
  });
  expect(config).toMatch(/# `none` assumes that[^]*- tools\/a\.c # needs winonly\.h/);
  expect(stdout).toMatch(/2 of 4 C files[^]*needs winonly\.h \(1 file\)\n +tools\/a\.c[^]*-fsigned-char/);
  expect(await reportOf(cwd, ['verify', '.'])).toMatchObject({ code: 0, verdicts: { fill: 'proved' }, warnings: [] });
});

test("a monorepo's project takes the compile commands of its build folder, which the workflow makes again", async () => {
  const root = repositoryWith({
    '.gitignore': 'out/\n',
    'fw/CMakeLists.txt': '',
    'fw/a.c': '#include "a.h"\n',
    'fw/h/a.h': '',
  });
  const cwd = join(root, 'fw');
  const commands = (file: string) =>
    JSON.stringify([{ directory: cwd, file, command: `riscv32-unknown-elf-gcc -Ih -c ${file}` }]);
  write(cwd, {
    'out/debug/compile_commands.json': commands('a.c'),
    'out/debug/CMakeCache.txt': `CMAKE_TOOLCHAIN_FILE:FILEPATH=${cwd}/riscv.cmake\n`,
    'out/stale/compile_commands.json': commands('gone.c'),
  });
  const { settings, steps } = await init(cwd, '../.github/workflows/tilecheck-fw.yml', '--action', 'team/tilecheck@v2');
  expect(settings).toEqual({
    'compile-commands': 'out/debug/compile_commands.json',
    machine: 'riscv32',
    overlap: 'none',
  });
  expect(steps.slice(1)).toEqual([
    { run: expect.stringContaining('gcc-riscv64-unknown-elf') },
    {
      run: 'cmake -S . -B out/debug -DCMAKE_EXPORT_COMPILE_COMMANDS=ON --toolchain riscv.cmake',
      'working-directory': 'fw',
    },
    { uses: 'team/tilecheck@v2', with: { 'working-directory': 'fw' } },
  ]);
});

test('init overwrites nothing, finds the machine in a toolchain file, and the macro that spares a vendor header', async () => {
  const cwd = repositoryWith({
    'tilecheck.yml': 'timeout: 5\n',
    'CMakeLists.txt': 'if(HOST)\n  add_compile_definitions(ON_HOST)\nendif()\n',
    'a.c': '#if defined(_MSC_VER)\n#elif defined(ON_HOST)\n#else\n#include "vendor.h"\n#endif\n',
    'cmake/cross.cmake': 'set(PREFIX "avr-")\nSET(CMAKE_C_COMPILER ${PREFIX}gcc CACHE STRING "the compiler")\n',
  });
  const { stdout, config } = await init(cwd);
  expect(config).toBe('timeout: 5\n');
  expect(stdout).toMatch(/Machine +avr\nMacros +ON_HOST\n[^]*Every C file[^]*Kept tilecheck\.yml[^]*Wrote \.github/);
});
