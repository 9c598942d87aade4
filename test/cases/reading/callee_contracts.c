// A function known only by its contract may do whatever the contract allows, and no more.
// expect scale_readings proved
// expect scale_readings_too_little violated
// expect clear_both proved
// expect clear_all_but_last violated
// expect keep_when_off not-violated
#include <assert.h>

/*@ assigns \nothing;
    ensures 0 <= \result < 4096; */
int read_adc(void);

void scale_readings(int *out, int n)
{
    for (int i = 0; i < n; i++)
        out[i] = read_adc() >> 4;
    for (int j = 0; j < n; j++)
        assert(out[j] < 256);
}

void scale_readings_too_little(int *out, int n)
{
    for (int i = 0; i < n; i++)
        out[i] = read_adc() >> 3;
    for (int j = 0; j < n; j++)
        assert(out[j] < 256);
}

/*@ requires n >= 0;
    assigns a[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> a[k] == 9; */
void set_nines(int *a, int n);

/*@ requires n > 0;
    ensures \forall integer k; 0 <= k < 2 * n ==> a[k] == 9; */
void clear_both(int *a, int n)
{
    set_nines(a, n);
    set_nines(a + n, n);
}

/*@ requires n > 0;
    ensures \forall integer k; 0 <= k < 2 * n ==> a[k] == 9; */
void clear_all_but_last(int *a, int n)
{
    set_nines(a, n);
    set_nines(a + n, n - 1);
}

void maybe_write(int *a, int on) __CPROVER_assigns(on != 0 : *a);

void keep_when_off(void)
{
    int cells[4] = { 0 };
    maybe_write(cells, 0);
    for (int j = 0; j < 4; j++)
        assert(cells[j] == 0);
}
