// Single loops from firmware and signal code: rings, strings, checksums, tables and running values.
// expect ring_push proved
// expect copy_string proved
// expect saturate proved
// expect triangular_numbers proved
// expect running_total proved
// expect differences proved
// expect histogram proved
// expect whiten_twice proved
// expect checksum_both_ways proved
// expect checksum_drops_last violated
// expect decimate proved
// expect slew_limit proved
// expect store_big_endian proved
// expect countdown_do proved
// expect every_nth proved
// expect peak_hold proved
// expect shift_in_place proved
// expect count_marks proved
// expect ring_clear proved
// expect back_off proved
// expect find_sync proved
#include <assert.h>
#include <stddef.h>
#include <stdint.h>

#define RING 256

void ring_push(uint8_t *restrict ring, unsigned head, const uint8_t *restrict data, unsigned count)
{
    assert(head < RING && count <= RING);
    for (unsigned i = 0; i < count; i++)
        ring[(head + i) % RING] = data[i];
    for (unsigned j = 0; j < count; j++)
        assert(ring[(head + j) % RING] == data[j]);
}

size_t copy_string(char *restrict to, const char *restrict from, size_t room)
{
    assert(room > 0);
    size_t length = 0;
    while (length + 1 < room && from[length] != '\0') {
        to[length] = from[length];
        length++;
    }
    to[length] = '\0';
    for (size_t j = 0; j < length; j++)
        assert(to[j] == from[j] && to[j] != '\0');
    return length;
}

void saturate(int16_t *restrict out, const int16_t *restrict in, int n, int16_t gain)
{
    for (int i = 0; i < n; i++) {
        int32_t scaled = (in[i] * gain) >> 8;
        out[i] = scaled > 20000 ? 20000 : scaled < -20000 ? -20000 : (int16_t)scaled;
    }
    for (int j = 0; j < n; j++)
        assert(-20000 <= out[j] && out[j] <= 20000);
}

void triangular_numbers(long *table, long n)
{
    long total = 0;
    for (long i = 0; i < n; i++)
        table[i] = total += i;
    for (long j = 0; j < n; j++)
        assert(2 * table[j] == j * (j + 1));
}

void running_total(long *restrict total, const uint8_t *restrict amount, int n)
{
    long sum = 0;
    for (int i = 0; i < n; i++) {
        sum += amount[i];
        total[i] = sum;
    }
    for (int j = 1; j < n; j++)
        assert(total[j] == total[j - 1] + amount[j] && total[j] <= sum);
}

void differences(int *restrict out, const int *restrict in, int n)
{
    int previous = 0;
    for (int i = 0; i < n; i++) {
        out[i] = in[i] - previous;
        previous = in[i];
    }
    for (int j = 1; j < n; j++)
        assert(out[j] == in[j] - in[j - 1]);
}

void histogram(int *restrict bin, const uint8_t *restrict sample, int n)
{
    assert(n >= 0);
    for (int b = 0; b < 256; b++)
        bin[b] = 0;
    for (int i = 0; i < n; i++)
        bin[sample[i]]++;
    for (int b = 0; b < 256; b++)
        assert(0 <= bin[b] && bin[b] <= n);
}

void whiten_twice(uint8_t *restrict data, const uint8_t *restrict key, int n)
{
    assert(n > 0);
    uint8_t plain[n];
    for (int i = 0; i < n; i++)
        plain[i] = data[i];
    for (int i = 0; i < n; i++)
        data[i] ^= key[i % 16];
    for (int i = 0; i < n; i++)
        data[i] ^= key[i % 16];
    for (int j = 0; j < n; j++)
        assert(data[j] == plain[j]);
}

void checksum_both_ways(uint8_t *restrict result, const uint8_t *restrict data, int n)
{
    uint8_t up = 0, down = 0;
    for (int i = 0; i < n; i++)
        up += data[i];
    for (int i = n - 1; i >= 0; i--)
        down += data[i];
    result[0] = up;
    result[1] = down;
    for (int j = 0; j < 2; j++)
        assert(result[j] == up);
}

