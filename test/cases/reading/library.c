// The library's functions mean what they mean: none is a stranger that may write anything.
// expect before_the_end proved
// expect through_the_end violated
// expect copy_name violated
// expect digits_only proved
// expect upper_case violated
// expect to_network proved
// expect wipe proved
// expect saturate proved
// expect grow proved
// expect pure_lookup proved
// expect restrict_locals proved
// expect restrict_in_callee not-violated
// expect bump_smallest not-proved
#include <assert.h>
#include <ctype.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void before_the_end(const char *text)
{
    size_t length;
    length = strlen(text);
    for (size_t j = 0; j < length; j++)
        assert(text[j] != 0);
}

void through_the_end(const char *text)
{
    size_t length;
    length = strlen(text);
    for (size_t j = 0; j <= length; j++)
        assert(text[j] != 0);
}

void copy_name(void)
{
    char name[3];
    strcpy(name, "abc");
    for (int j = 0; j < 3; j++)
        assert(name[j] >= 'a');
}

void digits_only(char *text, int n)
{
    for (int i = 0; i < n; i++)
        if (!isdigit((unsigned char)text[i]))
            text[i] = '0' + rand() % 10;
    for (int j = 0; j < n; j++)
        assert('0' <= text[j] && text[j] <= '9');
}

void upper_case(char *text, int n)
{
    for (int i = 0; i < n; i++)
        text[i] = toupper((unsigned char)text[i]);
    for (int j = 0; j < n; j++)
        assert(text[j] <= 'Z');
}

void to_network(uint16_t *restrict wire, const uint16_t *host, int n)
{
    for (int i = 0; i < n; i++)
        wire[i] = __builtin_bswap16(host[i]);
    for (int j = 0; j < n; j++)
        assert((wire[j] & 0xff) == host[j] >> 8);
}

void wipe(uint32_t key[8])
{
    explicit_bzero(key, 8 * sizeof *key);
    for (int j = 0; j < 8; j++)
        assert(key[j] == 0);
}

void saturate(int *a, int n)
{
    for (int i = 0; i < n; i++)
        if (a[i] < 0 || __builtin_add_overflow(a[i], 5, &a[i]))
            a[i] = INT_MAX;
    for (int j = 0; j < n; j++)
        assert(a[j] >= 5);
}

void grow(int n)
{
    assert(0 < n && n < 1000);
    int *cells = calloc(n, sizeof *cells);
    cells = realloc(cells, 2 * n * sizeof *cells);
    for (int j = 0; j < n; j++)
        assert(cells[j] == 0);
    free(cells);
}

int gain[8];
int lookup(int key) __attribute__((const));

int pure_lookup(void)
{
    memset(gain, 0, sizeof gain);
    int found = lookup(3);
    for (int j = 0; j < 8; j++)
        assert(gain[j] == 0);
    return found;
}

void restrict_locals(int *left_in, int *right_in, int n)
{
    int *restrict left = left_in;
    int *restrict right = right_in;
    for (int i = 0; i < n; i++) {
        left[i] = 1;
        right[i] = 2;
    }
    for (int j = 0; j < n; j++)
        assert(left[j] == 1);
}

static void split(int *restrict left, int *restrict right, int n)
{
    for (int i = 0; i < n; i++) {
        left[i] = 1;
        right[i] = 2;
    }
}

void restrict_in_callee(int *left, int *right)
{
    split(left, right, 2);
    for (int j = 0; j < 2; j++)
        assert(left[j] == 1);
}

int *smallest(const int *cells) __attribute__((pure));

void bump_smallest(void)
{
    int cells[4] = { 0 };
    int *found = smallest(cells);
    *found = 1;
    for (int j = 0; j < 4; j++)
        assert(cells[j] == 0);
}
