/* Each function takes no input, and each assertion in it holds when GCC compiles it. */
#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void integers(void)
{
    unsigned u = 3;
    int negative = -7;
    uint8_t byte = 250;
    int16_t half = 32767;
    byte += 10;
    half++;
    assert(byte == 4 && half == -32768);
    assert(negative / 2 == -3 && negative % 2 == -1 && negative >> 1 == -4 && 7 / -2 == -3 && negative % -2 == -1);
    assert(!(negative < u) && negative / u == 1431655763 && u - 4 == 4294967295u && -u == 4294967293u);
    assert((negative < (long)u) && (uint8_t)~byte == 251 && ~byte == -5 && ~u == 0xfffffffcu);
    assert(1 << 31 < 0 && 1u << 31 > 0 && (1ull << (u * 20)) == 1152921504606846976ull);
    assert(-1 < 0x7fffffff && !(-1 < 0x80000000) && -1 < 2147483648);
    assert((bool)256 == 1 && (char)200 == -56 && '\xff' == -1);
    assert((negative & 0xf0) == 240 && (negative | 6) == -1 && (negative ^ byte) == -3);
    assert((u > 2 ? negative : u) > 0 && sizeof(byte + byte) == 4 && sizeof(u ? byte : half) == 4);
    assert(abs(negative) == 7 && (negative ?: 5) == -7);
    bool flag = false;
    flag--;
    assert(flag == 1);
}

enum level { LOW = -1, MIDDLE, HIGH = 10, TOP };
enum plain { FIRST, SECOND };

void enums_and_bit_fields(void)
{
    struct { unsigned a : 3; int b : 4; unsigned : 0; unsigned c : 32; char d; } bits = { 9, 9, 1 };
    enum plain plain = FIRST;
    assert(MIDDLE == 0 && TOP == 11 && plain - 1 > 0);
    assert(bits.a == 1 && bits.b == -7 && bits.a - 2 < 0 && bits.c - 2 > 0 && sizeof bits == 12);
    assert((bits.a += 7) == 0);
    memset(&bits, 0, sizeof bits);
    assert(bits.b == 0 && bits.c == 0);
}

static int bump(int *counter) { return ++*counter; }

void side_effects(void)
{
    int a[4] = { 0 }, i = 0, n = 0;
    a[i++] = 5;
    a[i++] += 2;
    assert(i == 2 && a[0] == 5 && a[1] == 2);
    int kept = n && bump(&n);
    assert(n == 0 && kept == 0);
    kept = (bump(&n), bump(&n) == 2 || bump(&n));
    assert(n == 2 && kept == 1);
    kept = n-- ? n : -1;
    assert(kept == 1);
    a[2] = a[3] = (uint8_t)(n + 256);
    assert(a[2] == 1 && ({ int t = a[3]; t * 3; }) == 3);
    kept = (n-- && n == 0) + 1;
    assert(kept == 2);
}

struct point { short x; long y; };
struct shape { char tag; struct point corners[2]; struct { int hidden; }; };

static struct point flipped(struct point p)
{
    p.x = -p.x;
    return p;
}

void structs(void)
{
    struct shape s = { 'a', 1, 2, 3, 4, 5 }, t = { .corners[1].y = 7, 8 };
    assert(sizeof s == 48 && s.corners[1].x == 3 && s.hidden == 5 && t.hidden == 8 && t.corners[0].x == 0);
    t = s;
    s.corners[0] = s.corners[1];
    t.corners[1] = flipped(t.corners[1]);
    assert(t.corners[0].y == 2 && s.corners[0].y == 4 && t.corners[1].x == -3 && s.corners[1].x == 3);
    struct point chosen = s.tag == 'b' ? s.corners[0] : (struct point){ .y = 9 };
    assert(chosen.y == 9 && flipped(s.corners[0]).x == -3);
}

void initialisers(void)
{
    static const int table[] = { [2] = 1, 2, [6 ... 7] = 3, [2] = 0 };
    int grid[][2] = { 1, 2, { 3 }, 4 };
    char word[] = "ab", names[2][3] = { "x", "yzw" };
    const char *text = "\xff!";
    assert(sizeof table == 32 && table[2] == 0 && table[3] == 2 && table[7] == 3);
    assert(sizeof grid == 24 && grid[1][1] == 0 && grid[2][0] == 4);
    assert(sizeof word == 3 && word[2] == 0 && names[1][2] == 'w' && text[0] == -1 && text[2] == 0);
}

static void swap_pointers(int **p, int **q)
{
    int *held = *p;
    *p = *q;
    *q = held;
}

