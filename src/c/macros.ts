/**
 * Expands macros, keeping what the preprocessor's output loses: where each token was written. For C code the real
 * preprocessor has the last word (see align.ts); annotations, which it never sees, are expanded only here.
 */
import { lex, LimitFault, MOST_NESTING, SyntaxFault, tooDeep, type Invocation, type Token } from '../syntax';

const MOST_TOKENS = 2_000_000;

interface Macro {
  /** Absent for an object-like macro. */
  readonly parameters?: readonly string[];
  readonly variadic: boolean;
  readonly body: readonly Token[];
}

/** The macros in force. Most are never used, so a definition stays text until it is. */
export type Macros = Map<string, string | Macro>;

interface Working extends Token {
  /** It was met inside the expansion of the macro that it names, so it is never expanded. */
  readonly isFinal?: boolean;
  /** From a macro's body, rather than from its arguments. */
  readonly produced?: boolean;
}

/** Tokens still to be read, last first. A string marks where the expansion of that macro ends. */
type Pending = (Working | string)[];

interface Expansion {
  /** The macros whose expansions are being read. */
  readonly active: Set<string>;
  readonly macros: Macros;
  readonly kept: ReadonlySet<string>;
  keptAny: boolean;
  budget: number;
  counter: number;
}

/** Names in `kept` stay unexpanded, and `keptAny` says whether that made a difference. */
export function expandMacros(
  tokens: readonly Token[],
  macros: Macros,
  kept: ReadonlySet<string>,
): { tokens: Token[]; keptAny: boolean } {
  const expansion = { macros, kept, active: new Set<string>(), keptAny: false, budget: MOST_TOKENS, counter: 0 };
  return { tokens: expand(tokens, expansion, 0), keptAny: expansion.keptAny };
}

function expand(tokens: readonly Working[], expansion: Expansion, depth: number): Working[] {
  if (depth > MOST_NESTING && tokens[0]) throw tooDeep(tokens[0], MOST_NESTING);
  const output: Working[] = [];
  const pending: Pending = tokens.toReversed();
  for (let name = take(pending, expansion); name; name = take(pending, expansion)) {
    const macro = name.kind === 'word' && !name.isFinal ? macroFor(name, expansion) : undefined;
    if (!macro || (macro.parameters && peek(pending, expansion)?.text !== '(')) {
      if (name.text === '_Pragma' && peek(pending, expansion)?.text === '(') takeArguments(name, pending, 1, expansion);
      else output.push(name.kind === 'word' ? builtIn(name, expansion) : name);
      continue;
    }
    if (expansion.kept.has(name.text)) {
      expansion.keptAny ||= macro.parameters !== undefined || macro.body[0]?.text !== name.text;
      output.push(name);
      continue;
    }
    const most = macro.variadic ? macro.parameters!.length : Infinity;
    const { args, taken } = macro.parameters ? takeArguments(name, pending, most, expansion) : { args: [], taken: [] };
    const replacement = substitute(macro.body, { name, macro, args, expanded: [], expansion, depth });
    expansion.budget -= replacement.length + 1;
    if (expansion.budget < 0)
      throw new LimitFault(
        name,
        `this expands to more than ${MOST_TOKENS} tokens, which is tilecheck's limit: split it up`,
      );
    expansion.active.add(name.text);
    pending.push(name.text);
    for (const token of placed(replacement, name, taken).reverse()) pending.push(token);
  }
  return output;
}

function peek(pending: Pending, { active }: Expansion): Working | undefined {
  for (let next = pending.at(-1); ; next = pending.at(-1)) {
    if (typeof next !== 'string') return next;
    active.delete(next);
    pending.pop();
  }
}

function take(pending: Pending, expansion: Expansion): Working | undefined {
  const token = peek(pending, expansion);
  pending.pop();
  return token && expansion.active.has(token.text) ? { ...token, isFinal: true } : token;
}

function macroFor(name: Token, { macros }: Expansion): Macro | undefined {
  const known = macros.get(name.text);
  if (typeof known !== 'string') return known;
  const [, list, body] = /^(?:\((.*?)\))?(.*)$/s.exec(known)!;
  const names = list?.split(',').map((parameter) => parameter.trim());
  const macro = {
    parameters: names?.filter(Boolean).map((each) => (each === '...' ? '__VA_ARGS__' : each.replace(/\s*\.\.\.$/, ''))),
    variadic: list?.trimEnd().endsWith('...') ?? false,
    body: lex(body!, { file: name.file }).tokens,
  };
  macros.set(name.text, macro);
  return macro;
}

const UNSTABLE_STRING = /^__(?:FILE|FILE_NAME|BASE_FILE|DATE|TIME|TIMESTAMP)__$/;

function builtIn(name: Working, expansion: Expansion): Working {
  if (!name.text.startsWith('__')) return name;
  if (name.text === '__LINE__') return { ...name, kind: 'number', text: String(name.line), unstable: true };
  if (name.text === '__COUNTER__')
    return { ...name, kind: 'number', text: String(expansion.counter++), unstable: true };
  return UNSTABLE_STRING.test(name.text) ? { ...name, kind: 'string', text: '""', unstable: true } : name;
}

