import { expect, test } from '@jest/globals';
import { byteSize, planInitialiser, typeOf } from '../../src/typing';
import { readClean, show } from '../c/reading';

const TYPES = 'struct pair { int a, b; } other; union either { struct pair p; char c[2]; };';

async function planOf(declaration) {
  const { unit } = await readClean(`${TYPES} void f(void) { ${declaration}; }`);
  const object = unit.functions[0].body.body[0].declaration;
  const scope = { machine: unit.machine, position: object.position };
  const type = typeOf(scope, { kind: 'name', declaration: object });
  const entries = planInitialiser(scope, type, object.initialiser).map(
    ({ path, value }) =>
      `${path.map((step) => step.value ?? step).join('.')}=${typeof value === 'number' ? value : show(value)}`,
  );
  return `${byteSize(scope, type).value} bytes: ${entries.join(' ')}`;
}

test.each([
  ['struct pair x[] = { 1, 2, other, [3].b = 4, 5 }', '40 bytes: 0.a=1 0.b=2 1=other 3.b=4 4.a=5'],
  ['struct pair x[] = { [0 ... 1] = { 1, 2 }, [1] = { .b = 3 }, [0].a = 4 }', '16 bytes: 0.a=4 0.b=2 1.b=3'],
  ['union either x = { .p.a = 1, .c[1] = 2 }', '8 bytes: c.1=2'],
  ['char x[][2] = { "ab", { "" } }', '4 bytes: 0.0=97 0.1=98 1.0=0'],
  ['struct { void *p; } x[] = { &x[1], 0 }', '16 bytes: 0.p=(& x[1]) 1.p=0'],
])('%s', async (declaration, plan) => {
  expect(await planOf(declaration)).toBe(plan);
});

test.each([
  ['struct pair x[1] = { other, [0].a = 1 }', 'sets a struct and then a part of it'],
  ['int x[] = L"a"', 'a wide string'],
  ['int x[2] = { [2] = 1 }', 'outside its array'],
])('%s is refused', async (declaration, words) => {
  await expect(planOf(declaration)).rejects.toThrow(words);
});
