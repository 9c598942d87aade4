/**
 * Asking CBMC for a failing input among short runs on small arrays. The C is a model of the program, not a faithful
 * copy: what comes back is a suggestion for the interpreter.
 */
import {
  all,
  allStatements,
  atMost,
  int,
  newVariable,
  operand,
  read,
  rewriter,
  signedRange,
  substitute,
  TRUE,
} from '../ir';
import type { CheckKind, Choice, Fill, Havoc, Read, Statement, Term, Variable } from '../ir';
import { bitVectorType, Circuit, declareGates, gateName, rangeGates, runCbmc, widthOf, type Gate } from '../tools';
import type { Profile } from './profile';

interface Context {
  readonly roles: Profile['roles'];
  readonly chosen: ReadonlySet<CheckKind>;
  readonly iterations: number;
  /** Gives every variable a range and expands quantifiers. */
  readonly finite: (term: Term) => Term;
  readonly twinOf: (variable: Variable) => Variable;
  readonly counters: readonly string[];
  readonly labels: ReadonlyMap<number, string>;
  readonly fresh: () => number;
}

/** The most iterations of any one loop, in each attempt. */
const BOUNDS = [4, 10, 18];
const MOST_CELLS = 300;
const MOST_INSTANCES = 300;
const NUMBER = bitVectorType(72, 'signed');

export async function boundedSearch(
  profile: Profile,
  chosen: ReadonlySet<CheckKind>,
  cbmcPath: string,
  seconds: number,
): Promise<Choice[] | undefined> {
  const deadline = Date.now() + seconds * 1000;
  for (const iterations of BOUNDS) {
    const answer = await runCbmc(printModel(profile, chosen, iterations), cbmcPath, (deadline - Date.now()) / 1000);
    if (answer.kind === 'undecided') break;
    if (answer.kind === 'fails')
      return answer.inputs.map(({ name, values }) => ({
        site: Number(name.slice(1)),
        at: values.slice(0, -1),
        value: values.at(-1) ?? 0n,
      }));
  }
  return undefined;
}

function printModel({ program, roles }: Profile, chosen: ReadonlySet<CheckKind>, iterations: number): string {
  const twins = new Map<Variable, Variable>();
  const twinOf = (variable: Variable): Variable => {
    const twin =
      twins.get(variable) ?? newVariable('', variable.rank, widthOf(variable) ? variable.range : signedRange(66));
    twins.set(variable, twin);
    return twin;
  };
  const finite = rewriter((term, rewrite) => {
    if (term.kind === 'read') return read(twinOf(term.variable), term.args.map(rewrite));
    if (term.kind !== 'forall') return undefined;
    const instances = tuples(term.bound.length, sideOf(term.bound.length, iterations + 2, MOST_INSTANCES));
    return all(instances.map((values) => rewrite(substitute(operand(term), term.bound, values.map(int)))));
  });
  let count = 0;
  const context = { roles, chosen, iterations, finite, twinOf, counters: [], labels: new Map(), fresh: () => count++ };
  for (const statement of allStatements(program.body)) if ('target' in statement) twinOf(statement.target);
  const body = sequence(program.body, context);
  const declarations = [...twins.values()].map(
    (twin) => `${typeOf(twin)} v${twin.id}${`[${extentOf(twin, context)}]`.repeat(twin.rank)};`,
  );
  return [...declarations, 'int main(void) {', body, '}'].join('\n');
}

function typeOf(twin: Variable): string {
  return bitVectorType(widthOf(twin) ?? 1);
}

function sideOf(dimensions: number, wanted: number, mostTuples: number): number {
  return Math.min(wanted, Math.max(2, Math.floor(mostTuples ** (1 / dimensions))));
}

/** The cells from 0 that are modelled in each dimension. The others hold 0, and a run that writes one is dropped. */
function extentOf({ rank }: Variable, { iterations }: Context): number {
  return sideOf(rank, rank === 1 ? 3 * iterations : iterations + 1, MOST_CELLS);
}

function tuples(length: number, side: number): number[][] {
  if (length === 0) return [[]];
  return tuples(length - 1, side).flatMap((rest) => Array.from({ length: side }, (_, last) => [...rest, last]));
}

function sequence(body: readonly Statement[], context: Context): string {
  return body.map((statement) => print(statement, context)).join('\n');
}

