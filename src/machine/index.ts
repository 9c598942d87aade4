export { buildFor, type Build, type BuildChoice, type CompilerCall, type DataModel } from './build';
export { mayMatter, optimisesOnly } from './flags';
export * from './model';
