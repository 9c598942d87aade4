export * from './error';
export * from './locate';
export { isBitOperation, isNonlinear } from './smt-text';
export * from './solver';
export type { Limits, Status } from './solver-backend';
export * from './probe';
export * from './preprocessor';
