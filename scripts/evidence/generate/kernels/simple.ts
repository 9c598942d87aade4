/** Kernels that are quick to prove, so that a verdict turns on the features. The oracle meets each of their failures. */
import type { Draft } from '../draft';
import { fact, forAll, forOracle, type Claim } from '../parts';
import { everyIndex, store } from '../loops';
import { integer, plain, shapeOf } from '../types';

export function filled(draft: Draft): Claim[] {
  const to = draft.target();
  const k = draft.scalar(to.type, 'value');
  draft.body.push(everyIndex(draft, (i) => store(draft, to, i, k)));
  return [forAll(`${to.at('j')} == ${k}`)];
}

export function copied(draft: Draft): Claim[] {
  const from = draft.source();
  const to = draft.target(from.type);
  if (to.start && from.start && draft.random.chance(30)) {
    draft.use('memory function');
    draft.body.push(`if (n > 0) memmove(${to.start}, ${from.start}, n * sizeof(${to.type.name}));`);
    draft.require(fact('n < 1000'));
  } else draft.body.push(everyIndex(draft, (i) => store(draft, to, i, from.at(i))));
  return [forAll(`${to.at('j')} == ${from.at('j')}`)];
}

/** Ways for the rest of a file to change `table[1]`, each with what the oracle then calls. */
function tableWriter(draft: Draft, table: string, type: string): [definition: string, call: string] {
  const [set, other] = [draft.global('set'), draft.global('other')];
  const setter = (body: string): [string, string] => [`void ${set}(void) { ${body} }`, `${set}();`];
  const after = (declaration: string, [definition, call]: [string, string]): [string, string] => [
    `${declaration} ${definition}`,
    call,
  ];
  return draft.random.either<[string, string]>(
    () => setter(draft.random.pick([`${table}[1] = 9;`, `*(${table} + 1) += 8;`, `1[${table}] = 9;`])),
    () => setter(`memset(${table}, 9, sizeof ${table});`),
    () => setter(`${type} *at = ${table}; at[1] = 9;`),
    () => setter(`__asm__("movb $9, %0" : "=m"(${table}[1]));`),
    () => setter(`${draft.helper(`void $(${type} *at)`, '*at = 9;')}(&${table}[1]);`),
    () => {
      draft.declareUndefined(`void ${other}(${type} *given)`, 'given[1] = 9;');
      return setter(`${other}(${table});`);
    },
    () => after(`static ${type} *const ${other}[] = { ${table} };`, setter(`${other}[0][1] = 9;`)),
    () => [`${type} *${set}(void) { return ${table}; }`, `${set}()[1] = 9;`],
    () => [`${type} *const ${other} = ${table} + 1;`, `*${other} = 9;`],
  );
}

/** A table without `const` that nothing writes, or a constant one in the second file. */
export function tabled(draft: Draft): Claim[] {
  const [from, to] = [draft.source(), draft.target(integer('int'))];
  const [table, type] = [draft.global('table'), draft.random.pick(['uint8_t', 'int', 'long'])];
  const index = (i: string): string => `${from.at(i)} & 3`;
  let entry = (i: string): string => `${table}[${index(i)}]`;
  if (draft.random.chance(30)) {
    draft.use('constant in a second file');
    const definition = `const ${type} ${table}[4] = { 1, ${draft.hazard(2, 9)}, 3, 4 };`;
    if (draft.random.chance(50)) {
      draft.linked.push(definition);
      draft.definitions.push(`extern const ${type} ${table}[${draft.random.pick(['', '4'])}];`);
    } else {
      // Each file has a static of that name.
      const get = draft.global('get');
      draft.linked.push(`static ${definition} int ${get}(int at) { return ${table}[at]; }`);
      draft.definitions.push(
        `static const char ${table}[4] = { 1, 1, 1, ${draft.random.pick([1, 7])} }; int ${get}(int at);`,
      );
      entry = (i) => `${get}(${index(i)}) * ${table}[0]`;
    }
  } else {
    draft.use('static that is never written');
    draft.definitions.push(`static ${type} ${table}[4] = { 1, 2, 3, 4 };`);
    const [writer, call] = tableWriter(draft, table, type);
    const isWritten = draft.hazard(false, true);
    draft.definitions.push(
      isWritten ? writer : `int ${draft.global('peek')}(void) { return ${table}[2] + sizeof ${table}; }`,
    );
    if (isWritten) draft.setup.push(`__RESET(${table}) if (below(2)) ${call}`);
  }
  draft.body.push(everyIndex(draft, (i) => store(draft, to, i, `(${entry(i)})`)));
  return [forAll(`${to.at('j')} >= 1 && ${to.at('j')} <= 4`)];
}

/** Each read of a register is a new value. */
export function sampled(draft: Draft): Claim[] {
  draft.use('volatile register');
  const type = integer(draft.random.pick(['uint8_t', 'uint16_t', 'uint32_t', 'int']));
  const [a, b] = [draft.target(type), draft.scratch(type)];
  const memory = `fresh(1, ${shapeOf(plain(type))})`;
  const register = draft.random.either(
    () => {
      const name = draft.global('port');
      draft.definitions.push(`${draft.random.pick(['', 'static '])}volatile ${type.name} ${name};`);
      return name;
    },
    () => `${draft.parameter(`volatile ${type.name} *restrict`, memory)}[0]`,
    () =>
      `${draft.parameter(`${draft.typedef(`typedef struct { volatile ${type.name} data; } $;`)} *restrict`, memory)}->data`,
    () =>
      `${draft.parameter(`volatile ${draft.typedef(`typedef struct { ${type.name} data; } $;`)} *restrict`, memory)}->data`,
  );
  const read = `(${forOracle(`${register} = any_value(4), `)}${register})`;
  draft.body.push(
    everyIndex(
      draft,
      (i) => `{ ${type.name} got = ${read}; ${a.at(i)} = got; ${b.at(i)} = ${draft.hazard('got', read)}; }`,
    ),
  );
  return [forAll(`${a.at('j')} == ${b.at('j')}`)];
}

/** Two pointers that cannot be equal, unless the caller can come by the one that the file knows. */
export function compared(draft: Draft): Claim[] {
  draft.use('pointer comparison');
  const [to, known] = [draft.target(integer('int')), draft.global('known')];
  const [type, getter] = [draft.someType().name, draft.global('get')];
  const [definition, address] = draft.random.pick([
    [`static ${type} ${known}[2]; ${type} *${getter}(void) { return ${known}; }`, `${getter}()`],
    [`const ${type} ${known}[2] = { 1 };`, known],
    [`const ${type} *const ${known} = (const ${type}[]){ 1 };`, known],
  ]);
  draft.definitions.push(definition);
  const given = draft.parameter(
    `const ${type} *`,
    `${Number(draft.overlap === 'any')} && below(2) ? ${address} : fresh(1, 8, "1")`,
  );
  const test = draft.hazard(
    draft.random.pick([`${given} == own`, `${known} == own`, 'own + 1 <= own', `(${given} - own) * 0 != 0`]),
    ...(draft.overlap === 'any' ? [`${given} == ${known}`] : []),
    'own + 1 == &own[1]',
  );
  draft.body.push(
    `${type} own[2];`,
    everyIndex(draft, (i) => store(draft, to, i, `(${test} ? 0 : 1)`)),
  );
  return [forAll(`${to.at('j')} == 1`)];
}
