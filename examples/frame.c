/* A contract in CBMC's syntax, and a nest of loops over a two-dimensional array. */
#include <assert.h>
#include <stdint.h>

#define WIDTH 640
#define HEIGHT 480

uint8_t frame[HEIGHT][WIDTH];

void mirror_row(uint8_t *out, const uint8_t *in)
__CPROVER_requires(__CPROVER_is_fresh(out, WIDTH) && __CPROVER_is_fresh(in, WIDTH))
__CPROVER_ensures(__CPROVER_forall { int j; (0 <= j && j < WIDTH) ==> out[j] == in[WIDTH - 1 - j] })
{
    for (int x = 0; x < WIDTH; x++)
        out[WIDTH - 1 - x] = in[x];
}

void lift_shadows(uint8_t black)
{
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            if (frame[y][x] < black)
                frame[y][x] = black;

    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            assert(frame[y][x] >= black);
}
