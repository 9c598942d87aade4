/** Declared objects: parameters, locals, globals and literals. */
import { int, wrap, ZERO, type Term } from '../../ir';
import { nodesIn, type CType, type Expression, type Initialiser, type ObjectDeclaration } from '../../syntax';
import { charType, innermost, refuse, resolve, withLengthFrom, type Type } from '../../typing';
import { isNeverWritten } from '../analysis/escape';
import { mayChange } from '../analysis/uses';
import { keyOf, onEntry, type Context } from '../emit/context';
import { captured } from '../emit/emit';
import { beginLife } from '../memory/lifetime';
import { known } from '../memory/pointees';
import { wholeObject } from '../memory/pointers';
import { noteRestrict } from '../memory/restrict';
import { store } from '../memory/store';
import { isRaw, leafAt, regionOf } from '../model/geometry';
import type { Storage } from '../model/storage';
import type { Place, Value } from '../model/values';
import { convert } from '../values/conversions';
import { evaluate } from './expressions';
import { initialise, wholeValueOf } from './initialisers';
import { resolved } from './types';

/** The scope in which the initialisers of statics are evaluated. */
const STATIC_SCOPE = 'static';

type Description = Pick<Storage, 'key' | 'name' | 'type' | 'start' | 'declaration' | 'allocation'>;

export function newLocal(cx: Context, description: Description): Storage {
  return beginLife(cx, { ...description, kind: 'local', instances: 0, scope: cx.scope.key });
}

/** A copy of the value that nothing else writes. */
export function temporary(cx: Context, key: string, name: string, value: Value): Place {
  const place = wholeObject(cx, newLocal(cx, { key, name, type: value.type, start: 'given' }));
  store(cx, place, value, true);
  return place;
}

/** Without a value it is an input of the target. */
export function declareParameter(cx: Context, parameter: ObjectDeclaration, type: Type, value?: Value): Storage {
  const start = value ? 'given' : 'input';
  const storage = newLocal(cx, {
    key: keyOf(cx, parameter),
    name: parameter.name,
    type,
    start,
    declaration: parameter,
  });
  cx.frame.objects.set(parameter, storage);
  const isSteady = type.kind === 'integer' && !mayChange(cx.frame.fn, parameter);
  if (isSteady && value?.kind === 'integer' && value.term.kind === 'int')
    cx.output.constants.set(storage.key, value.term);
  else if (value) store(cx, wholeObject(cx, storage), value, true);
  if (isSteady) cx.output.steady.add(regionOf(cx, storage, leafAt(cx, storage, [])));
  if (value) noteRestrict(cx, storage);
  return storage;
}

function completeType(cx: Context, type: CType, initialiser: Initialiser | undefined): Type {
  const declared = resolved(cx, type);
  return initialiser ? withLengthFrom(cx, declared, initialiser) : declared;
}

/** An initialiser that names its own object needs the arbitrary value that it finds there. */
function startWith(
  cx: Context,
  type: Type,
  initialiser: Initialiser | undefined,
  own?: ObjectDeclaration,
): Storage['start'] {
  if (!initialiser) return 'uninitialised';
  if (!wholeValueOf(cx, type, initialiser)) return 'zero';
  return nodesIn(initialiser).some((node) => node.kind === 'name' && node.declaration === own)
    ? 'uninitialised'
    : 'given';
}

/** For a declaration that a jump may pass over. */
export function predeclare(cx: Context, declaration: ObjectDeclaration): void {
  const { name, initialiser } = declaration;
  const { statements, result: type } = captured(cx, (inner) => completeType(inner, declaration.type, initialiser));
  if (statements.length > 0) return;
  cx.frame.objects.set(
    declaration,
    newLocal(cx, { key: keyOf(cx, declaration), name, type, start: 'uninitialised', declaration }),
  );
}

export function declareLocal(cx: Context, declaration: ObjectDeclaration): void {
  const { name, initialiser } = declaration;
  const type = completeType(cx, declaration.type, initialiser);
  const start = startWith(cx, type, initialiser, declaration);
  const isPredeclared = cx.frame.objects.has(declaration);
  const storage = newLocal(cx, { key: keyOf(cx, declaration), name, type, start, declaration });
  cx.frame.objects.set(declaration, storage);
  if (!initialiser) return;
  initialise(cx, storage, initialiser, isPredeclared);
  noteRestrict(cx, storage);
}

