/** Composes features at random with whatever a kernel has written. */
import type { Draft, Features } from '../draft';
import type { Buffer } from '../parts';
import { carryScalar, reroute, viewAsVolatile } from './aliases';
import { freeBlock, label, smallArray, strayWrite, untypedWrite } from './asides';
import { hideBehindGate } from './gates';
import { unusualInteger } from './integers';
import { callBack, onlyRead, pollOutside, writeAtOnce, writeLater, writeNeighbour } from './outside';
import { input, local, members } from './storage';

export const FEATURES: Features = { type: unusualInteger, input, local, members };

type Addition = (draft: Draft, buffer: Buffer) => void;

/** By weight. */
const ADDITIONS: readonly (readonly [number, Addition])[] = [
  [8, reroute],
  [2, viewAsVolatile],
  [3, carryScalar],
  [6, strayWrite],
  [2, smallArray],
  [2, label],
  [2, freeBlock],
  [1, untypedWrite],
  [3, writeAtOnce],
  [1, onlyRead],
  [3, writeLater],
  [1, writeNeighbour],
  [2, callBack],
  [1, hideBehindGate],
];

const WEIGHTED = ADDITIONS.flatMap(([weight, addition]) => Array<Addition>(weight).fill(addition));

export function addFeatures(draft: Draft): void {
  const { random, buffers } = draft;
  if (draft.kept.length > 0 && draft.hazard(false, true)) pollOutside(draft);
  const count = buffers.length === 0 ? 0 : random.pick([0, 1, 1, 1, 1, 2, 2, 3]);
  for (let added = 0; added < count; added++) random.pick(WEIGHTED)(draft, random.pick(buffers));
}
