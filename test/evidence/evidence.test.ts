import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { generate } from '../../scripts/evidence/generate/program';
import { Ledger } from '../../scripts/evidence/ledger';
import { checkMutants } from '../../scripts/evidence/mutants';
import { checkPrograms } from '../../scripts/evidence/programs';
import { createProver } from '../../scripts/evidence/prover';
import { complaintsAbout } from '../../scripts/evidence/reproducers';
import { folderWith } from '../support/cli';
import { solver } from '../support/prover';

// The oracle needs GCC 12 with its sanitizers, and the programs hold x86 assembly.
const onLinux = process.platform === 'linux' && process.arch === 'x64' ? describe : describe.skip;

const proverSaying = (outcome) => ({ verify: async () => outcome, proveAlone: async () => outcome });
const credulous = proverSaying({ verdict: 'proved', assumptions: [], tiles: [] });

// The oracle's runtime is compiled once in it.
const folder = folderWith();

function benchWith(prover) {
  const out = folderWith();
  return { prover, out, ledger: new Ledger(out), folder };
}

const programs = (count) => Array.from({ length: count }, (_, id) => generate(1, id));

async function complaintsOf(prover, chosen) {
  const bench = benchWith(prover);
  await checkPrograms(bench, chosen);
  return bench.ledger.disagreements.join('\n');
}

onLinux('generated programs', () => {
  test('depend on the seed alone', () => {
    expect(generate(7, 3)).toEqual(generate(7, 3));
    expect(generate(7, 3).source).not.toEqual(generate(8, 3).source);
  });

  test('get no answer that GCC contradicts', async () => {
    const bench = benchWith(createProver(solver, 0.5, 0.1));
    await checkPrograms(bench, programs(30));
    expect(bench.ledger.disagreements).toEqual([]);
    for (const label of ['verdict: proved', 'reproducer: fails', 'interpreter run: agrees'])
      expect(bench.ledger.total(label)).toBeGreaterThan(0);
    expect(bench.ledger.report()).toMatch(/^\| programs \| 30 \|$[^]*^\| undefined callee( \| \d+){6} \|$/m);
  });

  test('expose a prover that proves everything, and keep the programs', async () => {
    const bench = benchWith(credulous);
    await checkPrograms(bench, programs(40));
    for (const check of ['assertions', 'bounds'])
      expect(bench.ledger.disagreements).toContainEqual(expect.stringContaining(`fails ${check}, which is proved`));
    expect(readdirSync(bench.out)).toContainEqual(expect.stringMatching(/^target_\d+\.c$/));
  });

  test('expose a violation that no run shows, and a wrong proof behind a true one', async () => {
    const counterexample = { check: 'bounds', inputs: [{ name: 'n', value: '2' }] };
    const suspicious = { ...credulous, verify: async () => ({ verdict: 'violated', assumptions: [], counterexample }) };
    const complaints = await complaintsOf(suspicious, programs(12));
    expect(complaints).toContain('violated (bounds), but no run fails');
    expect(complaints).toContain('with the prover alone, a run fails');
    expect(complaints).toContain('with no reproducer');
  });

  test('expose an interpreter that leaves other contents', async () => {
    const misread = programs(1200)
      .filter(({ kernel, inputs, machine }) => kernel === 'scatter' && inputs && machine.length === 0)
      .map((each) => ({ ...each, source: { ...each.source, main: each.source.main.replaceAll('] = 0;', '] = 1;') } }));
    expect(await complaintsOf(credulous, misread)).toContain('interpreted');
  });

  test('a reproducer must compile, and fail with no overflow on the way', () => {
    const failing = '__builtin_printf("FAILED: x\\n"); __builtin_exit(1);';
    const bodies = [failing, 'return 0;', `int x = 2147483647; x++; ${failing}`, 'syntax error'];
    const complaints = complaintsAbout(
      folder,
      bodies.map((body) => `int main(void) { ${body} }`),
    );
    expect(complaints.map((complaint) => complaint !== undefined)).toEqual([false, true, true, true]);
  });
});

onLinux('mutants', () => {
  const suite = folderWith({
    'family/fill.yml':
      'input_files: fill.c\nproperties:\n  - { property_file: unreach-call.prp, expected_verdict: true }\n',
    'family/fill.c': `#include <assert.h>
void reach_error() { assert(0); }
extern int __VERIFIER_nondet_int(void);
#define SIZE 100000
int cells[SIZE];
int main() {
  int step = __VERIFIER_nondet_int();
  for (int i = 0; i < SIZE; i++) {
    cells[i] += step;
  }
  for (int j = 0; j < SIZE; j++)
    if (cells[j] != step) reach_error();
}
`,
  });

  async function ledgerOf(prover) {
    const bench = benchWith(prover);
    for await (const name of checkMutants(bench, join(suite, 'family'), { seed: 1, each: 3, filter: /./ }))
      expect(name).toBe('family/fill');
    return bench.ledger;
  }

  test('that fail when run are not proved', async () => {
    const ledger = await ledgerOf(createProver(solver, 20));
    expect(ledger.disagreements).toEqual([]);
    expect(ledger.total('verdict: violated')).toBe(ledger.total('mutants tried'));
  });

  test('expose a prover that proves everything', async () => {
    const ledger = await ledgerOf(credulous);
    expect(ledger.total('mutants tried')).toBeGreaterThan(0);
    expect(ledger.disagreements).toHaveLength(2 * ledger.total('mutants tried'));
  });
});
