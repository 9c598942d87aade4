/** Terms and programs as C-like text, for `--dump ir` and for reports. */
import { negate, summands, weightedSum, type Summand } from './arithmetic';
import { conjuncts, not } from './logic';
import type { Program, Statement } from './program';
import { signedWidth } from './range';
import { ONE, operand, read, ZERO, type Read, type Term, type Variable } from './term';

export interface Naming {
  /** The name and the indices to show. */
  readonly ofRead: (term: Read) => { name: string; indices: readonly Term[] };
  readonly ofBound: (variable: Variable) => string;
  /** Whether it is what a comparison is about, and so belongs on the left. */
  readonly isSubject?: (side: Term) => boolean;
}

const PLAIN: Naming = {
  ofRead: (term) => ({ name: term.variable.name, indices: term.args }),
  ofBound: (variable) => variable.name,
};

/** A graph can be exponentially smaller than its text, so printing stops after this many terms. */
const MOST_TERMS = 400;

const Binds = { loosest: 0, or: 1, and: 2, comparison: 3, sum: 4, product: 5, unary: 6, atom: 7 } as const;
const BIT_SIGNS = { bitAnd: '&', bitOr: '|', bitXor: '^' } as const;

type Printed = readonly [text: string, binds: number];

export function printTerm(term: Term, naming: Naming = PLAIN): string {
  return printAt(Binds.loosest, term, naming);
}

/** With the parentheses that it needs as one side of a comparison. */
export function printSide(term: Term, naming: Naming = PLAIN): string {
  return printAt(Binds.sum, term, naming);
}

function printAt(outermost: number, root: Term, naming: Naming): string {
  let budget = MOST_TERMS;
  const at = (level: number, term: Term): string => {
    if (budget-- < 0) return '…';
    const [text, binds] = spell(term);
    return binds < level ? `(${text})` : text;
  };
  const joined = (level: number, sign: string, terms: readonly Term[]): Printed => [
    terms.map((term) => at(level + 1, term)).join(sign),
    level,
  ];
  const sum = (parts: readonly Summand[]): Printed => {
    const ordered = [...parts.filter(([, weight]) => weight > 0n), ...parts.filter(([, weight]) => weight < 0n)];
    const texts = ordered.map(([part, weight], position) => {
      const size = weight < 0n ? -weight : weight;
      const text =
        part === ONE
          ? `${size}`
          : size === 1n
            ? at(Binds.product, part)
            : `${size}*${at(part.kind === 'product' ? Binds.product : Binds.unary, part)}`;
      if (position === 0) return weight < 0n ? `-${text}` : text;
      return `${weight < 0n ? ' - ' : ' + '}${text}`;
    });
    return [texts.join(''), Binds.sum];
  };
  /** `term sign 0`, with each summand on the side where it is positive. */
  const comparison = (term: Term, sign: string, mirrored: string): Printed => {
    const left = weightedSum(summands(term).filter(([part, weight]) => weight > 0n && part !== ONE));
    if (left === ZERO) return comparison(negate(term), mirrored, sign);
    const right = weightedSum([
      [left, 1n],
      [term, -1n],
    ]);
    if (naming.isSubject?.(right) && !naming.isSubject(left))
      return joined(Binds.comparison, ` ${mirrored} `, [right, left]);
    return joined(Binds.comparison, ` ${sign} `, [left, right]);
  };
  const inequality = (term: Term, holds: boolean): Printed => {
    const isStrict = term.kind === 'sum' && term.constant === -1n && term.args.length > 1;
    if (!isStrict) return holds ? comparison(term, '>=', '<=') : comparison(term, '<', '>');
    const shifted = weightedSum([
      [term, 1n],
      [ONE, 1n],
    ]);
    return holds ? comparison(shifted, '>', '<') : comparison(shifted, '<=', '>=');
  };
  const negation = (term: Term): Printed => {
    if (term.kind === 'nonNegative') return inequality(operand(term), false);
    if (term.kind === 'isZero') return comparison(operand(term), '!=', '!=');
    if (term.kind === 'and') return joined(Binds.or, ' || ', conjuncts(term).map(not));
    if (term.kind === 'forall') return quantified('some', term.bound, not(operand(term)));
    return [`!${at(Binds.unary, term)}`, Binds.unary];
  };
  const quantified = (word: string, bound: readonly Variable[], body: Term): Printed => [
    `for ${word} ${bound.map(naming.ofBound).join(', ')}: ${at(Binds.loosest, body)}`,
    Binds.loosest,
  ];
  const spell = (term: Term): Printed => {
    switch (term.kind) {
      case 'int':
      case 'bool':
        return [String(term.value), Binds.unary];
      case 'read': {
        const { name, indices } = naming.ofRead(term);
        return [name + indices.map((index) => `[${at(Binds.loosest, index)}]`).join(''), Binds.atom];
      }
      case 'sum':
        return sum(summands(term));
      case 'product':
        return joined(Binds.product, '*', term.args);
      case 'div':
      case 'mod':
        return joined(Binds.product, term.kind === 'div' ? ' / ' : ' % ', term.args);
      case 'wrap': {
        const type = term.into.low < 0n ? `int${signedWidth(term.into)}_t` : `uint${signedWidth(term.into) - 1}_t`;
        return [`(${type})${at(Binds.unary, operand(term))}`, Binds.unary];
      }
      case 'bitAnd':
      case 'bitOr':
      case 'bitXor':
        return [joined(Binds.product, ` ${BIT_SIGNS[term.kind]} `, term.args)[0], Binds.loosest];
      case 'ite': {
        const [condition, then, otherwise] = term.args.map((arg) => at(Binds.or, arg));
        return [`${condition} ? ${then} : ${otherwise}`, Binds.loosest];
      }
      case 'nonNegative':
        return inequality(operand(term), true);
      case 'isZero':
        return comparison(operand(term), '==', '==');
      case 'not':
        return negation(operand(term));
      case 'and':
        return joined(Binds.and, ' && ', term.args);
      case 'forall':
        return quantified('all', term.bound, operand(term));
    }
  };
  return at(outermost, root);
}

