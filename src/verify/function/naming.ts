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
  printTerm,
  read,
  readsIn,
  scale,
  substitute,
  subtract,
  summands,
  unwrapped,
  ZERO,
  type Naming,
  type Program,
  type Read,
  type Term,
  type Variable,
} from '../../ir';
import { currentValue, isInside, nestOf, type Checker, type LoopTrace } from '../../proof';
import { slackOf } from '../../tiling';

export class Namer {
  constructor(
    private readonly checker: Checker,
    private readonly program: Program,
  ) {}

  print(term: Term, loop: LoopTrace, indices: readonly Variable[] = []): string {
    return printTerm(this.overIndexVariables(term, loop), this.naming(loop, indices));
  }

  /** `for all j with 0 <= j && j < i: a[j] <= most` */
  printClaim(holds: Term, loop: LoopTrace, indices: readonly Variable[]): string {
    const print = (term: Term): string => this.print(term, loop, indices);
    const used = indices.filter((index) => mentions(holds, [index]));
    const isRange = (part: Term): boolean =>
      mentions(part, used) && readsIn(part).every(({ args }) => !args.some((arg) => mentions(arg, used)));
    const denied = conjuncts(not(holds));
    const range = denied.length > 1 ? denied.filter(isRange) : [];
    const claim = not(all(denied.filter((part) => !range.includes(part))));
    const where = range.length > 0 ? ` with ${printRange(range, used, print)}` : '';
    const scope = used.length > 0 ? `for all ${used.map((index) => print(read(index))).join(', ')}${where}: ` : '';
    return scope + (this.asAssignment(claim, loop, print) ?? print(claim)) + this.counterNote(holds, loop);
  }

  /** What to add to a text of the term when its loop has no index of its own. */
  counterNote(term: Term, loop: LoopTrace): string {
    return mentions(this.overIndexVariables(term, loop), [loop.counter]) ? ' (l counts iterations from 0)' : '';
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
  private asAssignment(claim: Term, loop: LoopTrace, print: (term: Term) => string): string | undefined {
    const gap = claim.kind === 'isZero' ? operand(claim) : ZERO;
    const isChanged = (part: Term): boolean =>
      part.kind === 'read' && this.checker.trace.carriedVariables.get(part.variable)?.loop === loop;
    const [subject, weight] = summands(gap).find(([part, sign]) => isChanged(part) && isUnit(int(sign))) ?? [];
    return subject && weight ? `${print(subject)} == ${print(subtract(subject, scale(gap, weight)))}` : undefined;
  }

  private overIndexVariables(term: Term, loop: LoopTrace): Term {
    return nestOf(loop).reduceRight((result, around) => this.withIndex(result, around), unwrapped(term));
  }

  private naming(loop: LoopTrace, indices: readonly Variable[]): Naming {
    const taken = new Set([...loop.values.keys()].map(({ name }) => name));
    const letters = [...'jkmpqrst'].filter((letter) => !taken.has(letter));
    const letterOf = (index: Variable): string => letters[indices.indexOf(index)] ?? index.name;
    return {
      ofRead: (part) =>
        indices.includes(part.variable)
          ? { name: letterOf(part.variable), indices: [] }
          : this.nameOf(part, loop, indices),
      ofBound: ({ name }) => name,
    };
  }

  private withIndex(term: Term, loop: LoopTrace): Term {
    for (const carried of loop.carriedVariables.filter(
      (each) => each.cell.length === 0 && isIdentifier(each.variable.name),
    )) {
      const line = linearIn(unwrapped(this.checker.resolve(currentValue(carried))), loop.counter);
      if (line && isUnit(line.slope) && !this.viewOf(line.offset))
        return substitute(term, [loop.counter], [multiply(line.slope, subtract(read(carried.variable), line.offset))]);
    }
    return term;
  }

  private nameOf(part: Read, loop: LoopTrace, shown: readonly Variable[]): ReturnType<Naming['ofRead']> {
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
    const isEarlier = carried && iteration && iteration !== this.overIndexVariables(read(carried.loop.counter), loop);
    const when = isEarlier ? ` at iteration ${this.print(iteration, loop, shown)}` : '';
    const plain = view?.name ?? holder?.name ?? part.variable.name;
    const name = isEarlier ? `(${plain}${when})` : plain;
    const indices = first ? [view ? subtract(first, view.start) : first, ...rest] : [];
    return { name: isOld ? `old ${name}` : name, indices };
  }
}

/** Each index between its bounds, as in `0 <= j < n`. */
function printRange(tests: readonly Term[], indices: readonly Variable[], print: (term: Term) => string): string {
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
    return low || end ? [`${low ? `${print(low)} <= ` : ''}${print(read(index))}${end ? ` < ${print(end)}` : ''}`] : [];
  });
  return [...chains.reverse(), ...[...rest].map(print)].join(', ');
}

function isIdentifier(name: string): boolean {
  return /^[A-Za-z]\w*$/.test(name);
}
