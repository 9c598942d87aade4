/** Less usual places for a kernel's arrays. */
import type { Draft } from '../draft';
import { countOf, fact, forOracle, type Cells } from '../parts';
import { anyNumber, plain, shapeOf, type Integer } from '../types';

type Place = (draft: Draft, type: Integer, scale: number) => string;

const looseCells = (type: Integer): string => `fresh(room(n, 4), ${shapeOf(plain(type))})`;

/** A struct whose array `v` has neighbours that no access may touch, and the statement that tells the oracle so. */
export function fencedRecord(draft: Draft, type: string, length: number): [string, (object: string) => string] {
  draft.use('member array');
  const name = draft.typedef(`typedef struct { ${type} low[2]; ${type} v[${length}]; ${type} high[8]; } $;`);
  return [name, (object) => forOracle(`FENCE(${object}.low, "bounds"); FENCE(${object}.high, "bounds");`)];
}

const promised: Place = (draft, type, scale) => {
  const count = countOf(scale);
  draft.use(draft.spelling.startsWith('cbmc') ? 'is_fresh' : '\\valid');
  draft.require(fact('n > 0'));
  draft.require(fact('n < 1000'));
  const isApart = draft.spelling.startsWith('cbmc') || draft.random.chance(80);
  return draft.pointer(plain(type), isApart, draft.hazard(count, `(${count} - 1)`));
};

/** `x->next->next->data` */
const behindPointers: Place = (draft, type) => {
  draft.use('pointer in a struct');
  let [held, value, path] = [`${type.name} *`, looseCells(type), ''];
  for (let depth = draft.random.between(1, 4); depth > 0; depth--) {
    const [member, object] = [path ? 'next' : 'data', draft.local('object')];
    const holder = draft.typedef(`typedef struct { long tag; ${held}${member}; } $;`);
    draft.setup.push(`${holder} *${object} = fresh(1, sizeof(${holder}), "1"); ${object}->${member} = ${value};`);
    [held, value, path] = [`${draft.random.pick(['', '', 'const '])}${holder} *`, object, `->${member}${path}`];
  }
  return draft.buffer(`${draft.parameter(held, value)}${path}`, plain(type));
};

const behindHandle: Place = (draft, type) => {
  draft.use('opaque handle');
  const handle = draft.random.chance(50) ? 'void' : draft.typedef('typedef struct $_tag $;');
  const name = draft.parameter(`${handle} *restrict`, looseCells(type));
  return draft.buffer(`((${type.name} *)${name})`, plain(type));
};

const flexibleInput: Place = (draft, type) => {
  draft.use('flexible member');
  const message = draft.typedef(`typedef struct { ${type.name} length; ${type.name} data[]; } $;`);
  return draft.buffer(`${draft.parameter(`${message} *restrict`, looseCells(type))}->data`, plain(type));
};

const writtenStatic: Place = (draft, type, scale) => {
  draft.use('static written elsewhere');
  const name = draft.globalArray(plain(type), scale, 'static ');
  draft.definitions.push(`void ${draft.global('load')}(unsigned at, ${type.name} v) { ${name}[at % 24] = v; }`);
  return name;
};

/** Only the descriptor is constant. */
const describedStorage: Place = (draft, type, scale) => {
  draft.use('compound literal');
  const [ring, length] = [draft.global('ring'), draft.fits(scale)];
  draft.definitions.push(
    `static const struct { ${type.name} *data; } ${ring} = { (${type.name}[${length}]){ 1 } };`,
    `void ${draft.global('load')}(unsigned at, ${type.name} v) { ${ring}.data[at % ${length}] = v; }`,
  );
  draft.setup.push(`fill(${ring}.data, ${length}, ${shapeOf(plain(type))});`);
  return draft.buffer(`${ring}.data`, plain(type));
};

const memberOfGlobal: Place = (draft, type, scale) => {
  const [record, fences] = fencedRecord(draft, type.name, draft.fits(scale));
  const name = draft.global('state');
  draft.definitions.push(`${record} ${name};`);
  draft.setup.push(`fill(${name}.v, 24, ${shapeOf(plain(type))}); ${fences(name)}`);
  return draft.buffer(`${name}.v`, plain(type));
};

