/** Reads C from strings, and prints the syntax tree with every grouping explicit. */
import { join } from 'node:path';
import { expect } from '@jest/globals';
import { findTargets, readUnit } from '../../src/c';
import { nodesIn } from '../../src/syntax';
import { folderWith } from '../support/cli';

export async function read(source, { files = {}, name = 'main.c', ...settings } = {}) {
  const folder = folderWith({ ...files, [name]: source });
  const all = { dataModel: 'LP64', includeDirs: [], defines: [], assertNames: [], ...settings };
  const result = await readUnit(join(folder, name), all);
  const unit = result.unit!;
  return {
    ...result,
    unit,
    folder,
    fn: (wanted = 'f') => unit.functions.find((fn) => fn.name === wanted),
    targets: () => findTargets(unit, all).map((fn) => fn.writtenName ?? fn.name),
  };
}

export async function readClean(source, options?) {
  const result = await read(source, options);
  expect([...result.errors, ...result.warnings]).toEqual([]);
  return result;
}

/** The statements of `f`. */
export async function bodyOf(source, options?) {
  return (await readClean(source, options)).fn().body.body.map(show);
}

export const unsupportedIn = (fn) => nodesIn(fn.body).flatMap((node) => node.construct ?? []);

export function showType(type) {
  const qualifiers = ['Const', 'Volatile', 'Restrict'].map((word) =>
    type[`is${word}`] ? `${word.toLowerCase()} ` : '',
  );
  const forms = {
    integer: () => `${type.signed ? '' : 'u'}${type.rank}`,
    float: () => type.rank,
    pointer: () => `*${showType(type.to)}`,
    array: () => `[${show(type.length)}]${showType(type.of)}`,
    function: () =>
      `fn(${type.parameters.map((each) => showType(each.type))}${type.variadic ? '...' : ''})${showType(type.returns)}`,
    record: () => `${type.record.keyword} ${type.record.tag ?? ''}`,
    typeof: () => `typeof ${show(type.of)}`,
    unsupported: () => `?${type.construct}`,
  };
  return qualifiers.join('') + (forms[type.kind]?.() ?? type.kind);
}

export function show(node) {
  if (!node) return '';
  const list = (...parts) =>
    `(${parts
      .map((part) => (typeof part === 'string' ? part : show(part)))
      .filter(Boolean)
      .join(' ')})`;
  const designated = ({ designators, value }) =>
    designators.map((each) => (each.member ? `.${each.member}=` : `${list(each.index, each.last)}=`)).join('') +
    show(value);
  const forms = {
    number: () => `${node.value}${node.suffix}`,
    string: () => JSON.stringify(Buffer.from(node.bytes).toString('latin1')),
    name: () => node.declaration.name,
    unary: () => list(node.operator, node.operand),
    step: () => (node.prefix ? list(node.operator, node.operand) : list(node.operand, node.operator)),
    binary: () => list(node.left, node.operator, node.right),
    assign: () => list(node.target, `${node.operator ?? ''}=`, node.value),
    conditional: () => list(node.condition, '?', node.then, ':', node.otherwise),
    cast: () => list(`<${showType(node.type)}>`, node.operand),
    sizeof: () => list('sizeof', showType(node.type)),
    index: () => `${show(node.array)}[${show(node.index)}]`,
    member: () => `${show(node.of)}.${node.member}`,
    call: () => `${show(node.callee)}(${node.args.map(show)})`,
    'compound literal': () => list(showType(node.type), node.initialiser),
    'statement expression': () => list('{', ...node.body, '}'),
    list: () => `{${node.items.map(designated)}}`,
    quantifier: () =>
      list(
        node.universal ? 'all' : 'some',
        ...node.bound.map((each) => `${each.name}:${showType(each.type)}`),
        node.body,
      ),
    at: () => `${show(node.operand)}@${node.label}`,
    range: () => list(node.low, '..', node.high),
    let: () => list('let', node.bound.name, node.value, node.body),
    builtin: () => list(node.name, ...node.args),
    'logic call': () => `${node.overloads[0].name}{${node.labels}}(${node.args.map(show)})`,
    unsupported: () => `?${node.construct}`,
    block: () => `{${node.body.map(show).join('; ')}}`,
    declare: () =>
      [`${node.declaration.name}: ${showType(node.declaration.type)}`, show(node.declaration.initialiser)]
        .filter(Boolean)
        .join(' = '),
    expression: () => show(node.expression),
    if: () => list('if', node.condition, node.then, node.otherwise && 'else', node.otherwise),
    loop: () => list(node.testsFirst ? 'while' : 'do', node.condition, node.body, node.step),
    switch: () => list('switch', node.subject, ...node.body),
    case: () => list('case', node.value, node.last),
    label: () => `${node.label}:`,
    goto: () => list('goto', node.label),
    return: () => list('return', node.value),
    assert: () => list('assert', node.clause.condition),
    admit: () => list('admit', node.clause.condition),
    alignof: () => list(node.isPreferred ? '__alignof__' : '_Alignof', showType(node.type)),
    generic: () =>
      list(
        'generic',
        node.subject,
        ...node.associations.flatMap(({ type, value }) => [type ? showType(type) : 'default', value]),
      ),
    assembly: () =>
      list(
        'asm',
        JSON.stringify(node.template),
        ...[...node.outputs, ...node.inputs].flatMap((each) => [each.constraint, each.target ?? each.value]),
        ...node.clobbers,
      ),
  };
  return forms[node.kind]?.() ?? node.kind;
}
