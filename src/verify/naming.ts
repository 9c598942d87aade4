/** Terms about a loop's symbols, in the user's own names. */
import {
  add,
  isUnit,
  linearIn,
  mentions,
  multiply,
  printTerm,
  read,
  substitute,
  subtract,
  summands,
  unwrapped,
  type Naming,
  type Program,
  type Read,
  type Term,
  type Variable,
} from '../ir';
import { currentValue, nestOf, type Checker, type LoopTrace } from '../proof';

export class Namer {
  constructor(
    private readonly checker: Checker,
    private readonly program: Program,
  ) {}

  /** The counter is written as the loop's own index where it has one, and as `l` elsewhere. */
  print(term: Term, loop: LoopTrace, indices: readonly Variable[] = []): string {
    const shown = nestOf(loop).reduceRight((result, around) => this.withIndex(result, around), unwrapped(term));
    const taken = new Set(
      [...loop.heads, ...nestOf(loop).flatMap(({ heads }) => heads)].map(({ variable }) => variable.name),
    );
    const letters = [...'jkmpqrst'].filter((letter) => !taken.has(letter));
    const naming: Naming = {
      ofRead: (part) =>
        indices.includes(part.variable)
          ? { name: letters[indices.indexOf(part.variable)] ?? 'j', indices: [] }
          : this.nameOf(part, loop),
      ofBound: ({ name }) => name,
    };
    const text = printTerm(shown, naming);
    return mentions(shown, [loop.counter]) ? `${text} (l counts iterations from 0)` : text;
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

  private withIndex(term: Term, loop: LoopTrace): Term {
    for (const head of loop.heads.filter((each) => each.cell.length === 0 && isIdentifier(each.variable.name))) {
      const line = linearIn(unwrapped(this.checker.resolve(currentValue(head))), loop.counter);
      if (line && isUnit(line.slope) && !this.viewOf(line.offset))
        return substitute(term, [loop.counter], [multiply(line.slope, subtract(read(head.variable), line.offset))]);
    }
    return term;
  }

  private nameOf(part: Read, loop: LoopTrace): ReturnType<Naming['ofRead']> {
    const { heads, inputs } = this.checker.trace;
    const holder =
      part.args.length === 0
        ? [...loop.values].find(([{ name }, { body }]) => body === part && isIdentifier(name))?.[0]
        : undefined;
    const head = heads.get(part.variable);
    const input = inputs.get(part.variable);
    const [first, ...rest] = part.args.slice(head?.loop.counters.length ?? 0);
    const view = first && this.viewOf(first);
    const isOld =
      input !== undefined &&
      first !== undefined &&
      loop.heads.some(({ variable }) => variable === input.statement.target);
    const name = view?.name ?? holder?.name ?? part.variable.name;
    const indices = first ? [view ? subtract(first, view.start) : add(first), ...rest] : [];
    return { name: isOld ? `old ${name}` : name, indices };
  }
}

function isIdentifier(name: string): boolean {
  return /^[A-Za-z]\w*$/.test(name);
}