export function printProgram(program: Program): string {
  return [`function ${program.name}`, ...printBody(program.body)].join('\n');
}

function printBody(body: readonly Statement[]): string[] {
  return body.flatMap(printStatement).map((line) => `  ${line}`);
}

function printStatement(statement: Statement): string[] {
  switch (statement.kind) {
    case 'assign':
      return [`${printTerm(read(statement.target, statement.indices))} = ${printTerm(statement.value)}`];
    case 'fill': {
      const cell = read(
        statement.target,
        statement.indices.map((index) => read(index)),
      );
      return [`fill ${printTerm(cell)} = ${printTerm(statement.value)}`];
    }
    case 'havoc':
      return [`havoc ${statement.target.name}${'[]'.repeat(statement.target.rank)} (${statement.origin})`];
    case 'assume':
      return [`assume ${printTerm(statement.condition)}`];
    case 'check':
      return [`check ${statement.check} ${printTerm(statement.condition)} (line ${statement.position.line})`];
    case 'if': {
      const otherwise = statement.otherwise.length > 0 ? ['else', ...printBody(statement.otherwise)] : [];
      return [`if ${printTerm(statement.condition)}`, ...printBody(statement.then), ...otherwise];
    }
    case 'loop': {
      const hints = statement.hints.map((hint) => `  hint ${printTerm(hint.condition)}`);
      return [`loop (line ${statement.position.line})`, ...hints, ...printBody(statement.body)];
    }
    case 'block':
      return [`block ${statement.label}`, ...printBody(statement.body)];
    case 'exit':
      return [`exit ${statement.label}`];
    case 'inexact':
      return [`inexact: ${statement.reason}`];
  }
}
