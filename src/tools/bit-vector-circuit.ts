/** Terms as gates on bit-vectors, each just wide enough to be exact. A boolean is one bit. */
import { operand, signedWidth, sizeOf, summands, type Range, type Read, type Term } from '../ir';

export type Operation =
  | { readonly kind: 'constant'; readonly value: bigint }
  /** Any value at all. */
  | { readonly kind: 'free' }
  /** A leaf that the caller defines. */
  | { readonly kind: 'external'; readonly read: Read }
  | { readonly kind: 'extract'; readonly from: number }
  | { readonly kind: 'signExtend' | 'zeroExtend' | 'not' | 'ite' | 'equal' }
  /** `divide` and `remainder` are unsigned, and their divisor is never 0. */
  | { readonly kind: 'add' | 'subtract' | 'multiply' | 'divide' | 'remainder' | 'and' | 'or' | 'xor' };

export type Gate = Operation & { readonly id: number; readonly width: number; readonly args: readonly Gate[] };

/** The low bits that are kept of a term without a range. They are exact, as long as nothing asks for the rest. */
const UNBOUNDED_WIDTH = 136;
const WIDEST = 512;
const BIT_GATES = { bitAnd: 'and', bitOr: 'or', bitXor: 'xor' } as const;

export function widthOf({ range }: { readonly range?: Range }): number | undefined {
  const width = range && signedWidth(range);
  return width !== undefined && width <= WIDEST ? width : undefined;
}

export class Circuit {
  /** Operands first. */
  readonly gates: Gate[] = [];
  /** False once something has been replaced by a free gate, which only ever adds models. */
  isExact = true;
  private readonly known = new Map<string, Gate>();

  /** With `external` leaves, a read's indices become its gate's operands. */
  constructor(private readonly leaves: 'free' | 'external') {}

  gate(operation: Operation, width: number, ...args: Gate[]): Gate {
    const gate = { ...operation, id: this.gates.length, width, args };
    this.gates.push(gate);
    return gate;
  }

  constant(value: bigint, width: number): Gate {
    const bits = BigInt.asUintN(width, value);
    return this.once(`c${bits} ${width}`, () => this.gate({ kind: 'constant', value: bits }, width));
  }

  /** The term modulo 2^width. */
  bits(term: Term, width: number): Gate {
    if (term.kind === 'int') return this.constant(term.value, width);
    return this.once(`${term.id} ${width}`, () => {
      const whole = widthOf(term);
      return whole !== undefined && whole < width
        ? this.resize(this.bits(term, whole), width)
        : this.build(term, width);
    });
  }

  /** All the bits that there are of a term. */
  whole(term: Term): Gate {
    return this.bits(term, widthOf(term) ?? UNBOUNDED_WIDTH);
  }

  truth(term: Term): Gate {
    return this.once(`${term.id}`, () => this.decide(term));
  }

  equal(a: Gate, b: Gate): Gate {
    const width = Math.max(a.width, b.width);
    return this.gate({ kind: 'equal' }, 1, this.resize(a, width), this.resize(b, width));
  }

  not(gate: Gate): Gate {
    return this.gate({ kind: 'not' }, gate.width, gate);
  }

  isNegative(gate: Gate): Gate {
    return this.gate({ kind: 'extract', from: gate.width - 1 }, 1, gate);
  }

  /** Of a signed value. */
  resize(gate: Gate, width: number): Gate {
    if (width === gate.width) return gate;
    return this.gate(width > gate.width ? { kind: 'signExtend' } : { kind: 'extract', from: 0 }, width, gate);
  }

  private once(key: string, make: () => Gate): Gate {
    let gate = this.known.get(key);
    if (!gate) this.known.set(key, (gate = make()));
    return gate;
  }

  private abstracted(term: Term, width: number): Gate {
    this.isExact = false;
    const full = term.isBoolean ? 1 : Math.max(width, widthOf(term) ?? UNBOUNDED_WIDTH);
    const free = this.once(`a${term.id} ${full}`, () => this.gate({ kind: 'free' }, full));
    return this.resize(free, width);
  }

  private fold(kind: 'add' | 'multiply' | 'and' | 'or' | 'xor', gates: readonly Gate[]): Gate {
    return gates.reduce((left, right) => this.gate({ kind }, left.width, left, right));
  }

  private choose(condition: Gate, then: Gate, otherwise: Gate): Gate {
    return this.gate({ kind: 'ite' }, then.width, condition, then, otherwise);
  }

  private decide(term: Term): Gate {
    const part = (at: number): Gate => this.truth(operand(term, at));
    if (term.kind === 'bool') return this.constant(BigInt(term.value), 1);
    if (term.kind === 'not') return this.not(part(0));
    if (term.kind === 'ite') return this.choose(part(0), part(1), part(2));
    if (term.kind === 'and')
      return this.fold(
        'and',
        term.args.map((_, at) => part(at)),
      );
    const width = term.kind === 'forall' ? undefined : widthOf(operand(term));
    if (width === undefined) return this.abstracted(term, 1);
    if (term.kind === 'nonNegative') return this.not(this.isNegative(this.bits(operand(term), width)));
    return this.equal(this.side(operand(term), 1n, width), this.side(operand(term), -1n, width));
  }

