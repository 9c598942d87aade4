/** Types and globals as C. Integers and layouts are spelled so that any 64-bit host has them as the machine does. */
import { attempt, globalLength, type Storage } from '../lower';
import type {
  CType,
  Enumerator,
  Expression,
  Initialiser,
  Member,
  ObjectDeclaration,
  RecordDefinition,
} from '../syntax';
import { constantOf, enumeratorValue, fieldsOf, resolve, typeOfEnumerator, Unsupported, type Type } from '../typing';
import { expression, operand } from './expressions';
import { integerName, packLimit } from './host';
import { PRECEDENCE } from './precedence';
import { declaredName, freshName, localName, type Printer } from './printer';
import { indented, literal } from './text';

function around(base: string, declarator: string): string {
  return declarator ? `${base} ${declarator}` : base;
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
    case 'enum':
    case 'mathematical':
    case 'boolean':
      return constant + declareResolved(printer, resolve(printer.translation, type), name);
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
    case 'function':
      return type.signature ? declare(printer, type.signature, name) : around('void', name);
    case 'record':
      return around(recordName(printer, type.record), name);
    case 'float':
      return around({ 4: 'float', 8: 'double' }[type.bytes] ?? 'long double', name);
    default:
      return around(type.kind === 'unreadable' ? 'int' : 'void', name);
  }
}

function attributes(list: readonly string[]): string {
  return list.length > 0 ? ` __attribute__((${list.join(', ')}))` : '';
}

function aligned(printer: Printer, alignment: Expression | undefined): string[] {
  return alignment ? [`aligned(${constantText(printer, alignment)})`] : [];
}

/** `resolved` has the sign that the machine gives a plain bit-field. */
function memberLines(printer: Printer, member: Member, resolved: Type | undefined): string[] {
  const { name = '', type, bitWidth, isPacked, alignments = [] } = member;
  if (!name && type.kind === 'record') return recordLines(printer, type.record, type.record.keyword);
  let held = type;
  while (held.kind === 'array') held = held.of;
  if (held.kind === 'record') defineRecord(printer, held.record);
  const declaration =
    bitWidth && resolved
      ? `${declareResolved(printer, resolved, name)} : ${constantText(printer, bitWidth)}`
      : declare(printer, type, name, false);
  // A typedef's alignment may be less than its type's, and a member's only if it is packed.
  const packed = isPacked || held.alignment ? ['packed'] : [];
  const wanted = [held.alignment, ...alignments].flatMap((each) => aligned(printer, each));
  return [`${declaration}${attributes([...packed, ...wanted])};`];
}

function recordLines(printer: Printer, record: RecordDefinition, head: string): string[] {
  const { translation } = printer;
  const fields = attempt(() => fieldsOf(translation, { kind: 'record', record }));
  const members = (record.members ?? []).flatMap((member, at) =>
    memberLines(printer, member, fields instanceof Unsupported ? undefined : fields[at]?.type),
  );
  const packed = record.isPacked || translation.machine.packsStructs ? ['packed'] : [];
  return [`${head} {`, ...indented(members), `}${attributes([...packed, ...aligned(printer, record.alignment)])};`];
}

/** Its definition comes after those of the structs that it holds, and may come before those that it points to. */
export function defineRecord(printer: Printer, record: RecordDefinition): void {
  const name = recordName(printer, record);
  if (printer.declared.has(record) || !record.members) return;
  printer.declared.add(record);
  const [lines, limit] = [recordLines(printer, record, name), packLimit(printer, record)];
  const whole = limit ? [`#pragma pack(push, ${limit})`, ...lines, '#pragma pack(pop)'] : lines;
  printer.sections.types.push(whole.join('\n'));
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
  const { translation } = printer;
  const value = literal(enumeratorValue(translation, enumerator));
  const type = declareResolved(printer, typeOfEnumerator(translation, enumerator), '');
  if (type !== 'int' && type !== 'short') return `((${type})${value})`;
  return declaredName(printer, enumerator, enumerator.name, (name) => {
    printer.sections.tags.push(`enum { ${name} = ${value} };`);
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

/** An expression for an object at file scope. A compound literal gets a name, so that `main` can refer to it. */
export function staticObject(printer: Printer, { key, type, declaration, initialiser: given }: Storage): string {
  if (declaration) return globalName(printer, declaration);
  // The compiler keeps one copy of equal string literals.
  if (given?.kind === 'string') return expression(printer, given);
  return declaredName(printer, key, 'literal', (name) => {
    const value = given ? ` = ${initialiser(printer, given)}` : '';
    printer.sections.globals.push(`static ${declareResolved(printer, type, name)}${value};`);
    printer.globals.push(name);
  });
}
