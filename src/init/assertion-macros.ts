/** The project's own assertion macros, told by their names and by what their definitions do. */
import { append, readText, scanDirectives } from '../verify';

const TELLING_NAME = /assert|require|ensure|verify|expect|invariant|check/i;
/** These are defined by a library or by each application, so often not in the repository. */
const WELL_KNOWN = ['configASSERT', 'assert_param', '__ASSERT', '__ASSERT_NO_MSG'];
const ALREADY_KNOWN = /^(assert|__CPROVER_\w+|__VERIFIER_\w+|__ESBMC_\w+)$/;
/** What a failed assertion does, in a program with an operating system or without. */
const STOPS =
  /\w*(assert|abort|trap|panic|fatal|halt|bkpt|breakpoint)\w*\s*\(|\bwhile\s*\(\s*(1|true)\s*\)|\bfor\s*\(\s*;\s*;\s*\)/i;
/** A macro that goes on is error handling, or a test's check: its condition may well be false. */
const GOES_ON = /(?<!no)return(?!_address)|goto|\bbreak\b|continue|longjmp|throw|static_assert/i;
const EMPTY_BODY = /^(\W|void|do|while|0|sizeof)*$/;
/** What runs when the first argument is false. */
const FAILURE_BRANCH = new RegExp(
  `^\\W*(?:do\\s*\\{\\s*|void\\W*?)?(?:${[
    String.raw`if\s*\(\s*(?:!\s*@|@\s*==\s*(?:0|false|\w*FALSE)|(?:0|false)\s*==\s*@)\s*\)`,
    String.raw`if\s*\(\s*@\s*\)\s*(?:;|\{\s*;?\s*\})\s*else`,
    String.raw`@\s*\?[^:]*:`,
    String.raw`@\s*\|\|`,
  ].join('|')})(?<failure>.*)`,
);

interface Macro {
  readonly name: string;
  /** Without the macro's first parameter and the parentheses around it, which `@` stands for. */
  readonly body: string;
  readonly arity: number;
}

export function findAssertionMacros(sources: readonly string[]): string[] {
  const definitions = new Map<string, Macro[]>();
  const used = new Set<string>();
  for (const text of sources.map((file) => (readText(file) ?? '').replace(/\/\*[^]*?\*\/|\/\/.*/g, ' '))) {
    for (const macro of scanDirectives(text).definitions.flatMap(macroOf)) append(definitions, macro.name, macro);
    for (const name of WELL_KNOWN) if (new RegExp(`\\b${name}\\s*\\(`).test(text)) used.add(name);
  }

  const found = new Set(used);
  // Until nothing is added, since one macro may hand its condition to another.
  for (let known = -1; known < found.size;) {
    known = found.size;
    for (const [name, macros] of definitions) if (isAssertion(name, macros, found)) found.add(name);
  }
  return [...found].sort();
}

function macroOf(definition: string): Macro[] {
  const [, name = '', parameter, others = '', text = ''] = /^(\w+)\(\s*(\w+)([^)]*)\)(.*)/.exec(definition) ?? [];
  if (!parameter || !TELLING_NAME.test(name) || ALREADY_KNOWN.test(name)) return [];
  let body = text.replace(/"(?:[^"\\]|\\.)*"/g, '""').replace(new RegExp(`(?<!#\\s*)\\b${parameter}\\b`, 'g'), '@');
  for (let before = ''; before !== body;) {
    before = body;
    body = body.replace(/(?:\b\w*likely\s*|(?<!\w\s*))\(\s*(!?)\s*@\s*\)/i, '$1@');
  }
  return [{ name, body, arity: others.split(',').length }];
}

/** Every definition must check its first argument or be switched off, as one of the same name may do something else. */
function isAssertion(name: string, macros: readonly Macro[], known: ReadonlySet<string>): boolean {
  const active = macros.filter(({ body }) => !EMPTY_BODY.test(body));
  if (active.length === 0)
    return /(?<!static_|compile\w*)assert$/i.test(name) && macros.every(({ arity }) => arity === 1);
  return active.every(({ body }) => {
    if (GOES_ON.test(body)) return false;
    const callee = /^\W*(?:do\s*\{\s*)?(\w+)\s*\(\s*@\s*(?:,[^;]*)?\)[\s;)}]*(?:while\W*0\W*)?$/.exec(body)?.[1] ?? '';
    if (ALREADY_KNOWN.test(callee) ? /assert$/.test(callee) : known.has(callee)) return true;
    const failure = FAILURE_BRANCH.exec(body)?.groups?.failure;
    // A name that says "assert" is believed about its handler, whatever that is called.
    return (
      failure !== undefined &&
      (STOPS.test(failure) || (/assert/i.test(name) && !/test/i.test(name) && /\w\s*\(/.test(failure)))
    );
  });
}
