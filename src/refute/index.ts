export type * from './counterexample';
