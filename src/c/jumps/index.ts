/**
 * Rewrites a function whose jumps the translation cannot follow (form.ts) into one that does the same and whose jumps
 * it can. Any other function is left as it is.
 *
 *     explicit   `case`, `break` and `continue` become labels and `goto`s
 *     entries    a statement that is jumped into is taken apart, or given a gateway
 *     order      the basic blocks of a list are put in order, and their cycles become loops
 *
 * The last two go from the outermost list inwards, so a list is entered only at its top when its turn comes.
 */
import { nodesIn, type Statement, type SyntaxNode } from '../../syntax';
import { Additions, blockOf, mapChildren, Unstructurable } from './build';
import { withoutEntries } from './entries';
import { withExplicitJumps } from './explicit';
import { isOrdered, isStructured, labelsIn, targetsIn } from './form';
import { inOrder } from './order';

/** The cost grows faster than the square of this. */
const MOST_LABELS = 200;

/** What cannot be rewritten is preceded by an `unsupported` statement. */
export function withStructuredJumps(body: Extract<Statement, { kind: 'block' }>): Statement {
  if (isStructured(body)) return body;
  const additions = new Additions();
  try {
    requireMovable(body);
    // Dropping a jump can leave its label unused.
    const tidy = tidied(tidied(structure(withExplicitJumps(body, additions), additions)));
    const guards = additions.guards.map((declaration): Statement => ({
      position: body.position,
      kind: 'declare',
      declaration,
    }));
    return blockOf([...guards, ...(tidy.kind === 'block' ? tidy.body : [tidy])], body.position);
  } catch (error) {
    if (!(error instanceof Unstructurable)) throw error;
    const { position } = nodesIn(body).find(({ kind }) => kind === 'goto' || kind === 'case')!;
    return blockOf([{ position, kind: 'unsupported', construct: error.message }, ...body.body], body.position);
  }
}

function requireMovable(body: Statement): void {
  const labels = labelsIn([body]);
  if ([...targetsIn([body])].some((label) => !labels.includes(label)))
    throw new Unstructurable('a goto to a label that is not defined');
  const nodes = nodesIn(body);
  const marks = nodes.filter(({ kind }) => kind === 'label' || kind === 'case');
  if (marks.length > MOST_LABELS) throw new Unstructurable(`jumps out of order among more than ${MOST_LABELS} labels`);
  const obstacle =
    new Set(labels).size < labels.length ? 'two labels of one name' : nodes.map(obstacleIn).find(Boolean);
  if (obstacle) throw new Unstructurable(`jumps out of order, in a function with ${obstacle}`);
}

/** Its meaning depends on the statements around it. */
function obstacleIn(node: SyntaxNode): string | undefined {
  if (node.kind === 'compound literal') return 'a compound literal';
  const labels = node.kind === 'at' ? [node.label] : node.kind === 'logic call' ? node.labels : [];
  if (labels.some((label) => !/^(?:Pre|Old|Here|Init)$/.test(label))) return 'an annotation that names a label';
  const isJump = ({ kind }: SyntaxNode): boolean => /^(?:goto|label|break|continue)$/.test(kind);
  return node.kind === 'statement expression' && nodesIn(node).some(isJump) ? 'a jump inside an expression' : undefined;
}

function structure(statement: Statement, additions: Additions): Statement {
  if (labelsIn([statement]).length === 0) return statement;
  const inner = (child: Statement): Statement => structure(child, additions);
  // An `if` can be taken apart only in a list.
  if (statement.kind !== 'block')
    return mapChildren(statement, (child) => inner(child.kind === 'if' ? blockOf([child], child.position) : child));
  const list = withoutEntries(statement.body, additions).map(inner);
  return { ...statement, body: isOrdered(list) ? list : inOrder(list, additions) };
}

/** Without the labels that nothing jumps to, and the jumps to the very next statement. */
function tidied(statement: Statement, targets = targetsIn([statement])): Statement {
  if (statement.kind !== 'block') return mapChildren(statement, (child) => tidied(child, targets));
  const used = statement.body.filter((each) => each.kind !== 'label' || targets.has(each.label));
  const isIdle = (each: Statement, next?: Statement): boolean =>
    each.kind === 'goto' && next?.kind === 'label' && next.label === each.label;
  return {
    ...statement,
    body: used.filter((each, at) => !isIdle(each, used[at + 1])).map((each) => tidied(each, targets)),
  };
}
