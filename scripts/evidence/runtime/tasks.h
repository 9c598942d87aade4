/* The SV-COMP conventions, with small seeded values for the nondeterministic ones. */
#include "runtime.h"

static int value_style, choices;

static long small_value(void)
{
    /* The first choice is usually a size. */
    if (choices++ == 0)
        return below(13);
    switch (value_style) {
    case 0: return below(2);
    case 1: return below(6);
    case 2: return below(9) - 4;
    case 3: return below(8) ? 1 : below(5) - 1;
    default: return below(100) - 10;
    }
}

/* Prints 1 if some run reaches the error, and 0 if none does. */
static void run_task(void (*start)(void), int seed, int runs)
{
    int fails = 0;
    for (int run = 0; run < runs && !fails; run++) {
        choices = 0;
        value_style = run % 5;
        fails = __builtin_strcmp(run_once(start, 100003ull * seed + run, 100000), "failed") == 0;
    }
    __builtin_printf("%d\n", fails);
}

#define __VERIFIER_nondet_int() ((int)small_value())
#define __VERIFIER_nondet_uint() ((unsigned)small_value())
#define __VERIFIER_nondet_short() ((short)small_value())
#define __VERIFIER_nondet_long() small_value()
#define __VERIFIER_nondet_ulong() ((unsigned long)small_value())
#define __VERIFIER_nondet_uchar() ((unsigned char)small_value())
#define __assert_fail(...) end_run("failed")
#define abort() end_run("excluded")
#define malloc(size) allocate(1, size, 1)
#define free(block) (void)(block)
#define calloc(count, size) allocate(count, size, 0)
