/** Follows `#pragma` and `_Pragma`. Each is known to be harmless, is modelled, or is refused where it applies. */
import type { Position } from '../ir';
import { optimisesOnly, type MachineModel } from '../machine';
import { lex, type SourceFile, type Token } from '../syntax';
import { isComment } from './regions';

/** What holds at a token. */
export interface PragmaState {
  /** The N of `#pragma pack(N)`. */
  readonly pack?: number;
  /** Why a struct that is defined here is not modelled. */
  readonly layoutRefusal?: string;
  /** Why a function that is defined here is not. */
  readonly codeRefusal?: string;
  /** How many unknown pragmas came before. */
  readonly unknownBefore: number;
}

export interface UnderPragmas extends Token {
  readonly pragmas?: PragmaState;
}

export interface UnknownPragma {
  readonly construct: string;
  readonly position: Position;
}

/** `#pragma weak name`, or with `isRenamed` a pragma that makes the name stand for another symbol. */
export interface SymbolPragma {
  readonly name: string;
  readonly isRenamed: boolean;
}

/** They steer warnings, the preprocessor, the optimiser, the placing of code, or other tools. */
const HARMLESS = new RegExp(
  `^(?:${[
    'once|message|region|endregion|mark|warning|comment|push_macro|pop_macro|(no)?unroll|ivdep|(no)?vector',
    'GCC (diagnostic|system_header|poison|warning|error|dependency|visibility|unroll|ivdep|novector|target|pch_preprocess)',
    'clang (diagnostic|system_header|loop|optimize|deprecated|final|assume_nonnull|unsafe_buffer_usage|restrict_expansion)',
    'STDC (FP_CONTRACT|FENV_ACCESS|CX_LIMITED_RANGE)',
    '(no_)?long_calls(_off)?|diag_(suppress|default|warning|error|remark|push|pop)|system_include|anon_unions',
    'CPROVER check|coverity|cppcheck|polyspace|PRQA_\\w+|cstat_\\w+|CTC|IWYU',
  ].join('|')})(?: |$)`,
);
const PACK_SIZES = ['0', '1', '2', '4', '8', '16'];

export class Pragmas {
  /** Absent until the first pragma that matters. */
  state?: PragmaState;
  readonly unknown: UnknownPragma[] = [];
  readonly symbols: SymbolPragma[] = [];

  private readonly packs: { readonly label?: string; readonly pack?: number }[] = [];
  private readonly options: (string | undefined)[] = [];
  private isPackLost = false;

  constructor(
    private readonly machine: MachineModel,
    private readonly isMacro: (name: string) => boolean,
  ) {}

  /** `directive` is a line of the preprocessor's output. */
  follow(directive: string, file: SourceFile, line: number): void {
    const [, kind, ...tokens] = lex(directive, { file, line }).tokens;
    const words = tokens.map(({ text }) => text);
    const [first, second] = words;
    if (kind?.text !== 'pragma' || !first) return;
    if (first === 'scalar_storage_order' || first === 'ms_struct') return this.followLayout(first, second);
    if (HARMLESS.test(words.join(' '))) return;
    if (first === 'pack') return this.followPack(words.slice(1).filter((word) => !/^[(),]$/.test(word)));
    if (first === 'GCC' && /^(optimize|(push|pop|reset)_options)$/.test(second ?? ''))
      return this.followOptions(second!, words.slice(2));
    if ((first === 'weak' || first === 'redefine_extname') && second)
      return void this.symbols.push({ name: second, isRenamed: words.length > 2 });
    // Without -fopenmp the compiler passes over these.
    if (first === 'omp' && !this.isMacro('_OPENMP')) return;
    const name = words.slice(0, /^(GCC|clang|STDC)$/.test(first) ? 2 : 1).join(' ');
    const construct = file.isForeign ? 'a pragma that is not modelled' : `#pragma ${name}`;
    this.unknown.push({ construct, position: { file: file.path, line } });
    this.change({ unknownBefore: this.unknown.length });
  }

  private change(changes: Partial<PragmaState>): void {
    this.state = { unknownBefore: 0, ...this.state, ...changes };
  }

