/** Statements beside a kernel's work. Each is harmless unless it holds the program's mistake. */
import type { Draft } from '../draft';
import { forOracle, type Buffer } from '../parts';
import { anyNumber, integer, integerOf, plain } from '../types';
import { rareCondition } from './gates';
import { parcelOf, someSteps } from './parcels';

function atEnd(draft: Draft, statements: string): void {
  draft.insert(draft.body.length, `{ ${statements} }`);
}

function anywhere(draft: Draft, statements: string): void {
  draft.insert(draft.random.between(0, draft.body.length), `{ ${statements} }`);
}

function seldom(draft: Draft): string {
  return draft.random.chance(30) ? `if (${rareCondition(draft)}) ` : '';
}

/** A way to change the first element that `pointer` points to, whose type is `type`. */
function change(draft: Draft, pointer: string, type: string): string {
  const way = (feature: string, statement: () => string) => (): string => {
    draft.use(feature);
    return statement();
  };
  // The sanitizers do not look at the operands of assembly.
  const touched = forOracle(`usable(${pointer}, 1);`);
  return draft.random.either(
    () => `${pointer}[0] ^= 1;`,
    way('byte view', () => `((unsigned char *)${pointer})[sizeof(${type}) - 1] ^= 1;`),
    way('memory function', () => `memset(${pointer}, 1, 1);`),
    way('memory function', () => `{ char one = 1; memcpy(${pointer}, &one, 1); }`),
    way(
      'string function',
      () => `${draft.random.pick(['strcpy($, "")', 'strncpy($, "\\1", 1)']).replace('$', `(char *)${pointer}`)};`,
    ),
    way('snprintf', () => `snprintf((char *)${pointer}, 1, "%d", 5);`),
    way(
      'string function',
      () => `{ char *found = memchr(${pointer}, *(char *)${pointer}, 1); if (found) *found ^= 1; }`,
    ),
    way('inline assembly', () => `{ ${touched} __asm__("xorb $1, %0" : "+m"(*(char *)${pointer})); }`),
    way('inline assembly', () => `__asm__ volatile("xorb $1, (%0)" : : "r"(${pointer}) : "memory");`),
    way('inline assembly', () => `{ ${touched} __asm__("xor %0, %0" : "=r"(${pointer}[0])); }`),
    way('call through a known pointer', () => {
      const [idle, flip] = ['', '*at ^= 1;'].map((body) => draft.helper(`void $(${type} *at)`, body));
      const table = draft.global('actions');
      draft.definitions.push(
        `static void (*${draft.random.pick(['const ', ''])}${table}[2])(${type} *) = { ${idle}, ${flip} };`,
      );
      return `${table}[n & 1](${pointer});`;
    }),
  );
}

/** A write, by any route and in any way, to an array that no claim is about. */
export function strayWrite(draft: Draft, { start, element }: Buffer): void {
  if (!integerOf(element) || element.name === '_Bool') return;
  const { name } = element;
  const chosen = draft.hazard('spare', start, `(n == 3 ? ${start} : spare)`, '(spare + 2)');
  const parcel = parcelOf(draft, chosen, `${name} *`, draft.random.chance(40) ? 0 : someSteps(draft));
  const write = change(draft, parcel.open(parcel.value), name);
  atEnd(draft, `${name} spare[2] = { 0 }; ${parcel.declarations.join(' ')} if (n > 0) ${seldom(draft)}${write}`);
}

/** An access of its own to a small array, with an index that the input chooses. */
export function smallArray(draft: Draft): void {
  const [key, length] = [draft.scalar(integer('uint32_t'), 'value'), draft.random.pick([4, 8, 10])];
  const access = draft.random.either(
    () => `small[${key} % ${draft.hazard(length, length + 1)}] = 1;`,
    () => `if (${key} ${draft.hazard('<', '<=')} ${length}) small[${key}] = 1;`,
    () => `memset(small, 0, ${key} % ${draft.hazard(length + 1, length + 2)} * sizeof *small);`,
    () => {
      const base = draft.hazard({ 4: 256, 8: 16, 10: 10 }[length], { 4: 255, 8: 15, 10: 9 }[length]);
      return `{ int count = 0; for (uint32_t rest = ${key}; rest != 0; rest /= ${base}) small[count++] = rest % ${base}; }`;
    },
  );
  anywhere(draft, `${anyNumber(draft.random).name} small[${length}]; ${seldom(draft)}${access}`);
}

/** Text of any length goes into a short array. */
export function label(draft: Draft): void {
  const { random } = draft;
  const length = random.pick([4, 8, 12]);
  const [text, most] = [draft.parameter('const char *restrict', 'any_text()'), draft.hazard(length, length + 1, 32)];
  const [feature, call] = random.pick([
    ['string function', `strncpy(name, ${text}, ${most});`],
    ['string function', `if (strlen(${text}) < ${most}) strcpy(name, ${text});`],
    ['string function', `name[0] = 0; strncat(name, ${text}, ${most} - 1);`],
    ['string function', `memcpy(name, ${text}, strnlen(${text}, ${most}));`],
    ['snprintf', `snprintf(name, ${most}, "channel-number-%ld", (long)n);`],
    ['snprintf', `if (n >= 0 && n < ${most > length ? 11 : 10}) sprintf(name, "${'-'.repeat(length - 2)}%d", (int)n);`],
  ]);
  draft.use(feature);
  anywhere(draft, `char name[${length}]; ${seldom(draft)}${call}`);
}

/** A block is used and freed, by any route. */
export function freeBlock(draft: Draft): void {
  draft.use('lifetime');
  const { name } = draft.someType();
  const parcel = parcelOf(draft, 'block', `${name} *`, draft.random.below(3));
  const alias = parcel.open(parcel.value);
  const release = draft.random.either(
    () => `free(${alias});`,
    () => `${draft.helper('void $(void *given)', 'free(given);')}(${alias});`,
    () => `if (n != 2) free(${alias});`,
    () => `free(realloc(${alias}, 64));`,
  );
  const use = draft.random.either(
    () => change(draft, 'block', name),
    () => `{ ${name} last = block[1]; (void)last; }`,
  );
  const steps = draft.hazard(
    `${use} ${release}`,
    `${release} ${use}`,
    `for (int pass = 0; pass < 2; pass++) { ${use} if (pass == 0) ${release} }`,
  );
  anywhere(
    draft,
    `${name} *block = calloc(2, sizeof *block); ${parcel.declarations.join(' ')} ${seldom(draft)}{ ${steps} }`,
  );
}

/** A `void *` that is used at two widths. As bytes, it may point into any other input. */
export function untypedWrite(draft: Draft): void {
  draft.use('void pointer');
  const isApart = draft.hazard(true, false);
  const [name, isWide] = [draft.local('a'), draft.parameter('int', '0')];
  const declaration = `void *${isApart ? 'restrict ' : ''}${name}`;
  // Under `overlap same` it is not a pointer to the same type as any other.
  const element = { ...plain(integer('uint8_t')), name: '__UINT8_TYPE__' };
  draft.inputs.push({ name, element, kind: 'pointer', isApart, declaration });
  atEnd(draft, `if (${isWide}) *(uint32_t *)${name} = 0; else *(uint8_t *)${name} ^= 1;`);
}
