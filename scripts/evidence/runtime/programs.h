/* Inputs for generated programs. Each run prints a line of JSON, with its memory if it is one of those traced. */
#include "endings.h"

/* Elements before the one that a fresh pointer points to. */
#define MARGIN 6

static struct { char *start, *before; size_t size; } objects[32];
static struct { const char *name; void *address; } names[32];
static int object_count, name_count, value_style, is_traced;

RUNTIME static uint64_t any_value(int bytes)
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

RUNTIME static long any_size(int may_be_negative)
{
    if (!below(25))
        return may_be_negative && below(2) ? -1 - below(2) : 255 + below(5);
    return below(8) ? below(below(2) ? 6 : 14) : 22 + below(5);
}

RUNTIME static long room(long rows, long columns)
{
    rows = rows < 1 ? 1 : rows;
    columns = columns < 4 ? 4 : columns;
    if (rows * columns > 2000)
        end_run("unfinished");
    return rows * columns;
}

RUNTIME static void keep(void *start, size_t size)
{
    objects[object_count].start = start;
    objects[object_count++].size = size;
}

RUNTIME static void fill(void *start, long count, size_t size, const char *layout)
{
    for (long element = 0; element < count; element++) {
        size_t offset = 0;
        for (const char *kind = layout; *kind; kind++) {
            int bytes = *kind == 'b' ? 1 : *kind - '0';
            uint64_t value = *kind == 'b' ? below(2) : any_value(bytes);
            offset = (offset + bytes - 1) / bytes * bytes;
            for (int byte = 0; byte < bytes; byte++)
                ((char *)start)[element * size + offset++] = value >> 8 * byte;
        }
    }
    keep(start, count * size);
}

RUNTIME static void *fresh(long count, size_t size, const char *layout)
{
    /* An element that holds a whole array is used alone. */
    count = (strlen(layout) > 8 ? 0 : count) + 2 * MARGIN;
    char *start = allocate(count, size, 0);
    fill(start, count, size, layout);
    return start + MARGIN * size;
}

RUNTIME static int object_at(const void *address)
{
    for (int k = 0; k < object_count; k++)
        if (objects[k].start <= (char *)address && (char *)address < objects[k].start + objects[k].size)
            return k;
    end_run("stray");
}

RUNTIME static void *place(const char *name, void *address)
{
    object_at(address);
    names[name_count].name = name;
    return names[name_count++].address = address;
}

RUNTIME static void print_bytes(const char *key, const char *start, size_t size)
{
    printf(",\"%s\":\"", key);
    for (size_t at = 0; at < size; at++) {
        putchar_unlocked("0123456789abcdef"[start[at] >> 4 & 15]);
        putchar_unlocked("0123456789abcdef"[start[at] & 15]);
    }
    printf("\"");
}

RUNTIME static void print_trace(void)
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

RUNTIME static void begin(void)
{
    for (int k = 0; k < object_count; k++)
        objects[k].before = memcpy(allocate(1, objects[k].size, 0), objects[k].start, objects[k].size);
    at_end = is_traced ? print_trace : 0;
}

RUNTIME static void *on_entry(const void *address)
{
    int k = object_at(address);
    return objects[k].before + ((char *)address - objects[k].start);
}

RUNTIME static const char *run_input(void (*drive)(void), int id, int run, int traced)
{
    free_blocks();
    object_count = name_count = 0;
    at_end = 0;
    value_style = run % 8;
    is_traced = traced;
    return run_once(drive, 100003ull * id + run, 200000);
}

/* The first `traced` runs are traced, and so is the first with each ending. A last line lists all the endings. */
RUNTIME static void run_program(void (*drive)(void), int id, int runs, int traced)
{
    const char *endings[runs];
    for (int run = 0; run < runs; run++) {
        int first = 0;
        endings[run] = run_input(drive, id, run, run < traced);
        while (strcmp(endings[first], endings[run]) != 0)
            first++;
        if (first == run && run >= traced)
            run_input(drive, id, run, 1);
    }
    for (int run = 0; run < runs; run++)
        printf("%s\"%s\"", run ? "," : "[", endings[run]);
    printf("]\n");
}

#define assert(condition) ((condition) ? (void)0 : end_run("failed"))
#define require(condition) ((condition) ? (void)0 : end_run("excluded"))
#define __VERIFIER_nondet_int() ((int)any_value(4))
#define OLD(cell) (*(__typeof__(cell) *)on_entry(&(cell)))
#define KEPT(value) ({ __auto_type kept = (value); kept; })
#define malloc(size) allocate(1, size, 1)
#define calloc(count, size) allocate(count, size, 0)
#define memset set_bytes
#define memcpy(to, from, size) move_bytes(to, from, size, 0)
#define memmove(to, from, size) move_bytes(to, from, size, 1)
