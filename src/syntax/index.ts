export type * from './tree';
