export { entryAssertions } from './entry';
export { fingerprint } from './fingerprint';
export type { ReadSettings } from './preprocessing';
export { readUnit, type ReadResult } from './read';
export { callRole, mayHoldTarget, type CallRole } from './roles';
export { readSource } from './source';
export { entryAssertionTexts, specificationOf, type Specification } from './specification';
export { findTargets, type TargetSettings } from './targets';
export { failureIn, testsOfFailures } from './failures';
