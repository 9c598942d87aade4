/* Runs a function many times in one process. The sanitizers' reports are taken over, so that each ends only its run. */
#include <setjmp.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RUNTIME __attribute__((no_sanitize("address", "undefined"), no_sanitize_coverage))

static jmp_buf run_start;
static const char *ending;
static long fuel = INT64_MAX;
static uint64_t random_state;
/* Undefined behaviour in a clause's C twin says nothing about the clause. */
static int in_clause;
static void (*at_end)(void);

RUNTIME __attribute__((noreturn)) static void end_run(const char *how)
{
    ending = how;
    fuel = INT64_MAX;
    if (at_end)
        at_end();
    longjmp(run_start, 1);
}

RUNTIME static uint64_t next_random(void)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    uint64_t mixed = (random_state ^ random_state >> 31) * 0xd6e8feb86659fd93u;
    return mixed ^ mixed >> 32;
}

RUNTIME static int below(int limit)
{
    return next_random() % limit;
}

/* `fuel` counts basic blocks. */
RUNTIME static const char *run_once(void (*function)(void), uint64_t seed, long blocks)
{
    random_state = seed * 0x9e3779b97f4a7c15u;
    fuel = blocks;
    in_clause = 0;
    if (!setjmp(run_start)) {
        function();
        end_run("passed");
    }
    return ending;
}

RUNTIME void __sanitizer_cov_trace_pc(void)
{
    if (--fuel < 0)
        end_run("unfinished");
}

#define ENDS(handler, how) RUNTIME void handler(void) { end_run(in_clause ? "stray" : how); }
ENDS(__ubsan_handle_add_overflow, "overflow")
ENDS(__ubsan_handle_sub_overflow, "overflow")
ENDS(__ubsan_handle_mul_overflow, "overflow")
ENDS(__ubsan_handle_negate_overflow, "overflow")
ENDS(__ubsan_handle_divrem_overflow, "overflow")
ENDS(__ubsan_handle_shift_out_of_bounds, "overflow")
ENDS(__ubsan_handle_out_of_bounds, "bounds")
ENDS(__ubsan_handle_vla_bound_not_positive, "undefined")
/* A stray access leaves an object whose extent tilecheck may have no way to know. */
#define STRAY(size) ENDS(__asan_report_load##size, "stray") ENDS(__asan_report_store##size, "stray")
STRAY(1) STRAY(2) STRAY(4) STRAY(8) STRAY(16) STRAY(_n)

RUNTIME const char *__asan_default_options(void)
{
    return "detect_leaks=0:allocator_may_return_null=1:quarantine_size_mb=4:malloc_context_size=0:redzone=256:handle_segv=0";
}

/* The blocks of the current run, which is seldom left by a path that frees them. */
static void *blocks[4096];
static int block_count;

RUNTIME static void *allocate(size_t count, size_t size, int byte)
{
    if (count > 1 << 22 || size > 1 << 22 || count * size > 1 << 22 || block_count == 4096)
        end_run("unfinished");
    return blocks[block_count++] = memset(malloc(count * size), byte, count * size);
}

RUNTIME static void free_blocks(void)
{
    while (block_count > 0)
        free(blocks[--block_count]);
}

void *__asan_region_is_poisoned(void *start, size_t size);

RUNTIME static void *usable(const void *start, size_t size)
{
    if (size > 1 << 22 || __asan_region_is_poisoned((void *)start, size))
        end_run("stray");
    return (void *)start;
}

RUNTIME static void *set_bytes(void *to, int byte, size_t size)
{
    return memset(usable(to, size), byte, size);
}

RUNTIME static void *move_bytes(void *to, const void *from, size_t size, int may_overlap)
{
    if (!may_overlap && (char *)to < (char *)from + size && (char *)from < (char *)to + size)
        end_run("undefined");
    return memmove(usable(to, size), usable(from, size), size);
}

/* An access far from any object faults before a sanitizer sees it. */
#include <signal.h>

RUNTIME static void on_fault(int signal)
{
    end_run("stray");
}

RUNTIME __attribute__((constructor)) static void catch_faults(void)
{
    static char stack[1 << 17];
    struct sigaction action = { .sa_handler = on_fault, .sa_flags = SA_NODEFER | SA_ONSTACK };
    sigaltstack(&(stack_t){ .ss_sp = stack, .ss_size = sizeof stack }, 0);
    sigaction(SIGSEGV, &action, 0);
    sigaction(SIGBUS, &action, 0);
    sigaction(SIGFPE, &action, 0);
}