  private followLayout(name: string, operand: string | undefined): void {
    const isUsual = /^(little|default|off|reset)$/.test(operand ?? '');
    const construct = `#pragma ${name}`;
    if (!isUsual) this.change({ layoutRefusal: this.state?.layoutRefusal ?? construct });
    else if (this.state?.layoutRefusal === construct && !this.isPackLost) this.change({ layoutRefusal: undefined });
  }

  /** `pack(N)`, `pack()`, `pack(push[, label][, N])` and `pack(pop[, label])`. */
  private followPack(operands: readonly string[]): void {
    const action = /^(push|pop|show)$/.exec(operands[0] ?? '')?.[0];
    const rest = operands.slice(action ? 1 : 0);
    const [sizes, labels] = [rest.filter((word) => /^\d/.test(word)), rest.filter((word) => !/^\d/.test(word))];
    const [[size], [label]] = [sizes, labels];
    // Clang expands a macro here, and GCC does not.
    const hasBadLabel = label !== undefined && (!action || this.isMacro(label) || labels.length > 1);
    const hasBadSize = size !== undefined && (!PACK_SIZES.includes(size) || action === 'pop' || sizes.length > 1);
    const popped = label ? this.packs.findLastIndex((each) => each.label === label) : this.packs.length - 1;
    if (hasBadLabel || hasBadSize || (action === 'pop' && label && popped < 0)) {
      this.isPackLost = true;
      return this.change({ layoutRefusal: 'this form of #pragma pack' });
    }
    if (action === 'push') this.packs.push({ label, pack: this.state?.pack });
    if (action === 'pop' && popped >= 0) this.change({ pack: this.packs.splice(popped)[0]!.pack });
    if (size !== undefined || !action) this.change({ pack: size === undefined ? undefined : Number(size) });
  }

  private followOptions(action: string, operands: readonly string[]): void {
    if (action === 'push_options') this.options.push(this.state?.codeRefusal);
    else if (action === 'reset_options') this.change({ codeRefusal: undefined });
    else if (action === 'pop_options' && this.options.length > 0) this.change({ codeRefusal: this.options.pop() });
    else if (action === 'optimize' && !optimisesOnly(operands, this.machine))
      this.change({ codeRefusal: '#pragma GCC optimize with an option that changes what C means' });
  }
}

/** Gives our tokens the pragmas of the preprocessor's: one by one if they are the same, and otherwise line by line. */
export function withPragmas(ours: readonly Token[], real: readonly UnderPragmas[]): readonly UnderPragmas[] {
  const [first, last] = [real[0]?.pragmas, real.at(-1)?.pragmas];
  if (first === last) return first ? ours.map((token) => ({ ...token, pragmas: first })) : ours;
  const code = ours.filter((token) => !isComment(token));
  if (code.length === real.length && code.every((token, at) => token.text === real[at]!.text)) {
    let at = 0;
    return ours.map((token) => (isComment(token) ? token : { ...token, pragmas: real[at++]!.pragmas }));
  }
  const byLine = new Map<number, PragmaState | undefined>();
  for (const { line, pragmas } of real) {
    const isMixed = byLine.has(line) && byLine.get(line) !== pragmas;
    byLine.set(line, isMixed ? unfollowed(byLine.get(line), pragmas) : pragmas);
  }
  let pragmas = first;
  return ours.map((token) => {
    const { line } = token.within?.[0]?.written[0] ?? token;
    if (byLine.has(line)) pragmas = byLine.get(line);
    return { ...token, pragmas };
  });
}

/** For tokens that may be under either state. */
function unfollowed(earlier: PragmaState | undefined, later: PragmaState | undefined): PragmaState {
  const isSameLayout = earlier?.pack === later?.pack && earlier?.layoutRefusal === later?.layoutRefusal;
  return {
    pack: later?.pack,
    layoutRefusal: isSameLayout ? later?.layoutRefusal : 'a pragma on the same line as this struct',
    codeRefusal: earlier?.codeRefusal ?? later?.codeRefusal,
    unknownBefore: earlier?.unknownBefore ?? 0,
  };
}
