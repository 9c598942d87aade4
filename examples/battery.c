#include <assert.h>

static int floor_to_zero(int level, int min)
{
    return level >= min ? level : 0;
}

/* Each module has four cells. A cell that would run below the minimum is switched off. */
void set_levels(int *cells, int count, int min)
{
    assert(count % 4 == 0);
    for (int i = 0; i < count / 4; i++) {
        cells[4 * i] = floor_to_zero(5, min);
        cells[4 * i + 1] = floor_to_zero(7, min);
        cells[4 * i + 2] = floor_to_zero(3, min);
        cells[4 * i + 3] = floor_to_zero(1, min);
    }
    for (int j = 0; j < count; j++)
        assert(cells[j] >= min || cells[j] == 0);
}