export function compoundLiteral(cx: Context, literal: Extract<Expression, { kind: 'compound literal' }>): Place {
  const { initialiser } = literal;
  const type = completeType(cx, literal.type, initialiser);
  if (cx.scope.key === STATIC_SCOPE) {
    const isReadOnly = innermost(type).isConst;
    const description = { key: `literal ${cx.names.numberOf(literal)}`, name: 'literal', type, isReadOnly };
    return wholeObject(cx, staticObject(cx, description, isReadOnly || startsProgram(cx), initialiser), literal);
  }
  const storage = newLocal(cx, {
    key: keyOf(cx, literal),
    name: 'literal',
    type,
    start: startWith(cx, type, initialiser),
    allocation: literal,
  });
  initialise(cx, storage, initialiser);
  return wholeObject(cx, storage, literal);
}

function startsProgram(cx: Context): boolean {
  return cx.subject.target.name === 'main';
}

/** It gets its first value on entry to the target, wherever it is first named. */
function staticObject(
  cx: Context,
  description: Omit<Description, 'start'> & Pick<Storage, 'isReadOnly'>,
  isKnown: boolean | undefined,
  initialiser: Initialiser | undefined,
): Storage {
  const first = isKnown ? { start: 'zero' as const, initialiser } : { start: 'input' as const };
  return known(cx, { ...description, ...first, kind: 'global', instances: 0 });
}

export function inStaticScope(cx: Context, out = cx.output.inputs): Context {
  return { ...onEntry(cx, out), scope: { key: STATIC_SCOPE } };
}

function globalStorage(outer: Context, declaration: ObjectDeclaration): Storage {
  const key = `global ${outer.names.numberOf(declaration)}`;
  const cx = { ...inStaticScope(outer, []), position: declaration.position };
  const storage = cx.pointsTo.objects.get(key) ?? describeGlobal(cx, key, declaration);
  if (declaration.whyUndefined)
    cx.notes.assumptions.add(`${declaration.name} may hold anything, as ${declaration.whyUndefined}`);
  const isConstant = storage.isReadOnly && storage.start === 'zero' && !storage.type.isVolatile && !isRaw(cx, storage);
  const constant = isConstant && !cx.output.constants.has(key) ? constantValueOf(cx, storage) : undefined;
  if (constant) cx.output.constants.set(key, constant);
  return storage;
}

function describeGlobal(cx: Context, key: string, declaration: ObjectDeclaration): Storage {
  const { name, initialiser, isExtern, isWeak, isExposed } = declaration;
  const declared = resolve(cx, declaration.type);
  const type = initialiser ? withLengthFrom(cx, declared, initialiser) : declared;
  const isReadOnly = innermost(type).isConst || (!startsProgram(cx) && isNeverWritten(cx.subject, declaration));
  // The linker may replace a weak definition, and need not clear a section of the user's own.
  const isUpToLinker = isExtern || isWeak || (isExposed && !initialiser);
  // Even a plain pointer to a `const volatile` object, such as one in AVR's flash, need not find its initialiser.
  const { isConst, isVolatile } = innermost(type);
  const isUpToHardware = isConst && isVolatile && !(type.kind === 'pointer' && type.to.kind === 'function');
  const isKnown = !isUpToLinker && !isUpToHardware && (isReadOnly || startsProgram(cx));
  return staticObject(cx, { key, name, type, declaration, isReadOnly }, isKnown, initialiser);
}

function constantValueOf(cx: Context, { type, initialiser, declaration }: Storage): Term | undefined {
  if (type.kind !== 'integer') return undefined;
  const source = initialiser && wholeValueOf(cx, type, initialiser);
  if (!source) return ZERO;
  if (nodesIn(source).some((node) => node.kind === 'name' && node.declaration === declaration)) return undefined;
  const value = convert(cx, evaluate(cx, source), type);
  return value.kind === 'integer' && value.term.kind === 'int' && type.range ? wrap(value.term, type.range) : undefined;
}

export function stringLiteral(cx: Context, literal: Extract<Expression, { kind: 'string' }>): Place {
  const type: Type = { kind: 'array', of: charType(cx.machine), length: int(literal.bytes.length + 1) };
  const description = { key: `string ${cx.names.numberOf(literal)}`, name: literal.text, type, isReadOnly: true };
  return wholeObject(cx, staticObject(cx, description, true, literal), literal);
}

export function storageOf(cx: Context, declaration: ObjectDeclaration): Storage {
  if (['global', 'static global', 'static local'].includes(declaration.storage)) return globalStorage(cx, declaration);
  return cx.frame.objects.get(declaration) ?? refuse(cx, `\`${declaration.name}\` outside its scope`);
}
