/** Terms about a loop's symbols, in the user's own names. */
import {
  add,
  all,
  conjuncts,
  int,
  isUnit,
  linearIn,
  mentions,
  multiply,
  negate,
  not,
  ONE,
  operand,
  printSide,
  printTerm,
  read,
  readsIn,
  rewriter,
  scale,
  subtract,
  summands,
  unwrapped,
  withOperands,
  ZERO,
  type Linear,
  type Naming,
  type Program,
  type Read,
  type Term,
  type Variable,
} from '../../ir';
import { currentValue, isInside, nestOf, type Checker, type LoopTrace } from '../../proof';
import { during, simplified, slackOf } from '../../tiling';
import { asWrittenInC, forMultiplesOf } from './readable';

/** In characters: a text over the user's own index wins unless it is this much longer than one over a counter. */
const COST_OF_A_COUNTER = 16;

/** A variable of the user's that equals `slope * counter + offset` at the top of each iteration. */
interface Induction extends Linear {
  readonly variable: Variable;
}

/** For some loops, the variable that stands in for the ghost counter. */
type Choice = ReadonlyMap<LoopTrace, Induction>;

export type Print = (term: Term) => string;

export class Namer {
  private constructor(
    private readonly checker: Checker,
    private readonly program: Program,
    private readonly inductions: ReadonlyMap<LoopTrace, readonly Induction[]>,
  ) {}

  /** For terms about those loops. */
  static async of(checker: Checker, program: Program, loops: readonly LoopTrace[]): Promise<Namer> {
    const inductions = new Map<LoopTrace, Induction[]>();
    for (const loop of new Set(loops.flatMap(nestOf))) inductions.set(loop, await inductionsOf(checker, loop));
    return new Namer(checker, program, inductions);
  }

  /** The text that `write` makes of some terms, over whichever of the loops' variables make it shortest. */
  phrase(loop: LoopTrace, indices: readonly Variable[], write: (print: Print) => string): string {
    let best = { choice: new Map<LoopTrace, Induction>(), ...this.attempt(new Map(), loop, indices, write) };
    for (const around of nestOf(loop).reverse())
      for (const induction of this.inductions.get(around) ?? []) {
        if (this.viewOf(induction.offset)) continue;
        const choice = new Map(best.choice).set(around, induction);
        const other = this.attempt(choice, loop, indices, write);
        if (other.cost < best.cost) best = { choice, ...other };
      }
    return best.text;
  }

  /** `for all j with 0 <= j < i: a[j] <= most` */
  printClaim(holds: Term, loop: LoopTrace, indices: readonly Variable[]): string {
    const used = indices.filter((index) => mentions(holds, [index]));
    const isRange = (part: Term): boolean =>
      mentions(part, used) && readsIn(part).every(({ args }) => !args.some((arg) => mentions(arg, used)));
    const denied = conjuncts(not(holds));
    const range = denied.length > 1 ? denied.filter(isRange) : [];
    const claim = not(all(denied.filter((part) => !range.includes(part))));
    return this.phrase(loop, indices, (print) => {
      const where = range.length > 0 ? ` with ${printRange(range, used, print)}` : '';
      const scope = used.length > 0 ? `for all ${used.map((index) => print(read(index))).join(', ')}${where}: ` : '';
      return scope + (this.asAssignment(claim, loop, print) ?? print(claim));
    });
  }

  /** The array that an index into a shared region belongs to, and where that array begins. */
  viewOf(index: Term): { name: string; start: Term } | undefined {
    for (const [part] of summands(index)) {
      const target = part.kind === 'read' ? this.checker.trace.inputs.get(part.variable)?.statement.target : undefined;
      const view = this.program.views.find(({ offset }) => offset === target);
      if (view) return { name: view.name, start: part };
    }
    return undefined;
  }

  /** An equation with the variable that the loop changes alone on the left. */
  private asAssignment(claim: Term, loop: LoopTrace, print: Print): string | undefined {
    const gap = claim.kind === 'isZero' ? operand(claim) : ZERO;
    const isChanged = (part: Term): boolean =>
      part.kind === 'read' && this.checker.trace.carriedVariables.get(part.variable)?.loop === loop;
    const [subject, weight] = summands(gap).find(([part, sign]) => isChanged(part) && isUnit(int(sign))) ?? [];
    return subject && weight ? `${print(subject)} == ${print(subtract(subject, scale(gap, weight)))}` : undefined;
  }

