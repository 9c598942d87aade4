/** The expressions that only specifications have: quantifiers, labels, predicates. */
import { all, and, atMost, conjuncts, FALSE, forall, implies, inRange, int, isWithin, ite, maximum } from '../../../ir';
import { mentions, minimum, negate, newVariable, nonNegative, not, operand, read, substitute } from '../../../ir';
import { summands, TRUE, type Range, type Term, type Variable } from '../../../ir';
import { isLvalue, type Expression, type LogicDefinition, type ObjectDeclaration } from '../../../syntax';
import { MATHEMATICAL, pointerTo, refuse, sameForAliasing, VOID, type IntegerType, type Type } from '../../../typing';
import type { Context, Specification } from '../../emit/context';
import { appendRestated, captured } from '../../emit/emit';
import { decayed } from '../../memory/arithmetic';
import { integer, NOTHING, pointer, truthValue } from '../../model/values';
import type { Case, Place, ProgramPoint, Value } from '../../model/values';
import { convert } from '../../values/conversions';
import { condition, evaluate, evaluateInteger } from '../expressions';
import { designate } from '../places';
import { resolved, resolvedParameter } from '../types';
import { specificationCall } from './memory';

type Node<Kind> = Extract<Expression, { kind: Kind }>;

const DEEPEST_EXPANSION = 32;
const MOST_EXPANSIONS = 20_000;

/** A CBMC quantifier may stand in the middle of C code. */
export function specificationOf(cx: Context): Specification {
  const nothingBound = { bound: new Map(), quantified: [], labels: new Map(), expanding: [] };
  return cx.spec ?? { dialect: 'cbmc', describesMemory: false, checksBounds: true, ...nothingBound };
}

export function withSpecification(cx: Context, changes: Partial<Specification>): Context {
  return { ...cx, spec: { ...specificationOf(cx), ...changes } };
}

function binding(cx: Context, pairs: readonly (readonly [ObjectDeclaration, Value])[]): Context {
  return withSpecification(cx, { bound: new Map([...specificationOf(cx).bound, ...pairs]) });
}

export function specificationTerm(cx: Context, source: Expression): Value {
  switch (source.kind) {
    case 'quantifier':
      return truthValue(quantified(cx, source));
    case 'result':
      return cx.spec?.result ?? refuse(cx, 'a result outside a postcondition');
    case 'at': {
      const value = atLabel(cx, source);
      return value.kind === 'place' && value.type.kind === 'array' ? decayed(cx, value) : value;
    }
    case 'range': {
      const ranges = cx.spec?.ranges;
      const end = typeof ranges === 'string' ? source[ranges] : undefined;
      const value = typeof ranges === 'object' ? ranges.get(source) : end && evaluate(cx, end);
      return value ?? refuse(cx, `the range \`${source.text}\` here`);
    }
    case 'let':
      return evaluate(
        binding(cx, [[source.bound, evaluate({ ...cx, promised: undefined }, source.value)]]),
        source.body,
      );
    case 'builtin':
      return builtin(cx, source);
    case 'logic call':
      return expand(cx, source);
    default:
      return refuse(cx, `\`${source.text}\``);
  }
}

function quantified(cx: Context, { universal, bound, body }: Node<'quantifier'>): Term {
  const variables = bound.map((declaration) => {
    const type = resolved(cx, declaration.type);
    if (type.kind !== 'integer') return refuse(cx, `a quantifier over \`${declaration.name}\`, which is no integer`);
    return { declaration, type, variable: newVariable(declaration.name) };
  });
  const pairs = variables.map(
    ({ declaration, type, variable }) => [declaration, integer(type, read(variable))] as const,
  );
  const names = variables.map(({ variable }) => variable);
  const inner = withSpecification(binding(cx, pairs), { quantified: [...specificationOf(cx).quantified, ...names] });
  const { promised } = cx;
  const isPromisedForAll = universal && typeof promised === 'object';
  const typeRanges = all(
    variables.map(({ type, variable }) => (type.range ? inRange(read(variable), type.range) : TRUE)),
  );
  const premise = isPromisedForAll
    ? { bound: [...promised.bound, ...names], guard: and(promised.guard, typeRanges) }
    : promised && 'sometimes';
  const { statements, result: claim } = captured({ ...inner, promised: premise }, (within) => condition(within, body));
  appendRestated(cx, statements, (isInBounds) => forAllInRange(variables, isInBounds));
  return universal ? forAllInRange(variables, claim) : not(forAllInRange(variables, not(claim)));
}

function forAllInRange(variables: readonly { type: IntegerType; variable: Variable }[], claim: Term): Term {
  const premises = conjuncts(not(claim));
  const ranges = variables.map(({ type, variable }) =>
    type.range ? inRangeGiven(premises, variable, type.range) : TRUE,
  );
  return forall(
    variables.map(({ variable }) => variable),
    implies(all(ranges), claim),
  );
}

/** That the variable is in its range, without the ends that a premise already keeps it from passing. */
function inRangeGiven(premises: readonly Term[], variable: Variable, { low, high }: Range): Term {
  const value = read(variable);
  const isExcluded = (outside: bigint, direction: bigint): boolean =>
    premises.some((premise) => {
      const bound = premise.kind === 'not' ? operand(premise) : premise;
      if (bound.kind !== 'nonNegative') return false;
      const [only, ...others] = summands(operand(bound)).filter(([part]) => mentions(part, [variable]));
      if (only?.[0] !== value || others.length > 0) return false;
      const falls = only[1] * direction < 0n === (bound === premise);
      return falls && substitute(premise, [variable], [int(outside)]) === FALSE;
    });
  return and(
    isExcluded(low - 1n, -1n) ? TRUE : atMost(int(low), value),
    isExcluded(high + 1n, 1n) ? TRUE : atMost(value, int(high)),
  );
}

