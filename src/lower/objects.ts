/** Declared objects: parameters, locals, globals and literals. */
import { int, type Statement } from '../ir';
import type { CType, Expression, Initialiser, ObjectDeclaration } from '../syntax';
import { keyOf, numberOf, outsideSpecification, refuse, type Context } from './context';
import { append } from './emit';
import { initialise, withLengthFrom } from './initialisers';
import { beginLife } from './memory/birth';
import { store } from './memory/bulk';
import { noteRestrict } from './memory/restrict';
import { leafAt, regionOf, storageFor, type Storage } from './memory/storage';
import { resolve } from './resolve';
import { innermost, integerType, type Type } from './types';
import { mayChange } from './uses';
import { placeAt, type Place, type Value } from './values';

export function newLocal(
  cx: Context,
  key: string,
  name: string,
  type: Type,
  start: Storage['start'],
  declaration?: ObjectDeclaration,
): Storage {
  const born = cx.pass.clock++;
  const description = { key, name, type, start, born, declaration, instances: 0, constant: undefined };
  const storage = storageFor(cx, { ...description, kind: 'local' });
  beginLife(cx, storage);
  return storage;
}

/** A copy of the value that nothing else writes. */
export function temporary(cx: Context, key: string, name: string, value: Value): Place {
  const place = placeAt(value.type, newLocal(cx, key, name, value.type, 'given'));
  store(cx, place, value, true);
  return place;
}

function markSteady(cx: Context, storage: Storage): void {
  if (storage.type.kind === 'integer') cx.pass.steady.add(regionOf(cx, storage, leafAt(cx, storage, [])));
}

/** Without a value it is an input of the target. */
export function declareParameter(cx: Context, parameter: ObjectDeclaration, type: Type, value?: Value): Storage {
  const storage = newLocal(cx, keyOf(cx, parameter), parameter.name, type, value ? 'given' : 'input', parameter);
  cx.frame.objects.set(parameter, storage);
  const isSteady = !mayChange(cx.frame.fn, parameter);
  if (isSteady && value?.kind === 'integer' && value.term.kind === 'int') storage.constant = value.term;
  else if (value) store(cx, placeAt(type, storage), value, true);
  if (isSteady) markSteady(cx, storage);
  if (value) noteRestrict(cx, storage);
  return storage;
}

function completeType(cx: Context, type: CType, initialiser: Initialiser | undefined): Type {
  const resolved = resolve(cx, type);
  return initialiser ? withLengthFrom(cx, resolved, initialiser) : resolved;
}

/** For a declaration that a jump may pass over. */
export function predeclare(cx: Context, declaration: ObjectDeclaration): void {
  const plain = outsideSpecification(cx, []);
  const type = completeType(plain, declaration.type, declaration.initialiser);
  if (plain.out.length === 0)
    newLocal(cx, keyOf(cx, declaration), declaration.name, type, 'uninitialised', declaration);
}

export function declareLocal(cx: Context, declaration: ObjectDeclaration): void {
  const { name, initialiser } = declaration;
  const type = completeType(cx, declaration.type, initialiser);
  const storage = newLocal(cx, keyOf(cx, declaration), name, type, 'uninitialised', declaration);
  cx.frame.objects.set(declaration, storage);
  if (!initialiser) return;
  initialise(cx, storage, initialiser);
  noteRestrict(cx, storage);
}

export function compoundLiteral(cx: Context, literal: Extract<Expression, { kind: 'compound literal' }>): Place {
  const type = completeType(cx, literal.type, literal.initialiser);
  const storage = newLocal(cx, keyOf(cx, literal), 'literal', type, 'uninitialised');
  initialise(cx, storage, literal.initialiser);
  return { ...placeAt(type, storage), source: literal };
}

/** Its first value is set on entry to the target, wherever it is first named. */
function staticStorage(cx: Context, description: Storage, initialiser?: Initialiser): Storage {
  const storage = storageFor(cx, description);
  const statements: Statement[] = [];
  beginLife(cx, storage, cx.pass.inputs);
  try {
    if (initialiser) initialise(outsideSpecification(cx, statements), storage, initialiser);
  } catch (error) {
    cx.pass.met.delete(storage);
    throw error;
  }
  append({ ...cx, out: cx.pass.initialisers }, statements);
  return storage;
}

function alreadyMet(cx: Context, key: string): Storage | undefined {
  const storage = cx.pass.known.storages.get(key);
  return storage && cx.pass.met.has(storage) ? storage : undefined;
}

export function globalStorage(outer: Context, declaration: ObjectDeclaration): Storage {
  const key = `global ${numberOf(outer, declaration)}`;
  const met = alreadyMet(outer, key);
  if (met) return met;
  const cx = outsideSpecification({ ...outer, position: declaration.position }, []);
  const { name, initialiser } = declaration;
  const type = completeType(cx, declaration.type, initialiser);
  const isKnown = !declaration.isExtern && (innermost(type).isConst || cx.pass.target.name === 'main');
  const start = isKnown ? 'zero' : 'input';
  const description: Storage = { key, name, kind: 'global', type, start, instances: 0, born: -1, declaration };
  return staticStorage(cx, { ...description, constant: undefined }, isKnown ? initialiser : undefined);
}

export function stringLiteral(cx: Context, literal: Extract<Expression, { kind: 'string' }>): Place {
  const key = `string ${numberOf(cx, literal)}`;
  const of = { ...integerType('char', true, cx.pass.unit.dataModel), isConst: true };
  const type: Type = { kind: 'array', of, length: int(literal.bytes.length + 1) };
  const description: Storage = { key, name: literal.text, kind: 'global', type, start: 'zero', instances: 0, born: -1 };
  return { ...placeAt(type, alreadyMet(cx, key) ?? staticStorage(cx, description, literal)), source: literal };
}

export function storageOf(cx: Context, declaration: ObjectDeclaration): Storage {
  if (['global', 'static global', 'static local'].includes(declaration.storage)) return globalStorage(cx, declaration);
  return cx.frame.objects.get(declaration) ?? refuse(cx, `\`${declaration.name}\` outside its scope`);
}
