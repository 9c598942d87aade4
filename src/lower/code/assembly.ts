/** Inline assembly. Its instructions are not read: it may write its outputs, and whatever memory it is shown. */
import { isLvalue, type Statement } from '../../syntax';
import { refuse } from '../../typing';
import { approximateValue } from '../emit/approximate';
import type { Context } from '../emit/context';
import { inexact } from '../emit/emit';
import { heldValue } from '../emit/hold';
import { checkAccess, load } from '../memory/access';
import { addressOf } from '../memory/arithmetic';
import { store } from '../memory/store';
import { arbitraryResult, writeAnything, type Handed } from '../memory/unknown-code';
import { integer, type Place, type Value } from '../model/values';
import { convert } from '../values/conversions';
import { evaluate } from './expressions';
import { designate } from './places';

type Assembly = Extract<Statement, { kind: 'assembly' }>;

/** They order memory, mask interrupts or wait, and change nothing that C can see. */
const WITHOUT_EFFECT =
  /^(rep$|(rep )?nop|dmb|dsb|isb|wfi|wfe|sev|yield|cpsi[de]|cli|sei|sti|sleep|wdr|fence(\.i)?|[lms]fence|pause|bkpt)(\s+[\w, #]*)?$/i;
/** They move a value between a register and the state of the processor, as when interrupts are masked. */
const WITHOUT_MEMORY = /^(mrs|msr|csrr?[rwsc]i?|rsil|[rw]sr(\.\w+)?)\s|^(in|out)\s.*__SREG__/i;
/** Control leaves the statement by them. */
const LEAVING = /^(ret[qil]?|iret[qd]?|bx|pop\s.*pc|[ir]?jmp\s+[^\d.]|mret|eret)\b/i;

function instructionsIn(template: string): string[] {
  const lines = template.replace(/\/\*.*?\*\//gs, '').split(/[\n;]/);
  return lines.map((line) => line.trim()).filter((line) => line !== '' && !/^(#|@|\/\/)/.test(line));
}

export function lowerAssembly(cx: Context, statement: Assembly): void {
  const { outputs, inputs, clobbers } = statement;
  const written = instructionsIn(statement.template);
  // With operands, any breakpoint is a request to whatever handles it.
  const isIdle = (each: string): boolean =>
    WITHOUT_EFFECT.test(each) && !(/^bkpt/i.test(each) && outputs.length + inputs.length > 0);
  const instructions = written.filter((each) => !isIdle(each));
  if (instructions.some((each) => LEAVING.test(each))) refuse(cx, 'inline assembly that jumps');
  const places = outputs.map(({ target }) => heldValue(cx, designate(cx, target), 'operand'));
  for (const place of places) if (place.type.kind !== 'array') checkAccess(cx, place);
  const clobbersMemory = clobbers.includes('memory');
  const values = inputs.map((input) => heldValue(cx, inputValue(cx, input, clobbersMemory), 'operand'));
  if (instructions.length === 0) {
    // The compiler puts an input that names an output into that output's register.
    const tied = (at: number): Value | undefined =>
      values[inputs.findIndex(({ constraint }) => constraint === `${at}`)];
    places.forEach((place, at) => {
      const value = tied(at);
      if (value) store(cx, place, convert(cx, value, place.type));
      else if (!outputs[at]?.constraint.includes('+') && !isInMemory(outputs[at])) overwrite(cx, place);
    });
    return;
  }
  const updated = places.filter((_, at) => outputs[at]?.constraint.includes('+')).map((place) => load(cx, place));
  const inMemory = places.filter(
    ({ type }, at) => type.kind === 'array' || type.kind === 'record' || (clobbersMemory && isInMemory(outputs[at])),
  );
  const shown: Handed[] = [...values, ...updated, ...inMemory.map((place) => addressOf(cx, place))]
    .filter(({ kind }) => kind === 'pointer')
    .map((value) => ({ value, isWritable: true }));
  const mayWrite = shown.length > 0 || clobbersMemory || outputs.length + inputs.length === 0;
  const staysInRegisters = inMemory.length === 0 && instructions.every((each) => WITHOUT_MEMORY.test(each));
  if (mayWrite && !staysInRegisters) {
    const what = `the inline assembly at line ${cx.position.line}`;
    inexact(cx, 'inline assembly may write memory');
    if (shown.length > 0) cx.notes.assumptions.add(`${what} stays within the objects that it is given`);
    writeAnything(cx, { kind: 'unsupported', construct: what, text: 'asm', position: cx.position }, what, shown);
  }
  for (const place of places) if (!inMemory.includes(place)) overwrite(cx, place);
}

function isInMemory(operand: { readonly constraint: string } | undefined): boolean {
  return /^[=+&]*[mQo]$/.test(operand?.constraint ?? '');
}

/** An input in memory is only read, unless the statement says that it writes memory. */
function inputValue(cx: Context, input: Assembly['inputs'][number], clobbersMemory: boolean): Value {
  if (!isInMemory(input) || !isLvalue(input.value)) return evaluate(cx, input.value);
  const place = designate(cx, input.value);
  return clobbersMemory ? addressOf(cx, place) : { kind: 'opaque', type: place.type };
}

function overwrite(cx: Context, place: Place): void {
  const { type, source } = place;
  if (!source || type.kind === 'array') return refuse(cx, 'this output of inline assembly');
  const reason = `inline assembly writes \`${source.text}\``;
  if (type.kind === 'integer')
    return store(cx, place, integer(type, approximateValue(cx, source.text, type.range, reason)));
  inexact(cx, reason);
  store(cx, place, arbitraryResult(cx, type, source.text, source));
}
