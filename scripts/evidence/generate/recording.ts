/**
 * For kernels that run random statements on known values and note some results. The claim is that these are what the
 * compiled program got, which is true, or that one of them is not, which is false.
 */
import type { Draft } from './draft';
import { forAll, forOracle, type Claim } from './parts';

/** Declares `got`, and gives the claim about it. */
export function claimAbout(draft: Draft, statements: readonly string[], results: readonly string[]): Claim[] {
  const count = results.length;
  draft.body.push(
    ...statements,
    `long long got[${count}], expected[${count}] = { RECORDED };`,
    ...results.map((result, at) => `got[${at}] = ${result};`),
    forOracle(`record(expected, got, ${count});`),
  );
  const at = draft.random.below(count);
  return [
    draft.hazard(
      forAll('got[j] == expected[j]', '0', `${count}`),
      forAll('got[j] != expected[j]', `${at}`, `${at + 1}`),
    ),
  ];
}

/** Declares an object of that type, and names it. */
export function objectOf(draft: Draft, type: string): string {
  const [name, global] = [draft.local('o'), draft.global('object')];
  const declared = (declaration: string, object: string): string => {
    draft.body.push(declaration);
    return object;
  };
  return draft.random.either(
    () => declared(`${type} ${name};`, name),
    () => declared(`${type} ${name};`, name),
    () => declared(`${type} ${name}[2];`, `${name}[1]`),
    () => declared(`${type} *${name} = malloc(sizeof *${name});`, `(*${name})`),
    () => {
      draft.definitions.push(`static ${type} ${global};`);
      return global;
    },
  );
}
