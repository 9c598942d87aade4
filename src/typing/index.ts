/**
 * The type stage: from types and expressions as they are written to sizes, layouts and constants on one machine.
 * Nothing is evaluated or emitted here. What cannot be worked out throws `Unsupported`.
 */
export { constantOf, tryConstant } from './constants';
export { enumeratorValue, typeOfEnumerator } from './enums';
export { arithmeticType, selectedAssociation, typeOf } from './expressions';
export * from './fields';
export * from './initialisers';
export * from './layout';
export * from './literals';
export * from './paths';
export * from './resolve';
export { refuse, Unsupported, type Dynamic, type TypeScope } from './scope';
export * from './types';
