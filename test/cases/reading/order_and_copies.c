// No verdict rests on an order that C leaves open, and a struct copy is one step.
// expect read_words unknown
// expect last_writer unknown
// expect follow_link proved
// expect move_to_own_slot proved
// expect scratch_register proved
// expect read_returned_local not-proved
// expect count_before_poll unknown
// expect poll_with_published_array unknown
#include <assert.h>

static int cursor;
static int next(void) { return cursor++; }
static int seek(int to) { return cursor = to, 0; }
static int join(int high, int low) { return 256 * high + low; }

void read_words(int *word)
{
    cursor = 0;
    word[0] = join(next(), next());
    for (int j = 0; j < 1; j++)
        assert(word[j] == 1);
}

void last_writer(int *mark)
{
    join(seek(1), seek(2));
    mark[0] = cursor;
    for (int j = 0; j < 1; j++)
        assert(mark[j] == 2);
}

struct slot { int link, value; };

void follow_link(void)
{
    struct slot slots[3] = { { 1, 5 }, { 2, 7 }, { 0, 9 } };
    slots[0] = slots[slots[0].link];
    for (int j = 0; j < 2; j++)
        assert(slots[j].value == 7);
}

void move_to_own_slot(void)
{
    struct slot slots[3] = { { 0, 5 }, { 2, 7 }, { 0, 9 } };
    slots[slots[0].link] = slots[1];
    for (int j = 0; j < 2; j++)
        assert(slots[j].value == 7);
}

extern volatile int status;

void scratch_register(int *out)
{
    __typeof__(status + 0) one = 1;
    __auto_type two = status;
    two = 2;
    for (int i = 0; i < 4; i++)
        out[i] = one + two;
    for (int j = 0; j < 4; j++)
        assert(out[j] == 3);
}

static int *zeros(void)
{
    int cells[2] = { 0 };
    return cells;
}

void read_returned_local(void)
{
    int *cells = zeros();
    for (int j = 0; j < 2; j++)
        assert(cells[j] == 0);
}

int count;
int poll(void);

void count_before_poll(int *restrict seen)
{
    count = 0;
    seen[0] = count + (poll() & 0);
    for (int j = 0; j < 1; j++)
        assert(seen[j] == 0);
}

static int levels[4];
int *shared_levels = levels;

void poll_with_published_array(void)
{
    for (int i = 0; i < 4; i++)
        levels[i] = 1;
    poll();
    for (int j = 0; j < 4; j++)
        assert(levels[j] == 1);
}
