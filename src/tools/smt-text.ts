/** Quantifier-free terms as SMT-LIB over `Int`. Names are made of ids, so no text from the C reaches the solver. */
import { isBitOperation, isNonlinear, operand, sizeOf, subterms, type Range, type Term } from '../ir';

/** `linear` leaves products and divisions by a variable uninterpreted, which can only lose proofs. */
export type Arithmetic = 'linear' | 'nonlinear';

/** Writes the commands of one solver session, declaring each symbol once. */
export class SmtWriter {
  private readonly declared = new Set<string>();
  private readonly described = new Set<Term>();
  private readonly names = new Map<Term, string>();
  private declarations = '';
  private commands = '';

  /** A wrap or division that `isOpaque` picks is left uninterpreted too. */
  constructor(
    private readonly arithmetic: Arithmetic,
    private readonly isOpaque?: (term: Term) => boolean,
  ) {}

  assert(formulas: readonly Term[]): void {
    if (formulas.length > 0) this.write(formulas, (texts) => texts);
  }

  /** Constants that equal the terms, for assumptions and for reading a model. */
  name(terms: readonly Term[]): string[] {
    const unnamed = [...new Set(terms)].filter((term) => !this.names.has(term));
    const fresh = unnamed.map((term) => {
      const name = `n${this.names.size}`;
      this.names.set(term, name);
      this.declarations += `(declare-fun ${name} () ${term.isBoolean ? 'Bool' : 'Int'})\n`;
      return name;
    });
    if (fresh.length > 0) this.write(unnamed, (texts) => texts.map((text, at) => `(= ${fresh[at]} ${text})`));
    return terms.map((term) => this.names.get(term) ?? '');
  }

  /** What was written since the last call. */
  take(): string {
    const text = this.declarations + this.commands;
    this.declarations = this.commands = '';
    return text;
  }

  /** Binds every subterm in a `let`, one for each height, so the text is as small as the graph. */
  private write(roots: readonly Term[], claims: (texts: string[]) => string[]): void {
    const heights = new Map<Term, number>();
    const levels: string[] = [];
    const facts: string[] = [];
    for (const term of subterms(roots)) {
      if (term.kind === 'int' || term.kind === 'bool') continue;
      let height = 0;
      for (const arg of term.args) height = Math.max(height, (heights.get(arg) ?? -1) + 1);
      heights.set(term, height);
      levels[height] = `${levels[height] ?? ''}(${reference(term)} ${this.spell(term)})`;
      if (this.isUninterpreted(term) && !this.described.has(term)) {
        this.described.add(term);
        facts.push(...this.factsAbout(term));
      }
    }
    const body = `(and true ${[...claims(roots.map(reference)), ...facts].join(' ')})`;
    this.commands += `(assert ${levels.map((level) => `(let (${level})\n`).join('')}${body}${')'.repeat(levels.length)})\n`;
  }

  /** Of an uninterpreted term: its range, and that a bit operation's operands can change places. */
  private factsAbout(term: Term): string[] {
    const facts = term.range ? [within(reference(term), term.range)] : [];
    if (isBitOperation(term))
      facts.push(`(= ${reference(term)} ${this.application(symbolOf(term), term.args.map(reference).toReversed())})`);
    return facts;
  }

  private isUninterpreted(term: Term): boolean {
    if (term.kind === 'read' || isBitOperation(term)) return true;
    if ((term.kind === 'wrap' || term.kind === 'div' || term.kind === 'mod') && this.isOpaque?.(term)) return true;
    return this.arithmetic === 'linear' && isNonlinear(term);
  }

  private spell(term: Term): string {
    const args = term.args.map(reference);
    const [a = '', b = ''] = args;
    if (this.isUninterpreted(term)) return this.application(symbolOf(term), args);
    switch (term.kind) {
      case 'sum': {
        const parts = term.coefficients.map((weight, at) =>
          weight === 1n ? args[at] : `(* ${numeral(weight)} ${args[at]})`,
        );
        return `(+ ${numeral(term.constant)} ${parts.join(' ')})`;
      }
      case 'product':
        return `(* ${args.join(' ')})`;
      case 'div':
      case 'mod': {
        const exact = `(${term.kind} ${a} ${b})`;
        return isNonlinear(term) ? `(ite (= ${b} 0) ${term.kind === 'div' ? 0 : a} ${exact})` : exact;
      }
      case 'wrap':
        return wrapped(a, operand(term).range, term.into);
      case 'nonNegative':
        return `(>= ${a} 0)`;
      case 'isZero':
        return `(= ${a} 0)`;
      case 'ite':
      case 'not':
      case 'and':
        return `(${term.kind} ${args.join(' ')})`;
      default:
        throw new Error(`a ${term.kind} term reached the solver`);
    }
  }

  private application(name: string, args: readonly string[]): string {
    if (!this.declared.has(name)) {
      this.declared.add(name);
      this.declarations += `(declare-fun ${name} (${args.map(() => 'Int').join(' ')}) Int)\n`;
    }
    return args.length === 0 ? name : `(${name} ${args.join(' ')})`;
  }
}

function symbolOf(term: Term): string {
  if (term.kind === 'read') return `v${term.variable.id}`;
  return term.kind === 'wrap' ? `uwrap${term.into.high}` : `u${term.kind}${term.args.length}`;
}

/** Most values do not wrap, and one that does seldom wraps twice, so `mod` comes last. */
function wrapped(value: string, range: Range | undefined, into: Range): string {
  const [size, low, high] = [sizeOf(into), numeral(into.low), numeral(into.high)];
  if (range && range.low >= into.low - size && range.high <= into.high + size)
    return `(ite (< ${value} ${low}) (+ ${value} ${size}) (ite (> ${value} ${high}) (- ${value} ${size}) ${value}))`;
  return `(ite ${within(value, into)} ${value} (+ ${low} (mod (- ${value} ${low}) ${size})))`;
}

function within(value: string, { low, high }: Range): string {
  return `(and (<= ${numeral(low)} ${value}) (<= ${value} ${numeral(high)}))`;
}

function reference(term: Term): string {
  if (term.kind === 'int') return numeral(term.value);
  return term.kind === 'bool' ? String(term.value) : `t${term.id}`;
}

function numeral(value: bigint): string {
  return value < 0n ? `(- ${-value})` : String(value);
}
