/** Integer types whose width an attribute or a compiler flag decides. */
import type { Draft } from '../draft';
import type { Integer } from '../types';

const MODES = [
  ['QI', 1],
  ['HI', 2],
  ['SI', 4],
  ['DI', 8],
] as const;

/** Enumerators, with the bytes that they need. */
const RANGES = [
  ['$_A, $_B', 1],
  ['$_A = -1, $_B = 127', 1],
  ['$_A, $_B = 255', 1],
  ['$_A = -1, $_B = 128', 2],
  ['$_A, $_B = 65535', 2],
  ['$_A = -40000, $_B', 4],
  ['$_A, $_B = 0x80000000u', 4],
] as const;

export function unusualInteger(draft: Draft): Integer {
  const { random } = draft;
  const named = (declaration: string, bytes: number): Integer => {
    const name = draft.typedef(declaration);
    return { name, bytes, family: name };
  };
  if (random.chance(35)) {
    draft.use('mode attribute');
    const [mode, bytes] = random.pick(MODES);
    const attribute = random.pick([`mode(${mode})`, `__mode__(__${mode}__)`]);
    return named(`typedef ${random.pick(['int', 'unsigned'])} $ __attribute__((${attribute}));`, bytes);
  }
  const [enumerators, bytes] = random.pick(RANGES);
  if (random.chance(50)) {
    draft.use('packed enum');
    const packed = '__attribute__((packed))';
    const definition = random.pick([`${packed} { ${enumerators} }`, `{ ${enumerators} } ${packed}`]);
    return named(`typedef enum ${definition} $;`, bytes);
  }
  draft.use('enum');
  return named(`typedef enum { ${enumerators} } $;`, draft.plan.machine.includes('-fshort-enums') ? bytes : 4);
}
