export type { Candidate, Source } from './candidate';
export { clausesOf, formulaOf } from './clauses';
export { daikonHints } from './daikon';
export { foldOf, isAccumulator } from './folds';
export { geometricBounds, isGeometric, iterationBound, losesBits } from './geometric';
export { candidatesFrom } from './hints';
export { Proposer } from './propose';
export { sequencesOf } from './sequences';
