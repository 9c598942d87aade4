/** What a file may define, judged from its text alone and under every `#if`. It errs towards yes. */

export interface Macro {
  readonly name: string;
  /** Without the macro's parameters. */
  readonly replacement: string;
}

export interface Scan {
  readonly includes: readonly string[];
  readonly macros: readonly Macro[];
  /** The text at file scope that may define an external name, without bodies, initialisers and parameters' names. */
  readonly heads: string;
}

const INCLUDE_COMMENT_OR_LITERAL =
  /#[ \t]*include[ \t]*["<]([^">\n]+).|\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;
const DEFINE = /^[ \t]*#[ \t]*define[ \t]+([\w$]+)(\([^)\n]*\))?(.*)/gm;
const STRUCTURE = /^[ \t]*#[ \t]*(\w*).*|[{}();]/gm;

export function wordsIn(text: string): string[] {
  return text.match(/(?<![\w$])[A-Za-z_$][\w$]*/g) ?? [];
}

export function scan(path: string, text: string): Scan {
  if (/\.(?:s|sx|asm)$/i.test(path)) return { includes: [], macros: [], heads: exportsOfAssembly(text) };
  const includes: string[] = [];
  const code = text.replace(/\\[ \t]*\n/g, '').replace(INCLUDE_COMMENT_OR_LITERAL, (_, included?: string) => {
    if (included) includes.push(included);
    return ' ';
  });
  const macros = [...code.matchAll(DEFINE)].map(([, name = '', parameters = '', body = '']) => {
    const bound = wordsIn(parameters);
    return { name, replacement: body.replace(/[\w$]+/g, (word) => (bound.includes(word) ? '' : word)) };
  });
  const isHeader = path.endsWith('.h');
  const heads = headsIn(code)?.filter((head) => mayDefine(head, isHeader));
  return { includes, macros, heads: heads ? heads.map(declaredPart).join('\n') : code };
}

function exportsOfAssembly(text: string): string {
  return (text.match(/(?:\.globa?l|\bEXPORT|\bPUBLIC|\bglobal)\b.*/g) ?? []).join('\n');
}

/** Each stretch of file scope up to a `;` or a `{`, inclusive. Nothing if the brackets do not balance. */
function headsIn(code: string): string[] | undefined {
  const heads: string[] = [];
  const atConditionals: { braces: number; brackets: number }[] = [];
  let open = { braces: 0, brackets: 0 };
  let head = '';
  let passed = 0;
  for (const { 0: mark, 1: directive, index } of code.matchAll(STRUCTURE)) {
    if (open.braces === 0) head += code.slice(passed, index);
    passed = index + mark.length;
    if (directive !== undefined) {
      // Each arm of an `#if` may open the same bracket.
      if (directive.startsWith('if')) atConditionals.push({ ...open });
      if (directive.startsWith('el')) open = { ...(atConditionals.at(-1) ?? open) };
      if (directive === 'endif') atConditionals.pop();
      if (open.braces === 0 && head.trim()) head += ' # ';
    } else if (open.braces > 0) open.braces += mark === '{' ? 1 : mark === '}' ? -1 : 0;
    else if (mark === '(' || mark === ')' || open.brackets > 0) {
      open.brackets += mark === '(' ? 1 : mark === ')' ? -1 : 0;
      head += mark;
    } else {
      // What is inside `extern "C" {` is still at file scope.
      if (mark === '{' && !/\bextern\s*$/.test(head)) open.braces++;
      heads.push(head.trim() + mark);
      head = '';
    }
  }
  return open.braces === 0 && open.brackets === 0 ? [...heads, (head + code.slice(passed)).trim()] : undefined;
}

const PROTOTYPE = /^\w[\w\s*]*[\s*]\w+\s*\([^()]*\)\s*;$/;
const USE_OF_MACRO = /^\w+\s*\([^()]*\)\s*;?$/;

function mayDefine(head: string, isHeader: boolean): boolean {
  if (/^(?:static|typedef)\b[^#]*$/.test(head)) return false;
  if (head.endsWith('{') || head.includes('=') || USE_OF_MACRO.test(head)) return true;
  return !isHeader && !/^extern\b[^#]*$/.test(head) && !PROTOTYPE.test(head);
}

function declaredPart(head: string): string {
  const withoutInitialisers = head.replace(/=[^,]*/g, '');
  return withoutInitialisers.replace(/(?<=\w\s+|\*\s*)\w+(?=\s*(?:,[^()]*)?\)(?!\s*[([]))/g, '');
}
