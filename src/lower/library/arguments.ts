/** The arguments of a library call, as pointers, sizes and strings. */
import { add, isZero, multiply, not, ONE, and, type Term } from '../../ir';
import type { Expression } from '../../syntax';
import { byteSize, pointerTo, refuse, VOID } from '../../typing';
import type { Context } from '../emit/context';
import { check } from '../emit/emit';
import { heldValue } from '../emit/hold';
import { checkSpan, isPrivateLocal } from '../memory/access';
import { pointerOf } from '../memory/arithmetic';
import { hasEnd, noteIfUnbounded } from '../memory/bounds';
import { addressesOf } from '../memory/pointers';
import { spanAt } from '../memory/spans';
import { declaredElement, elementOf, isRaw } from '../model/geometry';
import { holdsScalar } from '../model/scalars';
import { NOTHING, type Pointer, type Span, type Value } from '../model/values';
import { asSize, convert } from '../values/conversions';
import type { Call, LibraryCall } from './call';
import type { Size } from './contracts';
import { stringLength, type Text } from './strings';

export interface GuardedSpan {
  readonly guard: Term;
  readonly span: Span;
}

export class Arguments {
  readonly name: string;
  readonly source: Call;
  readonly args: readonly Value[];
  private readonly lengths = new Map<number, Term>();

  /** `limits` gives, for an argument that is a string, the argument that limits its length. */
  constructor(
    private readonly cx: Context,
    { name, source, args }: LibraryCall,
    private readonly limits: readonly (number | undefined)[] = [],
  ) {
    this.name = name;
    this.source = source;
    // A struct is written one region after another, so no argument may read memory.
    this.args = args.map((arg, at) => heldValue(cx, arg, source.args[at]?.text ?? 'argument'));
  }

  written(at: number): Expression {
    return this.source.args[at] ?? refuse(this.cx, `${this.name} with too few arguments`);
  }

  pointer(at: number): Pointer {
    const value = this.args[at] ?? NOTHING;
    return pointerOf(this.cx, value.kind === 'integer' ? convert(this.cx, value, pointerTo(VOID)) : value);
  }

  size(at: number): Term {
    return asSize(this.cx, this.args[at]);
  }

  text(at: number): Text {
    return { pointer: this.pointer(at), source: this.written(at) };
  }

  limitOf(at: number): Term | undefined {
    const limit = this.limits[at];
    return limit === undefined ? undefined : this.size(limit);
  }

  /** The string is read, and checked, the first time that this is asked. */
  length(at: number): Term {
    const length = this.lengths.get(at) ?? stringLength(this.cx, this.text(at), this.limitOf(at));
    this.lengths.set(at, length);
    return length;
  }

  /** Undefined for a formatted text, whose size depends on the format. */
  bytes(size: Size, at: number): Term | undefined {
    if (size.of === 'arguments') return multiply(...size.factors.map((factor) => this.size(factor)));
    if (size.of === 'strings') return add(...size.strings.map((string) => this.length(string)), ONE);
    return size.of === 'pointed type' ? byteSize(this.cx, this.pointer(at).type.to) : undefined;
  }

  /** Checks that the argument points to that many bytes. With none, it may be null. */
  checked(at: number, bytes: Term, size?: Size): GuardedSpan[] {
    const { cx } = this;
    const [pointer, source] = [this.pointer(at), this.written(at)];
    const counter =
      size?.of === 'arguments' && size.factors.length === 1 ? this.source.args[size.factors[0] ?? 0] : undefined;
    const isUsed = not(isZero(bytes));
    const cases = pointer.cases.map((each) =>
      each.target.kind === 'data' ? each : { ...each, guard: and(each.guard, isUsed) },
    );
    return addressesOf(cx, { ...pointer, cases }, source.text).map(({ guard, target }) => {
      const span = spanAt(cx, target, bytes);
      checkSpan(cx, guard, span, this.source, { kind: 'span', source, size: counter, span });
      return { guard, span };
    });
  }

  /** For an argument whose bytes are taken to stay as they are while they are read. */
  refuseVolatile(at: number): void {
    const { cx } = this;
    for (const { target } of this.pointer(at).cases) {
      if (target.kind !== 'data' || isPrivateLocal(cx, target.storage)) continue;
      const read = isRaw(cx, target.storage) ? declaredElement(cx, target.storage) : elementOf(cx, target);
      if (holdsScalar(cx, read, ({ isVolatile }) => isVolatile)) refuse(cx, `${this.source.text} on volatile memory`);
    }
  }

  /** For a write that nothing limits. There is no proof if it goes to an object whose extent is known. */
  checkUnlimited(at: number): void {
    const { cx } = this;
    for (const { guard, target } of addressesOf(cx, this.pointer(at), this.written(at).text)) {
      noteIfUnbounded(cx, target.storage, target.path);
      if (hasEnd(cx, target)) check(cx, 'bounds', not(guard), this.source.text, undefined, { kind: 'other' });
    }
  }
}
