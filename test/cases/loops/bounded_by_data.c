// Counters that only their data keeps in bounds.
// expect decimal proved
// expect decimal_short violated
// expect signed_decimal proved
// expect any_base proved
// expect small_decimal proved
// expect set_bits proved
// expect bits_by_mask proved
// expect bits_from_top proved
// expect weights proved
// expect varint proved
// expect varint_short violated
// expect read_varint proved
// expect compact proved
// expect ring proved
// expect name_length proved
// expect name_length_bad violated
// expect copy_name proved
// expect reversed_digits proved
// expect levels proved
// expect words proved
#include <assert.h>
#include <stddef.h>
#include <stdint.h>

void decimal(uint64_t v)
{
    char text[20];
    int n = 0;
    do {
        text[n++] = '0' + v % 10;
        v /= 10;
    } while (v);
    for (int k = 0; k < n; k++) assert(text[k] >= '0' && text[k] <= '9');
}

void decimal_short(uint64_t v)
{
    char text[19];
    int n = 0;
    do {
        text[n++] = '0' + v % 10;
        v /= 10;
    } while (v);
    for (int k = 0; k < n; k++) assert(text[k] >= '0' && text[k] <= '9');
}

void signed_decimal(int32_t v)
{
    char text[12];
    char *p = text + sizeof text;
    *--p = 0;
    int negative = v < 0;
    do {
        *--p = '0' + (negative ? -(v % 10) : v % 10);
    } while (v /= 10);
    if (negative) *--p = '-';
    for (int k = p - text; k < 11; k++) assert(text[k] != 0);
}

void any_base(uint32_t v, unsigned base)
{
    uint8_t digit[32];
    if (base < 2 || base > 16) return;
    unsigned n = 0;
    for (; v > 0; v /= base) digit[n++] = v % base;
    for (unsigned k = 0; k < n; k++) assert(digit[k] < 16);
}

void small_decimal(unsigned v)
{
    assert(v < 1000);
    uint8_t digit[3];
    unsigned n = 0;
    for (; v; v /= 10) digit[n++] = v % 10;
    for (unsigned k = 0; k < n; k++) assert(digit[k] < 10);
}

void set_bits(uint32_t pending)
{
    uint8_t line[32];
    int n = 0;
    for (int bit = 0; pending; bit++, pending >>= 1)
        if (pending & 1) line[n++] = bit;
    for (int k = 0; k < n; k++) assert(line[k] < 32);
}

void bits_by_mask(uint16_t word)
{
    uint8_t bit[16];
    int n = 0;
    for (uint16_t mask = 1; mask != 0; mask <<= 1) bit[n++] = (word & mask) != 0;
    for (int k = 0; k < 16; k++) assert(bit[k] <= 1);
}

void bits_from_top(uint32_t word)
{
    uint8_t bit[32];
    int n = 0;
    for (; word; word <<= 1) bit[n++] = word >> 31;
    for (int k = 0; k < n; k++) assert(bit[k] <= 1);
}

void weights(uint32_t word)
{
    uint32_t rest[32];
    int n = 0;
    for (; word; word &= word - 1) rest[n++] = word;
    for (int k = 0; k < n; k++) assert(rest[k] != 0);
}

void varint(uint64_t v)
{
    uint8_t out[10];
    size_t n = 0;
    while (v >= 0x80) {
        out[n++] = v | 0x80;
        v >>= 7;
    }
    out[n++] = v;
    for (size_t k = 0; k + 1 < n; k++) assert(out[k] & 0x80);
}

void varint_short(uint64_t v)
{
    uint8_t out[9];
    size_t n = 0;
    while (v >= 0x80) {
        out[n++] = v | 0x80;
        v >>= 7;
    }
    out[n++] = v;
    for (size_t k = 0; k + 1 < n; k++) assert(out[k] & 0x80);
}

static uint8_t packet[5];
uint32_t read_varint(void)
{
    uint32_t v = 0;
    unsigned n = 0, shift = 0;
    uint8_t byte;
    do {
        if (shift >= 32) return 0;
        byte = packet[n++];
        v |= (uint32_t)(byte & 0x7f) << shift;
        shift += 7;
    } while (byte & 0x80);
    for (unsigned k = 0; k + 1 < n; k++) assert(packet[k] & 0x80);
    return v;
}

int samples[200], kept[200];
void compact(void)
{
    int n = 0;
    for (int i = 0; i < 200; i++)
        if (samples[i] > 0) kept[n++] = samples[i];
    for (int k = 0; k < n; k++) assert(kept[k] > 0);
}

struct ring { uint8_t head, slot[100]; } queue;
void ring(const uint8_t *restrict in, size_t n)
{
    assert(queue.head < 100);
    for (int k = 0; k < 100; k++) assert(queue.slot[k] < 128);
    for (size_t i = 0; i < n; i++) {
        if (in[i] >= 128) continue;
        queue.slot[queue.head] = in[i];
        if (++queue.head == 100) queue.head = 0;
    }
    for (int k = 0; k < 100; k++) assert(queue.slot[k] < 128);
}

char name[300], label[300];
size_t name_length(void)
{
    name[sizeof name - 1] = 0;
    size_t n = 0;
    while (name[n]) n++;
    for (size_t k = 0; k < n; k++) assert(name[k] != 0);
    return n;
}

size_t name_length_bad(void)
{
    name[sizeof name - 1] = 0;
    size_t n = 0;
    while (name[n] != ' ') n++;
    for (size_t k = 0; k < n; k++) assert(name[k] != ' ');
    return n;
}

void copy_name(void)
{
    name[299] = 0;
    char *to = label;
    for (char *from = name; *from; from++) {
        if (*from >= 'a' && *from <= 'z') *from -= 32;
        if (*from != ' ') *to++ = *from;
    }
    *to = 0;
    for (int k = 0; k < to - label; k++) assert(label[k] != ' ');
}

void reversed_digits(uint32_t v)
{
    char text[11];
    int length = 1;
    for (uint32_t rest = v; rest >= 10; rest /= 10) length++;
    text[length] = 0;
    for (int i = length - 1; i >= 0; i--, v /= 10) text[i] = '0' + v % 10;
    for (int k = 0; k < length; k++) assert(text[k] >= '0');
}

void levels(uint16_t size)
{
    uint32_t width[16];
    int n = 0;
    for (uint32_t w = 1; w < size; w *= 2) width[n++] = w;
    for (int k = 0; k < n; k++) assert(width[k] < size);
}

/*@ requires \valid_read(s + (0 .. n - 1)) && n > 0 && s[n - 1] == 0; */
int words(const char *s, int n)
{
    int i = 0, count = 0;
    while (s[i]) {
        while (s[i] == ' ') i++;
        if (s[i]) count++;
        while (s[i] && s[i] != ' ') i++;
    }
    for (int k = 0; k < i; k++) assert(s[k] != 0);
    return count;
}
