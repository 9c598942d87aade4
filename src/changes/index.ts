export type * from './run';
