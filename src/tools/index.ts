export * from './error';
export * from './locate';
