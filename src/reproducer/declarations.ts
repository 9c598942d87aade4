/** Types and globals as C. With ILP32 a `long` is printed as `int`, so that any host compiles it alike. */
import type {
  CType,
  Enumerator,
  Expression,
  Initialiser,
  Member,
  ObjectDeclaration,
  RecordDefinition,
} from '../syntax';
import { attempt, globalLength } from '../lower';
import { Unsupported, constantOf, enumeratorValue, resolve, type IntegerType, type Type } from '../typing';
import { expression, operand } from './expressions';
import { PRECEDENCE } from './precedence';
import { declaredName, freshName, indented, literal, localName, type Printer } from './printer';

function around(base: string, declarator: string): string {
  return declarator ? `${base} ${declarator}` : base;
}

function integerName(printer: Printer, { rank, signed }: Pick<IntegerType, 'rank' | 'signed'>): string {
  if (rank === 'mathematical') return mathematicalType(printer);
  if (rank === 'bool') return '_Bool';
  if (rank === 'char') return signed ? 'signed char' : 'unsigned char';
  const name =
    rank === 'int128'
      ? '__int128'
      : rank === 'long' && printer.translation.subject.unit.dataModel === 'ILP32'
        ? 'int'
        : rank;
  return signed ? name : `unsigned ${name}`;
}

export function mathematicalType(printer: Printer): string {
  if (!printer.declared.has('integer')) printer.sections.support.push('typedef __int128 integer;');
  printer.declared.add('integer');
  return 'integer';
}

export function constantText(printer: Printer, source: Expression): string {
  const { translation } = printer;
  const value = attempt(() => constantOf(translation, source));
  return value instanceof Unsupported ? operand(printer, source, PRECEDENCE.assignment) : literal(value);
}

/** `volatile` is left out, as each such read is replaced. So is `const`, where the reproducer must set the object. */
export function declare(printer: Printer, type: CType, name: string, keepsConst = true): string {
  const constant = type.isConst && keepsConst ? 'const ' : '';
  const inner = name.startsWith('*') ? `(${name})` : name;
  switch (type.kind) {
    case 'pointer':
      return declare(printer, type.to, `*${constant}${type.isRestrict ? 'restrict ' : ''}${name}`.trimEnd());
    case 'array':
      return declare(
        printer,
        type.of,
        `${inner}[${type.length ? constantText(printer, type.length) : ''}]`,
        keepsConst,
      );
    case 'function':
      return declare(printer, type.returns, `${inner}(${parameterList(printer, type.parameters, type.variadic)})`);
    case 'integer':
      return around(constant + integerName(printer, type), name);
    case 'enum':
    case 'mathematical':
    case 'boolean':
      return declareResolved(printer, resolve(printer.translation, type), name);
    case 'record':
      return around(constant + recordName(printer, type.record), name);
    case 'typeof':
      return around(`__typeof__(${expression(printer, type.of)})`, name);
    case 'float':
      return around(constant + type.rank, name);
    case 'void':
      return around(`${constant}void`, name);
    case 'unsupported':
      return around('int', name);
  }
}

export function parameterName(parameter: ObjectDeclaration, at: number): string {
  return localName(parameter.name || `argument${at + 1}`);
}

export function parameterList(printer: Printer, parameters: readonly ObjectDeclaration[], variadic: boolean): string {
  const list = parameters.map((parameter, at) => {
    const { type } = parameter;
    const adjusted: CType =
      type.kind === 'array' ? { kind: 'pointer', to: type.of, isRestrict: type.isRestrict } : type;
    return declare(printer, adjusted, parameterName(parameter, at));
  });
  if (list.length === 0) return variadic ? '' : 'void';
  return [...list, ...(variadic ? ['...'] : [])].join(', ');
}

/** Without qualifiers, and with the lengths of the failing run. */
export function declareResolved(printer: Printer, type: Type, name: string): string {
  switch (type.kind) {
    case 'integer':
      return around(integerName(printer, type), name);
    case 'pointer':
      return declareResolved(printer, type.to, `*${name}`);
    case 'array': {
      const length = type.length ? printer.replay.valueOf(type.length) : '';
      return declareResolved(printer, type.of, `${name.startsWith('*') ? `(${name})` : name}[${length}]`);
    }
    case 'record':
      return around(recordName(printer, type.record), name);
    case 'float':
      return around({ 4: 'float', 8: 'double' }[type.bytes] ?? 'long double', name);
    default:
      return around(type.kind === 'unreadable' ? 'int' : 'void', name);
  }
}

