/** Shorthand for writing IR in tests. */
import * as ir from '../../src/ir';

export const INT = ir.signedRange(32);
export const ALL_CHECKS = new Set<ir.CheckKind>(['assertion', 'bounds', 'overflow']);

const position = { file: 'test.c', line: 1 };
let labels = 0;
let sites = 0;

export const scalar = (name, range = INT) => ir.newVariable(name, 0, range);
export const array = (name, rank = 1, range = INT) => ir.newVariable(name, rank, range);
export const term = (x) => (typeof x !== 'object' ? ir.int(x) : 'rank' in x ? ir.read(x) : x);
export const at = (region, ...indices) => ir.read(region, indices.map(term));
export const sum = (...parts) => ir.add(...parts.map(term));
export const eq = (a, b) => ir.equal(term(a), term(b));
export const lt = (a, b) => ir.less(term(a), term(b));
export const le = (a, b) => ir.atMost(term(a), term(b));

export const havoc = (target, origin = 'parameter') => ({ kind: 'havoc', target, site: sites++, origin, position });
export const assume = (condition) => ({ kind: 'assume', condition, position });
export const inexact = () => ({ kind: 'inexact', reason: 'test', position });
export const when = (condition, then, otherwise = []) => ({ kind: 'if', condition, then, otherwise, position });
export const set = (target, value) => store(target, [], value);

export function store(target, indices, value, line = 1) {
  const fitted = target.range ? ir.wrap(term(value), target.range) : term(value);
  return { kind: 'assign', target, indices: indices.map(term), value: fitted, position: { ...position, line } };
}

export function fill(target, valueAt) {
  const indices = Array.from({ length: target.rank }, () => ir.newVariable('k'));
  return { kind: 'fill', target, indices, value: term(valueAt(...ir.scalars(indices))), position };
}

export function check(condition, named = [], kind = 'assertion') {
  const values = named.map((variable) => ({ name: variable.name, value: ir.read(variable) }));
  return { kind: 'check', check: kind, condition, text: 'it', values, position };
}

/** `for (i = 0; i < end; i++) body` */
export function count(i, end, body) {
  const label = labels++;
  const leave = when(le(end, i), [{ kind: 'exit', label, position }]);
  const loop = { kind: 'loop', body: [leave, ...body, set(i, sum(i, 1))], hints: [], position };
  return { kind: 'block', label, body: [set(i, 0), loop], position };
}

/** `forall k. from <= k < end ==> body(k)` */
export function every(from, end, body) {
  const k = ir.newVariable('k');
  return ir.forall([k], ir.implies(ir.between(term(from), term(k), term(end)), body(term(k))));
}

export function program(body, views = []): ir.Program {
  return { name: 'f', body, views, assumptions: [], unchecked: [], position };
}
