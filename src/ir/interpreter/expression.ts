/** Terms as JavaScript. Only numbers and fixed words reach the source: everything else is passed in by position. */
import { freeVariables, subterms } from '../inspect';
import { absolute, isWithin, magnitude, signedRange, sizeOf, unsignedRange } from '../range';
import { operand, type Range, type Term, type Variable } from '../term';
import { toValue } from './value';

/** What the generated source refers to. */
export interface Links {
  readonly variables: Set<Variable>;
  readonly objects: unknown[];
}

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const INT32 = signedRange(32);
const UINT32 = unsignedRange(32);
const BIT_OPERATORS = { bitAnd: '&', bitOr: '|', bitXor: '^' };

/** A shared subterm whose source is longer than this is computed once, ahead of the statement. */
const LONGEST_REPEAT = 120;

export function link(links: Links, object: unknown): string {
  return `objects[${links.objects.push(object) - 1}]`;
}

export function nameOf(links: Links, variable: Variable): string {
  links.variables.add(variable);
  return `v${variable.id}`;
}

/** The row that holds a cell, and the cell's index in it. */
export function rowOf(region: string, indices: readonly string[]): [row: string, index: string] {
  return [indices.slice(0, -1).reduce((row, index) => `${row}.row(${index})`, region), indices.at(-1) ?? '0'];
}

/** A block that gives the terms' sources to `use`. */
export function withSources(links: Links, terms: readonly Term[], use: (...sources: string[]) => string): string {
  const parts = subterms(terms, (term) => term.kind !== 'forall');
  const [seen, shared] = [new Set<Term>(), new Set<Term>()];
  for (const used of [...terms, ...parts.flatMap((part) => (part.kind === 'forall' ? [] : part.args))])
    (seen.has(used) ? shared : seen).add(used);

  const sources = new Map<Term, string>();
  const sourceOf = (term: Term): string => sources.get(term) ?? '';
  let ahead = '';
  for (const part of parts) {
    const source = translate(links, part, sourceOf);
    const isHoisted = shared.has(part) && source.length > LONGEST_REPEAT && effortOf(part) < 2;
    if (isHoisted) ahead += `const t${sources.size} = ${source}; `;
    sources.set(part, isHoisted ? `t${sources.size}` : source);
  }
  return `{ ${ahead}${use(...terms.map(sourceOf))} }`;
}

const efforts = new WeakMap<Term, number>();

/** 2 with a quantifier, 1 with a cell, else 0. Conjuncts go in this order, so that guards come before what they guard. */
function effortOf(term: Term): number {
  if (term.kind === 'forall') return 2;
  let effort = efforts.get(term);
  if (effort === undefined) {
    effort = Math.max(term.kind === 'read' && term.args.length > 0 ? 1 : 0, ...term.args.map(effortOf));
    efforts.set(term, effort);
  }
  return effort;
}

function translate(links: Links, term: Term, sourceOf: (term: Term) => string): string {
  const [a = '', b = '', c = ''] = term.args.map(sourceOf);
  switch (term.kind) {
    case 'int':
      return literal(term.value);
    case 'bool':
      return String(term.value);
    case 'read': {
      const [row, index] = rowOf(nameOf(links, term.variable), term.args.map(sourceOf));
      return term.args.length === 0 ? row : `${row}.get(${index})`;
    }
    case 'sum':
      return translateSum(term, term.args.map(sourceOf));
    case 'product':
      if (isDouble(term) && term.args.every(isDouble)) return `(${term.args.map(sourceOf).join(' * ')})`;
      return term.args.map(sourceOf).reduce((product, factor) => `times(${product}, ${factor})`);
    case 'div':
      return `quotient(${a}, ${b})`;
    case 'mod':
      return `remainder(${a}, ${b})`;
    case 'wrap':
      return translateWrap(links, operand(term), a, term.into);
    case 'bitAnd':
    case 'bitOr':
    case 'bitXor': {
      const operation = `(${a} ${BIT_OPERATORS[term.kind]} ${b})`;
      if (term.args.every((arg) => isWithin(arg.range, INT32))) return operation;
      if (term.args.every((arg) => isWithin(arg.range, UINT32))) return `(${operation} >>> 0)`;
      return `bits('${term.kind}', ${a}, ${b})`;
    }
    case 'ite':
      return `(${a} ? ${b} : ${c})`;
    case 'nonNegative':
      return `(${a} >= 0)`;
    case 'isZero':
      return `(${a} === 0)`;
    case 'not':
      return `!${a}`;
    case 'and': {
      const ordered = term.args.toSorted((x, y) => effortOf(x) - effortOf(y));
      return `(${ordered.map(sourceOf).join(' && ')})`;
    }
    case 'forall': {
      const free = [...freeVariables(term)];
      const names = (variables: readonly Variable[]): string => variables.map((each) => nameOf(links, each)).join();
      const body = withSources(links, term.args, (holds) => `return ${holds};`);
      return `forall(${link(links, term)}, ${link(links, free)}, [${names(free)}], (${names(term.bound)}) => ${body})`;
    }
  }
}

function translateSum(sum: Extract<Term, { kind: 'sum' }>, sources: readonly string[]): string {
  const largest = sum.args.reduce(
    (total, { range }, at) =>
      total + absolute(sum.coefficients[at] ?? 0n) * (range ? magnitude(range) + 1n : SAFE + 1n),
    absolute(sum.constant),
  );
  const isExact = largest <= SAFE;
  const parts = sum.coefficients.map((weight, at) => {
    const source = sources[at] ?? '';
    if (weight === 1n) return source;
    // A product would be -0 at 0, which takes the engine off its integer path.
    if (isExact) return weight < 0n ? `(0 - ${-weight} * ${source})` : `${weight} * ${source}`;
    return weight === -1n ? `minus(0, ${source})` : `times(${literal(weight)}, ${source})`;
  });
  if (sum.constant !== 0n) parts.push(literal(sum.constant));
  return isExact ? `(${parts.join(' + ')})` : parts.reduce((total, part) => `plus(${total}, ${part})`);
}

function translateWrap(links: Links, inner: Term, source: string, into: Range): string {
  const width = sizeOf(into).toString(2).length - 1;
  const isType = sizeOf(into) === 1n << BigInt(width) && (into.low === 0n || into.low === -into.high - 1n);
  const slow = `wrapped(x, ${link(links, into)})`;
  if (isType && width > 0 && width <= 32) {
    const cut = (value: string): string =>
      `(${value} << ${32 - width} ${into.low === 0n ? '>>>' : '>>'} ${32 - width})`;
    return isDouble(inner) ? cut(source) : `((x) => typeof x === 'number' ? ${cut('x')} : ${slow})(${source})`;
  }
  const [low, high] = [into.low < -SAFE ? -SAFE : into.low, into.high > SAFE ? SAFE : into.high];
  return `((x) => x >= ${literal(low)} && x <= ${literal(high)} ? x : ${slow})(${source})`;
}

function isDouble({ range }: Term): boolean {
  return range !== undefined && magnitude(range) <= SAFE;
}

function literal(value: bigint): string {
  const digits = typeof toValue(value) === 'bigint' ? `${value}n` : `${value}`;
  return value < 0n ? `(${digits})` : digits;
}