function takeArguments(
  name: Token,
  pending: Pending,
  most: number,
  expansion: Expansion,
): { args: Working[][]; taken: Working[] } {
  const args: Working[][] = [[]];
  const taken = [take(pending, expansion)!];
  for (let depth = 1, token = take(pending, expansion); token; token = take(pending, expansion)) {
    taken.push(token);
    if (token.kind === 'punctuator') depth += token.text === '(' ? 1 : token.text === ')' ? -1 : 0;
    if (depth === 0) return { args, taken };
    if (depth === 1 && token.text === ',' && args.length < most) args.push([]);
    else args.at(-1)!.push(token);
  }
  throw new SyntaxFault(name, "this macro's arguments are never closed: add the missing `)`");
}

interface Call {
  readonly name: Working;
  readonly macro: Macro;
  readonly args: readonly (readonly Working[])[];
  readonly expanded: Working[][];
  readonly expansion: Expansion;
  readonly depth: number;
}

function substitute(body: readonly Token[], call: Call): Working[] {
  const { name, macro, args } = call;
  const parameterAt = (index: number): number => macro.parameters?.indexOf(body[index]?.text ?? '') ?? -1;
  const expandedArgument = (parameter: number): Working[] =>
    (call.expanded[parameter] ??= expand(args[parameter] ?? [], call.expansion, call.depth + 1));
  const produce = ({ kind, text, spaced }: Token): Working => {
    const { file, line, column } = name;
    return {
      kind,
      text,
      file,
      line,
      column,
      spaced,
      within: undefined,
      unstable: false,
      isFinal: false,
      produced: true,
    };
  };
  const output: Working[] = [];
  let leftIsEmpty = false;
  for (let index = 0; index < body.length; index++) {
    const pastes = body[index]!.text === '##' && index + 1 < body.length;
    if (pastes) index++;
    const token = body[index]!;
    const parameter = parameterAt(index);
    let operand: readonly Working[];
    if (token.text === '#' && parameterAt(index + 1) >= 0) {
      operand = [stringified(args[parameterAt(++index)] ?? [], produce(token))];
    } else if (token.text === '__VA_OPT__' && macro.variadic && body[index + 1]?.text === '(') {
      const { taken } = takeArguments(name, body.slice(index + 1).reverse(), 1, call.expansion);
      operand = expandedArgument(macro.parameters!.length - 1).length > 0 ? substitute(taken.slice(1, -1), call) : [];
      index += taken.length;
    } else if (parameter >= 0) {
      operand = pastes || body[index + 1]?.text === '##' ? (args[parameter] ?? []) : expandedArgument(parameter);
      if (operand[0] && operand[0].spaced !== token.spaced)
        operand = operand.with(0, copied(operand[0], token.spaced, operand[0].within));
    } else operand = [produce(token)];
    const isGnuComma =
      pastes && macro.variadic && parameter === macro.parameters!.length - 1 && body[index - 2]?.text === ',';
    if (isGnuComma && (args.length <= parameter || (parameter === 0 && operand.length === 0))) output.pop();
    const joins = pastes && !isGnuComma && !leftIsEmpty && operand.length > 0 && output.length > 0;
    if (joins) output.push(...pasted(output.pop()!, operand[0]!));
    for (const each of joins ? operand.slice(1) : operand) output.push(each);
    leftIsEmpty = operand.length === 0 && (!pastes || leftIsEmpty);
  }
  return output;
}

function stringified(tokens: readonly Token[], at: Working): Working {
  const text = tokens.map((token, index) => (index > 0 && token.spaced ? ' ' : '') + token.text).join('');
  const unstable = tokens.some((token) => token.unstable);
  return { ...at, kind: 'string', text: `"${text.replace(/["\\]/g, '\\$&')}"`, unstable };
}

function pasted(left: Working, right: Working): Working[] {
  const unstable = left.unstable === true || right.unstable;
  const { tokens } = lex(left.text + right.text, { file: left.file });
  return tokens.map(({ kind, text }) => ({ ...left, kind, text, unstable, isFinal: false, produced: true }));
}

/** Marks the tokens of a replacement with the invocation that they came from. */
function placed(replacement: readonly Working[], name: Working, taken: readonly Working[]): Working[] {
  const isWritten = !name.produced && !taken.some((token) => token.produced);
  const invocation: Invocation = { written: [name, ...taken] };
  const within = isWritten ? [...(name.within ?? []), invocation] : name.within;
  // Neighbours come from the same invocations, so they can share one list.
  let [inner, joined]: Token['within'][] = [undefined, within];
  return replacement.map((token, index) => {
    if (token.within !== inner)
      [inner, joined] = [token.within, [...new Set([...(within ?? []), ...(token.within ?? [])])]];
    return copied(token, index === 0 ? name.spaced : token.spaced, joined);
  });
}

/** Spelled out, because spreading is several times slower and a contract makes tens of thousands of these. */
function copied(token: Working, spaced: boolean, within: Token['within']): Working {
  const { kind, text, file, line, column, unstable, isFinal, produced } = token;
  return { kind, text, file, line, column, spaced, within, unstable, isFinal, produced };
}
