export { clausesOf, formulaOf } from './clauses';
export { foldOf } from './folds';
export { candidatesFrom } from './hints';
export { Proposer, sequencesOf, type Candidate } from './propose';
export { daikonHints } from './daikon';
