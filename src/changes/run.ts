/** Everything that one `verify` or `diff` found, as plain JSON. Paths are relative to the working directory. */
import type { Diagnostic } from '../syntax';
import type { FunctionResult, Reason, Shard, Verdict } from '../verify';

/** Clauses as the user wrote them. An edit shows as one removed and one added. */
export interface ClauseChanges {
  readonly removed: readonly string[];
  readonly added: readonly string[];
}

/** Under `diff`, for a function that was a target on the base. */
export interface BaseStanding {
  readonly baseVerdict?: Verdict;
  readonly baseReason?: Reason;
  readonly baseChecks?: FunctionResult['checks'];
  /** This run could not get its verdict on the base, for want of time or of a file, so a lost proof cannot be ruled out. */
  readonly baseNotReached?: boolean;
  /** Why no run could tell its verdict on the base: `its flags come from a file that git does not track`. */
  readonly baseNotKnown?: string;
  /** The assertions of the base that are preconditions now, with their text unchanged. */
  readonly demoted?: readonly string[];
}

export interface CheckedFunction extends FunctionResult, BaseStanding {
  /** Under `diff`: it was no target on the base. With neither this nor `baseVerdict`, the base could not be read. */
  readonly isNew?: boolean;
  /** Present when an assertion of the base is gone or edited. */
  readonly assertions?: ClauseChanges;
  /** Present when the preconditions differ from those of the base. */
  readonly preconditions?: ClauseChanges;
  /** The total timeout ended the run before its verdict. It is `unknown`, for `timeout`. */
  readonly notReached?: boolean;
  /** A file outside the workspace that its unit includes. The details of the verdict may hold names from that file. */
  readonly outsideFile?: string;
}

/** A target left out by a `tilecheck: skip` comment. */
export interface SkippedFunction {
  readonly file: string;
  readonly name: string;
  readonly line: number;
  readonly reason: string;
  /** Under `diff`: the base had no such comment. */
  readonly isNew?: boolean;
}

/** A target of the base that is one no longer. The file and line are those of the base. */
export interface RemovedTarget extends BaseStanding {
  readonly file: string;
  readonly name: string;
  readonly line: number;
  /** `function`: it is gone. `assertions`: it remains, with no quantified assertion. */
  readonly what: 'function' | 'assertions';
}

/** A setting of `tilecheck.yml` that differs from the base's. A value is absent where the file does not set it. */
export interface SettingChange {
  readonly name: string;
  readonly before?: string;
  readonly after?: string;
}

export interface Run {
  readonly command: 'verify' | 'diff';
  /** `all`: a `diff` that covers unchanged targets too. `named`: a run that `--function` narrows. */
  readonly scope?: 'all' | 'named';
  /** Under `diff`, the commit that the working tree was compared with. */
  readonly base?: string;
  /** By file, then line. */
  readonly functions: readonly CheckedFunction[];
  readonly skipped: readonly SkippedFunction[];
  readonly removed: readonly RemovedTarget[];
  /** Each shard has its share of the three lists above, and may repeat another's errors and warnings. */
  readonly shard?: Shard;
  readonly settingChanges?: readonly SettingChange[];
  /** How many of the C files that the run looked at it could read, and how many not. The same in every shard. */
  readonly files?: { readonly read: number; readonly unread: number };
  /** Any error makes the exit code 2. One that concerns no file has the file `''`. */
  readonly errors: readonly Diagnostic[];
  /** Those of each function are repeated here. */
  readonly warnings: readonly Diagnostic[];
}