  /** The summands of one sign, made positive. */
  private side(term: Term, sign: bigint, width: number): Gate {
    const parts = summands(term).flatMap(([monomial, weight]) => {
      const factor = sign * weight;
      if (factor <= 0n) return [];
      if (monomial.kind === 'int') return [this.constant(factor, width)];
      const gate = this.bits(monomial, width);
      return [factor === 1n ? gate : this.fold('multiply', [this.constant(factor, width), gate])];
    });
    return parts.length > 0 ? this.fold('add', parts) : this.constant(0n, width);
  }

  private build(term: Term, width: number): Gate {
    const parts = (): Gate[] => term.args.map((arg) => this.bits(arg, width));
    switch (term.kind) {
      case 'read':
        return this.leaf(term, width);
      case 'sum':
        return this.gate({ kind: 'subtract' }, width, this.side(term, 1n, width), this.side(term, -1n, width));
      case 'product':
        return this.fold('multiply', parts());
      case 'bitAnd':
      case 'bitOr':
      case 'bitXor':
        return this.fold(BIT_GATES[term.kind], parts());
      case 'ite':
        return this.choose(
          this.truth(operand(term)),
          this.bits(operand(term, 1), width),
          this.bits(operand(term, 2), width),
        );
      case 'wrap': {
        const kept = exponentOf(sizeOf(term.into));
        const isType = term.into.low === 0n || term.into.low === -term.into.high - 1n;
        return kept && isType ? this.lowBits(operand(term), kept, width) : this.abstracted(term, width);
      }
      case 'div':
      case 'mod':
        return this.division(term, width);
      default:
        throw new Error('a boolean was used as an integer');
    }
  }

  private leaf(read: Read, width: number): Gate {
    const full = widthOf(read) ?? UNBOUNDED_WIDTH;
    if (width > full) return this.abstracted(read, width);
    if (width < full) return this.resize(this.bits(read, full), width);
    if (this.leaves === 'free') return this.gate({ kind: 'free' }, full);
    return this.gate({ kind: 'external', read }, full, ...read.args.map((index) => this.whole(index)));
  }

  private lowBits(term: Term, kept: number, width: number): Gate {
    return width <= kept ? this.bits(term, width) : this.gate({ kind: 'zeroExtend' }, width, this.bits(term, kept));
  }

  private division(term: Term, width: number): Gate {
    const [dividend, divisor] = [operand(term), operand(term, 1)];
    const shift = divisor.kind === 'int' ? exponentOf(divisor.value) : undefined;
    if (shift && term.kind === 'mod') return this.lowBits(dividend, shift, width);
    if (shift) return this.gate({ kind: 'extract', from: shift }, width, this.bits(dividend, width + shift));
    if (!dividend.range || !divisor.range || !widthOf(dividend) || !widthOf(divisor))
      return this.abstracted(term, width);

    const [top, bottom] = [dividend.range, divisor.range];
    const isPlain = top.low >= 0n && bottom.low > 0n;
    const full = Math.max(signedWidth(top), signedWidth(bottom)) + (isPlain ? 0 : 1);
    const kind = term.kind === 'div' ? 'divide' : 'remainder';
    const result = this.once(`d${term.id}`, () => {
      const [a, b] = [this.bits(dividend, full), this.bits(divisor, full)];
      return isPlain ? this.gate({ kind }, full, a, b) : this.euclidean(kind, a, b);
    });
    return this.resize(result, width);
  }

  /** For a negative `a`, `a div m` is `~(~a / m)` and `a mod m` is `m + ~(~a % m)`. */
  private euclidean(kind: 'divide' | 'remainder', a: Gate, b: Gate): Gate {
    const zero = this.constant(0n, a.width);
    const [isZero, isDownward, isBelow] = [this.equal(b, zero), this.isNegative(b), this.isNegative(a)];
    const signed = (gate: Gate): Gate =>
      this.choose(isDownward, this.gate({ kind: 'subtract' }, a.width, zero, gate), gate);
    const magnitude = this.choose(isZero, this.constant(1n, a.width), signed(b));
    const plain = this.gate({ kind }, a.width, this.choose(isBelow, this.not(a), a), magnitude);
    if (kind === 'divide') return this.choose(isZero, zero, signed(this.choose(isBelow, this.not(plain), plain)));
    return this.choose(isZero, a, this.choose(isBelow, this.fold('add', [magnitude, this.not(plain)]), plain));
  }
}

/** Of a power of two. */
function exponentOf(value: bigint): number | undefined {
  return value > 0n && (value & (value - 1n)) === 0n ? value.toString(2).length - 1 : undefined;
}
