// Attributes that let other code, or the linker, have a say.
// expect weak_function not-proved
// expect weak_pair not-proved
// expect weak_hook proved
// expect alias_by_cast not-proved
// expect alias_by_member not-proved
// expect called_from_outside violated
// expect saturate proved
// expect saturate_bad violated
// flags --machine arm-none-eabi
#include <arm_acle.h>
#include <assert.h>

void hook(void) __attribute__((weak));
extern int option __attribute__((weak));
typedef int __attribute__((may_alias)) word;
struct holder { word first; int second; };

void weak_function(int *a, int n)
{
    for (int i = 0; i < n; i++) a[i] = hook ? 1 : 0;
    for (int j = 0; j < n; j++) assert(a[j] == 1);
}

void weak_pair(int *a, int n)
{
    for (int i = 0; i < n; i++) a[i] = hook && !&option;
    for (int j = 0; j < n; j++) assert(a[j] == 0);
}

void weak_hook(int *a, int n)
{
    if (hook) hook();
    for (int i = 0; i < n; i++) a[i] = &option ? 1 : 2;
    for (int j = 0; j < n; j++) assert(a[j] == a[0]);
}

void alias_by_cast(int *a, short *b, int n)
{
    for (int i = 0; i < n; i++) b[i] = 1;
    *(word *)a = 0;
    for (int j = 0; j < n; j++) assert(b[j] == 1);
}

void alias_by_member(struct holder *a, short *b, int n)
{
    for (int i = 0; i < n; i++) b[i] = 1;
    a->first = 0;
    for (int j = 0; j < n; j++) assert(b[j] == 1);
}

static __attribute__((used)) void called_from_outside(int *a, int n, int value)
{
    for (int i = 0; i < n; i++) a[i] = value;
    for (int j = 0; j < n; j++) assert(a[j] == 1);
}

void caller(int *a, int n) { called_from_outside(a, n, 1); }

void saturate(int16_t *restrict out, const int16_t *in, int n)
{
    for (int i = 0; i < n; i++) out[i] = __ssat(in[i] + 100, 16);
    for (int j = 0; j < n; j++) assert(out[j] >= in[j]);
}

void saturate_bad(int16_t *restrict out, const int16_t *in, int n)
{
    for (int i = 0; i < n; i++) out[i] = __ssat(in[i] + 100, 17);
    for (int j = 0; j < n; j++) assert(out[j] >= in[j]);
}