const INPUTS = [
  ...[promised, promised, promised, behindPointers, behindPointers, behindHandle],
  ...[flexibleInput, writtenStatic, describedStorage, memberOfGlobal],
];

export const input: Place = (draft, type, scale) => draft.random.pick(INPUTS)(draft, type, scale);

/** Declares a pointer to the cells. */
function pointing(draft: Draft, type: Integer, address: string, before = ''): string {
  const name = draft.local('t');
  draft.body.push(`${before} ${type.name} *${name} = ${address};`);
  return name;
}

function bytesFor(draft: Draft, type: Integer, scale: number): string {
  draft.require(fact('n > 0'));
  draft.require(fact('n < 1000'));
  const bytes = `${countOf(scale)} * sizeof(${type.name})`;
  return draft.hazard(bytes, `${bytes} - 1`, `${bytes} - sizeof(${type.name})`);
}

const heapTail: Place = (draft, type, scale) => {
  draft.use('heap tail');
  const [h, header] = [draft.local('h'), draft.typedef(`typedef struct { ${type.name} kind, length, sum; } $;`)];
  const tail = draft.random.pick([`(${h} + 1)`, `&${h}[1]`, `((char *)${h} + sizeof *${h})`]);
  const allocation = `${header} *${h} = malloc(sizeof *${h} + ${bytesFor(draft, type, scale)}); ${h}->sum = 3;`;
  return pointing(draft, type, `(${type.name} *)${tail}`, allocation);
};

const flexibleBlock: Place = (draft, type, scale) => {
  draft.use('flexible member');
  const members = `${anyNumber(draft.random).name} kind; char length; ${type.name} data[${draft.random.pick(['', '', '0'])}];`;
  const [h, message] = [draft.local('h'), draft.typedef(`typedef struct { ${members} } $;`)];
  const head = draft.random.pick([`sizeof *${h}`, `offsetof(${message}, data)`]);
  draft.body.push(`${message} *${h} = malloc(${head} + ${bytesFor(draft, type, scale)});`);
  return `${h}->data`;
};

/** The flexible member lies over the array that follows its struct. */
const overlay: Place = (draft, type, scale) => {
  draft.use('flexible member');
  const message = draft.typedef(`typedef struct { ${type.name} length; ${type.name} data[]; } $;`);
  const whole = draft.typedef(`typedef struct { ${message} head; ${type.name} room[${draft.fits(scale)}]; } $;`);
  const [object, view] = [draft.local('w'), draft.local('h')];
  draft.body.push(`${whole} ${object} = { { 1 }, { 0 } }; ${message} *${view} = &${object}.head;`);
  return draft.random.pick([`${view}->data`, `${object}.room`]);
};

const variableLength: Place = (draft, type, scale) => {
  draft.use('variable-length array');
  draft.require(fact(draft.hazard('n > 0', 'n >= 0')));
  draft.require(fact('n < 500'));
  const name = draft.local('t');
  const dimensions = draft.random.pick(['', '', '[2]']);
  const start = dimensions ? `${name}[1]` : name;
  draft.body.push(`${type.name} ${name}${dimensions}[${countOf(scale)}]; ${start}[0] = 0;`);
  return start;
};

const memberOfLocal: Place = (draft, type, scale) => {
  const [record, fences] = fencedRecord(draft, type.name, draft.fits(scale));
  const name = draft.local('s');
  draft.body.push(`${record} ${name}${draft.random.pick(['', ' = { .v = { 1 } }'])}; ${fences(name)}`);
  return `${name}.v`;
};

/** A library function may run on into the next row, and an index may not, so the other rows contradict no proof. */
const rowOfLocal: Place = (draft, type, scale) => {
  draft.use('row of an array');
  const name = draft.local('rows');
  const fences = forOracle(`FENCE(${name}[0], "stray"); FENCE(${name}[2], "stray");`);
  draft.body.push(`${type.name} ${name}[3][${draft.fits(scale)}]; ${fences}`);
  return `${name}[1]`;
};

