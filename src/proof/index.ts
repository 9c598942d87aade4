export * from './checker';
export * from './encode';
export { currentValue, definition, isCurrent, type Condition, type Guess } from './induction';
export * from './oracle';
export { beyond, evaluate } from './state';
export type { Claim, Moment } from './theory';
export * from './trace';
export { combine, type Fold, type Operator } from './folds';
