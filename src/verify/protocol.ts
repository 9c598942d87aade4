/** What passes between the main process and its workers. Syntax trees and terms never do: workers read for themselves. */
import type { CompilerCall } from '../machine';
import type { Diagnostic } from '../syntax';
import type { Tools } from '../tools';
import type { Outcome } from './result';
import type { Dump, VerifySettings } from './settings';

export interface PreprocessorFlags {
  readonly includeDirs: readonly string[];
  readonly defines: readonly string[];
  readonly undefines: readonly string[];
  readonly forcedIncludes: readonly string[];
  /** Absent without a compile command. */
  readonly compiler?: CompilerCall;
}

/** A translation unit: a file, and the flags that it is built with. */
export interface Source extends PreprocessorFlags {
  readonly file: string;
  /** For a copy, each `COPY=ORIGINAL`, so that `__FILE__` is what it would be in the original. */
  readonly prefixMaps?: readonly string[];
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

/** A unit, with all that it is read and verified under. */
export interface Job {
  readonly source: Source;
  readonly settings: WorkerSettings;
  /** Whose project it links against. Without `diff` there is only a head. */
  readonly side: 'head' | 'base';
}

export function unitKeyOf({ side, source }: Job): string {
  return JSON.stringify([side, source]);
}

export interface Meaning {
  /** Equal digests mean that it has not changed. */
  readonly digest: string;
  /** Of its own IR alone. A proof for all inputs holds for any function with the same. */
  readonly programDigest: string;
  /** The sources and headers that were read in looking for definitions. */
  readonly linkedFiles: readonly string[];
  readonly assertions: readonly string[];
  readonly preconditions: readonly string[];
}

/** A target as one translation unit sees it. */
export interface FoundTarget extends Meaning {
  readonly file: string;
  readonly line: number;
  /** As the user wrote it. */
  readonly name: string;
  /** After macro expansion, which makes it unique in its unit. */
  readonly symbol: string;
  readonly skipReason?: string;
}

export interface Definition {
  readonly file: string;
  readonly name: string;
  readonly preconditions: readonly string[];
}

export interface Survey {
  readonly targets: readonly FoundTarget[];
  /** When it `compares`: every function with a body, target or not. */
  readonly definitions: readonly Definition[];
  readonly includedFiles: readonly string[];
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

export interface Verification extends Pick<Meaning, 'linkedFiles'> {
  readonly outcome: Outcome;
  /** It is proved, and not only for the calls that its file makes. */
  readonly isProvedAlone: boolean;
  readonly ir?: string;
}

export interface SurveyRequest extends Job {
  readonly kind: 'survey';
  /** Its targets will be compared with those of another unit, so their digests are worth their cost. */
  readonly compares: boolean;
  /** If it has no assertion and no specification, it is only preprocessed, and so has no definitions. */
  readonly skims: boolean;
}

export interface VerifyRequest extends Job {
  readonly kind: 'verify';
  readonly symbol: string;
}

export type Request = SurveyRequest | VerifyRequest;

/** What a worker may say before it replies. */
export type Note = { readonly kind: 'restart clock' } | { readonly kind: 'wants project' };

export interface ProjectMessage {
  readonly kind: 'project';
  readonly sources: readonly Source[];
}

export type Answer<R extends Request> = R extends { kind: 'survey' } ? Survey : Verification;

export type Reply<T> =
  | { readonly kind: 'done'; readonly value: T }
  | { readonly kind: 'failed'; readonly message: string }
  /** The stack ran out. */
  | { readonly kind: 'too deep' };
