import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { readUnit } from '../../src/c';
import { link, Project } from '../../src/link';
import { nodesIn } from '../../src/syntax';
import { unsupportedIn } from '../c/reading';
import { folderWith } from '../support/cli';

/** Links `f` of main.c. `builds` gives some files other settings. */
async function linked(files, builds = {}) {
  const folder = folderWith(files);
  const buildsOf = (file) =>
    (builds[file.slice(folder.length + 1)] ?? [{}]).map((settings) => ({
      includeDirs: [],
      defines: [],
      assertNames: [],
      ...settings,
    }));
  const sources = Object.keys(files).filter((name) => /\.[cS]$/.test(name));
  const project = new Project(
    sources.map((name) => join(folder, name)),
    buildsOf,
  );
  const main = join(folder, 'main.c');
  const { unit: home, errors } = await readUnit(main, buildsOf(main)[0]);
  expect(errors).toEqual([]);
  const result = await link(
    home,
    home.functions.find(({ name }) => name === 'f'),
    project,
  );
  const { unit, target } = result.merge();
  const local = (file) => file?.slice(folder.length + 1);
  /** The declaration that this name denotes in the function. */
  const named = (name, fn = target) =>
    nodesIn(fn.body).find((node) => node.declaration && node.text === name).declaration;
  const originOf = (name, fn?) => local(named(name, fn).linkedFrom) ?? named(name, fn).whyUndefined;
  return { ...result, home, unit, target, named, originOf, read: result.files.map(local) };
}

test('functions and constants come from their files, at any depth, and no other file is read', async () => {
  const { named, originOf, read, home, unit } = await linked({
    'api.h': '/*@ requires n > 0; */ int work(int n); extern const int table[];',
    'main.c':
      '#include "api.h"\nstatic int count; int shared; int f(int n) { return work(n) + table[count] + shared; }',
    'work.c': `#include "api.h"\nstatic int count; extern int shared; int deep(void);
      void unreached(void) { count = 0; }
      int work(int n) { return deep() + count++ + shared; }`,
    'deep.c': 'int deep(void) { return 1; }',
    'all.c': '#include "work.c"\n#include "deep.c"',
    'table.c': '#include "table.inc"',
    'table.inc': 'const int table[] = { 1, 2 };',
    'caller.c': '#include "missing.h"\nint work(int); static int deep(void) { return work(1); }',
  });
  const work = named('work');
  expect([originOf('work'), originOf('table'), originOf('deep', work)]).toEqual(['work.c', 'table.c', 'deep.c']);
  expect(read.filter((file) => file.endsWith('.c'))).toEqual(['work.c', 'table.c', 'deep.c']);
  expect(work.contracts).toHaveLength(1);
  expect([named('count').name, named('count', work).name]).toEqual(['count', 'count_in_work']);
  expect(named('shared', work)).toBe(named('shared'));
  expect(
    named(
      'count',
      unit.functions.find(({ name }) => name === 'unreached'),
    ),
  ).toBe(named('count', work));
  expect(home.functions.find(({ name }) => name === 'work').body).toBeUndefined();
});

test('a struct is one type wherever the files agree on it', async () => {
  const types = 'typedef struct { int x; } point; struct node { struct node *next; int cell[2 * 2]; };';
  const { named } = await linked({
    'main.c': `${types} struct handle; struct own { int a; }; int g(struct node *, struct handle *, void *);
      int f(struct node *n, struct handle *h, point *p, struct own *o) { return g(n, h, p) + o->a; }`,
    'g.c': `${types.replace('2 * 2', '4')} struct handle { int id; }; struct own { long a; };
      int g(struct node *n, struct handle *h, void *raw) { point *p = raw; struct own *o = 0; return n->cell[h->id] + p->x + !o; }`,
  });
  const isShared = (name) => named(name).type.to.record === named(name, named('g')).type.to.record;
  expect(['n', 'h', 'p', 'o'].map(isShared)).toEqual([true, true, true, false]);
  expect(named('h').type.to.record.members).toHaveLength(1);
});

