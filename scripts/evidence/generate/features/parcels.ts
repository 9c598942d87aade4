/** A pointer or a number on a random journey: into structs, through casts and calls, and out again unchanged. */
import type { Draft } from '../draft';
import { pointerTo } from '../types';

export interface Parcel {
  /** A variable, unless the journey is empty. */
  readonly value: string;
  readonly type: string;
  /** The expression that gets the contents out of any copy of the value. */
  readonly open: (copy: string) => string;
  readonly declarations: readonly string[];
}

/** The parcel's next value, what must be declared first, and how to get back to the last value. */
interface Wrapping {
  readonly feature: string;
  readonly type: string;
  readonly value: string;
  readonly before?: string;
  readonly unwrap?: (copy: string) => string;
}

type Wrapper = (draft: Draft, inner: Parcel, box: string) => Wrapping;

const holderOf = (draft: Draft, { type }: Parcel): string =>
  draft.typedef(`typedef struct { long tag; short link; ${type} held; } $;`);

const FOR_ANY: readonly Wrapper[] = [
  (draft, inner, box) => {
    const holder = holderOf(draft, inner);
    return {
      feature: 'pointer in a struct',
      before: `${holder} ${box} = { .held = ${inner.value} };`,
      type: `${draft.random.pick(['', 'const '])}${holder} *`,
      value: `&${box}`,
      unwrap: (copy) => `${copy}->held`,
    };
  },
  (draft, inner) => {
    const type = holderOf(draft, inner);
    const value = `(${type}){ 1, 2, ${inner.value} }`;
    return { feature: 'pointer in a struct', type, value, unwrap: (copy) => `${copy}.held` };
  },
  (draft, inner, box) => {
    const holder = holderOf(draft, inner);
    return {
      feature: 'pointer in a struct',
      before: `${holder} *${box} = malloc(sizeof *${box}); ${box}->held = ${inner.value};`,
      type: `${holder} *`,
      value: box,
      unwrap: (copy) => `${copy}->held`,
    };
  },
  (draft, inner, box) => {
    const holder = holderOf(draft, inner);
    const before = `${holder} ${box} = { .held = ${inner.value} };`;
    const outer = (copy: string): string => `((${holder} *)((char *)${copy} - offsetof(${holder}, link)))->held`;
    return draft.random.pick([
      { feature: 'container_of', before, type: 'short *', value: `&${box}.link`, unwrap: outer },
      {
        feature: 'first-member cast',
        before,
        type: 'long *',
        value: `&${box}.tag`,
        unwrap: (copy: string) => `((${holder} *)${copy})->held`,
      },
    ]);
  },
  (draft, { type, value }) => {
    const union = draft.typedef(`typedef union { ${type} held; ${type} same; char tag; } $;`);
    const member = draft.random.pick(['held', 'same']);
    return { feature: 'union', type: union, value: `{ ${value} }`, unwrap: (copy) => `${copy}.${member}` };
  },
  (_draft, { type, value }, box) => ({
    feature: 'pointer to a pointer',
    before: `${type} ${box}[3] = { 0 }; ${box}[1] = ${value};`,
    type: pointerTo(type),
    value: box,
    unwrap: (copy) => `${copy}[1]`,
  }),
  (_draft, { type, value }, box) => ({
    feature: 'volatile local',
    before: `${type} volatile ${box} = ${value};`,
    type,
    value: box,
  }),
  (_draft, { type, value }, box) => ({
    feature: 'memory function',
    before: `${type} ${box}[2] = { ${value} }; memcpy(&${box}[1], ${box}, sizeof ${box}[0]);`,
    type,
    value: `${box}[1]`,
  }),
  (draft, { type, value }, box) => {
    const set = draft.helper(`void $(${pointerTo(type)}to, ${type} from)`, '*to = from;');
    return { feature: 'pointer to a pointer', before: `${type} ${box}; ${set}(&${box}, ${value});`, type, value: box };
  },
  (draft, { type, value }, box) => {
    const same = draft.helper(`${type} $(${type} given)`, 'return given;');
    const before = `${type} (*${box})(${type}) = ${same};`;
    return { feature: 'call through a known pointer', before, type, value: `${box}(${value})` };
  },
  (draft, { type, value }) => {
    const name = draft.global('current');
    draft.definitions.push(`static ${type} ${name};`);
    return { feature: 'static written elsewhere', before: `${name} = ${value};`, type, value: name };
  },
];

const FOR_SCALARS: readonly Wrapper[] = [
  (_draft, { type, value }, box) => ({
    feature: 'inline assembly',
    before: `${type} ${box} = ${value}; __asm__ volatile("" : "+r"(${box}));`,
    type,
    value: box,
  }),
];

const cast = (feature: string, type: string, { value, type: inner }: Parcel): Wrapping => ({
  feature,
  type,
  value: `(${type})${value}`,
  unwrap: (copy) => `((${inner})${copy})`,
});

const FOR_POINTERS: readonly Wrapper[] = [
  (_draft, inner) => cast('void pointer', 'void *', inner),
  (_draft, inner) => cast('byte view', 'unsigned char *', inner),
  (draft, inner) => cast('opaque handle', `${draft.typedef('typedef struct $_tag $;')} *`, inner),
  (draft, inner) =>
    draft.random.chance(25) ? cast('address as an integer', 'uintptr_t', inner) : cast('void pointer', 'void *', inner),
  (_draft, { type, value }, box) => ({
    feature: 'pointer comparison',
    before: `long long ${box}[4];`,
    type,
    value: `(void *)${value} == (void *)${box} ? (${type})${box} : ${value}`,
  }),
];

/** `steps` wrappings of a value. */
export function parcelOf(draft: Draft, value: string, type: string, steps: number): Parcel {
  let parcel: Parcel = { value, type, open: (copy) => copy, declarations: [] };
  for (let step = 0; step < steps; step++) {
    const inner = parcel;
    const isPointer = inner.type.endsWith('*');
    const isScalar = isPointer || step === 0;
    const wrappers = [
      ...FOR_ANY,
      ...(isPointer ? FOR_POINTERS : []),
      ...(isScalar && draft.random.chance(30) ? FOR_SCALARS : []),
    ];
    const wrapping = draft.random.pick(wrappers)(draft, inner, draft.local('box'));
    const { before = '', unwrap = (copy) => copy } = wrapping;
    const name = draft.local('parcel');
    draft.use(wrapping.feature);
    parcel = {
      value: name,
      type: wrapping.type,
      open: (copy) => inner.open(unwrap(copy)),
      declarations: [...inner.declarations, before, `${wrapping.type} ${name} = ${wrapping.value};`],
    };
  }
  return parcel;
}

export function someSteps({ random }: Draft): number {
  return random.pick([1, 1, 1, 2, 2, 3, 4]);
}
