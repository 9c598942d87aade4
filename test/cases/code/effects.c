// Reads and writes that are easy to overlook: in operands, sizeof, assembly, labels and preconditions.
// expect struct_operand unknown
// expect sizeof_steps unknown
// expect memory_operand unknown
// expect label_each_time proved
// expect literal_in_test not-proved
// expect requires_past not-proved
// expect through_getter not-proved
// expect masks_interrupts proved
// expect string_instruction not-proved
// expect semihosting not-proved
// expect array_made_again not-proved
#include <assert.h>
struct pair { int first, second; };
struct vector;
int vector_get(struct vector *, int);
static int first_of(struct pair p, int unused) { return p.first; }
static int change(struct pair *p) { return p->first = 50; }

void struct_operand(void)
{
    struct pair p = { 1, 2 };
    int t[1] = { first_of(p, change(&p)) };
    for (int j = 0; j < 1; j++) assert(t[j] == 1);
}
void sizeof_steps(void)
{
    int n = 2, row = 0, t[1] = { 1 }, grid[3][n];
    (void)sizeof grid[row++];
    for (int j = 0; j < 1; j++) assert(t[j] == row);
}
void memory_operand(void)
{
    int t[2] = { 1, 1 };
    __asm__ volatile("movl $2, 4+%0" : "+m"(t[0]) : : "memory");
    for (int j = 1; j < 2; j++) assert(t[j] == 1);
}
void label_each_time(void)
{
    int t[1] = { 0 };
again:
    t[0]++;
    //@ assert \forall integer k; k == 0 ==> t[k] == \at(t[k], again) + 1;
    if (t[0] < 2) goto again;
}
void literal_in_test(void)
{
    int *p;
    if (!(p = (int[]){ 1, 1 })) return;
    for (int j = 0; j < 2; j++) assert(p[j] == 1);
}
void requires_past(int *a)
    __CPROVER_requires(__CPROVER_is_fresh(a, 2 * sizeof *a))
    __CPROVER_requires(__CPROVER_forall { int k; (0 <= k && k <= 2) ==> a[k] == 0 })
    __CPROVER_ensures(a[0] == 0)
{
}
void through_getter(struct vector *v, int n)
{
    for (int j = 0; j < n; j++) {
        int value = vector_get(v, j);
        assert(value == 0);
    }
}
int levels[2];
void masks_interrupts(unsigned mask)
{
    levels[0] = levels[1] = 0;
    __asm__ volatile("msr primask, %0" : : "r"(mask) : "memory");
    for (int j = 0; j < 2; j++) assert(levels[j] == 0);
}
void string_instruction(void)
{
    char t[1] = { 0 };
    __asm__ volatile("rep stosb" : : "D"(t), "c"(1), "a"(1) : "memory");
    for (int j = 0; j < 1; j++) assert(t[j] == 0);
}
void semihosting(void)
{
    char t[1] = { 0 };
    __asm__ volatile("bkpt 0xAB" : : "r"(t) : "memory");
    for (int j = 0; j < 1; j++) assert(t[j] == 0);
}
void array_made_again(int n)
{
    int *old = 0;
    if (n != 1) return;
again:
    for (int j = 0; old && j < n; j++) assert(old[j] == 1);
    if (old) return;
    int t[n];
    t[0] = 1;
    old = t;
    goto again;
}