test('declarations that disagree are refused', async () => {
  const { named } = await linked({
    'main.c': `struct s { char c; int i; }; int wide(int), laid(struct s *), old(), both(void); extern const int t[3]; extern int g;
      int f(void) { return wide(1) + laid(0) + old(1) + t[0] + both() + g; }`,
    'other.c': `struct __attribute__((packed)) s { char c; int i; }; const int t[] = { 1, 2 }; long g;
      int wide(long n) { return 0; } int laid(struct s *p) { return 0; } int old(double d) { return 0; } int both(void) { return g++; }`,
  });
  for (const name of ['wide', 'laid', 'old'])
    expect(unsupportedIn(named(name))).toEqual([`\`${name}\`, whose definition in other.c has another type`]);
  expect([named('t').type.kind, named('g').type.kind]).toEqual(['unsupported', 'unsupported']);
});

test('a second definition is found however it is spelled, and leaves the function undefined', async () => {
  const rivals = {
    plain: 'int plain(void) { return 2; }',
    renamed: '#define other renamed\nint other(void) { return 2; }',
    ns_pasted: '#define NS(x) ns_##x\nint NS(pasted)(void) { return 2; }',
    generated: '#define DEFINE(name) int name(void) { return 2; }\nDEFINE(generated)',
    old: 'int old(a) int a; { return a; }',
    split: '#if 1\nint split(void) {\n#else\nint split(int a) {\n#endif\nreturn 2; }',
  };
  const names = Object.keys(rivals);
  const { originOf } = await linked({
    'main.c': `int f(void) { return ${names.map((name) => `${name}()`).join(' + ')}; }`,
    'first.c': names.map((name) => `int ${name}(void) { return 1; }`).join('\n'),
    ...Object.fromEntries(names.map((name) => [`${name}.c`, rivals[name]])),
  });
  expect(names.map((name) => originOf(name))).toEqual(names.map((name) => `both first.c and ${name}.c define it`));
});

test('a definition is used only if it is certain to be the one that runs', async () => {
  const expected = {
    overridden: 'strong.c',
    renamed: undefined,
    weak: 'its definition in weak.c is weak, so another may take its place',
    broken: 'broken.c, which may define it, could not be read',
    assembled: 'start.S, which may define it, could not be read',
    varied: 'twice.c is built in several ways, which define it differently',
    steady: 'twice.c',
    flagged: expect.stringMatching(/^flagged.c, which defines it, depends on the compiler flag -fnew-idea/),
    foreign: 'foreign.c, which defines it, is built for another machine or with flags that change what C means',
  };
  const names = Object.keys(expected);
  const { originOf } = await linked(
    {
      'main.c': `int f(void) { return ${names.map((name) => `${name}()`).join(' + ')}; }`,
      'weak.c': '#define W __attribute__((weak))\nW int overridden(void) { return 1; } W int weak(void) { return 1; }',
      'strong.c': 'int overridden(void) { return 2; } int assembled(void) { return 2; }',
      'renamed.c': '#define renamed ns_other\nint renamed(void) { return 1; }',
      'broken.c': '#include "missing.h"\nint broken(void) { return 1; }',
      'start.S': '.global assembled\nassembled: ret',
      'twice.c': 'int varied(void) { return N; } int steady(void) { return 1; }',
      'flagged.c': 'int flagged(void) { return 1; }',
      'foreign.c': 'int foreign(void) { return 1; }',
    },
    {
      'twice.c': [{ defines: ['N=1'] }, { defines: ['N=2'] }],
      'flagged.c': [{ compiler: { program: 'gcc', flags: ['-fnew-idea'] } }],
      'foreign.c': [{ dataModel: 'ILP32' }],
    },
  );
  expect(Object.fromEntries(names.map((name) => [name, originOf(name)]))).toEqual(expected);
});

test('the fingerprint follows what is reached, and nothing else', async () => {
  const fingerprintWith = async (used, unused) => {
    const other = `static int h(void) { return ${used}; } int g(void) { return h(); } int u(void) { return ${unused}; }`;
    return (await linked({ 'main.c': 'int g(void); int f(void) { return g(); }', 'g.c': other })).fingerprint;
  };
  const before = await fingerprintWith(1, 1);
  expect(await fingerprintWith(1, 2)).toBe(before);
  expect(await fingerprintWith(2, 1)).not.toBe(before);
});
