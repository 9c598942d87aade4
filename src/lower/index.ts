export { lowerFunction, type Lowered, type Lowering } from './function';
export type { LowerSettings } from './context';
