import type { PreprocessorFlags, Shard, VerifySettings } from '../verify';

export type GivenFlags = Pick<PreprocessorFlags, 'includeDirs' | 'defines'>;

/** How the C files are built. */
export interface BuildOptions extends GivenFlags {
  readonly compileCommands?: string;
}

export interface RunOptions extends BuildOptions {
  readonly paths: readonly string[];
  /** Folders give their git-ignored files and their submodules too. */
  readonly includeIgnored?: boolean;
  readonly shard?: Shard;
  readonly onIr: (text: string) => void;
}

/** The command line's flags, over the base's own `tilecheck.yml`. Paths are spelled as in the working tree. */
export interface BaseOptions extends BuildOptions {
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly settings: VerifySettings;
}

export interface ChangeOptions extends BuildOptions {
  /** Absent when the base has the same settings. */
  readonly onBase?: BaseOptions;
  /** Those of the flags that come from no `tilecheck.yml`, so that git cannot tell what they were. By default, all. */
  readonly untrackedFlags?: GivenFlags;
}

export interface DiffOptions extends RunOptions, ChangeOptions {
  /** Unchanged targets are checked too. Their one verdict stands for both sides. */
  readonly all?: boolean;
}
