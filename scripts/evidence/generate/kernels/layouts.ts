/** Random reads and writes of two objects of a random struct or union, as members and as bytes. */
import { anyAggregate, declarationOf, isBitField, placesIn, type Aggregate, type Place } from '../aggregates';
import type { Draft } from '../draft';
import { fact, type Claim } from '../parts';
import { parcelOf } from '../features/parcels';
import { claimAbout, objectOf } from '../recording';

const VALUES = [
  '0',
  '1',
  '2',
  '5',
  '77',
  '200',
  '-1',
  '-3',
  '0x1234',
  '0x89abcdefu',
  '0x1122334455667788',
  '~0ull',
  'n',
];

class Script {
  private readonly objects: readonly [string, string];

  constructor(
    private readonly draft: Draft,
    private readonly shape: Aggregate,
    private readonly n: number,
  ) {
    this.objects = [objectOf(draft, shape.name), objectOf(draft, shape.name)];
  }

  start(): string[] {
    return this.objects.map(
      (object) => `memset(&${object}, ${this.draft.random.pick([0, 0, 0x5a, 0xff])}, sizeof ${object});`,
    );
  }

  statement(): string {
    const { draft, shape } = this;
    const { random } = draft;
    const [first, second] = random.shuffled(this.objects) as [string, string];
    const assign = (): string => `${this.leaf()} ${random.pick(['=', '=', '=', '^=', '|=', '&='])} ${this.value()};`;
    return random.either(
      assign,
      assign,
      assign,
      () => `${this.leaf()}${random.pick(['++', '--', ' >>= 1', ' += 3u'])};`,
      () => `${this.byteOf(first)} = ${random.pick(VALUES)};`,
      () =>
        `for (size_t at = 0; at < sizeof ${first}; at++) ${this.bytesOf(first)}[at] = ${random.pick(['at', `${this.bytesOf(second)}[at]`])};`,
      () => {
        const { text } = random.pick(this.places('').filter(({ shape }) => shape.kind === 'aggregate'));
        return `${first}${text} = ${second}${text};`;
      },
      () => {
        const change = `${this.leaf('given')} = 7; return given;`;
        return `${first} = ${draft.helper(`${shape.name} $(${shape.name} given)`, `int n = ${this.n}; ${change}`)}(${second});`;
      },
      () => {
        draft.use('memory function');
        const [to, from] = [random.below(3), random.below(3)];
        const size = `sizeof ${first} / ${random.pick([2, 3])}`;
        const [target, source] = [`${this.bytesOf(first)} + ${to}`, `${this.bytesOf(second)} + ${from}`];
        return random.pick([
          `memcpy(${target}, ${source}, ${size});`,
          `memmove(${target}, ${this.bytesOf(first)} + ${from}, ${size});`,
          `memset(${target}, 0x81, ${size});`,
          `memcpy(&${first}, &${second}, sizeof ${first});`,
        ]);
      },
      () => this.writeThroughPointer() ?? assign(),
    );
  }

  result(): string {
    const { random } = this.draft;
    const [first, second] = this.objects;
    const type = this.shape.name;
    const offsets = this.shape.members
      .filter(([, shape]) => !isBitField(shape))
      .map(([name]) => `offsetof(${type}, ${name})`);
    return random.either(
      () => this.leaf(),
      () => this.leaf(),
      () => this.leaf(),
      () => `${this.leaf()} ${random.pick(['+', '-', '<', '|'])} ${this.value()}`,
      () =>
        random.pick([`~${this.leaf()}`, `${this.leaf()} << 9`, `${this.leaf()} >> 1`, `sizeof(${this.leaf()} + 0)`]),
      () => this.byteOf(random.pick(this.objects)),
      () => `memcmp(&${first}, &${second}, sizeof ${first}) == 0`,
      () => random.pick([`sizeof(${type})`, `_Alignof(${type})`, ...offsets]),
    );
  }

  private places(object: string): Place[] {
    const { random } = this.draft;
    const index = (length: number): string => (this.n < length && random.chance(30) ? 'n' : `${random.below(length)}`);
    return placesIn({ text: object, shape: this.shape, isPlain: true }, index);
  }

  private leaf(object = this.draft.random.pick(this.objects)): string {
    return this.draft.random.pick(this.places(object).filter(({ shape }) => shape.kind === 'integer')).text;
  }

  private value(): string {
    return this.draft.random.chance(70) ? this.draft.random.pick(VALUES) : this.leaf();
  }

  private bytesOf(object: string): string {
    this.draft.use('byte view');
    return `((${this.draft.random.pick(['unsigned char', 'uint8_t', 'char'])} *)&${object})`;
  }

  private byteOf(object: string): string {
    return `${this.bytesOf(object)}[${this.draft.random.below(32)} % sizeof ${object}]`;
  }

  private writeThroughPointer(): string | undefined {
    const { draft } = this;
    const plain = this.places('').filter(({ shape, isPlain }) => isPlain && shape.kind === 'integer');
    if (plain.length === 0) return undefined;
    const { text, shape } = draft.random.pick(plain);
    const [first, second] = this.objects.map((object) => `&${object}${text}`);
    const address = draft.random.pick([`(${first})`, `(n == 1 ? ${first} : ${second})`]);
    const parcel = parcelOf(draft, address, declarationOf('*', shape), draft.random.between(1, 2));
    return `{ ${parcel.declarations.join(' ')} *${parcel.open(parcel.value)} = ${draft.random.pick(VALUES)}; }`;
  }
}

export function layouts(draft: Draft): Claim[] {
  const { random } = draft;
  const n = random.between(1, 2);
  draft.require(fact(`n == ${n}`));
  const script = new Script(draft, anyAggregate(draft, random.pick([0, 0, 1, 1, 2])), n);
  const statements = Array.from({ length: random.between(1, 5) }, () => script.statement());
  const results = Array.from({ length: random.between(2, 4) }, () => script.result());
  return claimAbout(draft, [...script.start(), ...statements], results);
}
