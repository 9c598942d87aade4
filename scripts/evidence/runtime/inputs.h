/* What programs.c offers a driver. A layout gives the width of each integer of an element, or `b` for a `_Bool`. */
#include "runtime.h"

struct program { void (*drive)(void); int id, traced; };
int run_programs(const struct program *programs, char **arguments);

uint64_t any_value(int bytes);
long any_size(int may_be_negative);
char *any_text(void);
/* How many elements are enough for a program with those sizes. */
long room(long rows, long columns);
void *fill(void *start, long count, size_t size, const char *layout);
/* For a pointer whose extent tilecheck is not told, and for one whose extent it is told. */
void *fresh(long count, size_t size, const char *layout);
void *exactly(long count, size_t size, const char *layout);
void *overlapping(void *address);
void *place(const char *name, void *address);
void scalar(const char *name, void *address, size_t size);
/* The inputs are complete. */
void begin(void);
void *on_entry(const void *address);

/* What undefined functions do: keep pointers until the run ends, and write some elements from a pointer on. */
#define MOST_KEPT 16
extern void *kept_pointers[MOST_KEPT];
void scribble(void *start, size_t size, const char *layout);
/* The same for a global. A proof assumes that no parameter's memory changes that way, so not where inputs overlap. */
void scribble_unasked(void *start, size_t size, const char *layout);

/* Every run expects what the first one saw. */
void record(long long *expected, const long long *seen, int count);
