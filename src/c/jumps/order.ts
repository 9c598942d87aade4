/**
 * Puts the basic blocks of a list in an order in which every `goto` goes forward, with a loop for each cycle. A cycle
 * with several entries is given one: by copying the blocks that run before its header first does, or else by a gateway.
 */
import type { Position } from '../../ir';
import { nodesIn, type Statement } from '../../syntax';
import { blockOf, goTo, labelled, mapChildren, redirect, type Additions, type Redirection } from './build';
import { componentsFrom } from './components';
import { hoisted } from './declarations';
import { labelsIn, targetsIn } from './form';

/** It never falls through to another. */
interface BasicBlock {
  readonly label: string;
  readonly position: Position;
  readonly body: readonly Statement[];
}

/** Copying can double a list for each loop in a nest, so it stops at this many nodes. */
const LARGEST_FOR_COPYING = 1000;

/** What comes before the first label, and after the last label or jump, stays where it is. */
export function inOrder(list: readonly Statement[], additions: Additions): Statement[] {
  const first = list.findIndex(({ kind }) => kind === 'label');
  const own = list.flatMap((each) => (each.kind === 'label' ? [each.label] : []));
  const endsBlock = (statement: Statement): boolean => own.some((label) => targetsIn([statement]).has(label));
  const last = list.findLastIndex((each) => each.kind === 'label' || endsBlock(each));
  const { declarations, code } = hoisted(list.slice(first, last + 1));

  const { position } = list[first]!;
  const blocks = [{ label: additions.label(), position, body: [...declarations, ...list.slice(0, first)] }];
  const start = (label: string, at: Position): void => {
    const { body } = blocks.at(-1)!;
    if (mayFallThrough(body.at(-1))) body.push(goTo(label, at));
    blocks.push({ label, position: at, body: [] });
  };
  for (const statement of code) {
    if (statement.kind === 'label') start(statement.label, statement.position);
    else blocks.at(-1)!.body.push(statement);
    if (endsBlock(statement)) start(additions.label(), statement.position);
  }
  const end = additions.label();
  start(end, position);
  return [...arranged(blocks.slice(0, -1), additions), labelled(end, position), ...list.slice(last + 1)];
}

function mayFallThrough(statement: Statement | undefined): boolean {
  if (statement?.kind === 'block') return mayFallThrough(statement.body.at(-1));
  if (statement?.kind === 'if') return mayFallThrough(statement.then) || mayFallThrough(statement.otherwise);
  return statement?.kind !== 'goto' && statement?.kind !== 'return';
}

/** The first block is the entry, and nothing jumps to it. Those that it does not reach are left out. */
function arranged(blocks: readonly BasicBlock[], additions: Additions): Statement[] {
  const successors = new Map(
    blocks.map((block) => {
      const targets = targetsIn(block.body);
      return [block, blocks.filter(({ label }) => targets.has(label))];
    }),
  );
  const components = componentsFrom(blocks[0]!, (block) => successors.get(block)!);
  const live = blocks.filter((block) => components.some((component) => component.has(block)));
  const entriesOf = (component: ReadonlySet<BasicBlock>): BasicBlock[] => {
    const entered = live.flatMap((block) => (component.has(block) ? [] : successors.get(block)!));
    return live.filter((block) => component.has(block) && entered.includes(block));
  };
  const irreducible = components.find((component) => entriesOf(component).length > 1);
  if (irreducible) {
    const entries = entriesOf(irreducible);
    const repaired = mayCopy(live.slice(1))
      ? withCopies(live, irreducible, entries[0]!, additions)
      : withGateway(live, entries, additions);
    return arranged(repaired, additions);
  }
  return components.flatMap((component) => {
    const [header = blocks[0]!] = entriesOf(component);
    const isCycle = component.size > 1 || successors.get(header)!.includes(header);
    const others = live.filter((block) => component.has(block) && block !== header);
    return [labelled(header.label, header.position), ...(isCycle ? [loopOf(header, others, additions)] : header.body)];
  });
}

function loopOf(header: BasicBlock, others: readonly BasicBlock[], additions: Additions): Statement {
  const { position } = header;
  const again = additions.label();
  const blocks = [{ ...header, label: additions.label() }, ...others].map((block) =>
    redirected(block, (label, at) => (label === header.label ? goTo(again, at) : undefined)),
  );
  const body = blockOf([...arranged(blocks, additions), labelled(again, position)], position);
  return { position, kind: 'loop', testsFirst: true, body, invariants: [] };
}

function redirected(block: BasicBlock, redirection: Redirection): BasicBlock {
  return { ...block, body: block.body.map((statement) => redirect(statement, redirection)) };
}

/** In a reproducer, a static local that was declared twice would be two variables. */
function mayCopy(blocks: readonly BasicBlock[]): boolean {
  const nodes = blocks.flatMap(({ body }) => body.flatMap(nodesIn));
  const hasStatic = nodes.some((node) => node.kind === 'declare' && node.declaration.storage === 'static local');
  return !hasStatic && nodes.length <= LARGEST_FOR_COPYING;
}

/** Node splitting: whatever enters the cycle elsewhere than at `header` runs a copy until it gets there. */
function withCopies(
  blocks: readonly BasicBlock[],
  cycle: ReadonlySet<BasicBlock>,
  header: BasicBlock,
  additions: Additions,
): BasicBlock[] {
  const copied = blocks.filter((block) => cycle.has(block) && block !== header);
  const labels = copied.flatMap(({ label, body }) => [label, ...labelsIn(body)]);
  const twins = new Map(labels.map((label) => [label, additions.label()]));
  const renamed = (statement: Statement): Statement =>
    statement.kind === 'label' || statement.kind === 'goto'
      ? { ...statement, label: twins.get(statement.label) ?? statement.label }
      : mapChildren(statement, renamed);
  const usingCopies = (block: BasicBlock): BasicBlock => ({ ...block, body: block.body.map(renamed) });
  return [
    ...blocks.map((block) => (cycle.has(block) ? block : usingCopies(block))),
    ...copied.map((block) => ({ ...usingCopies(block), label: twins.get(block.label)! })),
  ];
}

/** Every jump to an entry goes through one new header. */
function withGateway(
  blocks: readonly BasicBlock[],
  entries: readonly BasicBlock[],
  additions: Additions,
): BasicBlock[] {
  const { position, label: lastEntry } = entries.at(-1)!;
  const { label, redirection, dispatch } = additions.gatewayTo(
    entries.map((entry) => entry.label),
    position,
  );
  const header = { label, position, body: [...dispatch.slice(0, -1), goTo(lastEntry, position)] };
  return [...blocks.map((block) => redirected(block, redirection)), header];
}
