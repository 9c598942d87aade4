export type * from './run';
export { failedRun, type RunOptions } from './assemble';
export { runDiff } from './diff-run';
export { GitError } from './git';
export { touchesC } from './impact';
export { loadSnapshot, snapshotBase, type Snapshot } from './snapshot';
export { runVerify } from './verify-run';
