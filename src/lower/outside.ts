/** Functions that this unit does not define. */
import { and, FALSE, isWithin, TRUE, unsignedRange, ZERO, type Range, type Term } from '../ir';
import type { CType, FunctionDeclaration } from '../syntax';
import type { Call } from './calls';
import { attempt, keyOf, knows, learnAfresh, refuse, Unsupported, type Context } from './context';
import { arbitrary, assume, inEachCase, inexact, pendingEffect } from './emit';
import { load, use } from './memory/access';
import { chainLength, meet } from './memory/birth';
import { inBounds, respectsGlobals } from './memory/bounds';
import { havocCells, unknownPointer } from './memory/bulk';
import { indicesOf, scalarPaths, typeAlong, type Step } from './memory/layout';
import { interfere } from './memory/overlap';
import { targetsOf } from './memory/slots';
import { isBlock, storageFor, typeAt, type Leaf, type Storage } from './memory/storage';
import { globalStorage, newLocal } from './objects';
import { heldValue } from './order';
import { resolve } from './resolve';
import type { Cause } from './sites';
import { innermost, type PointerType } from './types';
import { publishedObjects, receiverOf } from './uses';
import { integer, placeAt, type Address, type Place, type Value } from './values';

/** Pointers among the inputs are followed this far to see what a callee could reach. */
const LONGEST_REACH = 3;
export const MEMORY_ESCAPES = 'an undefined function can reach memory that is no global';

export function arbitraryResult(cx: Context, fn: FunctionDeclaration, source: Call, range?: Range): Value {
  const type = resolve(cx, fn.type.returns);
  const cause: Cause = { origin: 'call', site: { kind: 'result', source } };
  const name = `${fn.name}()`;
  if (type.kind !== 'void') cx.pass.outsideEvents++;
  if (type.kind === 'integer')
    return integer(
      type,
      arbitrary(cx, name, range && isWithin(range, type.range ?? range) ? range : type.range, cause),
    );
  if (type.kind === 'pointer')
    return unknownPointer(
      type,
      arbitrary(cx, `${name} == NULL`, unsignedRange(1), cause),
      returnedMemory(cx, fn, source, type),
    );
  if (type.kind !== 'record') return { kind: 'opaque', type };
  const storage = newLocal(cx, `returned ${keyOf(cx, source)}`, name, type, 'given');
  for (const inner of scalarPaths(cx, type))
    havocCells(cx, { storage, base: [], inner }, () => TRUE, effectOf(source, storage));
  return load(cx, placeAt(type, storage));
}

/** Like a parameter it may overlap any input. That is all, unless some function has been shown the target's own memory. */
function returnedMemory(cx: Context, fn: FunctionDeclaration, source: Call, { to }: PointerType): Address | undefined {
  const isSimple = !cx.loopTop && cx.pass.target.name !== 'main' && to.kind !== 'function';
  // These are not followed into all that they can read, and may return a pointer into it.
  const readsUnseen = fn.body !== undefined || fn.isPure || fn.contracts.length > 0;
  const name = receiverOf(cx.frame.fn, source);
  if (!isSimple || readsUnseen || knows(cx, MEMORY_ESCAPES) || !name) return undefined;
  const storage = storageFor(cx, {
    key: `returned ${keyOf(cx, source)}`,
    name,
    kind: 'pointee',
    type: to,
    start: 'input',
    instances: 0,
    born: -1,
  });
  meet(cx, storage);
  inexact(cx, `where ${source.text} points is not known`);
  return { kind: 'data', storage, path: [], offset: ZERO };
}

export function effectOf(source: Call, storage: Storage): (leaf: Leaf) => Cause {
  return (leaf) => ({ origin: 'call', site: { kind: 'effect', source, storage, leaf } });
}

export function callUndefined(cx: Context, fn: FunctionDeclaration, source: Call, args: readonly Value[]): Value {
  // Where contracts are in use, the definition that a header stands for may well carry one.
  const { target } = cx.pass;
  if (target.contracts.length > 0 && fn.position.file !== target.position.file && !fn.neverReturns)
    inexact(cx, `${fn.writtenName ?? fn.name} is defined in another file: put its contract on its prototype`);
  if (fn.neverReturns) assume(cx, FALSE);
  else if (fn.isPure) inexact(cx, `what ${fn.writtenName ?? fn.name} computes is not known`);
  else writeAnything(cx, fn, source, args);
  return arbitraryResult(cx, fn, source);
}

export function writeAnything(cx: Context, fn: FunctionDeclaration, source: Call, args: readonly Value[]): void {
  const { pass } = cx;
  if (pass.hasGivenPointer)
    pass.assumptions.add('undefined functions do not write through a pointer that an earlier call was given');
  writeThroughArguments(cx, fn, source, args);
  pass.undefinedCalls++;
  pendingEffect(cx, (later) => writeGlobals(later, source, fn.body !== undefined));
}

