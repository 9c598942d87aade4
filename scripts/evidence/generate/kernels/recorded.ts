/**
 * Kernels that run random statements on known values and note some results. The claim is that these are what the
 * compiled program got, which is true, or that one of them is not, which is false.
 */
import { anyAggregate, declarationOf, isBitField, placesIn, type Aggregate, type Place } from '../aggregates';
import { fact, forAll, forOracle, type Claim, type Draft } from '../draft';
import { parcelOf } from '../features/parcels';
import { fencedRecord } from '../features/storage';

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

/** Declares `got`, and gives the claim about it. */
function claimAbout(draft: Draft, statements: readonly string[], results: readonly string[]): Claim[] {
  const count = results.length;
  draft.body.push(
    ...statements,
    `long long got[${count}], expected[${count}] = { RECORDED };`,
    ...results.map((result, at) => `got[${at}] = ${result};`),
    forOracle(`record(expected, got, ${count});`),
  );
  const at = draft.random.below(count);
  return [
    draft.hazard(
      forAll('got[j] == expected[j]', '0', `${count}`),
      forAll('got[j] != expected[j]', `${at}`, `${at + 1}`),
    ),
  ];
}

/** Declares an object of that type, and names it. */
function objectOf(draft: Draft, type: string): string {
  const [name, global] = [draft.local('o'), draft.global('object')];
  const declared = (declaration: string, object: string): string => {
    draft.body.push(declaration);
    return object;
  };
  return draft.random.either(
    () => declared(`${type} ${name};`, name),
    () => declared(`${type} ${name};`, name),
    () => declared(`${type} ${name}[2];`, `${name}[1]`),
    () => declared(`${type} *${name} = malloc(sizeof *${name});`, `(*${name})`),
    () => {
      draft.definitions.push(`static ${type} ${global};`);
      return global;
    },
  );
}

/** Random code over two objects of one random type. */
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

const TEXTS = ['""', '"a"', '"k=v"', '"a,b,c"', '"pin=1234"', '"\\xe9t"'];

function textBuffer(draft: Draft, length: number): string {
  if (draft.random.chance(75)) return objectOf(draft, draft.typedef(`typedef char $[${length}];`));
  const [[record, fences], name] = [fencedRecord(draft, 'char', length), draft.local('s')];
  draft.body.push(`${record} ${name}; ${fences(name)}`);
  return `${name}.v`;
}

/** Some of the calls overrun their array. */
export function strings(draft: Draft): Claim[] {
  const { random } = draft;
  draft.require(fact('n == 2'));
  const length = random.pick([9, 10, 12, 16]);
  const [line, other] = [textBuffer(draft, length), textBuffer(draft, length)];
  const text = (): string => (random.chance(30) ? other : random.pick(TEXTS));
  const size = (): string => random.pick(['n', '0', '1', '4', `${length - 2}`, `sizeof ${line}`, `${length + 1}`]);
  const to = (): string => random.pick([line, line, `${line} + n`]);
  const statement = (): string => {
    const [feature, call] = random.pick([
      ['string function', `${random.pick(['strcpy', 'strcat', 'stpcpy'])}(${to()}, ${text()});`],
      ['string function', `${random.pick(['strncpy', 'strncat'])}(${to()}, ${text()}, ${size()});`],
      [
        'string function',
        `{ char *found = ${random.pick(['strchr', 'strrchr'])}(${line}, '='); if (found) ${random.pick(['*found = 0', 'strncpy(found, "*", 3)'])}; }`,
      ],
      ['string function', `{ char *found = strstr(${line}, "b"); if (found) found[0]++; }`],
      ['string function', `if (strtok(${line}, ",=")) { ${line}[4] = ','; strtok(0, ",="); }`],
      [
        'string function',
        `{ char *copy = strdup(${text()}); if (copy) { ${line}[0] = copy[${random.below(2)}]; free(copy); } }`,
      ],
      [
        'snprintf',
        `snprintf(${to()}, ${size()}, ${random.pick(['"%d", 1234', '"id-%02x", (int)n', '"%s!", "abc"', '"plain"'])});`,
      ],
      ['snprintf', `sprintf(${to()}, "%d", ${random.pick(['7', '-2000000000', '(int)n'])});`],
      ['memory function', `memcpy(${to()}, ${other}, ${size()});`],
    ]);
    draft.use(feature);
    return call;
  };
  const cell = (): string => `${line}[${random.below(6)}]`;
  const result = (): string =>
    random.either(cell, cell, cell, () =>
      random.pick([
        `strlen(${line})`,
        `strnlen(${line}, 3)`,
        `strcmp(${line}, ${text()}) ${random.pick(['==', '<'])} 0`,
        `strncmp(${line}, ${text()}, n) == 0`,
        `strchr(${line}, ',') != 0`,
        `memchr(${line}, 0, 4) != 0`,
        `${random.pick(['strspn', 'strcspn'])}(${line}, "a=")`,
      ]),
    );
  const start = [line, other].map((name) => `memset(${name}, '#', ${length}); strcpy(${name}, ${random.pick(TEXTS)});`);
  const statements = Array.from({ length: random.between(1, 2) }, statement);
  return claimAbout(draft, [...start, ...statements], [cell(), result(), result()]);
}
