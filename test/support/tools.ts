import { test } from '@jest/globals';
import { findProgram, locateTools } from '../../src/tools/locate';

export const tools = locateTools();

const present = {
  z3: tools.z3,
  cbmc: tools.cbmc,
  daikon: tools.daikonJar && tools.java,
  // An engine's client alone runs nothing, so the container tests are asked for by naming the image to run.
  container: process.env.TILECHECK_TEST_IMAGE,
  'cmark-gfm': findProgram('cmark-gfm'),
};

type Tool = keyof typeof present;

/** Jest's `test` where the tools are present. Elsewhere the test is skipped, and its name says what it needs. */
export function testWith(...needed: Tool[]) {
  const missing = needed.filter((tool) => !present[tool]);
  return (name: string, body: () => void | Promise<void>, timeout?: number) =>
    missing.length === 0 ? test(name, body, timeout) : test.skip(`${name} [needs ${missing.join(', ')}]`, body);
}
