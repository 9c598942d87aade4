// Pointers of different types may overlap too: a character pointer anything, and any pointer a member of its type.
// expect widen violated
// expect reset_with_count violated
// expect widen_apart proved
#include <assert.h>
#include <stdint.h>

void widen(int16_t *out, const uint8_t *in, int n)
{
    for (int i = 0; i < n; i++)
        out[i] = in[i];
    for (int j = 0; j < n; j++)
        assert(out[j] == in[j]);
}

struct bank { int level[8]; };

void reset_with_count(struct bank *bank, int *count)
{
    for (int i = 0; i < 8; i++)
        bank->level[i] = 1;
    *count = 0;
    for (int j = 0; j < 8; j++)
        assert(bank->level[j] == 1);
}

void widen_apart(int16_t *restrict out, const uint8_t *in, int n)
{
    for (int i = 0; i < n; i++)
        out[i] = in[i];
    for (int j = 0; j < n; j++)
        assert(out[j] == in[j]);
}
