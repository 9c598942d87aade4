/*
 * Judges every access. One that AddressSanitizer forbids ends the run in "bounds", unless it may have come through a
 * loose pointer, one whose extent tilecheck is not told. That ends in "stray", which contradicts no proof.
 */
#include "runtime.h"
#include <sanitizer/asan_interface.h>
#include <stdlib.h>
#include <string.h>

#define LARGEST (1 << 22)
#define MOST_BLOCKS 4096
#define MOST_LOOSE 32
#define MOST_FENCES 64

struct span { char *start; size_t size; };

int has_loose_alias;

/* The blocks of the current run, which is seldom left by a path that frees them. */
static struct { struct span span; int is_freed; } blocks[MOST_BLOCKS];
/* Loose objects lie far from all others, each in the middle of its slot. */
static char slots[MOST_LOOSE][2 * LARGEST];
static struct span loose[MOST_LOOSE];
/* The neighbours of an array inside one object, which AddressSanitizer does not guard. */
static struct { struct span span; const char *how; } fences[MOST_FENCES];
static int block_count, loose_count, fence_count;

void *allocate(size_t count, size_t size, int byte)
{
    if (count > LARGEST || size > LARGEST || count * size > LARGEST || block_count == MOST_BLOCKS)
        end_run("unfinished");
    char *start = memset(malloc(count * size), byte, count * size);
    /* A block of no bytes is given one. */
    if (count * size == 0)
        __asan_poison_memory_region(start, 1);
    blocks[block_count].span = (struct span){ start, count * size };
    blocks[block_count++].is_freed = 0;
    return start;
}

void *allocate_loose(size_t size)
{
    if (size > LARGEST || loose_count == MOST_LOOSE)
        end_run("unfinished");
    loose[loose_count] = (struct span){ slots[loose_count] + LARGEST, size };
    return memset(loose[loose_count++].start, 0, size);
}

static int live_block(void *start)
{
    for (int k = 0; k < block_count; k++)
        if (blocks[k].span.start == start && !blocks[k].is_freed)
            return k;
    end_run("stray");
}

void release(void *block)
{
    if (!block)
        return;
    int k = live_block(block);
    blocks[k].is_freed = 1;
    __asan_poison_memory_region(block, blocks[k].span.size);
}

/* It always moves the block. */
void *reallocate(void *block, size_t size)
{
    size_t old_size = block ? blocks[live_block(block)].span.size : 0;
    void *moved = memcpy(allocate(1, size, 1), block, old_size < size ? old_size : size);
    release(block);
    return moved;
}

void fence(const void *start, size_t size, const char *how)
{
    if (fence_count == MOST_FENCES)
        end_run("unfinished");
    fences[fence_count].span = (struct span){ (char *)start, size };
    fences[fence_count++].how = how;
}

void forget_memory(void)
{
    while (block_count > 0)
        free(blocks[--block_count].span.start);
    loose_count = fence_count = has_loose_alias = 0;
}

/* How a run that touches these bytes ends, or null if it goes on. */
static const char *fault_at(const char *start, size_t size)
{
    /* AddressSanitizer dies if asked about an address that it has no shadow for. */
    uintptr_t address = (uintptr_t)start;
    if (address < 4096 || (address >= 0x7fff8000 - LARGEST && address < 0x10007fff8000) || address >= 0x800000000000)
        return "stray";
    for (int k = 0; k < fence_count; k++)
        if (start < fences[k].span.start + fences[k].span.size && fences[k].span.start < start + size)
            return has_loose_alias ? "stray" : fences[k].how;
    uintptr_t slot = (address - (uintptr_t)slots) / sizeof slots[0];
    if (slot < MOST_LOOSE) {
        struct span *own = &loose[slot];
        return slot < loose_count && own->start <= start && size <= own->size
            && start + size <= own->start + own->size ? 0 : "stray";
    }
    size_t asked = size < 0x800000000000 - address ? size : 0x7fffffffffff - address;
    if (__asan_region_is_poisoned((void *)start, asked < LARGEST ? asked : LARGEST))
        return has_loose_alias ? "stray" : "bounds";
    return size < LARGEST ? 0 : "stray";
}

int is_usable(const void *start, size_t size)
{
    return !fault_at(start, size);
}

void *usable(const void *start, size_t size)
{
    const char *how = size > 0 ? fault_at(start, size) : 0;
    if (how)
        end_run(running == IN_OTHER_CLAUSE ? "stray" : how);
    return (void *)start;
}

/* The compiler calls these before each access. */
#define GUARD(size) \
    void __asan_load##size(void *at) { usable(at, size); } \
    void __asan_store##size(void *at) { usable(at, size); }
GUARD(1) GUARD(2) GUARD(4) GUARD(8) GUARD(16)
void __asan_loadN(void *at, size_t size) { usable(at, size); }
void __asan_storeN(void *at, size_t size) { usable(at, size); }
