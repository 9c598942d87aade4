/** Gives the interpreter the input of a compiled run, and compares how the two end and what they leave in memory. */
import { allStatements, createInterpreter, unlessHalted } from '../../src/ir';
import type { Execution, Havoc, Program, Region, Value, Variable } from '../../src/ir';
import type { Input } from './generate/parts';
import type { Leaf } from './generate/types';
import type { Ending, Trace } from './oracle';

export type Comparison = 'agrees' | 'not comparable' | { readonly difference: string };

interface Block {
  readonly start: number;
  readonly before: Buffer;
  readonly after: Buffer;
}

/** Where the cells of one input's field lie, in the compiled run and in a region. */
interface Window {
  readonly input: Input;
  readonly leaf: Leaf;
  readonly block: Block;
  readonly address: number;
  readonly region: Variable;
  /** The region's index of element 0. */
  readonly origin: number;
}

const STEPS = 3_000_000;
/** Between objects that share a region and do not overlap. */
const FAR = 2 ** 26;

export function comparer(program: Program, inputs: readonly Input[]): (trace: Trace) => Comparison {
  const interpret = createInterpreter(program, new Set(['assertion', 'bounds', 'overflow', 'undefined']));
  return (trace) => {
    const windows =
      trace.ending === 'stray' || trace.ending === 'unfinished' ? undefined : windowsOf(program, inputs, trace);
    if (!windows) return 'not comparable';
    let readsGarbage = false;
    const source = (havoc: Havoc) => (at: readonly Value[]) => {
      const view = program.views.find(({ offset }) => offset === havoc.target);
      if (view) return windows.find(({ input, leaf }) => namesOf(input, leaf).includes(view.name))?.origin ?? 0;
      const held = windows.map((window) => (window.region === havoc.target ? cellAt(window, at, 'before') : undefined));
      const value = held.find((cell) => cell !== undefined);
      // The flag that lets objects of different types overlap is a scalar, and stays 0.
      readsGarbage ||= value === undefined && (havoc.target.rank > 0 || havoc.origin !== 'uninitialised');
      return value ?? 0;
    };
    const execution = interpret(source, STEPS);
    const ending = endingOf(execution);
    if (!ending || readsGarbage) return 'not comparable';
    if (kindOf(ending) !== kindOf(trace.ending)) {
      // A precondition that misbehaves, or an access that leaves its object, is an assumption to the interpreter.
      if (ending === 'excluded' && kindOf(trace.ending) === 'undefined') return 'not comparable';
      const where =
        'statement' in execution.ending && 'text' in execution.ending.statement
          ? ` at ${execution.ending.statement.text}`
          : '';
      return { difference: `compiled: ${trace.ending}; interpreted: ${ending}${where}` };
    }
    const difference =
      ending === 'passed' || ending === 'failed' ? unlessHalted(() => firstDifference(windows, execution)) : undefined;
    return readsGarbage ? 'not comparable' : difference ? { difference } : 'agrees';
  };
}

/** C leaves open which of two faults in one statement comes first. */
function kindOf(ending: Ending): Ending {
  return ending === 'overflow' || ending === 'bounds' ? 'undefined' : ending;
}

function endingOf({ ending }: Execution): Ending | undefined {
  if (ending.kind === 'finished') return 'passed';
  if (ending.kind === 'excluded') return 'excluded';
  if (ending.kind !== 'failed') return undefined;
  return ending.statement.check === 'assertion' ? 'failed' : ending.statement.check;
}

function namesOf({ name }: Input, { field }: Leaf): string[] {
  return [`${name}${field}`, `${name}${field.replace('.', '->')}`, `*${name}${field}`];
}

