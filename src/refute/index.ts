export type * from './counterexample';
export type { Explained } from './explain';
export { createRefuter, type Refuter } from './refuter';
export type { Failure } from './trial';
export { describeOverlap, relationsIn } from './overlap';