  private attempt(
    choice: Choice,
    loop: LoopTrace,
    indices: readonly Variable[],
    write: (print: Print) => string,
  ): { text: string; cost: number } {
    const taken = new Set([...loop.values.keys()].map(({ name }) => name));
    const unused = (letters: string): string[] => [...letters].filter((letter) => !taken.has(letter));
    const [indexLetters, counterLetters] = [unused('jkmpqrs'), unused('ltuvw')];
    const counters = new Map<LoopTrace, string>();
    const letterOf = (variable: Variable): string | undefined => {
      if (indices.includes(variable)) return indexLetters[indices.indexOf(variable)] ?? variable.name;
      const counted = nestOf(loop).find(({ counter }) => counter === variable);
      if (counted && !counters.has(counted)) counters.set(counted, counterLetters[counters.size] ?? variable.name);
      return counted && counters.get(counted);
    };
    const naming: Naming = {
      ofRead: (part) => {
        const name = letterOf(part.variable);
        return name ? { name, indices: [] } : this.nameOf(part, loop, (term) => printTerm(term, naming));
      },
      ofBound: ({ name }) => name,
      isSubject: (side) => mentions(side, indices),
    };
    const text = write((term) => (term.isBoolean ? printTerm : printSide)(this.over(choice, loop, term), naming));
    const notes = [...counters].map(([counted, letter]) => {
      const which = counted === loop ? '' : ` of the loop at line ${counted.statement.position.line}`;
      return ` (${letter} counts iterations${which} from 0)`;
    });
    return { text: text + notes.join(''), cost: text.length + COST_OF_A_COUNTER * counters.size };
  }

  /** Inner loops first, since their offsets may hold the outer counters. */
  private over(choice: Choice, loop: LoopTrace, term: Term): Term {
    return nestOf(loop).reduceRight((result, around) => {
      const induction = choice.get(around);
      return induction ? this.withIndex(result, around, induction) : result;
    }, asWrittenInC(term));
  }

  private withIndex(term: Term, loop: LoopTrace, { variable, slope, offset }: Induction): Term {
    const counter = read(loop.counter);
    const replace = forMultiplesOf(multiply(slope, counter), subtract(read(variable), offset));
    return rewriter((part, rewrite) => {
      const carried = part.kind === 'read' && this.checker.trace.carriedVariables.get(part.variable);
      if (!carried) return replace(part, rewrite);
      // The counter stays where it says that a value is the current one. It is not printed there.
      const isCurrent = (arg: Term, at: number): boolean => arg === counter && at < carried.loop.counters.length;
      return withOperands(
        part,
        part.args.map((arg, at) => (isCurrent(arg, at) ? arg : rewrite(arg))),
      );
    })(term);
  }

  private nameOf(part: Read, loop: LoopTrace, print: Print): ReturnType<Naming['ofRead']> {
    const { carriedVariables, inputs } = this.checker.trace;
    const holder =
      part.args.length === 0
        ? [...loop.values].find(([{ name }, { body }]) => body === part && isIdentifier(name))?.[0]
        : undefined;
    const carried = carriedVariables.get(part.variable);
    const input = inputs.get(part.variable);
    const [first, ...rest] = part.args.slice(carried?.loop.counters.length ?? 0);
    const view = first && this.viewOf(first);
    const isOld =
      input !== undefined &&
      first !== undefined &&
      loop.carriedVariables.some(({ variable }) => variable === input.statement.target);
    const iteration = carried && isInside(loop, carried.loop) ? part.args[carried.loop.counters.length - 1] : undefined;
    const isEarlier = carried && iteration && iteration !== read(carried.loop.counter);
    const when = isEarlier ? ` at iteration ${print(iteration)}` : '';
    const plain = view?.name ?? holder?.name ?? part.variable.name;
    const name = isEarlier ? `(${plain}${when})` : plain;
    const indices = first ? [view ? subtract(first, view.start) : first, ...rest] : [];
    return { name: isOld ? `old ${name}` : name, indices };
  }
}

async function inductionsOf(checker: Checker, loop: LoopTrace): Promise<Induction[]> {
  const inductions: Induction[] = [];
  for (const carried of loop.carriedVariables) {
    const { variable, cell } = carried;
    if (cell.length > 0 || !isIdentifier(variable.name)) continue;
    const line = linearIn(unwrapped(checker.resolve(currentValue(carried))), loop.counter);
    if (!line || line.slope === ZERO) continue;
    // Tiles are simplified in the same way, so that the offsets cancel.
    const offset = await simplified(checker, line.offset, { now: during(loop) });
    inductions.push({ variable, slope: line.slope, offset: asWrittenInC(offset) });
  }
  return inductions;
}

/** Each index between its bounds, as in `0 <= j < n`. */
function printRange(tests: readonly Term[], indices: readonly Variable[], print: Print): string {
  const rest = new Set(tests);
  const chains = [...indices].reverse().flatMap((index) => {
    const boundOf = (slope: Term): Term | undefined => {
      for (const test of rest) {
        const line = linearIn(slackOf(test) ?? ZERO, index);
        if (line?.slope === slope && rest.delete(test))
          return slope === ONE ? negate(line.offset) : add(line.offset, ONE);
      }
      return undefined;
    };
    const [low, end] = [boundOf(ONE), boundOf(int(-1))];
    return low || end
      ? [`${low ? printLow(low, print) : ''}${print(read(index))}${end ? ` < ${print(end)}` : ''}`]
      : [];
  });
  return [...chains.reverse(), ...[...rest].map(print)].join(', ');
}

/** `j < ` rather than `j + 1 <= `. */
function printLow(low: Term, print: Print): string {
  return low.kind === 'sum' && low.constant === 1n ? `${print(subtract(low, ONE))} < ` : `${print(low)} <= `;
}

function isIdentifier(name: string): boolean {
  return /^[A-Za-z]\w*$/.test(name);
}
