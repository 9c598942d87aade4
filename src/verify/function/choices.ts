/** Says which choice of the model a counterexample rests on, and how the user can take it away. */
import { listed, type Lowered } from '../../lower';
import { MACHINES } from '../../machine';
import type { Counterexample } from '../../refute';
import type { Explanation, Outcome } from '../result';

export function withChoices(outcome: Outcome, lowered: Lowered): Outcome {
  const explanation = outcome.counterexample && (choiceBehind(outcome.counterexample, lowered) ?? machineOf(lowered));
  return explanation ? { ...outcome, explanation } : outcome;
}

/** The same code may well pass on the user's own computer. */
function machineOf({ translation: { machine } }: Lowered): Explanation | undefined {
  const usual = MACHINES.x86_64;
  const differences = [
    machine.isCharSigned !== usual.isCharSigned && '`char` is unsigned',
    machine.intBytes !== usual.intBytes && `\`int\` has ${8 * machine.intBytes} bits`,
    machine.longBytes !== usual.longBytes && `\`long\` has ${8 * machine.longBytes} bits`,
    machine.hasShortEnums && 'enums are short',
  ].filter((each) => each !== false);
  if (differences.length === 0) return undefined;
  return { message: `This is for ${machine.name}, where ${listed(differences)}. \`--machine\` chooses another.` };
}

function choiceBehind({ arrays, inputs }: Counterexample, { translation }: Lowered): Explanation | undefined {
  const { sites, volatileReads } = translation.provenance;
  const writers = arrays.flatMap(({ cells }) => cells.flatMap((cell) => (cell.failing && cell.writtenBy) || []));
  const isShown = (text: string): boolean => inputs.some(({ name }) => name.startsWith(text));
  for (const site of sites) {
    if (site.kind !== 'effect' && site.kind !== 'result') continue;
    const { source } = site;
    const { position, text } = source;
    if (volatileReads.has(source) && isShown(text))
      return {
        message: `Each read of the volatile \`${text}\` is taken to give any value.`,
        position,
        hint: 'If it cannot change there, read it once into a local, or assume what holds of it.',
      };
    if (source.kind !== 'call') continue;
    const callee = source.callee.text;
    const hint = `If it cannot, give \`${callee}\` a contract with \`assigns\` and \`ensures\`, or check its file with this one.`;
    if (site.kind === 'effect' && writers.some((writer) => writer.endsWith(`line ${position.line}`)))
      return {
        message: `\`${callee}\` has no body here, so it is taken to write anything to \`${site.storage.name}\`.`,
        position,
        hint,
      };
    if (site.kind === 'result' && !callee.includes('nondet') && isShown(`${callee}(`))
      return { message: `\`${callee}\` has no body here, so it is taken to return any value.`, position, hint };
  }
  return undefined;
}
