import { outcomeOf } from '../support/prover';
import { testWith, tools } from '../support/tools';

/** `load` stays non-negative only because it is `5 * light + 7 * heavy`, which no part of the text says. */
const SHARE_LOAD = `
void share_load(int *restrict share, const uint8_t *event, int n) {
  int light = 0, heavy = 0, load = 0;
  for (int i = 0; i < n; i++) {
    if (event[i] == 0) { light++; load += 5; }
    else if (event[i] == 1) { heavy++; load += 7; }
    else if (light > 0) { light--; load -= 5; }
  }
  for (int i = 0; i < n; i++) share[i] = load;
  for (int j = 0; j < n; j++) assert(share[j] >= 0);
}`;

testWith('daikon')('Daikon proves a function that stays unknown without it', async () => {
  expect(await outcomeOf(SHARE_LOAD)).toMatchObject({ verdict: 'unknown', reason: 'no-proof' });
  const { verdict, facts } = await outcomeOf(SHARE_LOAD, {}, { java: tools.java, daikonJar: tools.daikonJar });
  expect(verdict).toBe('proved');
  expect(facts.filter(({ source, formula }) => source === 'Daikon' && formula.includes('7*heavy'))).toHaveLength(1);
});
