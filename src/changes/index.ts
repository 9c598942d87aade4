export type * from './run';
export { emptyRun, failedRun } from './assemble';
export { runDiff } from './diff-run';
export { GitError } from './git';
export { touchesC } from './impact';
export { loadSnapshot, snapshotBase } from './snapshot';
export { runVerify } from './verify-run';
