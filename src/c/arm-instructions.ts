/**
 * What Arm's saturating, packed and bit-reversing instructions compute, as C expressions with no undefined behaviour.
 * The flags that they set are left out: only other assembly can read those.
 */

/** A register is a C expression of type `unsigned`, and an immediate is a number. */
export type Operand = string | number;

export interface Instruction {
  /** How many of the first operands are written. Two are the halves of an accumulator, and are read as well. */
  readonly written: 1 | 2;
  /** The other operands: `r` for a register and `i` for an immediate. */
  readonly reads: string;
  /** The shift that may follow the last operand. */
  readonly shift?: 'lsl' | 'asr' | 'ror';
  /** The value of each written register, from the operands that are read. Undefined for an immediate out of range. */
  compute(operands: readonly Operand[], shift: number): string[] | undefined;
}

type Lane = (register: Operand, index: number) => string;

const laneOf =
  (type: string, bits: number): Lane =>
  (register, index) =>
    `(long long)(${type})(${register} >> ${bits * index})`;
const [signedByte, unsignedByte] = [laneOf('signed char', 8), laneOf('unsigned char', 8)];
const [signedHalf, unsignedHalf] = [laneOf('short', 16), laneOf('unsigned short', 16)];
const signedWord = (register: Operand): string => `(long long)(int)${register}`;

function saturated(value: string, bits: number, isSigned: boolean): string {
  const [low, high] = isSigned ? [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1] : [0, 2 ** bits - 1];
  return `((${value}) < ${low}ll ? ${low}ll : (${value}) > ${high}ll ? ${high}ll : (${value}))`;
}

/** A sum rather than shifts and `|`, which keeps the arithmetic linear. */
function packed(lanes: readonly string[]): string {
  const type = lanes.length === 4 ? 'unsigned char' : 'unsigned short';
  return lanes.map((lane, index) => `(${type})(${lane}) * ${2 ** ((32 / lanes.length) * index)}u`).join(' + ');
}

function rotated(register: Operand, amount: number): string {
  return amount % 32 === 0 ? `${register}` : `((${register} >> ${amount}) + (${register} << ${32 - amount}))`;
}

function sumOver(count: number, term: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => `(${term(index)})`).join(' + ');
}

function plain(reads: string, value: (...operands: Operand[]) => string | undefined): Instruction {
  return {
    written: 1,
    reads,
    compute: (operands) => {
      const result = value(...operands);
      return result === undefined ? undefined : [result];
    },
  };
}

/** `qadd16`, `uhsub8`, `sasx` and the rest: a prefix for the sign and what becomes of a carry, then the operation. */
function parallelInstructions(): [string, Instruction][] {
  const operations = { add8: '++++', sub8: '----', add16: '++', sub16: '--', asx: '-+', sax: '+-' };
  return ['s', 'q', 'sh', 'u', 'uq', 'uh'].flatMap((prefix) =>
    Object.entries(operations).map(([name, signs]): [string, Instruction] => {
      const isSigned = !prefix.startsWith('u');
      const lanes = signs.length === 4 ? [unsignedByte, signedByte] : [unsignedHalf, signedHalf];
      const lane = lanes[Number(isSigned)]!;
      const result = (a: Operand, b: Operand, index: number): string => {
        const exact = `${lane(a, index)} ${signs[index]} ${lane(b, name.endsWith('x') ? 1 - index : index)}`;
        if (prefix.endsWith('q')) return saturated(exact, 32 / signs.length, isSigned);
        return prefix.endsWith('h') ? `(${exact}) >> 1` : exact;
      };
      return [prefix + name, plain('rr', (a, b) => packed([...signs].map((_, index) => result(a, b, index))))];
    }),
  );
}

/** `smuad`, `smlsdx`, `smlald` and the rest: two products of halves, added or subtracted. `x` swaps the second's. */
function dualMultiplications(): [string, Instruction][] {
  return ['a', 's'].flatMap((operation) =>
    ['', 'x'].flatMap((swap): [string, Instruction][] => {
      const product = (a: Operand, b: Operand, index: number): string =>
        `${signedHalf(a, index)} * ${signedHalf(b, swap ? 1 - index : index)}`;
      const both = (a: Operand, b: Operand): string =>
        `(${product(a, b, 0)} ${operation === 'a' ? '+' : '-'} ${product(a, b, 1)})`;
      const compute = ([low, high, a, b]: readonly Operand[]): string[] => {
        const sum = `(${high} * 0x100000000ull + ${low} + ${both(a!, b!)})`;
        return [sum, `${sum} >> 32`];
      };
      return [
        [`smu${operation}d${swap}`, plain('rr', both)],
        [`sml${operation}d${swap}`, plain('rrr', (a, b, sum) => `${both(a, b)} + ${sum}`)],
        [`sml${operation}ld${swap}`, { written: 2, reads: 'rr', compute }],
      ];
    }),
  );
}

