/** What the type stage is given, and how it refuses. */
import type { Position, Term } from '../ir';
import type { MachineModel } from '../machine';
import type { Expression, ObjectDeclaration } from '../syntax';
import type { Type } from './types';

export interface TypeScope {
  readonly machine: MachineModel;
  /** Where a refusal is reported. */
  readonly position: Position;
}

/** What only a run can tell. Without it, an array of variable length has no length. */
export interface Dynamic {
  /** Asked only for a length that is not constant. */
  lengthOf(length: Expression): Term | undefined;
  /** The type that the object got when its declaration ran, if that is known. */
  typeOfObject(declaration: ObjectDeclaration): Type | undefined;
}

export class Unsupported extends Error {
  constructor(
    readonly construct: string,
    readonly position: Position,
  ) {
    super(construct);
  }
}

export function refuse(scope: Pick<TypeScope, 'position'>, construct: string): never {
  throw new Unsupported(construct, scope.position);
}

/** Remembers what was worked out about a piece of syntax, for each machine. */
export class MachineCache<Key extends object, Value> {
  private readonly byMachine = new WeakMap<MachineModel, WeakMap<Key, Value>>();

  on(machine: MachineModel): WeakMap<Key, Value> {
    const values = this.byMachine.get(machine) ?? new WeakMap<Key, Value>();
    this.byMachine.set(machine, values);
    return values;
  }

  get({ machine }: TypeScope, key: Key, compute: () => Value): Value {
    const values = this.on(machine);
    const value = values.get(key) ?? compute();
    values.set(key, value);
    return value;
  }
}
