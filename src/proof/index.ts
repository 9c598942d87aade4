export { subsumes, type Checker } from './checker';
export type { InductionScheme } from './integer-induction';
export * from './ledger';
export { currentValue, definition, isCurrent, type Condition, type Guess } from './induction';
export * from './prover';
export { beyond, evaluate } from './state';
export type { Claim, ProgramPoint } from './theory';
export * from './trace';
export { combine, type Fold, type Operator } from './folds';
