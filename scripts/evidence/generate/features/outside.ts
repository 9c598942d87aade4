/** Code that tilecheck cannot see, and that does all that it is allowed: it writes, keeps pointers and calls back. */
import type { Draft } from '../draft';
import type { Buffer } from '../parts';
import { plain, shapeOf } from '../types';
import { parcelOf, someSteps } from './parcels';

/** An expression for an undefined function with those parameters, by name or through a pointer that is not known. */
export function unknownCallee(draft: Draft, parameters: string, body: string): string {
  const name = draft.global('outside');
  draft.declareUndefined(`void ${name}(${parameters})`, body);
  if (draft.random.chance(65)) return name;
  draft.use('call through an unknown pointer');
  const pointer = draft.typedef(`typedef void (*$)(${parameters});`);
  return draft.random.either(
    () => draft.parameter(pointer, name),
    () => {
      const table = draft.typedef(`typedef struct { ${pointer} run; } $;`);
      return `${draft.parameter(`const ${table} *`, `&(${table}){ ${name} }`)}->run`;
    },
    () => {
      const hook = draft.global('hook');
      draft.definitions.push(`${pointer} ${hook};`);
      draft.setup.push(`${hook} = ${name};`);
      return `(*${hook})`;
    },
  );
}

/** A call that is given the buffer in a parcel. `act` is what the callee does with a pointer to it. */
function handOver(draft: Draft, { start, element }: Buffer, act: (pointer: string) => string): [string, string] {
  const parcel = parcelOf(draft, start, `${element.name} *`, draft.random.chance(25) ? 0 : someSteps(draft));
  const callee = unknownCallee(draft, `${parcel.type} given`, act(parcel.open('given')));
  return [parcel.declarations.join(' '), `${callee}(${parcel.value});`];
}

/** An array that no claim is about. */
function decoyFor(draft: Draft, { element }: Buffer): Buffer {
  const start = draft.local('decoy');
  draft.insert(0, `${element.name} ${start}[4] = { 0 };`);
  return { start, element, since: 0 };
}

export function writeAtOnce(draft: Draft, buffer: Buffer): void {
  const [decoy, end] = [decoyFor(draft, buffer), draft.body.length];
  const harmless = draft.random.pick([
    { given: decoy, at: end },
    { given: buffer, at: buffer.since },
  ]);
  const { given, at } = draft.hazard(harmless, { given: buffer, at: end });
  const [declarations, call] = handOver(draft, given, (to) => `scribble(${to}, ${shapeOf(given.element)});`);
  draft.insert(draft.random.pick([given.since, at]), declarations);
  draft.insert(at, call);
}

export function onlyRead(draft: Draft, { start, element }: Buffer): void {
  const writes = draft.hazard(false, true);
  const body = writes ? `scribble(given, ${shapeOf(element)});` : '';
  const callee = unknownCallee(
    draft,
    `${writes ? '' : 'const '}${draft.random.pick([element.name, 'void'])} *given`,
    body,
  );
  draft.insert(draft.body.length, `${callee}(${start});`);
}

/** One call keeps the pointer before the work, and another writes through it afterwards. */
export function writeLater(draft: Draft, buffer: Buffer): void {
  draft.use('pointer kept by an undefined callee');
  const given = draft.hazard(decoyFor(draft, buffer), buffer);
  const slot = draft.keeper(given.element);
  const [declarations, call] = handOver(draft, given, (to) => `kept_pointers[${slot}] = ${to};`);
  draft.insert(given.since, `${declarations} ${draft.random.pick(['', '', 'if (n != 1) '])}${call}`);
  pollOutside(draft);
}

/** A call that is given nothing, and writes through every pointer that was kept. */
export function pollOutside(draft: Draft): void {
  const writes = draft.kept.map((element, slot) => `scribble_unasked(kept_pointers[${slot}], ${shapeOf(element)});`);
  draft.insert(draft.body.length, `${unknownCallee(draft, 'void', writes.join(' '))}();`);
}

/** The callee is given one member, and writes the array beside it. */
export function writeNeighbour(draft: Draft): void {
  const type = draft.someType();
  const isFirst = draft.random.chance(50);
  draft.use(isFirst ? 'first-member cast' : 'container_of');
  const [link, cells] = ['int link;', `${type.name} cells[3];`];
  const record = draft.typedef(`typedef struct { ${isFirst ? link + cells : cells + link} } $;`);
  const whole = `((${record} *)((char *)given - offsetof(${record}, link)))`;
  const callee = unknownCallee(draft, 'int *given', `scribble(${whole}->cells, ${shapeOf(plain(type))});`);
  draft.insert(
    draft.body.length,
    `{ ${record} mine = { 0 }, other = { 0 }; ${callee}(&${draft.hazard('other', 'mine')}.link);
      for (int at = 0; at < 3; at++) assert(mine.cells[at] == 0); }`,
  );
}

/** The buffer is never handed over: a function of the file, which knows where it is, is called from outside. */
export function callBack(draft: Draft, buffer: Buffer): void {
  draft.use('callback');
  const { start, element } = draft.hazard(decoyFor(draft, buffer), buffer);
  const [current, handler] = [draft.global('current'), draft.global('handler')];
  const flip = `unsigned char *bytes = (unsigned char *)${current}; if (bytes) bytes[0] ^= 1;`;
  draft.definitions.push(`static ${element.name} *${current};`, `static void ${handler}(void) { ${flip} }`);
  const [signature, slot] = [draft.typedef('typedef void (*$)(void);'), 'kept_pointers[MOST_KEPT - 1]'];
  const calls = draft.random.either(
    () => `${unknownCallee(draft, `${signature} given`, 'given();')}(${handler});`,
    () => {
      draft.insert(0, `${current} = 0; ${unknownCallee(draft, `${signature} given`, `${slot} = given;`)}(${handler});`);
      return `${unknownCallee(draft, 'void', `((${signature})${slot})();`)}();`;
    },
  );
  draft.insert(draft.body.length, `if (n > 0) { ${current} = ${start}; ${calls} ${current} = 0; }`);
}
