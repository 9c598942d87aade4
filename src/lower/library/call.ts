import type { Expression, FunctionDeclaration } from '../../syntax';
import type { Value } from '../model/values';

export type Call = Extract<Expression, { kind: 'call' }>;

/** A call of a function that has no body, with its arguments evaluated. */
export interface LibraryCall {
  readonly fn: FunctionDeclaration;
  /** Without `__builtin_`. */
  readonly name: string;
  readonly source: Call;
  readonly args: readonly Value[];
}
