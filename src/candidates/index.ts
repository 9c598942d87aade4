export { clausesOf, formulaOf } from './clauses';
export { foldOf, isAccumulator } from './folds';
export { candidatesFrom } from './hints';
export { Proposer, sequencesOf, type Candidate, type Source } from './propose';
export { daikonHints } from './daikon';