function pointOf(cx: Context, label: string): ProgramPoint | undefined {
  const { labels } = specificationOf(cx);
  if (labels.has(label)) return labels.get(label);
  if (label === 'Here' || label === 'Post') return undefined;
  const found = cx.loopPoints?.get(label) ?? cx.frame.points.get(label === 'Old' ? 'Pre' : label);
  return found ?? refuse(cx, `the label ${label}`);
}

/** An array or a struct keeps its contents at the label. A pointer keeps only where it pointed. */
export function atLabel(outer: Context, { operand, label }: Node<'at'>): Value {
  const point = pointOf(outer, label);
  const cx = withSpecification(outer, { point });
  const place = isLvalue(operand) ? designate(cx, operand) : undefined;
  if (!place || (place.type.kind !== 'array' && place.type.kind !== 'record')) return evaluate(cx, operand);
  if (!point && outer.spec?.point) refuse(cx, 'a whole array or struct at the present, inside another label');
  return pinned(place, point);
}

/** The place as it was at that point. */
export function pinned(place: Place, point: ProgramPoint | undefined): Place {
  if (!point) return place;
  const pin = ({ guard, target }: Case): Case => ({
    guard,
    target: target.kind === 'data' ? { ...target, point: target.point ?? point } : target,
  });
  return {
    ...place,
    window: place.window && { ...place.window, cases: place.window.cases.map(pin) },
    locations: place.locations.map((each) => ({ ...each, point: each.point ?? point })),
  };
}

function builtin(cx: Context, { name, args, text }: Node<'builtin'>): Value {
  const described = specificationCall(cx, name, args);
  if (described) return described;
  if (name === '\\true' || name === '\\false') return truthValue(name === '\\true' ? TRUE : FALSE);
  if (name === '\\null') return pointer(pointerTo(VOID), { kind: 'null' });
  if (!['\\abs', '\\min', '\\max'].includes(name)) return refuse(cx, name);
  const [a, b, ...more] = args.map((arg) => evaluateInteger({ ...cx, promised: undefined }, arg).term);
  if (name === '\\abs' && a && !b) return integer(MATHEMATICAL, ite(nonNegative(a), a, negate(a)));
  if (name === '\\abs' || !a || !b || more.length > 0) return refuse(cx, `\`${text}\``);
  return integer(MATHEMATICAL, (name === '\\min' ? minimum : maximum)(a, b));
}

/** How far an argument is from a parameter's type. */
function mismatch(arg: Value, type: Type): number {
  if (arg.kind === 'integer' && type.kind === 'integer') {
    if (arg.type.rank === type.rank && arg.type.signed === type.signed) return 0;
    if (!type.range) return 1;
    if (isWithin(arg.type.range, type.range)) return 2;
    return isWithin(arg.term.range, type.range) ? 3 : 100;
  }
  if (arg.kind === 'pointer' && type.kind === 'pointer') {
    const signs = [arg.type.to, type.to].map((each) => each.kind === 'integer' && each.signed);
    return sameForAliasing(arg.type.to, type.to) ? Number(signs[0] !== signs[1]) : 100;
  }
  return sameForAliasing(arg.type, type) ? 0 : Infinity;
}

function chooseOverload(cx: Context, source: Node<'logic call'>, args: readonly Value[]): LogicDefinition {
  const scored = source.overloads.map((definition) => {
    const each = definition.parameters.map((parameter, at) => {
      const arg = args[at];
      return arg ? mismatch(arg, resolvedParameter(cx, parameter)) : Infinity;
    });
    return { definition, distance: each.reduce((sum, distance) => sum + distance, 0) };
  });
  const [best, second] = scored.filter(({ distance }) => distance < Infinity).sort((a, b) => a.distance - b.distance);
  if (!best || best.distance === second?.distance) refuse(cx, `\`${source.text}\`, which no single definition fits`);
  return best.definition;
}

function expand(cx: Context, source: Node<'logic call'>): Value {
  const spec = specificationOf(cx);
  const args = source.args.map((arg) => evaluate({ ...cx, promised: undefined }, arg));
  const definition = chooseOverload(cx, source, args);
  cx.provenance.overloads.set(source, definition);
  const { name, body } = definition;
  if (!body) return refuse(cx, `${name}, which is defined by axioms`);
  if (spec.expanding.includes(definition)) refuse(cx, `the recursive logic function ${name}`);
  if (spec.expanding.length > DEEPEST_EXPANSION) refuse(cx, `predicates nested more than ${DEEPEST_EXPANSION} deep`);
  if (++cx.output.counts.predicates > MOST_EXPANSIONS) refuse(cx, `more than ${MOST_EXPANSIONS} uses of predicates`);
  const given = source.labels.map((label) => pointOf(cx, label));
  const points = given.length > 0 ? given : [spec.point];
  if (points.length !== Math.max(definition.labels.length, 1)) refuse(cx, `the labels of \`${source.text}\``);
  const [point] = points;
  const labels = new Map([['Here', point], ...definition.labels.map((label, at) => [label, points[at]] as const)]);
  const bound = new Map(
    definition.parameters.map((parameter, at) => {
      const arg = convert(cx, args[at] ?? NOTHING, resolvedParameter(cx, parameter));
      return [parameter, arg.kind === 'place' ? pinned(arg, spec.point) : arg];
    }),
  );
  const inner = withSpecification(cx, { bound, labels, point, expanding: [...spec.expanding, definition] });
  return convert(cx, evaluate(inner, body), resolved(cx, definition.returns));
}