const memberOfUnion: Place = (draft, type, scale) => {
  draft.use('union');
  const [name, length] = [draft.local('u'), draft.fits(scale)];
  draft.body.push(`union { ${type.name} v[${length}]; unsigned char raw[${length}]; } ${name}; ${name}.raw[1] = 1;`);
  return `${name}.v`;
};

const bytesOfWords: Place = (draft, type, scale) => {
  if (type.family !== 'char') return memberOfLocal(draft, type, scale);
  draft.use('byte view');
  const [words, word] = [draft.local('words'), anyNumber(draft.random)];
  const declaration = `${word.name} ${words}[${draft.fits(scale) / word.bytes}] = { 0 };`;
  return pointing(draft, type, `(${type.name} *)${words}`, declaration);
};

const inBlock: Place = (draft, type, scale) => {
  draft.use('lifetime');
  const [name, inner, length] = [draft.local('t'), draft.local('inner'), draft.fits(scale)];
  const lasting = `static ${type.name} ${inner}[${length}];`;
  const object = draft.hazard(lasting, `${type.name} ${inner}[${length}];`);
  const assignment = draft.random.pick([
    `{ ${object} ${name} = ${inner}; }`,
    `for (int once = 0;; once++) { ${object} ${name} = ${inner}; if (once) break; }`,
    `do { ${object} ${name} = ${inner}; } while (0);`,
  ]);
  draft.body.push(`${type.name} *${name}; ${assignment}`);
  return name;
};

const literal: Place = (draft, type, scale) => {
  draft.use('compound literal');
  return pointing(draft, type, `(${type.name}[${draft.fits(scale)}]){ 1, 2 }`);
};

const fromAllocator: Place = (draft, type, scale) => {
  draft.use('lifetime');
  const bytes = bytesFor(draft, type, scale);
  const address = draft.random.either(
    () => `realloc(calloc(1, sizeof(${type.name})), ${bytes})`,
    () => `${draft.helper('void *$(size_t size)', 'return malloc(size);')}(${bytes})`,
    () => `__builtin_alloca(${bytes})`,
  );
  return pointing(draft, type, address);
};

/** Any later undefined call may write it. */
const fromOutside: Place = (draft, type) => {
  draft.use('memory that an undefined callee returns');
  const getter = draft.global('get_buffer');
  draft.declareUndefined(
    `${type.name} *${getter}(long n)`,
    `return kept_pointers[${draft.keeper(plain(type))}] = ${looseCells(type)};`,
  );
  const name = pointing(draft, type, `${getter}(n)`);
  draft.body.push(`if (!${name}) abort();`);
  return name;
};

const LOCALS = [
  ...[heapTail, flexibleBlock, overlay, variableLength, memberOfLocal, rowOfLocal],
  ...[memberOfUnion, bytesOfWords, inBlock, literal, fromAllocator, fromOutside],
];

export const local: Place = (draft, type, scale) => draft.random.pick(LOCALS)(draft, type, scale);

/** The member `x` of each element of an array. */
export function members(draft: Draft, type: Integer): Cells {
  const other = anyNumber(draft.random).name;
  const bits = 8 * type.bytes;
  const [feature, definition] = draft.random.pick([
    ['bit-field', `struct { ${other} y : 3; ${type.name} x : ${draft.hazard(bits, bits - 1, 5, bits / 2 + 1)}; }`],
    ['packing', `struct __attribute__((packed)) { char y; ${type.name} x; }`],
    ['union', `union { ${other} y; ${type.name} x; }`],
  ]);
  draft.use(feature);
  const record = draft.typedef(`typedef ${definition} $;`);
  const name = draft.parameter(`${record} *restrict`, `fresh(room(n, 4) * sizeof(${record}), 1, "1")`);
  return { type, hasNoAddress: true, at: (index) => `${name}[${index}].x` };
}
