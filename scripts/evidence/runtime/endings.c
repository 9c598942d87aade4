/* Runs a function many times in one process. The sanitizers' reports are taken over, so that each ends only its run. */
#include "runtime.h"
#include <setjmp.h>
#include <signal.h>
#include <string.h>

enum place running;
const char *ending;
void (*at_end)(void);

static jmp_buf run_start;
static long fuel = INT64_MAX;
static uint64_t random_state;
/* After an array of length 0, only an access to it says anything. */
static int has_empty_array;

void end_run(const char *how)
{
    ending = has_empty_array && strcmp(how, "bounds") != 0 ? "stray" : how;
    fuel = INT64_MAX;
    if (at_end)
        at_end();
    longjmp(run_start, 1);
}

uint64_t next_random(void)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    uint64_t mixed = (random_state ^ random_state >> 31) * 0xd6e8feb86659fd93u;
    return mixed ^ mixed >> 32;
}

int below(int limit)
{
    return next_random() % limit;
}

/* The run ends unfinished after that many basic blocks. */
const char *run_once(void (*function)(void), uint64_t seed, long blocks)
{
    forget_memory();
    random_state = seed * 0x9e3779b97f4a7c15u;
    fuel = blocks;
    running = IN_CODE;
    has_empty_array = 0;
    if (!setjmp(run_start)) {
        function();
        end_run("passed");
    }
    return ending;
}

void __sanitizer_cov_trace_pc(void)
{
    if (--fuel < 0)
        end_run("unfinished");
}

#define OVERFLOWS(kind) void __ubsan_handle_##kind(void) { end_run(running == IN_CODE ? "overflow" : "stray"); }
OVERFLOWS(add_overflow)
OVERFLOWS(sub_overflow)
OVERFLOWS(mul_overflow)
OVERFLOWS(negate_overflow)
OVERFLOWS(divrem_overflow)
OVERFLOWS(shift_out_of_bounds)

void __ubsan_handle_out_of_bounds(void)
{
    end_run(running == IN_OTHER_CLAUSE ? "stray" : "bounds");
}

void __ubsan_handle_vla_bound_not_positive(void *place, long length)
{
    if (length != 0)
        end_run("stray");
    has_empty_array = 1;
}

const char *__asan_default_options(void)
{
    return "detect_leaks=0:quarantine_size_mb=1:malloc_context_size=0:redzone=256:handle_segv=0";
}

/* An access far from any object faults before a sanitizer sees it. */
static void on_fault(int signal)
{
    end_run("stray");
}

__attribute__((constructor)) static void catch_faults(void)
{
    static char stack[1 << 16];
    struct sigaction action = { .sa_handler = on_fault, .sa_flags = SA_NODEFER | SA_ONSTACK };
    sigaltstack(&(stack_t){ .ss_sp = stack, .ss_size = sizeof stack }, 0);
    sigaction(SIGSEGV, &action, 0);
    sigaction(SIGBUS, &action, 0);
    sigaction(SIGFPE, &action, 0);
}
