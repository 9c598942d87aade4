/** An object of a random type with a random initialiser: in order, by designators, and with braces left out. */
import { anyAggregate, placesIn, type Shape } from '../aggregates';
import type { Draft } from '../draft';
import { fact, type Claim } from '../parts';
import { claimAbout } from '../recording';

/** `value` spells one integer. */
function initialiserOf(draft: Draft, shape: Shape, value: () => string): string {
  const { random } = draft;
  if (shape.kind === 'integer') return value();
  const parts: (readonly [string, Shape])[] =
    shape.kind === 'array'
      ? Array.from({ length: shape.length }, (_, at) => [`[${at}]`, shape.of])
      : shape.members.map(([name, member]) => [`.${name}`, member]);
  const inOrder = parts.slice(0, shape.kind === 'aggregate' && shape.isUnion ? 1 : random.between(1, parts.length));
  const items = random.either(
    () => inOrder.map(([, part]) => initialiserOf(draft, part, value)),
    () => inOrder.map(value),
    () => {
      // A designator may repeat, and what follows one goes to the next part.
      const chosen = Array.from({ length: random.between(1, 3) }, () => random.below(parts.length));
      return chosen.map((at) => {
        const [designator, part] = parts[at] as readonly [string, Shape];
        const hasNext = at + 1 < parts.length && !(shape.kind === 'aggregate' && shape.isUnion) && random.chance(30);
        return `${designator} = ${initialiserOf(draft, part, value)}${hasNext ? `, ${value()}` : ''}`;
      });
    },
    () => {
      if (shape.kind === 'array') return [`[0 ... ${shape.length - 1}] = ${initialiserOf(draft, shape.of, value)}`];
      const leaves = placesIn({ text: '', shape, isPlain: true }, (length) => `${random.below(length)}`);
      return [`${random.pick(leaves.filter((leaf) => leaf.shape.kind === 'integer')).text} = ${value()}`];
    },
  );
  return `{ ${items.join(', ')} }`;
}

function holdsUnion(shape: Shape): boolean {
  if (shape.kind === 'array') return holdsUnion(shape.of);
  return shape.kind === 'aggregate' && (shape.isUnion || shape.members.some(([, member]) => holdsUnion(member)));
}

export function initialisers(draft: Draft): Claim[] {
  const { random } = draft;
  draft.use('initialiser');
  draft.require(fact('n == 2'));
  const [shape, name] = [anyAggregate(draft, random.between(0, 2)), draft.global('object')];
  // Only in a static object are the rest of a union's bytes sure to be 0.
  const isStatic = holdsUnion(shape) || random.chance(40);
  const value = (): string => random.pick(['1', '2', '77', '-1', '300', '0x12345678', ...(isStatic ? [] : ['n'])]);
  const given = initialiserOf(draft, shape, value);
  const storage = isStatic ? random.pick(['static const ', 'static ']) : random.pick(['', 'const ']);
  const literal = !isStatic && random.chance(30) ? `(${shape.name})` : '';
  const result = (): string => {
    const places = placesIn({ text: name, shape, isPlain: true }, (length) => `${random.below(length)}`);
    return random.pick(places.filter((place) => place.shape.kind === 'integer')).text;
  };
  return claimAbout(
    draft,
    [`${storage}${shape.name} ${name} = ${literal}${given};`],
    Array.from({ length: 5 }, result),
  );
}
