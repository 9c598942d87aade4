/** The values and types of enums and their enumerators. */
import type { Enumerator, EnumType } from '../syntax';
import { constantOf } from './constants';
import { typeOf } from './expressions';
import { resolve } from './resolve';
import { MachineCache, refuse, type TypeScope } from './scope';
import { canHold, integerOfWidth, intType, promoted, type IntegerType } from './types';

/** An enumerator as the later ones of its own enum see it. */
interface Defined {
  readonly value: bigint;
  readonly type: IntegerType;
}

const definitions = new MachineCache<Enumerator, Defined>();
const enumTypes = new MachineCache<readonly Enumerator[], IntegerType>();
/** The enums of which a value is being worked out. They have no type yet. */
const incomplete: EnumType[] = [];

export function enumType(scope: TypeScope, type: EnumType): IntegerType {
  const { enumerators, underlying } = type;
  return enumTypes.get(scope, enumerators, () => {
    const chosen = underlying ? resolve(scope, underlying) : smallestHolding(scope, type);
    return chosen.kind === 'integer' ? { ...chosen, enumerators } : refuse(scope, 'the underlying type of this enum');
  });
}

/** GCC's choice: unsigned unless a value is negative. */
function smallestHolding(scope: TypeScope, { enumerators, isPacked }: EnumType): IntegerType {
  const { machine } = scope;
  const values = enumerators.map((each) => enumeratorValue(scope, each));
  const signed = values.some((value) => value < 0n);
  const leastBits = isPacked || machine.hasShortEnums ? 8 : 8 * machine.intBytes;
  const widths = [8, 16, 32, 64].filter((bits) => bits >= leastBits);
  const types = widths.flatMap((bits) => integerOfWidth(bits, signed, machine) ?? []);
  const holding = types.find((type) => values.every((value) => canHold(type, value)));
  return holding ?? refuse(scope, 'an enum wider than 64 bits');
}

export function enumeratorValue(scope: TypeScope, enumerator: Enumerator): bigint {
  return definitionOf(scope, enumerator).value;
}

/** `int` where that holds the value, and otherwise the enum's type. */
export function typeOfEnumerator(scope: TypeScope, enumerator: Enumerator): IntegerType {
  const { owner } = enumerator;
  if (owner.underlying) return enumType(scope, owner);
  const { value, type } = definitionOf(scope, enumerator);
  if (canHold(intType(scope.machine), value)) return intType(scope.machine);
  return !incomplete.includes(owner) ? enumType(scope, owner) : type;
}

/** In a loop, as an enum may have thousands of values that each follow the one before. */
function definitionOf(scope: TypeScope, enumerator: Enumerator): Defined {
  const known = definitions.on(scope.machine);
  const pending: Enumerator[] = [];
  for (let each: Enumerator | undefined = enumerator; each && !known.has(each); each = each.previous) {
    pending.push(each);
    if (each.value) break;
  }
  incomplete.push(enumerator.owner);
  try {
    for (const each of pending.reverse())
      known.set(each, define(scope, each, each.previous && known.get(each.previous)));
  } finally {
    incomplete.pop();
  }
  return known.get(enumerator)!;
}

function define(scope: TypeScope, { value: written }: Enumerator, previous: Defined | undefined): Defined {
  const int = intType(scope.machine);
  if (!written) return previous ? { ...previous, value: previous.value + 1n } : { value: 0n, type: int };
  const [value, type] = [constantOf(scope, written), typeOf(scope, written)];
  return { value, type: type.kind === 'integer' && !canHold(int, value) ? promoted(type, scope.machine) : int };
}
