/** Puts what flags, pragmas and attributes rule out at the start of each function that it may affect. */
import type { Position } from '../ir';
import type { Build } from '../machine';
import { positionOf, type FunctionDeclaration, type Unit } from '../syntax';
import { refusalAmong } from './attributes';
import type { CodeToken } from './code';
import { prepend } from './functions';
import type { Item } from './outline';
import type { SymbolPragma } from './pragmas';
import type { Stream } from './stream';

interface Refusal {
  readonly construct: string;
  readonly position?: Position;
}

export function applyRefusals(
  unit: Unit,
  items: readonly Item[],
  tokens: readonly CodeToken[],
  { pragmas, unsureMacro }: Stream,
  build: Build,
): void {
  const functions = new Map(unit.functions.map((fn) => [fn.name, fn]));
  const unplaced = new Set(pragmas.unknown);
  for (const item of items) {
    if (!item.body) continue;
    const [head, open, close] = [tokens[item.start]!, tokens[item.body.start]!, tokens[item.body.end - 1]!];
    const inside = pragmas.unknown.slice(open.pragmas?.unknownBefore ?? 0, close.pragmas?.unknownBefore ?? 0);
    for (const pragma of inside) unplaced.delete(pragma);
    const fn = functions.get(item.declarators[0]!.name);
    if (!fn) continue;
    const construct = head.pragmas?.codeRefusal ?? open.pragmas?.codeRefusal ?? close.pragmas?.codeRefusal;
    const body = tokens.slice(item.body.start + 1, item.body.end);
    refuse(fn, construct ? { construct } : (inside[0] ?? attributeIn(body, unit)));
  }
  // A pragma outside all functions may be about anything in the file.
  const ofFile = build.refusal ? { construct: build.refusal } : (unsureMacro ?? [...unplaced][0]);
  unit.refusal = ofFile?.construct;
  for (const fn of unit.functions) if (fn.body) refuse(fn, ofFile);
  refuseVectorIntrinsics(unit, items);
  for (const symbol of pragmas.symbols) applySymbolPragma(unit, symbol);
  const constructor = constructorIn(tokens);
  unit.hasConstructor = constructor !== undefined;
  refuse(functions.get('main'), functions.get('main')?.body && constructor);
}

function refuse(fn: FunctionDeclaration | undefined, refusal: Refusal | undefined): void {
  if (fn && refusal) prepend(fn, { kind: 'unsupported', position: fn.position, ...refusal });
}

/** Wherever in a body it stands: on a statement, a label or a declaration. */
function attributeIn(body: readonly CodeToken[], { machine }: Unit): Refusal | undefined {
  for (const note of body.flatMap(({ notes }) => notes)) {
    const construct = note.kind === 'attribute' && refusalAmong([note], machine);
    if (construct) return { construct, position: positionOf(note.token) };
  }
  return undefined;
}

/** Our <arm_neon.h> declares no functions, and one such as `vld1q_u8` must not pass for an undefined one of the user's. */
function refuseVectorIntrinsics({ functions }: Unit, items: readonly Item[]): void {
  const declared = new Set(items.flatMap(({ declarators }) => declarators.map(({ name }) => name)));
  if (!declared.has('uint8x16_t')) return;
  for (const fn of functions.filter(({ name }) => name.startsWith('v') && !declared.has(name)))
    refuse(fn, { construct: 'a vector intrinsic' });
}

/** A constructor runs first, so `main` no longer starts from the initialisers. */
function constructorIn(tokens: readonly CodeToken[]): Refusal | undefined {
  const marked = tokens.find(({ notes }) =>
    notes.some((note) => note.kind === 'attribute' && note.name === 'constructor'),
  );
  return marked && { construct: 'the attribute constructor', position: positionOf(marked) };
}

function applySymbolPragma({ functions, globals }: Unit, { name, isRenamed }: SymbolPragma): void {
  const construct = isRenamed ? 'a pragma that makes one name stand for another' : '#pragma weak';
  for (const fn of functions.filter((each) => each.name === name)) {
    fn.isWeak = true;
    if (isRenamed || fn.body) refuse(fn, { construct });
  }
  for (const object of globals.filter((each) => each.name === name)) {
    object.isWeak = true;
    object.isExposed = true;
    if (isRenamed || object.initialiser) object.type = { kind: 'unsupported', construct };
  }
}
