/* What the runtime's parts share with the code that they run. They are compiled without sanitizers. */
#include <stddef.h>
#include <stdint.h>

/* endings.c */
/* What a fault means: in a clause's C twin it may say nothing about the clause. */
extern enum place { IN_CODE, IN_CBMC_CLAUSE, IN_OTHER_CLAUSE } running;
extern const char *ending;
extern void (*at_end)(void);
__attribute__((noreturn)) void end_run(const char *how);
const char *run_once(void (*function)(void), uint64_t seed, long blocks);
uint64_t next_random(void);
int below(int limit);

/* memory.c */
/* The run has a pointer whose extent tilecheck does not know, and that points into an object whose extent it knows. */
extern int has_loose_alias;
void *allocate(size_t count, size_t size, int byte);
void *allocate_loose(size_t size);
void *reallocate(void *block, size_t size);
void release(void *block);
void fence(const void *start, size_t size, const char *how);
void forget_memory(void);
int is_usable(const void *start, size_t size);
void *usable(const void *start, size_t size);

/* Every run starts from a global's initial value. */
#define __RESET(global) { static char first[sizeof global], is_kept; \
    if (is_kept) __builtin_memcpy(&global, first, sizeof global); \
    else __builtin_memcpy(first, &global, sizeof global); \
    is_kept = 1; }
