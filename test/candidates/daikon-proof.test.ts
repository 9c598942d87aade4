import { SHARE_LOAD } from '../support/needs-daikon';
import { outcomeOf } from '../support/prover';
import { testWith, tools } from '../support/tools';

testWith('daikon')('Daikon proves a function that stays unknown without it', async () => {
  expect(await outcomeOf(SHARE_LOAD)).toMatchObject({ verdict: 'unknown', reason: 'no-proof' });
  const { verdict, facts } = await outcomeOf(SHARE_LOAD, {}, { java: tools.java, daikonJar: tools.daikonJar });
  expect(verdict).toBe('proved');
  expect(facts.filter(({ source, formula }) => source === 'Daikon' && formula.includes('7*heavy'))).toHaveLength(1);
});
