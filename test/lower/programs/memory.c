/* The name of each function begins with what should be found: that it holds, fails, or cannot be decided by running. */
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define EACH(n) for (int j = 0; j < (n); j++)

int limit;
static int hidden[8], shown[8];
int *expose(void) { return shown; }

void fails_scalar_global(int *a)
{
    limit = 1;
    EACH(1) a[j] = 0;
    EACH(1) assert(a[j] + limit == 1);
}

void holds_hidden_static(int *a)
{
    EACH(8) { hidden[j] = 1; a[j] = 0; }
    EACH(8) assert(hidden[j] == 1);
}

void fails_exposed_static(int *a)
{
    EACH(8) { shown[j] = 1; a[j] = 0; }
    EACH(8) assert(shown[j] == 1);
}

void holds_longer_than_global(int *a)
{
    shown[0] = 1;
    EACH(9) a[j] = 0;
    EACH(1) assert(shown[j] == 1);
}

void fails_signs_alias(int *a, unsigned *b)
{
    EACH(2) { a[j] = 1; b[j] = -1; }
    EACH(2) assert(a[j] > 0);
}

void inexact_bytes_alias(int *a, uint8_t *b)
{
    EACH(2) { a[j] = 1; b[j] = 0; }
    EACH(2) assert(a[j] == 1);
}

void fails_despite_bytes(int *a, uint8_t *b)
{
    EACH(2) { a[j] = j; b[j] = 0; }
    EACH(2) assert(a[j] == 1);
}

struct vector { int *data; int count; };
struct frame { short cells[4]; short guard; };

void inexact_member_alias(struct vector *v)
{
    v->count = 1;
    EACH(2) v->data[j] = 0;
    EACH(2) assert(v->data[j] + v->count == 1);
}

void fails_through_member(const struct vector *v)
{
    EACH(v->count - 1) v->data[j] = 1;
    EACH(v->count) assert(v->data[j] == 1);
}

void fails_structs_alias(struct frame *a, const struct frame *b)
{
    EACH(4) a->cells[j] = b->cells[j] ^ 1;
    EACH(4) assert(a->cells[j] != b->cells[j]);
}

static void clear(short *cells, int n) { EACH(n) cells[j] = 0; }

void fails_member_bounds(struct frame *f)
{
    clear(f->cells, 4);
    clear(f->cells, 5);
    EACH(4) assert(f->cells[j] == 0);
}

void fails_row_bounds(int grid[][3])
{
    EACH(4) grid[1][j] = 0;
    EACH(3) assert(grid[1][j] == 0);
}

void fails_memset_bounds(void)
{
    int a[4];
    memset(a + 1, 0, sizeof a);
    EACH(3) assert(a[j + 1] == 0);
}

void fails_rows_alias(int **rows)
{
    EACH(2) rows[j][0] = j;
    EACH(2) assert(rows[j][0] == j);
}

void fails_when_null(int *a, const int *restrict source)
{
    EACH(2) a[j] = source ? 1 : 0;
    EACH(2) assert(a[j] == 1);
}

void holds_begin_and_end(int *begin, int *end)
{
    assert(begin <= end);
    for (int *p = begin; p != end; p++) *p = 1;
    EACH(end - begin) assert(begin[j] == 1);
}

void fails_begin_and_end(int *begin, int *end)
{
    for (int *p = begin; p + 1 < end; p++) *p = 1;
    EACH(end - begin) assert(begin[j] == 1);
}

void fails_either_array(int *restrict a, int *restrict b, int which)
{
    int *p = which ? a : b;
    EACH(2) p[j] = 1;
    EACH(2) assert(a[j] == 1);
}

void fails_uninitialised(int n)
{
    EACH(n) {
        int fresh[2], *block = malloc(2 * sizeof(int));
        assert(j < 2 || fresh[1] != 1 || block[1] != 1);
    }
}

void fails_variable_rows(int n, int m, int grid[n][m])
{
    for (int r = 0; r < n; r++) EACH(m) grid[r][j] = r + j;
    for (int r = 0; r < n; r++) EACH(m) assert(grid[r][j] < 3);
}

void fails_struct_argument(struct frame f)
{
    f.cells[0] = 0;
    EACH(4) assert(f.cells[j] <= f.guard * f.guard);
}

int sample(void);
void refresh(void);
void update(short *cell);
void inspect(const struct vector *v);
struct frame receive(void);

void fails_results(void)
{
    int a[3];
    EACH(3) a[j] = sample() > sample();
    EACH(3) assert(j < 2 || a[j] == 0);
}

void fails_global_written(void)
{
    limit = 1;
    refresh();
    EACH(2) assert(hidden[j] * 0 + limit == 1);
}

void holds_static_kept(void)
{
    EACH(8) hidden[j] = 1;
    refresh();
    EACH(8) assert(hidden[j] == 1);
}

void holds_parameter_never_given(int *a)
{
    EACH(1) a[j] = 1;
    refresh();
    EACH(1) assert(a[j] == 1);
}

void fails_member_written(void)
{
    struct frame f[2] = { 0 };
    EACH(2) update(&f[j].guard);
    EACH(2) assert(f[j].cells[0] == 0 && f[1].guard == 0);
}

void fails_reached_through_const(void)
{
    int a[2] = { 0 };
    struct vector v = { a, 2 };
    inspect(&v);
    EACH(2) assert(a[j] == 0);
}

void fails_struct_result(void)
{
    struct frame f = receive();
    EACH(4) assert(f.cells[j] != 1);
}

void inexact_float(int *a, float gain)
{
    EACH(2) a[j] = gain * 0;
    EACH(2) assert(a[j] == 0);
}

void fails_beside_float(int *restrict a, float *restrict out, const float *restrict in)
{
    EACH(2) { out[j] = in[j] * 2; a[j] = j; }
    EACH(2) assert(a[j] == 0);
}

static int advance(int *cursor) { return ++*cursor; }

void inexact_order(int *a)
{
    int at[2] = { 0 };
    a[0] = at[0] + advance(at);
    EACH(1) assert(a[j] == 2);
}

void fails_void_pointer(void *memory, int n)
{
    uint16_t *a = memory;
    EACH(n) a[j] = j - 1;
    EACH(n) assert(a[j] < 100);
}

void overflows_sum(int *a, int n)
{
    EACH(n) a[j] += 1;
    EACH(n) assert(a[j] == a[j]);
}

void overflows_division(int *a, int d)
{
    EACH(1) a[j] = 10 / d;
    EACH(1) assert(a[j] <= 10);
}

void overflows_shift(unsigned *a, unsigned by)
{
    EACH(1) a[j] = 1u << by;
    EACH(1) assert(a[j] > 0);
}
