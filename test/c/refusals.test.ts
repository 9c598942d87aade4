/** An attribute, a pragma or a flag is harmless, modelled or refused. None is dropped. */
import { expect, test } from '@jest/globals';
import { nodesIn } from '../../src/syntax';
import { constantOf, resolve, Unsupported } from '../../src/typing';
import { readClean, show, unsupportedIn } from './reading';

const command = (line) => ({
  dataModel: undefined,
  compiler: { program: line.split(' ')[0], flags: line.split(' ').slice(1) },
});

async function refusalsIn(source, settings?) {
  const { unit } = await readClean(source, settings);
  return Object.fromEntries(unit.functions.filter((fn) => fn.body).map((fn) => [fn.name, unsupportedIn(fn).join()]));
}

/** The value of each `long` global's initialiser, or why it has none. */
async function valuesIn(source, settings?) {
  const { unit } = await readClean(source, settings);
  const valueOf = ({ initialiser, position }) => {
    try {
      return Number(constantOf({ machine: unit.machine, position }, initialiser));
    } catch (error) {
      if (error instanceof Unsupported) return error.construct;
      throw error;
    }
  };
  return Object.fromEntries(unit.globals.filter((each) => each.initialiser).map((each) => [each.name, valueOf(each)]));
}

test('an attribute that is not known refuses the function, wherever it stands', async () => {
  const source = `
    __attribute__((section(".ram"), noinline, optimize("O3,unroll-loops"))) [[nodiscard]] int harmless(int x) {
      switch (x) { case 1: __attribute__((fallthrough)); default: done: __attribute__((unused)); }
      return x;
    }
    void before(void) __attribute__((novel)); void before(void) {}
    [[gnu::naked]] void standard(void) {}
    __declspec(dllexport naked) void microsoft(void) {}
    __attribute__((optimize("wrapv"))) void wrapping(void) {}
    void statement(void) { __attribute__((novel)); }
    void local(void) { int x __attribute__((novel)); }
    void inner(void) { void other(void) __attribute__((returns_twice)); }`;
  expect(await refusalsIn(source)).toEqual({
    harmless: '',
    before: 'the attribute novel',
    standard: 'the attribute naked',
    microsoft: 'the attribute naked',
    wrapping: 'the attribute optimize',
    statement: 'the attribute novel',
    local: expect.stringContaining('the attribute novel'),
    inner: 'the attribute returns_twice',
  });
});

test('cleanups run last first at the end of their block, and are refused where a jump could pass them', async () => {
  const { fn } = await readClean(`#define OWNED __attribute__((cleanup(done)))
    void done(int *);
    void f(int n) { for (int a OWNED = 1, b OWNED = 2; n; ) break; }
    void leaves(int n) { while (n) { int a OWNED; if (n) break; } }
    void valued(void) { ({ int a OWNED; 1; }); }`);
  expect(show(fn().body)).toBe('{{a: int = 1; b: int = 2; (while n break); done((& b)); done((& a))}}');
  for (const name of ['leaves', 'valued']) expect(unsupportedIn(fn(name)).join()).toContain('the attribute cleanup');
});

test('a type with an attribute or a pragma that is not modelled has no size', async () => {
  const source = `
    typedef int vector __attribute__((vector_size(16)));
    struct __attribute__((scalar_storage_order("big-endian"))) wire { short x; };
    struct late { int x : 3 __attribute__((novel)); };
    struct part { int *__attribute__((aligned(16))) p[2]; };
    typedef struct { int x; } named; struct embeds { named; };
    _Pragma("scalar_storage_order big-endian") struct swapped { short x; }; _Pragma("scalar_storage_order default")
    struct plain { char c[sizeof(int __attribute__((mode(HI))))]; };
    enum small : unsigned char { ONE = 1 };
    #define BYTES 1
    #pragma pack(push, BYTES)
    struct lost { int x; };
    long a = sizeof(vector), b = sizeof(struct wire), c = sizeof(struct late), d = sizeof(struct part),
      e = sizeof(struct embeds), f = sizeof(struct swapped), g = sizeof(struct plain), h = sizeof(ONE), i = sizeof(struct lost);`;
  expect(await valuesIn(source)).toEqual({
    a: 'the attribute vector_size',
    b: 'the attribute scalar_storage_order',
    c: 'the attribute novel',
    d: 'aligned or packed inside a declarator',
    e: 'a member that needs -fms-extensions',
    f: '#pragma scalar_storage_order',
    g: 2,
    h: 1,
    i: 'this form of #pragma pack',
  });
});

test('a pragma among macros is placed, also where an assertion macro hides the tokens', async () => {
  const source = `
    #define assert(c) do { if (!(c)) for (;;); } while (0)
    #define PACK _Pragma("pack(push, 1)")
    #define UNPACK _Pragma("pack(pop)")
    void f(void) { assert(1); }
    PACK
    struct tight { char c; int x; };
    UNPACK
    struct loose { char c; int x; };
    PACK struct unsure { char c; int x; }; UNPACK int after;
    struct later { char c; int x; };
    long a = sizeof(struct tight), b = sizeof(struct loose), c = sizeof(struct unsure), d = sizeof(struct later);`;
  expect(await valuesIn(source)).toEqual({ a: 5, b: 8, c: 'a pragma on the same line as this struct', d: 8 });
});