/** Nothing where objects of different types overlap, which the interpreter does not run. */
function windowsOf(program: Program, inputs: readonly Input[], trace: Trace): Window[] | undefined {
  const blocks: Block[] = trace.objects.map(({ start, before, after }) => ({
    start,
    before: Buffer.from(before, 'hex'),
    after: Buffer.from(after, 'hex'),
  }));
  const placed = inputs.map((input) => {
    const address = trace.addresses[input.name] as number;
    return {
      input,
      address,
      block: blocks.find(({ start, before }) => start <= address && address < start + before.length) as Block,
    };
  });
  if (placed.some((a) => placed.some((b) => a.block === b.block && a.input.element.family !== b.input.element.family)))
    return undefined;
  const statements = allStatements(program.body);
  const viewOf = (input: Input, leaf: Leaf) => program.views.find(({ name }) => namesOf(input, leaf).includes(name));
  const fixedOrigin = (input: Input): number | undefined => {
    const offsets = input.element.leaves.map((leaf) => viewOf(input, leaf)?.offset);
    const fixing = statements.find((statement) => statement.kind === 'assign' && offsets.includes(statement.target));
    return fixing?.kind === 'assign' && fixing.value.kind === 'int' ? Number(fixing.value.value) : undefined;
  };
  const originOf = ({ input, address, block }: (typeof placed)[number]): number => {
    const anchor = placed.find((other) => other.block === block && fixedOrigin(other.input) !== undefined);
    const [origin, at] = anchor
      ? [fixedOrigin(anchor.input) as number, anchor.address]
      : [FAR * (1 + blocks.indexOf(block)), block.start];
    return origin + (address - at) / input.element.bytes;
  };
  const havocs = statements
    .filter((statement) => statement.kind === 'havoc')
    .filter(({ origin }) => origin === 'parameter' || origin === 'global');
  return placed.flatMap((each) =>
    each.input.element.leaves.flatMap((leaf) => {
      const view = viewOf(each.input, leaf);
      const region =
        view?.region ?? havocs.find(({ target }) => namesOf(each.input, leaf).includes(target.name))?.target;
      return region ? [{ ...each, leaf, region, origin: view ? originOf(each) : 0 }] : [];
    }),
  );
}

/** An object of which only element 0 is used has no index for it. */
function isIndexed({ region, leaf }: Window): boolean {
  return region.rank > (leaf.length ? 1 : 0);
}

function cellAt(window: Window, at: readonly Value[], when: 'before' | 'after'): Value | undefined {
  const { input, leaf, block, address, region, origin } = window;
  const element = isIndexed(window) ? Number(at[0]) - origin : 0;
  const inner = leaf.length ? Number(at.at(-1)) : 0;
  const offset = address - block.start + element * input.element.bytes + leaf.offset + inner * leaf.type.bytes;
  if (offset < 0 || offset >= block[when].length || inner < 0 || inner >= (leaf.length ?? 1)) return undefined;
  const { bytes } = leaf.type;
  const bits = bytes === 8 ? block[when].readBigUInt64LE(offset) : BigInt(block[when].readUIntLE(offset, bytes));
  const value = (region.range?.low ?? 0n) < 0n ? BigInt.asIntN(8 * bytes, bits) : bits;
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function firstDifference(windows: readonly Window[], { state }: Execution): string | undefined {
  for (const window of windows.filter(({ region }) => region.rank > 0)) {
    const { input, leaf, block, address, region, origin } = window;
    const count = isIndexed(window) ? (block.start + block.after.length - address) / input.element.bytes : 1;
    for (let element = 0; element < count; element++)
      for (let inner = 0; inner < (leaf.length ?? 1); inner++) {
        const at = [...(isIndexed(window) ? [origin + element] : []), ...(leaf.length ? [inner] : [])];
        const [compiled, interpreted] = [cellAt(window, at, 'after'), (state.contentOf(region) as Region).cell(at)];
        if (compiled !== interpreted)
          return `${input.name}[${element}]${leaf.field}${leaf.length ? `[${inner}]` : ''} ends as ${compiled} compiled and ${interpreted} interpreted`;
      }
  }
  return undefined;
}