function memberLines(printer: Printer, { name, type, bitWidth }: Member): string[] {
  if (!name && type.kind === 'record')
    return [`${type.record.keyword} {`, ...bodyOf(printer, type.record), closing(printer, type.record)];
  let held = type;
  while (held.kind === 'array') held = held.of;
  if (held.kind === 'record') defineRecord(printer, held.record);
  return [`${declare(printer, type, name ?? '', false)}${bitWidth ? ` : ${constantText(printer, bitWidth)}` : ''};`];
}

function bodyOf(printer: Printer, record: RecordDefinition): string[] {
  return indented((record.members ?? []).flatMap((member) => memberLines(printer, member)));
}

/** Its definition comes after those of the structs that it holds, and may come before those that it points to. */
export function defineRecord(printer: Printer, record: RecordDefinition): void {
  const name = recordName(printer, record);
  if (printer.declared.has(record) || !record.members) return;
  printer.declared.add(record);

  const body = bodyOf(printer, record);
  printer.sections.types.push([`${name} {`, ...body, closing(printer, record)].join('\n'));
}

function closing(printer: Printer, { alignment, isPacked }: RecordDefinition): string {
  const attributes = [
    ...(isPacked ? ['packed'] : []),
    ...(alignment ? [`aligned(${constantText(printer, alignment)})`] : []),
  ];
  return attributes.length > 0 ? `} __attribute__((${attributes.join(', ')}));` : '};';
}

function recordName(printer: Printer, record: RecordDefinition): string {
  let name = printer.names.get(record);
  if (!name) {
    name = `${record.keyword} ${freshName(printer, `${record.tag ?? 'record'}@`).replace(/_$/, '')}`;
    printer.names.set(record, name);
    printer.records.push(record);
    printer.sections.tags.push(`${name};`);
  }
  return name;
}

export function enumeratorName(printer: Printer, enumerator: Enumerator): string {
  return declaredName(printer, enumerator, enumerator.name, (name) => {
    printer.sections.tags.push(`enum { ${name} = ${literal(enumeratorValue(printer.translation, enumerator))} };`);
  });
}

export function initialiser(printer: Printer, source: Initialiser): string {
  if (source.kind !== 'list') return operand(printer, source, PRECEDENCE.assignment);
  const items = source.items.map(({ designators, value }) => {
    const where = designators.map((each) => {
      if ('member' in each) return `.${each.member}`;
      return `[${constantText(printer, each.index)}${each.last ? ` ... ${constantText(printer, each.last)}` : ''}]`;
    });
    return `${where.join('')}${where.length > 0 ? ' = ' : ''}${initialiser(printer, value)}`;
  });
  const rows = Array.from({ length: Math.ceil(items.length / 12) }, (_, row) => items.slice(12 * row, 12 * row + 12));
  return `{ ${rows.map((row) => row.join(', ')).join(',\n    ')} }`;
}

/** A static local moves to file scope. An input starts as zero, and `main` sets it. */
export function globalName(printer: Printer, declaration: ObjectDeclaration): string {
  const wanted = declaration.storage === 'static local' ? `static_${declaration.name}` : declaration.name;
  return declaredName(printer, declaration, wanted, (name) => {
    const { translation } = printer;
    const storage = translation.pointsTo.objects.get(`global ${translation.names.numberOf(declaration)}`);
    const isInput = storage?.start === 'input';
    const { type } = declaration;
    let text = declare(printer, type, name, !isInput);
    if (type.kind === 'array' && !type.length && (isInput || !declaration.initialiser))
      text = declare(printer, type.of, `${name}[${storage ? globalLength(storage) : 1}]`, false);
    const value = declaration.initialiser && !isInput ? ` = ${initialiser(printer, declaration.initialiser)}` : '';
    printer.sections.globals.push(`static ${text}${value};`);
    printer.globals.push(name);
  });
}