void pointers(void)
{
    int a[4] = { 1, 2, 3, 4 }, b[4] = { 5, 6, 7, 8 }, x = 9;
    int *from = a, *to = b + 1, *table[3] = { &x, &a[2] };
    for (int round = 0; round < 3; round++) {
        *to++ = *from++;
        swap_pointers(&from, &to);
    }
    assert(b[1] == 1 && a[1] == 7 && b[3] == 3 && from - b == 4 && to == &a[3] && to > a);
    *table[0] += *table[1];
    assert(x == 12 && !table[2] && 1[a] == 7 && from != NULL);
    int (*call)(int *) = bump;
    assert(call(&x) == 13);
}

void flattened(void)
{
    int grid[3][4], n = 3;
    int *cell = &grid[0][0];
    for (int k = 0; k < 12; k++)
        cell[k] = k;
    assert(grid[2][1] == 9 && ((int *)grid)[7] == 7 && &grid[2][3] - cell == 11);
    int (*pairs)[2] = (int (*)[2])cell, (*row)[4] = grid + 1;
    assert(pairs[3][1] == 7 && row[1][0] == 8 && (*row)[2] == 6);
    int wide[2][n];
    n = 5;
    for (int *p = &wide[0][0]; p < &wide[0][0] + 6; p++)
        *p = p - wide[0];
    assert(wide[1][1] == 4 && sizeof wide == 24);
    memset(grid[1], 0, 2 * sizeof grid[1]);
    assert(grid[0][3] == 3 && grid[2][3] == 0);
}

void bytes(void)
{
    uint32_t words[3] = { 0x11223344, 0x55667788, 0x99aabbcc };
    uint8_t *raw = (uint8_t *)words, buffer[8] = { 0 };
    int16_t half;
    raw[5] = 0;
    assert(raw[1] == 0x33 && words[1] == 0x55660088 && ((int8_t *)words)[11] == -103 && ((int32_t *)words)[2] < 0);
    memcpy(buffer + 1, words, 6);
    memcpy(&half, raw + 10, sizeof half);
    assert(buffer[1] == 0x44 && buffer[5] == 0x88 && buffer[7] == 0 && half == (int16_t)0x99aa);
    memset(raw + 3, 0xff, 3);
    assert(words[0] == 0xff223344 && words[1] == 0x5566ffff);
    memmove(words + 1, words, 6);
    assert(words[1] == 0xff223344 && words[2] == 0x99aaffff);
    assert(memcmp(words, words + 1, 4) == 0 && memcmp(raw, buffer, 2) != 0);
    struct point ps[2] = { { 1, 2 }, { 3, 4 } }, qs[2];
    memset(qs, 1, sizeof qs);
    memcpy(qs, ps, sizeof ps[0] + 2);
    assert(qs[0].y == 2 && qs[1].x == 3 && qs[1].y == 0x0101010101010101);
    struct { uint8_t kind; uint16_t length; } header = { 7, 0x0102 };
    uint8_t *walk = (uint8_t *)&header;
    int sum = 0;
    for (int k = 2; k < 4; k++)
        sum += walk[k];
    assert(sum == 3);
}

struct node { int value; struct node *next; };

void heap(void)
{
    int *rows[3];
    struct node *head = NULL;
    for (int r = 0; r < 3; r++) {
        rows[r] = calloc(r + 1, sizeof(int));
        rows[r][r] = r + 1;
        struct node *added = malloc(sizeof *added);
        *added = (struct node){ r, head };
        head = added;
    }
    assert(rows[0][0] == 1 && rows[2][0] == 0 && rows[2][2] == 3 && rows[0] != rows[1]);
    int digits = 0;
    for (struct node *each = head; each; each = each->next)
        digits = 10 * digits + each->value;
    assert(digits == 210);
    for (int r = 0; r < 3; r++)
        free(rows[r]);
}

static int classify(int n)
{
    switch (n) {
        int skipped;
    case 0:
        return 1;
    default:
        skipped = 2;
        n = skipped;
    case 5 ... 7:
        n += 10;
        break;
    case -1:
        if (n < 0)
            goto done;
    }
    n *= 2;
done:
    return n;
}

void jumps(void)
{
    assert(classify(0) == 1 && classify(3) == 24 && classify(6) == 32 && classify(-1) == -1);
    int total = 0, i = 0;
    do {
        switch (i) {
        case 1:
            continue;
        case 3:
            goto out;
        }
        total += 10;
    } while (++i < 9);
out:
    assert(total == 20 && i == 3);
again:
    if (i == 0)
        goto done;
    total += i;
    if (i-- % 2)
        goto again;
    total *= 2;
    goto again;
done:
    assert(total == 51);
}
