/* Inputs for generated programs. Each program prints a line of JSON, after a line for each run that is traced. */
#include "inputs.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Elements before and after those that a loose pointer is meant for. */
#define MARGIN 6
#define RUNS 200
#define PINNED_RUNS 3000
#define BLOCKS_IN_A_RUN 40000

static struct { char *start, *before; size_t size; } objects[64];
static struct { const char *name; void *address; } names[64];
static int object_count, name_count, value_style, is_traced, has_overlap;
static long long recorded[64];
static int recorded_count;
/* `NAME=VALUE` for each scalar whose value is given. */
static char **pins;
void *kept_pointers[MOST_KEPT];

uint64_t any_value(int bytes)
{
    static const int64_t edges[] = { 0, 1, -1, 2, 3, 5, 7, -4, 8, 100, 127, 128, 255, 256, 32767, 65535, 0x7fffffff };
    uint64_t sign = 1ull << (8 * bytes - 1);
    switch (value_style == 7 ? below(7) : value_style) {
    case 0: return below(2);
    case 1: return below(4);
    case 2: return below(9) - 4;
    case 3: return below(12) ? 1 : below(9) - 2;
    case 4: return edges[below(sizeof edges / sizeof *edges)];
    case 5: return below(2) * sign + below(5) - 2;
    default: return next_random() >> below(2) * below(64);
    }
}

long any_size(int may_be_negative)
{
    if (!below(25))
        return may_be_negative && below(2) ? -1 - below(2) : 255 + below(5);
    return below(8) ? below(below(2) ? 6 : 14) : 22 + below(5);
}

long room(long rows, long columns)
{
    rows = rows < 1 ? 1 : rows;
    columns = columns < 4 ? 4 : columns;
    if (rows > 2000 || columns > 2000 || rows * columns > 2000)
        end_run("unfinished");
    return rows * columns;
}

static void *keep(void *start, size_t size)
{
    objects[object_count].size = size;
    return objects[object_count++].start = start;
}

static void fill_element(char *start, const char *layout)
{
    size_t offset = 0;
    for (const char *kind = layout; *kind; kind++) {
        int bytes = *kind == 'b' ? 1 : *kind - '0';
        uint64_t value = *kind == 'b' ? below(2) : any_value(bytes);
        offset = (offset + bytes - 1) / bytes * bytes;
        for (int byte = 0; byte < bytes; byte++)
            start[offset++] = value >> 8 * byte;
    }
}

void *fill(void *start, long count, size_t size, const char *layout)
{
    for (long element = 0; element < count; element++)
        fill_element((char *)start + element * size, layout);
    return keep(start, count * size);
}

void *fresh(long count, size_t size, const char *layout)
{
    /* An element that holds a whole array is used alone. */
    count = (strlen(layout) > 8 ? 0 : count) + 2 * MARGIN;
    return (char *)fill(allocate_loose(count * size), count, size, layout) + MARGIN * size;
}

void *exactly(long count, size_t size, const char *layout)
{
    count = count < 0 ? 0 : count;
    room(count, 1);
    return fill(allocate(count, size, 0), count, size, layout);
}

char *any_text(void)
{
    int length = below(2) ? below(10) : below(40);
    /* It may be read as far as a buffer that it is copied to. */
    char *text = keep(allocate_loose(64), 64);
    for (int at = 0; at < length; at++)
        text[at] = "ab,= 1\x80"[below(7)];
    return text;
}

static int object_at(const void *address)
{
    for (int k = 0; k < object_count; k++)
        if (objects[k].start <= (char *)address && (char *)address < objects[k].start + objects[k].size)
            return k;
    end_run("stray");
}

void *place(const char *name, void *address)
{
    object_at(address);
    names[name_count].name = name;
    return names[name_count++].address = address;
}

void scalar(const char *name, void *address, size_t size)
{
    size_t length = strlen(name);
    for (char **pin = pins; *pin; pin++)
        if (strncmp(*pin, name, length) == 0 && (*pin)[length] == '=')
            memcpy(address, &(uint64_t){ strtoull(*pin + length + 1, 0, 10) }, size);
    place(name, keep(address, size));
}

