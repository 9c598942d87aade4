export * from './lexer';
export * from './literal';
export * from './precedence';
export * from './scope';
export * from './token';
export type * from './tree';
export * from './types';
export * from './walk';
export * from './written';
