import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readUnit } from '../../src/c';
import { forgetTerms } from '../../src/ir';
import { lowerFunction } from '../../src/lower';

export function programPath(name: string) {
  return fileURLToPath(new URL(`programs/${name}`, import.meta.url));
}

export function functionsIn(file: string, pattern: RegExp) {
  return [...readFileSync(file, 'utf8').matchAll(/^void (\w+)\(.*[^;]$/gm)]
    .map((match) => match[1])
    .filter((name) => pattern.test(name));
}

export async function read(file: string, dataModel: 'LP64' | 'ILP32' = 'LP64') {
  const { unit, errors } = await readUnit(file, { dataModel, includeDirs: [], defines: [], assertNames: [] });
  if (!unit || errors.length > 0) throw new Error(JSON.stringify(errors));
  return unit;
}

export function tryLowering(unit, name: string, overlap = 'any') {
  forgetTerms();
  const fn = unit.functions.find((each) => each.name === name);
  return lowerFunction(unit, fn, { assertNames: [], overlap, checks: ['assertions', 'bounds'] });
}

export function lower(unit, name: string, overlap = 'any') {
  const lowered = tryLowering(unit, name, overlap);
  if (lowered.kind !== 'lowered') throw new Error(`${lowered.construct} at line ${lowered.position.line}`);
  return lowered;
}

export async function withSource(text: string, use) {
  const folder = mkdtempSync(join(tmpdir(), 'tilecheck-lower-'));
  try {
    writeFileSync(join(folder, 'input.c'), text);
    return await use(join(folder, 'input.c'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function compileAndRun(text: string) {
  return withSource(text, (file) => {
    execFileSync('cc', ['-w', file, '-o', `${file}.out`]);
    const { status, stdout } = spawnSync(`${file}.out`, { encoding: 'utf8' });
    return { status, stdout };
  });
}
