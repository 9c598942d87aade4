export { buildFor, type Build, type BuildChoice, type CompilerCall } from './build';
export { mayMatter, optimisesOnly } from './flags';
export * from './model';
