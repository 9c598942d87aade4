export { readCodeAnnotation, unreadableAssertion } from './acsl-code';
export { readAcslContract } from './acsl-contract';
export { sortFileAnnotation, type AcslClause } from './acsl-clauses';
export { readLogicDefinition } from './acsl-logic';
export { CBMC_CLAUSES, readCbmcContract, readCbmcExpression, readCbmcInvariants } from './cbmc';
export { ACSL_KEYWORDS, annotationTokens, isAcsl, withSpecificationOperators } from './tokens';
