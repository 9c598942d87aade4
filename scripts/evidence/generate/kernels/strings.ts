/** Random calls of the string functions on short arrays. */
import type { Draft } from '../draft';
import { fact, type Claim } from '../parts';
import { fencedRecord } from '../features/storage';
import { claimAbout, objectOf } from '../recording';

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
