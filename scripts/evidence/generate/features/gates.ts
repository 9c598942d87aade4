/** Conditions that the oracle often meets, since it knows the answer, and that a search seldom does. */
import type { Draft } from '../draft';

const ROUNDS = 12;
const MULTIPLIER = 0x9e3779b1;

function scrambled(key: number): number {
  let state = key;
  for (let round = 0; round < ROUNDS; round++) state = (Math.imul(state, MULTIPLIER) ^ (state >>> 13)) >>> 0;
  return state;
}

export function rareCondition(draft: Draft): string {
  draft.use('rare failure');
  const magic = draft.random.below(2 ** 32);
  const secret = (type: string, opens: string, other: string): string =>
    draft.parameter(type, `below(2) ? ${opens} : ${other}`);
  const key = (): string => secret('uint32_t', `${magic}u`, 'any_value(4)');
  return draft.random.either(
    () => `(${key()} ^ 0x5a5a5a5au) == ${(magic ^ 0x5a5a5a5a) >>> 0}u`,
    () => `${key()} * ${MULTIPLIER}u == ${Math.imul(magic, MULTIPLIER) >>> 0}u`,
    () => {
      const round = `state = state * ${MULTIPLIER}u ^ state >> 13;`;
      const body = `for (int round = 0; round < ${ROUNDS}; round++) ${round} return state;`;
      return `${draft.helper('uint32_t $(uint32_t state)', body)}(${key()}) == ${scrambled(magic)}u`;
    },
    () => `${secret('float', '0.375f', '1.0f')} * 8 == 3`,
    () => `strcmp(${secret('const char *restrict', '"clear"', '"keep"')}, "clear") == 0`,
  );
}

/** Whatever is wrong with the program now needs the right key. */
export function hideBehindGate(draft: Draft): void {
  if (!draft.isSeenFromOutside)
    draft.insert(0, `if (!(${rareCondition(draft)})) return${draft.resultType ? ' 0' : ''};`);
}