void *overlapping(void *address)
{
    has_overlap = has_loose_alias = 1;
    return address;
}

void scribble(void *start, size_t size, const char *layout)
{
    int count = below(3) ? 1 + below(30) : 0;
    for (char *at = start; count-- > 0 && is_usable(at, size); at += size)
        if (below(2))
            fill_element(at, layout);
}

void scribble_unasked(void *start, size_t size, const char *layout)
{
    if (!has_overlap)
        scribble(start, size, layout);
}

void record(long long *expected, const long long *seen, int count)
{
    if (recorded_count == 0)
        memcpy(recorded, seen, (recorded_count = count) * sizeof *seen);
    memcpy(expected, recorded, count * sizeof *seen);
}

static void print_bytes(const char *key, const char *start, size_t size)
{
    printf(",\"%s\":\"", key);
    for (size_t at = 0; at < size; at++) {
        putchar_unlocked("0123456789abcdef"[start[at] >> 4 & 15]);
        putchar_unlocked("0123456789abcdef"[start[at] & 15]);
    }
    printf("\"");
}

static void print_trace(void)
{
    printf("{\"ending\":\"%s\",\"addresses\":{", ending);
    for (int k = 0; k < name_count; k++)
        printf("%s\"%s\":%lu", k ? "," : "", names[k].name, (unsigned long)names[k].address);
    printf("},\"objects\":[");
    for (int k = 0; k < object_count; k++) {
        printf("%s{\"start\":%lu", k ? "," : "", (unsigned long)objects[k].start);
        print_bytes("before", objects[k].before, objects[k].size);
        print_bytes("after", objects[k].start, objects[k].size);
        printf("}");
    }
    printf("]}\n");
}

void begin(void)
{
    for (int k = 0; k < object_count; k++)
        objects[k].before = memcpy(allocate(1, objects[k].size, 0), objects[k].start, objects[k].size);
    at_end = is_traced ? print_trace : 0;
}

void *on_entry(const void *address)
{
    int k = object_at(address);
    return objects[k].before + ((char *)address - objects[k].start);
}

static const char *run_input(const struct program *program, int run, int traced)
{
    object_count = name_count = has_overlap = 0;
    memset(kept_pointers, 0, sizeof kept_pointers);
    at_end = 0;
    value_style = run % 8;
    is_traced = traced;
    return run_once(program->drive, 100003ull * program->id + run, BLOCKS_IN_A_RUN);
}

/* Besides the first runs, the first with each ending is traced. */
static void run_program(const struct program *program, int runs, int traced)
{
    struct { const char *how; int count; } endings[16] = { 0 };
    recorded_count = 0;
    for (int run = 0; run < runs; run++) {
        const char *how = run_input(program, run, run < traced);
        int k = 0;
        while (endings[k].how && strcmp(endings[k].how, how) != 0)
            k++;
        endings[k].how = how;
        if (endings[k].count++ == 0 && traced > 0 && run >= traced)
            run_input(program, run, 1);
    }
    printf("{\"endings\":{");
    for (int k = 0; endings[k].how; k++)
        printf("%s\"%s\":%d", k ? "," : "", endings[k].how, endings[k].count);
    printf("},\"recorded\":[");
    for (int k = 0; k < recorded_count; k++)
        printf("%s\"%lld\"", k ? "," : "", recorded[k]);
    printf("]}\n");
}

/* With no argument it runs every program. Otherwise the first is a program's number, and the rest are pins. */
int run_programs(const struct program *programs, char **arguments)
{
    const char *only = arguments[1];
    pins = arguments + (only ? 2 : 1);
    for (const struct program *each = programs; each->drive; each++)
        if (!only)
            run_program(each, RUNS, each->traced);
        else if (each->id == atoi(only))
            run_program(each, PINNED_RUNS, 0);
    return 0;
}
