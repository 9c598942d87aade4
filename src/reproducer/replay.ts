/** Runs the failing input once more, to learn when each value is wanted and how much memory the run uses. */
import { createInterpreter, evaluate, toValue, unlessHalted } from '../ir';
import type { Check, Choice, Havoc, Program, State, Term, Value, Variable } from '../ir';
import { addressOfStorage, elementsOf, isShared, isSingle, leavesOf, ownerOf, regionOf } from '../lower';
import type { Leaf, Site, Span, Storage, Translation } from '../lower';
import { indicesOf } from '../typing';
import { CannotReproduce } from './cannot-reproduce';

const STEPS = 1_000_000_000;
/** Used elements are remembered by the lowest and highest of each run of this many. */
const PAGE_BITS = 16n;

/** One value that a C program must supply. */
export interface Supply {
  readonly site: Site;
  /** How often its declaration or call had run before. */
  readonly visit: number;
  /** In the region. */
  readonly indices: readonly bigint[];
  readonly value: bigint;
}

export interface Replay {
  /** By the declaration, call or read that wants them. Inputs are under `undefined`. */
  readonly supplies: ReadonlyMap<object | undefined, readonly Supply[]>;
  readonly visits: ReadonlyMap<object | undefined, number>;
  /** Of each pointee that owns regions, by key and instance: enough of the elements used to tell where they all lie. */
  readonly used: ReadonlyMap<string, ReadonlyMap<string, readonly bigint[]>>;
  /** At the moment of the failure. */
  readonly valueOf: (term: Term) => bigint;
}

type Pages = Map<string, Map<string, Map<bigint, [bigint, bigint]>>>;

function nodeOf(site: Site): object | undefined {
  if (site.kind === 'result' || site.kind === 'effect') return site.source;
  if (site.kind === 'model' || site.storage.start === 'input') return undefined;
  return site.storage.declaration ?? site.storage.allocation ?? site.storage;
}

function numberIn(state: State, term: Term): bigint {
  return BigInt(unlessHalted(() => evaluate(term, state)) ?? 0);
}

function noteUse(pages: Pages, owner: Storage, instance: readonly (Value | bigint)[], element: bigint): void {
  const instances = pages.get(owner.key) ?? new Map<string, Map<bigint, [bigint, bigint]>>();
  const found = instances.get(instance.join()) ?? new Map<bigint, [bigint, bigint]>();
  pages.set(owner.key, instances.set(instance.join(), found));
  const [low, high] = found.get(element >> PAGE_BITS) ?? [element, element];
  found.set(element >> PAGE_BITS, [element < low ? element : low, element > high ? element : high]);
}

function sharedRegions(translation: Translation): Map<Variable, Storage> {
  const owners = [...translation.pointsTo.objects.values()]
    .filter(({ kind }) => kind === 'pointee')
    .map((storage) => ownerOf(translation, storage));
  const regionsOf = (owner: Storage): Variable[] =>
    leavesOf(translation, owner).map((leaf: Leaf) => regionOf(translation, owner, leaf));
  return new Map(owners.flatMap((owner) => regionsOf(owner).map((region) => [region, owner] as const)));
}

/** Those that need room in a buffer. Where a promise is checked, the buffer is no larger, so that an overrun shows. */
function unpromisedSpans({ provenance, promises, subject }: Translation): Span[] {
  const isPromised = ({ key }: Storage): boolean =>
    subject.checksBounds && promises.extents.get(key)?.every(({ bound }) => bound.length === 0) === true;
  return provenance.spans.filter(
    ({ address: { storage } }) => storage.kind === 'pointee' && storage.instances === 0 && !isPromised(storage),
  );
}

export function replay(translation: Translation, program: Program, choices: readonly Choice[], failed: Check): Replay {
  const pinned = new Map(choices.map(({ site, at, value }) => [`${site} ${at.join()}`, toValue(value)]));
  const hasPins = new Set(choices.map(({ site }) => site));
  const owners = sharedRegions(translation);
  const supplies = new Map<object | undefined, Supply[]>();
  const visits = new Map<object | undefined, number>();
  const latest = new Map<object | undefined, string>();
  const regionVisits = new Map<string, number>();
  const pages: Pages = new Map();
  const spans = unpromisedSpans(translation);

  const visitOf = ({ site }: Havoc, counters: readonly Value[]): number => {
    const found = translation.provenance.sites[site];
    const [node, identity] = [found && nodeOf(found), `${found?.copy} ${counters.join()}`];
    if (latest.get(node) !== identity) visits.set(node, (visits.get(node) ?? 0) + 1);
    latest.set(node, identity);
    return node ? (visits.get(node) ?? 1) - 1 : 0;
  };
  const noteCell = (region: Variable, at: readonly Value[]): void => {
    const owner = owners.get(region);
    if (!owner) return;
    const hasIndex = isShared(translation, owner) || !isSingle(translation, owner);
    noteUse(pages, owner, at.slice(0, owner.instances), hasIndex ? BigInt(at[owner.instances] ?? 0) : 0n);
  };
  const noteSpans = (state: State): void => {
    for (const span of spans) {
      const { storage, path } = span.address;
      const { low, end } = elementsOf(translation, span);
      const start = numberIn(state, addressOfStorage(translation, storage));
      for (const term of path.length > 0 ? indicesOf(path).slice(0, 1) : [low, end])
        noteUse(pages, ownerOf(translation, storage), [], start + numberIn(state, term));
    }
  };
  const onChoice = (havoc: Havoc, at: readonly Value[], value: Value): void => {
    const site = translation.provenance.sites[havoc.site];
    if (!site) return;
    const loops = at.length - havoc.target.rank;
    const counters = at.slice(0, loops);
    const visit =
      loops === at.length ? visitOf(havoc, counters) : (regionVisits.get(`${havoc.site} ${counters.join()}`) ?? 0);
    noteCell(
      'leaf' in site && site.kind === 'effect' ? regionOf(translation, site.storage, site.leaf) : havoc.target,
      at.slice(loops),
    );
    if (value === 0 && site.kind !== 'effect' && site.kind !== 'address') return;
    const list = supplies.get(nodeOf(site)) ?? [];
    supplies.set(nodeOf(site), list);
    list.push({ site, visit, indices: at.slice(loops).map(BigInt), value: BigInt(value) });
  };

  const { ending, state } = createInterpreter(program, new Set([failed.check]))(
    ({ site }) => (hasPins.has(site) ? (at) => pinned.get(`${site} ${at.join()}`) ?? 0 : () => 0),
    STEPS,
    {
      onChoice,
      beforeWrite: (write, at, now) => {
        if (write.kind === 'havoc') regionVisits.set(`${write.site} ${at.join()}`, visitOf(write, at));
        else if (write.kind === 'assign') noteCell(write.target, at);
        else noteSpans(now);
      },
    },
  );
  if (ending.kind !== 'failed' || ending.statement !== failed) throw new CannotReproduce();
  noteSpans(state);
  const used = new Map(
    [...pages].map(([owner, instances]) => [
      owner,
      new Map([...instances].map(([key, found]) => [key, [...found.values()].flat()])),
    ]),
  );
  return { supplies, visits, used, valueOf: (term) => numberIn(state, term) };
}
