// What a contract frees or assigns, and is_fresh under a condition.
// expect after_frees not-proved
// expect late_index not-proved
// expect maybe_fresh proved
// expect maybe_fresh_past not-proved
#include <assert.h>
#include <stdlib.h>
/*@ assigns \nothing; frees block; */
void dispose(int *block);
/*@ assigns *count, t[\at(*count, Post)]; */
void append(int *t, int *count);

void after_frees(void)
{
    int *t = calloc(1, sizeof *t);
    dispose(t);
    for (int j = 0; j < 1; j++) assert(t[j] == 0);
}
void late_index(void)
{
    int t[2] = { 0 }, count = 0;
    append(t, &count);
    for (int j = 1; j < 2; j++) assert(t[j] == 0);
}
void maybe_fresh(char *t, int n)
    __CPROVER_requires(n > 0 ==> __CPROVER_is_fresh(t, n))
    __CPROVER_ensures(__CPROVER_forall { int k; (0 <= k && k < n) ==> t[k] == 0 })
{
    for (int i = 0; i < n; i++) t[i] = 0;
}
void maybe_fresh_past(char *t, int n)
    __CPROVER_requires(n > 0 ==> __CPROVER_is_fresh(t, n))
    __CPROVER_ensures(__CPROVER_forall { int k; (0 <= k && k < n) ==> t[k] == 0 })
{
    t[0] = 0;
    for (int i = 1; i < n; i++) t[i] = 0;
}
