/** What the conversion of tree-sitter's nodes into the syntax tree carries along. */
import type { MachineModel } from '../machine';
import { Scope, type CType, type FunctionDeclaration, type FunctionType, type ObjectDeclaration } from '../syntax';
import type { CodeToken, Note } from './code';

export interface FileScope {
  readonly tokens: readonly CodeToken[];
  readonly machine: MachineModel;
  /** The notes that have been given their meaning. Any other specification is reported. */
  readonly understood: Set<Note>;
  /** For a declaration inside a function, or a call without any: the file's one object of that name. */
  linkFunction(name: CodeToken, type: FunctionType): FunctionDeclaration;
  linkObject(name: CodeToken, type: CType): ObjectDeclaration;
  /** The type of a tag that the file defines, or only mentions, outside all functions. */
  linkTag(keyword: 'struct' | 'union', tag: string): CType;
}

export interface Context {
  readonly file: FileScope;
  readonly scope: Scope;
  /** Outside all functions and parameter lists. */
  readonly isFileScope?: boolean;
  /** For `__func__`. */
  readonly functionName?: string;
}

export function inNewScope({ file, scope, functionName }: Context): Context {
  return { file, scope: new Scope(scope), functionName };
}
