// Elements reach an assertion in many ways, and so does a run reach a bare failure.
// expect walk_with_cursor violated
// expect through_getter violated
// expect compare_rows violated
// expect jump_to_error violated
// expect jump_to_error_never proved
// expect every_state_handled proved
// expect skip_the_good proved
// expect validate_or_exit proved
// expect log_and_leave proved
// expect log_and_fail proved
#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void count_up(int *a, int n)
{
    for (int i = 0; i < n; i++)
        a[i] = i;
}

void walk_with_cursor(int *a, int n)
{
    struct { int *at; } cursor;
    count_up(a, n);
    for (cursor.at = a; cursor.at < a + n; cursor.at++)
        assert(*cursor.at == 0);
}

static void get(const int *a, int at, int *value) { *value = a[at]; }

void through_getter(int *a, int n)
{
    count_up(a, n);
    for (int j = 0; j < n; j++) {
        int value;
        get(a, j, &value);
        assert(value < 3);
    }
}

void compare_rows(int *a)
{
    static const int blank[2];
    count_up(a, 8);
    for (int j = 0; j < 4; j++)
        assert(memcmp(a + 2 * j, blank, sizeof blank) == 0);
}

void jump_to_error(int *a, int n)
{
    count_up(a, n);
    for (int j = 0; j < n; j++)
        if (a[j] > 0)
            goto error;
    return;
error:
    assert(0);
}

void jump_to_error_never(int *a, int n)
{
    count_up(a, n);
    for (int j = 0; j < n; j++)
        if (a[j] < 0)
            goto error;
    return;
error:
    assert(0);
}

void every_state_handled(int *state, int n)
{
    for (int i = 0; i < n; i++)
        state[i] = i & 1;
    for (int j = 0; j < n; j++)
        switch (state[j]) {
        case 0:
        case 1:
            break;
        default:
            assert(0);
        }
}

void skip_the_good(int *a, int n)
{
    count_up(a, n);
    for (int j = 0; j < n; j++) {
        if (a[j] == j)
            continue;
        assert(0);
    }
}

void validate_or_exit(const int *a, int n)
{
    for (int i = 0; i < n; i++)
        if (a[i] < 0)
            exit(1);
    for (int j = 0; j < n; j++)
        assert(a[j] >= 0);
}

int log_and_leave(int *a, int n)
{
    if (!a) {
        fprintf(stderr, "no buffer\n");
        errno = EINVAL;
        return -1;
    }
    assert(n > 0);
    count_up(a, n);
    for (int j = 0; j < n; j++)
        assert(a[j] == j);
    return 0;
}

#define REQUIRE(c) do { if (!(c)) { fputs(#c, stderr); assert(0); } } while (0)

void log_and_fail(int *a, int n)
{
    REQUIRE(n > 0);
    count_up(a, n);
    for (int j = 0; j < n; j++)
        REQUIRE(a[j] == j);
}
