/** Turns inline assembly that is one known instruction into the C that means the same. */
import { readCbmcExpression } from '../spec';
import { lex, nodesIn, Scope, type CType, type Expression, type ObjectDeclaration, type Statement } from '../syntax';
import { tryConstant, typeOf, Unsupported, type TypeScope } from '../typing';
import { ARM_INSTRUCTIONS, type Instruction, type Operand } from './arm-instructions';
import type { Context } from './context';

type Assembly = Extract<Statement, { kind: 'assembly' }>;

const ONE_INSTRUCTION = /^(\w+) ([%#\d, ]+?)(?:, ?(lsl|asr|ror) ([%#\d]+))?$/;
const REGISTER: CType = { kind: 'integer', rank: 'int', signed: false };

/** Any other assembly is given back as it is. */
export function withKnownMeaning(assembly: Assembly, context: Context): Statement {
  const { position } = assembly;
  const text = assembly.template
    .toLowerCase()
    .replace(/[\s;]+$/, '')
    .trim()
    .replace(/[ \t]+/g, ' ');
  const [, mnemonic = '', list = '', shift, amount] = ONE_INSTRUCTION.exec(text) ?? [];
  const instruction = context.file.machine.name.startsWith('arm') ? ARM_INSTRUCTIONS.get(mnemonic) : undefined;
  if (!instruction || (shift && shift !== instruction.shift)) return assembly;
  const scope = { machine: context.file.machine, position };
  // It reads only the lower half, so the operand may be narrower than a register.
  const leastBytes = mnemonic === 'revsh' ? 2 : 4;
  const operands = new Operands(assembly, scope, leastBytes);
  const results = resultsOf(instruction, list.split(/ ?, ?/), amount, operands);
  return results ? assignments(assembly, operands.registers, results, context) : assembly;
}

/** The C for each output, if the operands are what the instruction takes and all of them are accounted for. */
function resultsOf(
  instruction: Instruction,
  words: readonly string[],
  amount: string | undefined,
  operands: Operands,
): string[] | undefined {
  const { written, reads } = instruction;
  const writesOutputs = words.slice(0, written).every((word, at) => word === `%${at}`) && operands.hasOutputs(written);
  if (!writesOutputs || words.length !== written + reads.length) return undefined;
  const kinds = written === 2 ? `rr${reads}` : reads;
  const values = words
    .slice(-kinds.length)
    .map((word, at) => (kinds[at] === 'r' ? operands.register(word) : operands.immediate(word)));
  const shift = amount === undefined ? 0 : operands.immediate(amount);
  if (shift === undefined || shift < 0 || shift > 31 || !operands.areAllRead()) return undefined;
  return values.every((value): value is Operand => value !== undefined)
    ? instruction.compute(values, shift)
    : undefined;
}

/** What `%0`, `%1` and so on stand for. */
class Operands {
  /** Each is evaluated once, into a variable of this name. */
  readonly registers = new Map<string, Expression>();
  private readonly read = new Set<Expression>();

  constructor(
    private readonly assembly: Assembly,
    private readonly scope: TypeScope,
    private readonly leastBytes: number,
  ) {}

  hasOutputs(count: number): boolean {
    const { outputs } = this.assembly;
    const isPlain = ({ constraint, target }: Assembly['outputs'][number]): boolean =>
      /^[=+]&?[rl]$/.test(constraint) && this.isWord(target, 1) && !nodesIn(target).some(mayAct);
    return outputs.length === count && outputs.every(isPlain);
  }

  areAllRead(): boolean {
    return this.assembly.inputs.every(({ value }) => this.read.has(value));
  }

  register(word: string): string | undefined {
    const { outputs, inputs } = this.assembly;
    const index = word.startsWith('%') ? Number(word.slice(1)) : NaN;
    const output = outputs[index];
    const input = output ? inputs.find(({ constraint }) => constraint === `${index}`) : inputs[index - outputs.length];
    const value = output?.constraint.startsWith('+')
      ? output.target
      : /^([rl]|\d)$/.test(input?.constraint ?? '')
        ? input?.value
        : undefined;
    if (!value || !this.isWord(value, this.leastBytes)) return undefined;
    const name = [...this.registers].find(([, each]) => each === value)?.[0] ?? `__register${index}`;
    this.read.add(value);
    this.registers.set(name, value);
    return name;
  }

  immediate(word: string): number | undefined {
    const [, isOperand, digits] = /^#?(%)?(0|[1-9]\d*)$/.exec(word) ?? [];
    if (!isOperand) return digits === undefined ? undefined : Number(digits);
    const input = this.assembly.inputs[Number(digits) - this.assembly.outputs.length];
    const value = input && /^[IMin]$/.test(input.constraint) ? tryConstant(this.scope, input.value) : undefined;
    if (input) this.read.add(input.value);
    return value === undefined ? undefined : Number(value);
  }

  /** The compiler may leave anything in the bits of a register that a narrower value does not fill. */
  private isWord(value: Expression, leastBytes: number): boolean {
    try {
      const type = typeOf(this.scope, value);
      return type.kind === 'integer' && type.rank !== 'bool' && type.bytes >= leastBytes && type.bytes <= 4;
    } catch (error) {
      if (error instanceof Unsupported) return false;
      throw error;
    }
  }
}

function mayAct({ kind }: { readonly kind: string }): boolean {
  return ['call', 'assign', 'step', 'statement expression', 'unsupported'].includes(kind);
}

function assignments(
  { position, outputs, template }: Assembly,
  registers: ReadonlyMap<string, Expression>,
  results: readonly string[],
  context: Context,
): Statement {
  const scope = new Scope(context.scope);
  const declarations = [...registers].map(([name, initialiser]): Statement => {
    const declaration: ObjectDeclaration = {
      kind: 'object',
      name,
      position,
      type: REGISTER,
      storage: 'local',
      initialiser,
    };
    scope.bindings.set(name, declaration);
    return { position, kind: 'declare', declaration };
  });
  const file = { path: position.file, isForeign: false, isSystem: false };
  const writes = outputs.map(({ target }, at): Statement => {
    const value = readCbmcExpression(lex(`(unsigned)(${results[at]})`, { file, line: position.line }).tokens, scope);
    return { position, kind: 'expression', expression: { position, text: template, kind: 'assign', target, value } };
  });
  return { position, kind: 'block', body: [...declarations, ...writes] };
}