export function writeThroughArguments(
  cx: Context,
  fn: FunctionDeclaration,
  source: Call,
  args: readonly Value[],
): void {
  // Where a later argument points is fixed before an earlier one is written through.
  const fixed = args.map((arg) =>
    arg.kind === 'pointer' || arg.kind === 'place' ? heldValue(cx, arg, 'argument') : arg,
  );
  fixed.forEach((arg, at) => {
    if (arg.kind === 'place')
      inEachCase(cx, arg.locations, (inner, { storage, path }) =>
        reach(inner, source, storage, path, false, new Set()),
      );
    if (arg.kind !== 'pointer') return;
    const parameter = fn.type.parameters[at];
    const declared = parameter && parameter.type.kind === 'pointer' ? parameter.type.to : parameter?.type;
    const isConst = declared ? isConstThroughout(declared) : innermost(arg.type.to).isConst;
    inEachCase(cx, arg.cases, (inner, { target }) => {
      if (target.kind === 'function') refuse(cx, `the callback ${target.fn.name}, passed to the undefined ${fn.name}`);
      if (target.kind !== 'data') return;
      cx.pass.hasGivenPointer ||= !isConst;
      reach(inner, source, target.storage, enclosingArray(target), !isConst, new Set());
    });
  });
}

function isConstThroughout(type: CType): boolean {
  return type.kind === 'array' ? isConstThroughout(type.of) : type.isConst === true;
}

/** A pointer into one row reaches the others. */
export function enclosingArray({ storage, path }: Address): readonly Step[] {
  return path.slice(0, Math.max(storage.instances, path.findLastIndex((step) => typeof step === 'string') + 1));
}

/** Makes a part of an object arbitrary if it may be written, and then whatever its pointers lead to. */
export function reach(
  cx: Context,
  source: Call,
  storage: Storage,
  base: readonly Step[],
  mayWrite: boolean,
  seen: Set<string>,
): void {
  if (storage.kind === 'device') return;
  if (storage.kind !== 'global') learnAfresh(cx, MEMORY_ESCAPES);
  const type = typeAt(cx, storage, base);
  for (const inner of scalarPaths(cx, type)) {
    const scalar = typeAlong(cx, type, inner);
    if (scalar.kind === 'pointer' && chainLength(storage) < LONGEST_REACH) {
      const path = [...base, ...inner];
      if (seen.size === 0 && indicesOf(inner).length === 0) followOne(cx, source, placeAt(scalar, storage, path));
      else follow(cx, source, use(cx, { storage, path }), seen);
    }
    if (!mayWrite || (scalar.isConst && !isBlock(storage) && storage.declaration?.storage !== 'parameter')) continue;
    const belongs = (steps: Step[]): Term => belongsTo(cx, storage, [...base, ...steps]);
    havocCells(cx, { storage, base, inner }, belongs, effectOf(source, storage));
  }
}

/** Whether a cell of shared memory is the object's own. */
export function belongsTo(cx: Context, storage: Storage, path: readonly Step[]): Term {
  if (!cx.pass.known.pools.has(storage)) return TRUE;
  return and(inBounds(cx, storage, path), respectsGlobals(cx, storage, indicesOf(path)[0] ?? ZERO));
}

function followOne(cx: Context, source: Call, place: Place): void {
  const value = load(cx, place);
  if (value.kind !== 'pointer') return;
  const mayWrite = !innermost(value.type.to).isConst;
  inEachCase(cx, heldValue(cx, value, 'argument').cases, (inner, { target }) => {
    if (target.kind === 'function') refuse(cx, `the callback ${target.fn.name}, which an undefined function can reach`);
    if (target.kind === 'data')
      reach(inner, source, target.storage, enclosingArray(target), mayWrite, new Set(['followed']));
  });
}

/** For an array of pointers, and for pointers further down: every object that any of them may point to. */
function follow(cx: Context, source: Call, leaf: Leaf, seen: Set<string>): void {
  const mayWrite = leaf.type.kind === 'pointer' && !innermost(leaf.type.to).isConst;
  const targets = targetsOf(cx, leaf);
  for (const target of targets) {
    if (target.kind === 'function') refuse(cx, `the callback ${target.fn.name}, which an undefined function can reach`);
    if (target.kind !== 'data' || seen.has(`${target.storage.key} ${mayWrite}`)) continue;
    seen.add(`${target.storage.key} ${mayWrite}`);
    const { storage } = target;
    const isSure = targets.length === 1 && target.path.length === 0;
    if (mayWrite && !isSure) inexact(cx, `${source.text} is taken to write all of \`${storage.name}\``);
    reach(cx, source, storage, [], mayWrite, seen);
  }
}

/** A global that the target never names still matters if a parameter may point into it. */
function writeGlobals(cx: Context, source: Call, seesStatics: boolean): void {
  const used = new Map([...cx.pass.accessed].map((storage) => [storage.declaration, storage]));
  const hasPointees = [...cx.pass.accessed].some(({ kind }) => kind === 'pointee');
  const statics = [...used.keys()].filter((each) => each?.storage === 'static local');
  for (const declaration of [...cx.pass.unit.globals, ...statics]) {
    const isHidden = declaration?.storage !== 'global' && !seesStatics;
    if (!declaration || (isHidden && !publishedObjects(cx.pass.unit).has(declaration))) continue;
    const storage = used.get(declaration);
    if (storage && isHidden)
      inexact(cx, `${source.text} is taken to write \`${storage.name}\`, to which a global may point`);
    if (storage) reach(cx, source, storage, [], true, new Set());
    if (storage || !hasPointees || isConstThroughout(declaration.type) || isStandardStream(declaration.name)) continue;
    const unnamed = attempt(() => globalStorage(cx, declaration));
    if (!(unnamed instanceof Unsupported)) interfere(cx, unnamed, unnamed.type);
  }
}

function isStandardStream(name: string): boolean {
  return ['stdin', 'stdout', 'stderr'].includes(name);
}
