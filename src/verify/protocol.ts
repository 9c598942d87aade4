/** What passes between the main process and its workers. Syntax trees and terms never do: workers read for themselves. */
import type { Diagnostic } from '../syntax';
import type { Tools } from '../tools';
import type { Outcome } from './result';
import type { Dump, VerifySettings } from './settings';

export interface PreprocessorFlags {
  readonly includeDirs: readonly string[];
  readonly defines: readonly string[];
  readonly undefines: readonly string[];
  readonly forcedIncludes: readonly string[];
}

/** A translation unit: a file, and the flags that it is built with. */
export interface Source extends PreprocessorFlags {
  readonly file: string;
}

export interface WorkerSettings extends VerifySettings {
  readonly tools: Tools;
  /** From `--function`. */
  readonly functionNames: readonly string[];
  /** The folders whose files may be quoted. */
  readonly workspace: readonly string[];
  /** The traces that `--dump` asks for. */
  readonly dumps: readonly Dump[];
}

/** A target as one translation unit sees it. */
export interface FoundTarget {
  readonly file: string;
  readonly line: number;
  /** As the user wrote it. */
  readonly name: string;
  /** After macro expansion, which makes it unique in its unit. */
  readonly symbol: string;
  readonly skipReason?: string;
  readonly fingerprint: string;
  readonly assertions: readonly string[];
  readonly preconditions: readonly string[];
}

export interface Survey {
  readonly targets: readonly FoundTarget[];
  /** Every function with a body, target or not. */
  readonly definitions: readonly { readonly file: string; readonly name: string }[];
  readonly includedFiles: readonly string[];
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

export interface Verification {
  readonly outcome: Outcome;
  readonly ir?: string;
}

export type Request = { readonly source: Source; readonly settings: WorkerSettings } & (
  { readonly kind: 'survey' } | { readonly kind: 'verify'; readonly symbol: string }
);

export type Answer<R extends Request> = R extends { kind: 'survey' } ? Survey : Verification;

export type Reply<T> =
  | { readonly kind: 'done'; readonly value: T }
  | { readonly kind: 'failed'; readonly message: string }
  /** The stack ran out. */
  | { readonly kind: 'too deep' };
