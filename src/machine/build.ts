/** Everything that a file's compile command and the user's settings decide about how its C is read. */
import { isBigEndian, machineOfCommand, targetOf } from './compilers';
import { macrosOf, withMeaningOf, type MacroTable } from './flags';
import { isHarmlessFlag } from './harmless-flags';
import { languageMacros } from './macros';
import { MACHINE_NAMES, MACHINES, type MachineModel, type MachineName } from './model';
import { PROCESSOR_FAMILIES } from './processors';

/** A compile command without its files, folders, macros and harmless flags. */
export interface CompilerCall {
  /** Without its folder. */
  readonly program: string;
  readonly flags: readonly string[];
}

/** The older names of `x86_64` and `i386`. */
export type DataModel = 'LP64' | 'ILP32';

export interface BuildChoice {
  readonly machine?: MachineName;
  readonly dataModel?: DataModel;
  readonly compiler?: CompilerCall;
}

export interface Build {
  readonly machine: MachineModel;
  /** All that the compiler predefines. */
  readonly macros: MacroTable;
  /** The predefined macros that may be missing or wrong, as when the processor is not a known one. */
  readonly unsureMacros?: RegExp;
  /** What cannot be honoured, so that nothing in the file can be decided. */
  readonly refusal?: string;
}

const DATA_MODELS = { LP64: 'x86_64', ILP32: 'i386' } as const;
/** Already used to choose the machine. */
const TARGET_FLAGS = /^(--target=.*|-arch=.*|-m32|-m64)$/;

/** A machine that the user names overrules the compiler's name, but the flags still apply to it. */
export function buildFor({ machine: given, dataModel, compiler }: BuildChoice): Build {
  const { program, flags } = compiler ?? { program: 'gcc', flags: [] };
  const named = given ?? (dataModel && DATA_MODELS[dataModel]);
  const inferred = machineOfCommand(program, flags);
  const base = named && named !== inferred?.name ? MACHINES[named] : (inferred ?? MACHINES.x86_64);
  const family = PROCESSOR_FAMILIES[base.name];
  const byFlags = inferred ?? (targetOf(program, flags) ? undefined : machineOfCommand('cc', flags));
  const commandFamily = PROCESSOR_FAMILIES[(byFlags ?? base).name];
  // The flags of another processor say nothing about this one.
  const ownFlags = byFlags && commandFamily === family ? flags : [];
  const processor = family.describe(base, ownFlags, base === inferred ? targetOf(program, flags) : undefined);

  const flagMacros = Object.assign({}, ...flags.map(macrosOf)) as MacroTable;
  const isC90 = '__STDC_VERSION__' in flagMacros && Number.parseInt(String(flagMacros.__STDC_VERSION__ ?? 0)) < 199901;
  const machine = flags.reduce((each, flag) => withMeaningOf(flag, each) ?? each, {
    ...base,
    ...processor.model,
    isC90,
  });
  const macros = { ...languageMacros(machine), ...family.macrosOfModel?.(machine), ...processor.macros, ...flagMacros };

  const isUnderstood = (flag: string): boolean =>
    isHarmlessFlag(flag) ||
    TARGET_FLAGS.test(flag) ||
    commandFamily.flags.test(flag) ||
    (!byFlags && /^-m(cpu|arch|abi|mcu)=/.test(flag)) ||
    macrosOf(flag) !== undefined ||
    withMeaningOf(flag, machine) !== undefined;
  const unknownFlag = flags.find((flag) => !isUnderstood(flag));
  let refusal = unknownFlag && flagRefusal(unknownFlag);
  if (!named && !inferred) refusal = unknownMachine(targetOf(program, flags) ?? program);
  if (isBigEndian(program, flags)) refusal = 'a big-endian machine: only little-endian ones are modelled';
  return { machine, macros: withoutUserNames(macros), unsureMacros: processor.unsureMacros, refusal };
}

function flagRefusal(flag: string): string {
  if (flag.startsWith('@'))
    return 'a response file in the compile command that could not be read: have the build make it first';
  return `the compiler flag ${shown(flag)}, whose effect is not modelled`;
}

function unknownMachine(name: string): string {
  return `the machine that ${shown(name)} compiles for: name one that is like it with --machine (${MACHINE_NAMES.join(', ')})`;
}

/** A response file can be any file, so only what looks like a flag or a name is quoted. */
function shown(word: string): string {
  return /^-{0,2}[a-zA-Z][\w+.-]{0,39}(=[\w+.,-]{1,24}$)?/.exec(word)?.[0] ?? 'that is not well formed';
}

/** Under a strict standard the compiler leaves names such as `linux` to the program. */
function withoutUserNames(macros: MacroTable): MacroTable {
  return macros.__STRICT_ANSI__
    ? { ...macros, linux: undefined, unix: undefined, i386: undefined, AVR: undefined }
    : macros;
}
