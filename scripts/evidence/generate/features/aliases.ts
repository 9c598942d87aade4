/** Has a kernel's code reach its arrays and values by other ways than its claims do. */
import type { Draft } from '../draft';
import type { Buffer } from '../parts';
import { integerOf } from '../types';
import { parcelOf, someSteps } from './parcels';

/** In most places. `after` is what must follow the name. */
function replaceInBody(draft: Draft, since: number, name: string, alias: string, after = ''): void {
  const escaped = name.replace(/[()[\]*.]/g, '\\$&');
  const uses = new RegExp(`(?<![\\w.]|->)${escaped}(?!\\w)${after}`, 'g');
  for (let at = since; at < draft.body.length; at++)
    draft.body[at] = (draft.body[at] as string).replace(uses, () => (draft.random.chance(80) ? alias : name));
}

export function reroute(draft: Draft, { start, element, since }: Buffer): void {
  const parcel = parcelOf(draft, start, `${element.name} *`, someSteps(draft));
  draft.insert(since, parcel.declarations.join(' '));
  if (draft.random.chance(50)) return replaceInBody(draft, since, start, parcel.open(parcel.value));
  const alias = draft.local('alias');
  draft.insert(since, `${element.name} *${alias} = ${parcel.open(parcel.value)};`);
  replaceInBody(draft, since, start, alias);
}

export function viewAsVolatile(draft: Draft, { start, element, since }: Buffer): void {
  if (!integerOf(element)) return;
  draft.use('volatile view');
  const view = draft.local('view');
  draft.insert(since, `volatile ${element.name} *${draft.random.pick(['', 'volatile '])}${view} = ${start};`);
  replaceInBody(draft, since, start, view, '(?=\\[)');
}

export function carryScalar(draft: Draft): void {
  const scalars = draft.inputs.filter(({ kind }) => kind === 'value' || kind === 'size');
  const { name, element } = draft.random.pick(scalars);
  const parcel = parcelOf(draft, name, element.name, draft.random.between(1, 2));
  draft.insert(0, parcel.declarations.join(' '));
  replaceInBody(draft, 0, name, parcel.open(parcel.value));
}
