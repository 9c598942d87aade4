/** What each family of processors has to say about a compile command. */
import type { MacroTable } from '../flags';
import type { MachineModel } from '../model';

export interface Processor {
  readonly macros: MacroTable;
  /** Those that the flags may set in a way that is not known here. */
  readonly unsureMacros?: RegExp;
  readonly model?: Partial<MachineModel>;
}

export interface ProcessorFamily {
  /** The flags that `describe` honours. */
  readonly flags: RegExp;
  /** `target` is such as `thumbv7em-none-eabi`. */
  describe(machine: MachineModel, flags: readonly string[], target?: string): Processor;
  /** Those that follow from the model once every flag is applied. */
  macrosOfModel?(machine: MachineModel): MacroTable;
}

/** Of the last `option=value`. */
export function lastValue(flags: readonly string[], option: string): string | undefined {
  return flags.findLast((flag) => flag.startsWith(`${option}=`))?.slice(option.length + 1);
}
