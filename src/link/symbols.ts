/** The functions and objects at file scope, as a linker sees them. */
import { callRole } from '../c';
import type { CType, FunctionDeclaration, ObjectDeclaration, Unit } from '../syntax';
import { objectsBelow } from './graph';

export type External = FunctionDeclaration | ObjectDeclaration;

/** A declaration, with the unit that it belongs to. */
export interface Definition {
  readonly unit: Unit;
  readonly declaration: External;
}

export function declarationsOf(unit: Unit): External[] {
  return [...unit.functions, ...unit.globals];
}

/** Other files know it by its name. */
export function isExported(declaration: External): boolean {
  if (declaration.hasAssemblerName) return false;
  return declaration.kind === 'function' ? !declaration.isStatic : declaration.storage === 'global';
}

export function isDefined(declaration: External): boolean {
  return declaration.kind === 'function' ? declaration.body !== undefined : !declaration.isExtern;
}

export function definitionIn(unit: Unit, name: string): Definition | undefined {
  const declaration = declarationsOf(unit).find((each) => each.name === name && isExported(each) && isDefined(each));
  return declaration && { unit, declaration };
}

/** The heap keeps its model, in which allocation succeeds, and the compiler's builtins have no definitions. */
const NEVER_LINKED = /^(?:malloc|calloc|realloc|free|__(?:builtin|CPROVER|VERIFIER)_.*)$/;

/** A function or a constant whose definition may be in another file. */
export function needsDefinition(declaration: External): boolean {
  if (!isExported(declaration) || (isDefined(declaration) && !declaration.isWeak)) return false;
  if (declaration.kind === 'object') return isConstant(declaration.type);
  return !callRole(declaration, []) && !NEVER_LINKED.test(declaration.name);
}

function isConstant(type: CType): boolean {
  return type.kind === 'array' ? isConstant(type.of) : type.isConst === true && !type.isVolatile;
}

function isAtFileScope(value: object): value is External {
  const { kind, name, storage } = value as Partial<ObjectDeclaration> | (FunctionDeclaration & { storage?: never });
  return kind === 'function' ? name !== undefined : storage === 'global' || storage === 'static global';
}

const mentions = new WeakMap<External, readonly External[]>();

/** What its body, contracts, initialiser and type name directly. */
export function mentionedBy(declaration: External): readonly External[] {
  if (!mentions.has(declaration))
    mentions.set(declaration, [...objectsBelow(declaration, isAtFileScope)].filter(isAtFileScope));
  return mentions.get(declaration)!;
}