function print(statement: Statement, context: Context): string {
  const { finite, counters, labels } = context;
  const test = (condition: Term, use: (holds: string) => string): string =>
    withGates(context, (circuit) => use(gateName(circuit.truth(finite(condition)))));
  switch (statement.kind) {
    case 'assign':
      return withGates(context, (circuit) => {
        const twin = context.twinOf(statement.target);
        const indices = statement.indices.map((index) => circuit.whole(finite(index)));
        const value = circuit.bits(finite(statement.value), widthOf(twin) ?? 1);
        return `__CPROVER_assume(${isModelled(twin, indices, context)}); ${cell(twin, indices)} = ${gateName(value)};`;
      });
    case 'fill':
      return printFill(statement, context);
    case 'havoc':
      return printHavoc(statement, context);
    case 'assume':
      return test(statement.condition, (holds) => `__CPROVER_assume(${holds});`);
    case 'check':
      return test(statement.condition, (holds) => {
        const assertion = context.chosen.has(statement.check) ? `__CPROVER_assert(${holds}, "check"); ` : '';
        return `${assertion}__CPROVER_assume(${holds});`;
      });
    case 'if': {
      const [then, otherwise] = [sequence(statement.then, context), sequence(statement.otherwise, context)];
      return test(statement.condition, (holds) => `if (${holds}) {\n${then}\n} else {\n${otherwise}\n}`);
    }
    case 'loop': {
      const counter = `c${counters.length}`;
      const body = sequence(statement.body, { ...context, counters: [...counters, counter] });
      return `for (int ${counter} = 0; ${counter} <= ${context.iterations}; ${counter}++) {\n${body}\n} __CPROVER_assume(0);`;
    }
    case 'block': {
      const label = `b${context.fresh()}`;
      return `${sequence(statement.body, { ...context, labels: new Map(labels).set(statement.label, label) })}\n${label}:;`;
    }
    case 'exit':
      return `goto ${labels.get(statement.label)};`;
    case 'inexact':
      return '__CPROVER_assume(0);';
  }
}

/** A block with the gates that `use` builds, and then its text. */
function withGates(context: Context, use: (circuit: Circuit) => string): string {
  const circuit = new Circuit('external');
  const text = use(circuit);
  const external = ({ variable }: Read, indices: readonly Gate[]): string =>
    indices.length === 0
      ? cell(variable, [])
      : `${isModelled(variable, indices, context)} ? ${cell(variable, indices)} : 0`;
  return `{ ${declareGates(circuit.gates, external)}\n${text} }`;
}

function cell(twin: Variable, indices: readonly Gate[]): string {
  return `v${twin.id}${indices.map((index) => `[(unsigned short)${gateName(index)}]`).join('')}`;
}

function isModelled(twin: Variable, indices: readonly Gate[], context: Context): string {
  const limit = (index: Gate): number => Math.min(extentOf(twin, context), 2 ** (index.width - 1));
  return ['1', ...indices.map((index) => `${gateName(index)} < ${limit(index)}u`)].join(' && ');
}

function printFill({ target, indices, value }: Fill, context: Context): string {
  const twin = context.twinOf(target);
  return withGates(context, (circuit) =>
    tuples(twin.rank, extentOf(twin, context))
      .map((at) => {
        const gate = circuit.bits(context.finite(substitute(value, indices, at.map(int))), widthOf(twin) ?? 1);
        return `v${twin.id}${at.map((index) => `[${index}]`).join('')} = ${gateName(gate)};`;
      })
      .join('\n'),
  );
}

function printHavoc(havoc: Havoc, context: Context): string {
  const { target, site } = havoc;
  const twin = context.twinOf(target);
  const circuit = new Circuit('free');
  const leaf = read(newVariable('', 0, twin.range));
  const bits = circuit.whole(leaf);
  // With a larger size, a quantifier would speak of cells that are not modelled.
  const isSmall = context.roles.get(havoc) === 'size' ? atMost(leaf, int(context.iterations + 2)) : TRUE;
  const limits = [...rangeGates(circuit, leaf), circuit.truth(isSmall)].map(
    (gate) => `__CPROVER_assume(${gateName(gate)});`,
  );
  const indices = Array.from({ length: twin.rank }, (_, dimension) => `k${dimension}`);
  const reported = [...context.counters, ...indices, `(${bitVectorType(bits.width, 'signed')})${gateName(bits)}`];
  return [
    ...indices.map((index) => `for (int ${index} = 0; ${index} < ${extentOf(twin, context)}; ${index}++)`),
    `{ ${declareGates(circuit.gates, () => '0')} ${limits.join(' ')}`,
    `v${twin.id}${indices.map((index) => `[${index}]`).join('')} = ${gateName(bits)};`,
    `__CPROVER_input("s${site}", ${reported.map((each) => `(${NUMBER})${each}`).join(', ')}); }`,
  ].join('\n');
}
