import { expect, test } from '@jest/globals';
import { wrongProofs } from '../../scripts/evidence/judge';

const BOTH = ['assertions', 'bounds'];
const proved = (...assumptions) => ({ verdict: 'proved', assumptions });
const partly = { verdict: 'unknown', assumptions: [], checks: { assertions: 'proved', bounds: 'unknown' } };

test.each([
  ['one kind is proved, and fails', BOTH, { failed: 1 }, partly, 1],
  ['one kind is proved, and another fails', BOTH, { bounds: 1 }, partly, 0],
  ['a chosen kind fails, though it is listed', BOTH, { bounds: 1 }, proved('no access out of bounds at line 3'), 1],
  ['a kind that was not chosen fails unlisted', BOTH, { overflow: 1 }, proved(), 1],
  ['the same, listed', BOTH, { overflow: 1 }, proved('no signed overflow, bad shift or division by zero'), 0],
  ['a pointer with no extent strays', BOTH, { stray: 1 }, proved(), 0],
  ['a vacuous function fails', BOTH, { failed: 1 }, { verdict: 'unknown', reason: 'vacuous', assumptions: [] }, 1],
])('%s', (_, checks, endings, outcome, complaints) => {
  expect(wrongProofs({ checks }, endings, outcome)).toHaveLength(complaints);
});
