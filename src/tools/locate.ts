/** Finds the external tools without running any of them, which would slow every start. */
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, isAbsolute, join, resolve } from 'node:path';

/** Absolute paths. Without `z3`, the embedded one is used. `daikonJar` is of use only with `java`. */
export interface Tools {
  readonly z3?: string;
  readonly cbmc?: string;
  readonly daikonJar?: string;
  readonly java?: string;
  /** A compiler driver that takes `-E`. */
  readonly preprocessor?: string;
}

type Environment = Readonly<Record<string, string | undefined>>;

const VARIABLES = {
  z3: 'TILECHECK_Z3',
  cbmc: 'TILECHECK_CBMC',
  daikonJar: 'DAIKON_JAR',
  preprocessor: 'TILECHECK_CC',
} as const;

/** The values of a variable that switch its tool off. */
const SWITCHED_OFF = new Set(['', 'none', 'embedded']);

export function locateTools(environment: Environment = process.env): Tools {
  const locate = (variable: string, names: readonly string[]): string | undefined => {
    const chosen = environment[variable];
    if (chosen !== undefined) return SWITCHED_OFF.has(chosen) ? undefined : findProgram(chosen, environment);
    for (const name of names) {
      const found = findProgram(name, environment);
      if (found) return found;
    }
    return undefined;
  };
  const jar = environment[VARIABLES.daikonJar];
  const javaHome = environment.JAVA_HOME;
  return {
    z3: locate(VARIABLES.z3, ['z3']),
    cbmc: locate(VARIABLES.cbmc, ['cbmc']),
    daikonJar: jar && isFile(jar, constants.R_OK) ? resolve(jar) : undefined,
    java: findProgram('java', environment) ?? (javaHome && findProgram(join(javaHome, 'bin', 'java'), environment)),
    preprocessor: locate(VARIABLES.preprocessor, ['cc', 'gcc', 'clang', 'cpp']),
  };
}

/** One message for each variable that names a tool which is not there. */
export function misconfiguredTools(tools: Tools, environment: Environment = process.env): string[] {
  const messages = (Object.keys(VARIABLES) as (keyof typeof VARIABLES)[]).flatMap((tool) => {
    const chosen = environment[VARIABLES[tool]];
    if (chosen === undefined || SWITCHED_OFF.has(chosen) || tools[tool]) return [];
    const instead = tool === 'z3' ? 'the embedded Z3 is used' : 'that tool is not used';
    return [`${VARIABLES[tool]} names ${chosen}, which was not found, so ${instead}. Correct or unset the variable.`];
  });
  if (tools.daikonJar && !tools.java) messages.push('DAIKON_JAR is set but java was not found. Put a JRE on PATH.');
  return messages;
}

/** Relative entries of PATH are passed over: they would run a program from the repository being checked. */
export function findProgram(name: string, environment: Environment = process.env): string | undefined {
  const folders = (environment.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  const candidates = name.includes('/') ? [resolve(name)] : folders.map((folder) => join(folder, name));
  return candidates.find((path) => isFile(path, constants.X_OK));
}

function isFile(path: string, access: number): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, access);
    return true;
  } catch {
    return false;
  }
}
