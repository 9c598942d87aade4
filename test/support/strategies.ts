/** Which strategy settles a function. */
import { outcomeOf } from './prover';

/** The last line of `--dump strategies` without its cost, such as `summaries: proved`. */
export async function settlementOf(source) {
  const lines = [];
  await outcomeOf(source, {}, {}, { strategies: (line) => lines.push(line) });
  return lines.at(-1).replace(/ \(.*\)$/, '');
}
