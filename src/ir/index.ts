export * from './arithmetic';
export * from './inspect';
export * from './logic';
export * from './machine';
export * from './program';
export * from './range';
export * from './rewrite';
export * from './term';