/** `smulbb`, `smlatb`, `smlawt` and the rest: each letter takes the bottom half, the top half or the whole word. */
function halfMultiplications(): [string, Instruction][] {
  return ['bb', 'bt', 'tb', 'tt', 'wb', 'wt'].flatMap((parts): [string, Instruction][] => {
    const half = (register: Operand, letter?: string): string => signedHalf(register, Number(letter === 't'));
    const product = (a: Operand, b: Operand): string =>
      parts[0] === 'w'
        ? `(${signedWord(a)} * ${half(b, parts[1])} >> 16)`
        : `${half(a, parts[0])} * ${half(b, parts[1])}`;
    return [
      [`smul${parts}`, plain('rr', product)],
      [`smla${parts}`, plain('rrr', (a, b, sum) => `${product(a, b)} + ${sum}`)],
    ];
  });
}

function saturation(isSigned: boolean, width: 16 | 32): Instruction {
  return plain('ir', (immediate, value) => {
    const bits = Number(immediate);
    const least = Number(isSigned);
    if (bits < least || bits >= least + width) return undefined;
    if (width === 32) return saturated(signedWord(value), bits, isSigned);
    return packed([0, 1].map((index) => saturated(signedHalf(value, index), bits, isSigned)));
  });
}

/** `sxtb16` widens bytes 0 and 2 to halves, and `sxtab16` adds those to the halves of another register. */
function extension(byte: Lane, adds: boolean): Instruction {
  return {
    written: 1,
    reads: adds ? 'rr' : 'r',
    shift: 'ror',
    compute: (operands, amount) => {
      const source = rotated(operands.at(-1)!, amount);
      const half = (index: number): string =>
        `${adds ? unsignedHalf(operands[0]!, index) : 0} + ${byte(source, 2 * index)}`;
      return [packed([0, 1].map(half))];
    },
  };
}

const distance = (a: Operand, b: Operand): string =>
  sumOver(4, (index) => {
    const [x, y] = [unsignedByte(a, index), unsignedByte(b, index)];
    return `${x} < ${y} ? ${y} - ${x} : ${x} - ${y}`;
  });
const highProduct = (a: Operand, b: Operand): string => `(${signedWord(a)} * ${signedWord(b)} >> 32)`;

export const ARM_INSTRUCTIONS: ReadonlyMap<string, Instruction> = new Map<string, Instruction>([
  ...parallelInstructions(),
  ...dualMultiplications(),
  ...halfMultiplications(),
  ['ssat', saturation(true, 32)],
  ['usat', saturation(false, 32)],
  ['ssat16', saturation(true, 16)],
  ['usat16', saturation(false, 16)],
  ['qadd', plain('rr', (a, b) => saturated(`${signedWord(a)} + ${signedWord(b)}`, 32, true))],
  ['qsub', plain('rr', (a, b) => saturated(`${signedWord(a)} - ${signedWord(b)}`, 32, true))],
  ['smmul', plain('rr', highProduct)],
  ['smmla', plain('rrr', (a, b, sum) => `${highProduct(a, b)} + ${sum}`)],
  ['usad8', plain('rr', distance)],
  ['usada8', plain('rrr', (a, b, sum) => `${distance(a, b)} + ${sum}`)],
  ['sxtb16', extension(signedByte, false)],
  ['uxtb16', extension(unsignedByte, false)],
  ['sxtab16', extension(signedByte, true)],
  ['uxtab16', extension(unsignedByte, true)],
  [
    'pkhbt',
    {
      written: 1,
      reads: 'rr',
      shift: 'lsl',
      compute: ([a, b], amount) => [packed([`${a}`, `${b} << ${amount} >> 16`])],
    },
  ],
  [
    'pkhtb',
    {
      written: 1,
      reads: 'rr',
      shift: 'asr',
      compute: ([a, b], amount) => [packed([`(int)${b} >> ${amount}`, `${a} >> 16`])],
    },
  ],
  ['rev', plain('r', (a) => packed([3, 2, 1, 0].map((index) => unsignedByte(a, index))))],
  ['rev16', plain('r', (a) => packed([1, 0, 3, 2].map((index) => unsignedByte(a, index))))],
  ['revsh', plain('r', (a) => `${signedByte(a, 0)} * 256 + ${unsignedByte(a, 1)}`)],
  ['rbit', plain('r', (a) => sumOver(32, (bit) => `(${a} >> ${bit} & 1) * ${2 ** (31 - bit)}u`))],
  ['clz', plain('r', (a) => sumOver(32, (bit) => `${a} < ${2 ** bit}u`))],
  [
    'ror',
    plain('ri', (a, amount) => (Number(amount) > 0 && Number(amount) < 32 ? rotated(a, Number(amount)) : undefined)),
  ],
]);
