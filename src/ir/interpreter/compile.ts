/** A program as JavaScript source. */
import { freeVariables } from '../inspect';
import type { Assign, Fill, Havoc, Loop, Program, Statement } from '../program';
import { link, nameOf, rowOf, withSources, type Links } from './expression';

export interface Compiled {
  /** The body of a function of the names that run.ts supplies. It returns `{ main, peek }`. */
  readonly source: string;
  readonly objects: readonly unknown[];
  /** The source reads the choices of `havocs[k]` from `sources[k]`. */
  readonly havocs: readonly Havoc[];
}

interface Context {
  readonly links: Links;
  readonly havocs: Havoc[];
  readonly isObserved: boolean;
  /** Of the enclosing loops. */
  readonly counters: readonly string[];
  /** How to leave each enclosing block. */
  readonly exits: ReadonlyMap<number, string>;
}

export function compile(program: Program, isObserved: boolean): Compiled {
  const links: Links = { variables: new Set(), objects: [] };
  const havocs: Havoc[] = [];
  const main = sequence(program.body, { links, havocs, isObserved, counters: [], exits: new Map() });
  const ids = [...links.variables].map(({ id }) => id);
  const source = [
    `'use strict';`,
    ...[...links.variables].map(({ id, rank }) => `var v${id} = ${rank > 0 ? 'blank()' : '0'};`),
    `const peek = (id) => { switch (id) { ${ids.map((id) => `case ${id}: return v${id};`).join(' ')} } };`,
    `return { peek, main: (() => {\n${main}\n}) };`,
  ].join('\n');
  return { source, objects: links.objects, havocs };
}

/** The steps that one pass over the statements costs, inner loops aside. */
export function stepsOf(body: readonly Statement[]): number {
  return body.reduce((steps, statement) => {
    if (statement.kind === 'block') return steps + stepsOf(statement.body);
    if (statement.kind === 'if') return steps + 1 + Math.max(stepsOf(statement.then), stepsOf(statement.otherwise));
    return steps + (statement.kind === 'havoc' ? 12 : 1);
  }, 0);
}

function sequence(body: readonly Statement[], context: Context): string {
  return body.map((statement) => translate(statement, context)).join('\n');
}

function translate(statement: Statement, context: Context): string {
  const { links } = context;
  switch (statement.kind) {
    case 'assign':
      return withSources(links, [statement.value, ...statement.indices], (value, ...indices) => {
        const [row, index] = rowOf(nameOf(links, statement.target), indices);
        if (indices.length === 0) return `${row} = ${value};`;
        return `${announce(statement, indices, context)}${row}.set(${index}, ${value});`;
      });
    case 'fill':
      return announce(statement, [], context) + translateFill(statement, links);
    case 'havoc': {
      const source = `sources[${context.havocs.push(statement) - 1}]`;
      const [target, at] = [nameOf(links, statement.target), `[${context.counters.join()}]`];
      if (statement.target.rank === 0) return `${target} = ${source}(${at});`;
      return `${announce(statement, context.counters, context)}${target} = new Region(meter, ${source}, ${at});`;
    }
    case 'assume':
    case 'check': {
      const mark = statement.kind === 'check' && statement.check === 'assertion' ? 'marks.assertion = true; ' : '';
      const stop = `refuse(${link(links, statement)});`;
      return withSources(links, [statement.condition], (holds) => `${mark}if (!${holds}) ${stop}`);
    }
    case 'if': {
      const [then, otherwise] = [sequence(statement.then, context), sequence(statement.otherwise, context)];
      return withSources(links, [statement.condition], (test) => `if (${test}) {\n${then}\n} else {\n${otherwise}\n}`);
    }
    case 'loop':
      return context.counters.length === 0 ? outermostLoop(statement, context) : translateLoop(statement, context);
    case 'block': {
      const label = `b${links.objects.push(statement)}`;
      const exits = new Map(context.exits).set(statement.label, `break ${label};`);
      return `${label}: {\n${sequence(statement.body, { ...context, exits })}\n}`;
    }
    case 'exit': {
      const leave = context.exits.get(statement.label);
      if (!leave) throw new Error(`an exit lies outside block ${statement.label}`);
      return leave;
    }
    case 'inexact':
      return `meter.halt({ kind: 'inconclusive' });`;
  }
}

function announce(write: Assign | Fill | Havoc, at: readonly string[], { isObserved, links }: Context): string {
  return isObserved ? `beforeWrite(${link(links, write)}, [${at.join()}]); ` : '';
}

/** The comprehension closes over copies of what it reads. */
function translateFill({ target, indices, value }: Fill, links: Links): string {
  const name = nameOf(links, target);
  if (target.rank === 0) return withSources(links, [value], (source) => `${name} = ${source};`);
  const captured = [...freeVariables(value)].filter((variable) => !indices.includes(variable));
  const copies = captured.map((variable) => nameOf(links, variable) + (variable.rank > 0 ? '.snapshot()' : ''));
  const [outer, inner] = [captured, indices].map((variables) => variables.map((each) => nameOf(links, each)).join());
  const cell = withSources(links, [value], (source) => `return ${source};`);
  return `${name} = new Region(meter, ((${outer}) => ([${inner}]) => ${cell})(${copies.join()}));`;
}

/** In a function of its own, because the engine does not optimise a very long one. */
function outermostLoop(loop: Loop, context: Context): string {
  const exits = new Map([...context.exits.keys()].map((label) => [label, `return ${label};`]));
  const cases = [...context.exits].map(([label, leave]) => `case ${label}: ${leave}`);
  return `switch ((() => { ${translateLoop(loop, { ...context, exits })} })()) { ${cases.join(' ')} }`;
}

function translateLoop(loop: Loop, context: Context): string {
  const counter = `c${context.counters.length}`;
  const head = context.isObserved ? `atLoopHead(${link(context.links, loop)}, ${counter});` : '';
  const body = sequence(loop.body, { ...context, counters: [...context.counters, counter] });
  return `for (let ${counter} = 0; ; ${counter}++) { meter.spend(${1 + stepsOf(loop.body)}); ${head}\n${body}\n}`;
}