test('a pragma refuses the functions that it applies to', async () => {
  const source = `
    #pragma GCC diagnostic ignored "-Wall"
    #pragma GCC push_options
    #pragma GCC optimize ("O0")
    void harmless(void) { _Pragma("GCC unroll 4") for (;;) { _Pragma("omp parallel") } }
    #pragma GCC optimize ("-fno-strict-aliasing")
    void punning(void) {}
    #pragma GCC pop_options
    void inside(void) { _Pragma("novel on") }
    void replaced(void) {}
    #pragma weak replaced
    void last(void) {}`;
  expect(await refusalsIn(source)).toEqual({
    harmless: '',
    punning: '#pragma GCC optimize with an option that changes what C means',
    inside: '#pragma novel',
    replaced: '#pragma weak',
    last: '',
  });
  const flagged = await refusalsIn(source, command('gcc -fopenmp -fno-strict-aliasing'));
  expect(flagged).toMatchObject({ harmless: '#pragma omp', punning: '' });
  expect(await refusalsIn('void f(void) {}\n#pragma options align=packed\n')).toEqual({ f: '#pragma options' });
});

test('a flag that is not known refuses every function, and makes no target of a precondition', async () => {
  const { fn, targets } = await readClean(
    '#include <assert.h>\nvoid f(int *a, int n) { for (int i = 0; i < n; i++) assert(a[i]); }',
    command('gcc -fsso-struct=big-endian'),
  );
  expect(unsupportedIn(fn())).toEqual(['the compiler flag -fsso-struct=big-endian, whose effect is not modelled']);
  expect(targets()).toEqual([]);
});

test('a processor that is not listed matters only to a file that tests its macros', async () => {
  const native = command('gcc -march=native');
  const testing = '#ifdef __AVX2__\n#endif\nvoid f(void) {}';
  expect(await refusalsIn('void f(void) {}', native)).toEqual({ f: '' });
  expect(await refusalsIn(testing, native)).toEqual({ f: expect.stringContaining('a test of __AVX2__') });
  expect(await refusalsIn(testing, { ...native, defines: ['__AVX2__'] })).toEqual({ f: '' });
});

test('attributes on objects reach their types', async () => {
  const { unit } = await readClean(`
    typedef unsigned __attribute__((may_alias)) word; word *any;
    struct __attribute__((may_alias)) view { int x; } *viewed;
    extern const char text[2]; const char text[2] __attribute__((progmem)) = "a";
    static int kept __attribute__((section(".noinit"))), own;`);
  const [any, viewed, text] = unit.globals.map(({ type, position }) =>
    resolve({ machine: unit.machine, position }, type),
  );
  expect([any.to.mayAlias, viewed.to.mayAlias, text.of.isVolatile]).toEqual([true, true, true]);
  expect(unit.globals.filter((each) => each.isExposed).map((each) => each.name)).toEqual(['kept']);
});

test('one known Arm instruction becomes C, and any other assembly stays', async () => {
  const source = String.raw`#include <arm_acle.h>
    #include <arm_neon.h>
    int r;
    void known(int a, unsigned low, unsigned high) {
      __asm volatile("QADD %0, %1, %2\n" : "=r"(r) : "r"(a), "r"(a++));
      __asm("pkhtb %0, %1, %2, asr %3" : "=r"(r) : "r"(a), "r"(a), "I"(8 + 8));
      __asm("smlald %0, %1, %2, %3" : "=r"(low), "=r"(high) : "r"(a), "r"(a), "0"(low), "1"(high));
      r = __ssat(__smlad(a, a, __builtin_arm_qsub8(a, a)), 8) + __smlsldx(a, a, 1) + __revsh(1);
    }
    void other(int a, short narrow, float real) {
      __asm("qadd %0, %1, %2" : "=r"(r) : "r"(narrow), "r"(a));
      __asm("rev %0, %1" : "=r"(r) : "r"(real));
      __asm("rev %0, %1" : "=r"(r) : "r"(a), "r"(a++));
      __asm("rev %0, %0" : "=r"(r));
      __asm("rev %1, %0" : "+r"(r) : "r"(a));
      __asm("ssat %0, %1, %2" : "=r"(r) : "I"(a), "r"(a));
      __asm("ssat %0, #8, %1, asr #4" : "=r"(r) : "r"(a));
      __asm("rev %0, %1\n rev %0, %0" : "=r"(r) : "r"(a));
    }
    void vector(uint8_t *p) { vst1q_u8(p, 0); }`;
  const { unit, fn } = await readClean(source, { machine: 'arm-none-eabi' });
  const assemblyIn = ({ body }) => (body ? nodesIn(body).filter(({ kind }) => kind === 'assembly').length : 0);
  expect(unit.functions.filter(assemblyIn).map((each) => [each.name, assemblyIn(each)])).toEqual([['other', 8]]);
  expect(show(fn('known').body.body[0])).toMatch(/^\{__register1: uint = a; __register2: uint = \(a \+\+\); \(r = /);
  expect(unsupportedIn(fn('vst1q_u8'))).toEqual(['a vector intrinsic']);
});
