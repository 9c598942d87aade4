// Nests in the orders and shapes that image and signal code uses.
// expect by_columns proved
// expect interleave proved
// expect transpose_flat proved
// expect volume proved
// expect blocks_then_tail proved
// expect blocks_without_tail violated
// expect padded_rows proved
// expect row_totals proved
// expect identity proved
// expect row_ramps proved
// expect running_index proved
// expect unpack_bits proved
// expect rows_of_size_t proved
#include <assert.h>
#include <stddef.h>
#include <stdint.h>

void by_columns(int *pixel, int width, int height)
{
    assert(width > 0 && height > 0);
    for (int x = 0; x < width; x++)
        for (int y = 0; y < height; y++)
            pixel[y * width + x] = x;
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            assert(pixel[y * width + x] == x);
}

void interleave(short *restrict out, const short *restrict mono, int frames)
{
    for (int channel = 0; channel < 2; channel++)
        for (int i = 0; i < frames; i++)
            out[2 * i + channel] = mono[i];
    for (int j = 0; j < 2 * frames; j++)
        assert(out[j] == mono[j / 2]);
}

void transpose_flat(int *restrict out, const int *restrict in, int rows, int columns)
{
    for (int r = 0; r < rows; r++)
        for (int c = 0; c < columns; c++)
            out[c * rows + r] = in[r * columns + c];
    for (int r = 0; r < rows; r++)
        for (int c = 0; c < columns; c++)
            assert(out[c * rows + r] == in[r * columns + c]);
}

void volume(int *voxel, int depth, int height, int width)
{
    assert(depth > 0 && height > 0 && width > 0);
    for (int z = 0; z < depth; z++)
        for (int y = 0; y < height; y++)
            for (int x = 0; x < width; x++)
                voxel[(z * height + y) * width + x] = 0;
    for (int j = 0; j < depth * height * width; j++)
        assert(voxel[j] == 0);
}

void blocks_then_tail(uint32_t *word, size_t count)
{
    size_t i = 0;
    for (; count - i >= 4; i += 4) {
        word[i] = 0;
        word[i + 1] = 0;
        word[i + 2] = 0;
        word[i + 3] = 0;
    }
    while (i != count)
        word[i++] = 0;
    for (size_t j = 0; j < count; j++)
        assert(word[j] == 0);
}

void blocks_without_tail(uint32_t *word, size_t count)
{
    for (size_t i = 0; count - i >= 4; i += 4)
        word[i] = word[i + 1] = word[i + 2] = word[i + 3] = 0;
    for (size_t j = 0; j < count; j++)
        assert(word[j] == 0);
}

void padded_rows(uint8_t *image, int width, int height, int stride)
{
    assert(0 < width && width <= stride);
    uint8_t *row = image;
    for (int y = 0; y < height; y++, row += stride)
        for (int x = 0; x < width; x++)
            row[x] = 255;
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            assert(image[y * stride + x] == 255);
}

void row_totals(int *restrict total, const uint8_t (*restrict cell)[640], int rows)
{
    for (int r = 0; r < rows; r++) {
        int sum = 0;
        for (int c = 0; c < 640; c++)
            sum += cell[r][c];
        total[r] = sum;
    }
    for (int r = 0; r < rows; r++)
        assert(total[r] >= 0 && total[r] <= 640 * 255);
}

void identity(int n, int m[n][n])
{
    for (int r = 0; r < n; r++) {
        for (int c = 0; c < n; c++)
            m[r][c] = 0;
        m[r][r] = 1;
    }
    for (int r = 0; r < n; r++)
        for (int c = 0; c < n; c++)
            assert(m[r][c] == (r == c));
}

void row_ramps(int level[][100], int rows)
{
    for (int r = 0; r < rows; r++)
        for (int c = 1; c < 100; c++)
            if (level[r][c] < level[r][c - 1])
                level[r][c] = level[r][c - 1];
    for (int r = 0; r < rows; r++)
        for (int c = 1; c < 100; c++)
            assert(level[r][c - 1] <= level[r][c]);
}

void running_index(int *out, int rows, int columns)
{
    assert(rows > 0 && columns > 0);
    int at = 0;
    for (int r = 0; r < rows; r++)
        for (int c = 0; c < columns; c++)
            out[at++] = c;
    for (int j = 0; j < rows * columns; j++)
        assert(out[j] < columns);
}

void unpack_bits(uint8_t *restrict bit, const uint8_t *restrict packed, int bytes)
{
    for (int i = 0; i < bytes; i++)
        for (int b = 0; b < 8; b++)
            bit[8 * i + b] = (packed[i] >> b) & 1;
    for (int j = 0; j < 8 * bytes; j++)
        assert(bit[j] <= 1);
}

void rows_of_size_t(int *pixel, size_t width, size_t height)
{
    assert(width <= 4096 && height <= 4096);
    for (size_t y = 0; y < height; y++)
        for (size_t x = 0; x < width; x++)
            pixel[y * width + x] = 1;
    for (size_t j = 0; j < width * height; j++)
        assert(pixel[j] == 1);
}
