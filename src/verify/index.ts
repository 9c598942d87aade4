export type * from './result';
export type * from './settings';
export type * from './shard';
