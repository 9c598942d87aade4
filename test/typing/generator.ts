/** Random declarations, and constant expressions whose values depend on their types and layouts. */
import { createRandom } from '../../src/refute/random';

const STANDARD = [
  'char',
  'signed char',
  'unsigned char',
  'short',
  'unsigned short',
  'int',
  'signed',
  'unsigned',
  'long',
  'unsigned long',
  'long long',
  'unsigned long long',
];
const ARITHMETIC = [
  ...new Set([...STANDARD.filter((name) => name !== 'signed'), '_Bool', 'float', 'double', 'long double']),
];
const NUMBERS = [
  '0',
  '1',
  '7',
  '100',
  '127',
  '128',
  '255',
  '256',
  '32767',
  '32768',
  '40000',
  '65535',
  '65536',
  '0x7fff',
  '0x8000',
  '0xffff',
  '0x7fffffff',
  '0x80000000',
  '2147483648',
  '0xffffffff',
  '4294967296',
  '0x8000000000',
];
const OPERATORS = ['+', '-', '*', '/', '%', '&', '|', '^', '<<', '>>', '<', '>=', '==', '&&', '||'];

export function generate(seed, { intBytes, longBytes }, size) {
  const { below, pick } = createRandom(seed);
  const sometimes = (oneIn, text) => (below(oneIn) === 0 ? text : '');
  const attribute = (text) => ` __attribute__((${text}))`;
  const aligned = () =>
    attribute(
      pick([
        'aligned(1)',
        'aligned(2)',
        'aligned(4)',
        '__aligned__(8)',
        'aligned(16)',
        'aligned',
        'aligned(__alignof__(long long))',
      ]),
    );
  const bitsOf = (type) =>
    8 *
    (/long long/.test(type)
      ? 8
      : /long/.test(type)
        ? longBytes
        : /short/.test(type)
          ? 2
          : /char/.test(type)
            ? 1
            : intBytes);
  const number = () => pick(NUMBERS) + pick(['', '', '', 'u', 'l', 'ul', 'll']);

  const declarations = ARITHMETIC.map((type, at) => `extern ${type} v${at};`);
  const integers = ARITHMETIC.slice(0, -3).map((_, at) => `v${at}`);
  const types = [...ARITHMETIC, 'void *'];
  const [overaligned, constants, facts, bitFields] = [[], [], [], []];
  const describe = (type) => facts.push(`sizeof(${type})`, `_Alignof(${type})`, `__alignof__(${type})`);
  types.forEach(describe);

  function addEnum(name) {
    const values = Array.from({ length: 1 + below(3) }, () => `${sometimes(4, '-(long long)')}${pick(NUMBERS)}`);
    const list = values.map((value, at) => `${name}_${at} = ${value}`);
    declarations.push(
      `enum${sometimes(3, attribute('packed'))} ${name} { ${list.join(', ')}, ${name}_size = sizeof(${name}_0) };`,
    );
    types.push(`enum ${name}`);
    constants.push(`${name}_0`, `(enum ${name})-1`);
    facts.push(`sizeof(enum ${name})`, `(enum ${name})-1 < 0`, `sizeof(${name}_0)`, `${name}_size`);
  }

  function addTypedef(name) {
    const isSized = below(2) === 0;
    const mode = attribute(`mode(${pick(['QI', '__HI__', 'SI', 'DI', 'word', '__pointer__', 'byte'])})`);
    declarations.push(`typedef ${pick(isSized ? STANDARD : types)} ${name}${isSized ? mode : aligned()};`);
    (isSized ? types : overaligned).push(name);
    describe(name);
    if (isSized) constants.push(`(${name})-1`);
  }

  function member(record, name, depth) {
    const extras = sometimes(8, attribute('packed')) + sometimes(8, aligned());
    if (below(3) === 0) {
      const type = pick(STANDARD);
      const width = pick([1 + below(8), 1 + below(bitsOf(type)), bitsOf(type), 8]);
      if (below(4) === 0) return `${type} : ${pick([0, width])};`;
      bitFields.push({ record, name });
      integers.push(`((${record} *)0)->${name}`);
      return `${type} ${name} : ${width}${extras};`;
    }
    if (depth === 0 && below(10) === 0)
      return `${pick(['struct', 'union'])} { char ${name}; ${member(record, `${name}x`, 1)} }${extras};`;
    facts.push(pick([`__builtin_offsetof(${record}, ${name})`, `(unsigned long)&((${record} *)0)->${name}`]));
    if (overaligned.length > 0 && below(6) === 0) return `${pick(overaligned)} ${name}${extras};`;
    if (below(12) === 0) return `_Alignas(${pick(['16', 'double', 'int'])}) char ${name};`;
    return `${pick(types)} ${name}${sometimes(4, `[${1 + below(3)}]`)}${extras};`;
  }

  function addRecord(name) {
    const keyword = pick(['struct', 'struct', 'struct', 'union']);
    const record = `${keyword} ${name}`;
    const members = Array.from({ length: 1 + below(6) }, (_, at) => member(record, `m${at}`, 0));
    const [before, after] = [
      sometimes(8, attribute('packed')),
      sometimes(6, attribute('__packed__')) + sometimes(6, aligned()),
    ];
    const text = `${keyword}${before} ${name} { ${members.join(' ')} char last; }${after};`;
    const pack = pick([1, 2, 4, 8]);
    const forms = [
      `#pragma pack(${pack})\n${text}\n#pragma pack()`,
      `_Pragma("pack(push, ${pack})") ${text} _Pragma("pack(pop)")`,
      `#pragma pack(push, outer, 1)\n#pragma pack(push, ${pack})\n${text}\n#pragma pack(pop, outer)`,
    ];
    declarations.push(forms[below(10)] ?? text);
    facts.push(`__builtin_offsetof(${record}, last)`);
    describe(record);
    if (below(3) === 0 && members.length < 4) types.push(record);
  }

  function expression(leaf, depth) {
    const part = () => expression(leaf, depth - 1);
    const forms = [
      () => `(${part()} ${pick(OPERATORS)} ${part()})`,
      () => `(${part()} ${pick(OPERATORS)} ${part()})`,
      () => `(${pick(['-', '~', '!', '+'])} ${part()})`,
      () => `(${part()} ? ${part()} : ${part()})`,
      () => `((${pick([...STANDARD, '_Bool'])})${part()})`,
    ];
    return depth === 0 ? leaf() : pick(forms)();
  }

  for (let at = 0; at < size; at++) pick([addEnum, addTypedef, addRecord, addRecord, addRecord])(`t${at}`);
  const constant = () =>
    pick([
      number,
      number,
      () => pick(constants),
      () => pick(["'a'", "'\\xff'", "'\\x80z'", '(int)2.9', '(long)(0.5 * 32768)']),
    ])();
  const mayOverflow = Array.from({ length: 2 * size }, () => expression(constant, 1 + below(2)));
  for (let at = 0; at < size; at++) {
    const typed = `(${expression(() => pick([number(), pick(integers), pick(integers)]), below(3))} + ${pick(integers)})`;
    // All its bits set, which shows a width that is less than its size.
    facts.push(`sizeof${typed}`, `(__typeof__${typed})-1`);
    const choices = ARITHMETIC.map((type, value) => `${type}: ${value}`).join(', ');
    const operand = () => pick([`v${below(ARITHMETIC.length)}`, number(), '1.0', '1.0f']);
    facts.push(
      `_Generic(${pick([operand(), `${operand()} * ${operand()}`, `v0 ? ${operand()} : ${operand()}`])}, ${choices})`,
    );
  }
  return { declarations: declarations.join('\n'), facts, mayOverflow, bitFields };
}
