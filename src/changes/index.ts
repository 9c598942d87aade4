export type * from './run';
export type * from './options';
export { emptyRun, failedRun } from './assemble';
export { runDiff } from './diff-run';
export { GitError } from './git';
export { touchesC } from './impact';
export { loadSnapshot, snapshotBase, type Snapshot } from './snapshot';
export { unreadableFiles, type UnreadableFile } from './unreadable';
export { runVerify } from './verify-run';