void checksum_drops_last(uint8_t *restrict result, const uint8_t *restrict data, int n)
{
    uint8_t up = 0, down = 0;
    for (int i = 0; i < n; i++)
        up += data[i];
    for (int i = n - 1; i > 0; i--)
        down += data[i];
    result[0] = up;
    result[1] = down;
    for (int j = 0; j < 2; j++)
        assert(result[j] == up);
}

int decimate(int *sample, int n)
{
    assert(n > 0);
    int before[n], kept = 0;
    for (int i = 0; i < n; i++)
        before[i] = sample[i];
    for (int i = 0; i < n; i += 3)
        sample[kept++] = sample[i];
    for (int j = 0; j < kept; j++)
        assert(sample[j] == before[3 * j]);
    return kept;
}

void slew_limit(int *level, int n, int most)
{
    assert(most >= 0);
    for (int i = 1; i < n; i++) {
        if (level[i] > level[i - 1] + most)
            level[i] = level[i - 1] + most;
        if (level[i] < level[i - 1] - most)
            level[i] = level[i - 1] - most;
    }
    for (int j = 1; j < n; j++)
        assert(level[j] - level[j - 1] <= most && level[j - 1] - level[j] <= most);
}

void store_big_endian(uint8_t *restrict out, const uint16_t *restrict in, size_t n)
{
    assert(n <= 100000);
    uint8_t *cursor = out;
    for (size_t i = 0; i < n; i++) {
        *cursor++ = in[i] >> 8;
        *cursor++ = in[i] & 0xff;
    }
    for (size_t j = 0; j < n; j++)
        assert((out[2 * j] << 8 | out[2 * j + 1]) == in[j]);
}

void countdown_do(uint32_t *word, uint16_t count)
{
    assert(count > 0);
    uint16_t left = count;
    do
        word[--left] = 0xdeadbeef;
    while (left);
    for (uint16_t j = 0; j < count; j++)
        assert(word[j] == 0xdeadbeef);
}

void every_nth(int *mark, int n, int step)
{
    assert(step > 0);
    for (int i = 0; i < n; i += step)
        mark[i] = 1;
    for (int j = 0; j < n; j++)
        assert(j % step != 0 || mark[j] == 1);
}

void peak_hold(int *restrict peak, const int *restrict in, int n)
{
    int highest = 0;
    for (int i = 0; i < n; i++) {
        if (in[i] > highest)
            highest = in[i];
        peak[i] = highest;
    }
    for (int j = 0; j < n; j++)
        for (int k = 0; k <= j; k++)
            assert(peak[j] >= in[k]);
}

void shift_in_place(int *line, int n, int by)
{
    assert(0 < by && by < n);
    int before[n];
    for (int i = 0; i < n; i++)
        before[i] = line[i];
    for (int i = n; i-- > 0;)
        line[i] = i >= by ? line[i - by] : 0;
    for (int j = by; j < n; j++)
        assert(line[j] == before[j - by]);
}

void count_marks(int *restrict seen, int n)
{
    int marks = 0;
    for (int i = 0; i < n; i++) {
        if (i > 10 && i % 3 == 0)
            marks++;
        seen[i] = marks;
    }
    for (int j = 0; j < n; j++)
        assert(3 * seen[j] <= j);
}

void ring_clear(int *slot, int capacity, int head)
{
    assert(0 <= head && head < capacity);
    for (int i = 0; i < capacity; i++) {
        slot[head] = 0;
        if (++head == capacity)
            head = 0;
    }
    for (int j = 0; j < capacity; j++)
        assert(slot[j] == 0);
}

void back_off(long *delay, int n)
{
    assert(n >= 2);
    delay[0] = delay[1] = 1;
    for (int i = 2; i < n; i++)
        delay[i] = delay[i - 1] + delay[i - 2];
    for (int j = 1; j < n; j++)
        assert(delay[j] >= delay[j - 1]);
}

/*@ requires 0 <= length <= n;
    ensures \result < 0 ==> !(\exists integer at; 0 <= at <= n - length &&
                               \forall integer k; 0 <= k < length ==> rx[at + k] == sync[k]);
*/
int find_sync(const uint8_t *rx, int n, const uint8_t *sync, int length)
{
    for (int at = 0; at <= n - length; at++) {
        int k = 0;
        while (k < length && rx[at + k] == sync[k])
            k++;
        if (k == length)
            return at;
    }
    return -1;
}
