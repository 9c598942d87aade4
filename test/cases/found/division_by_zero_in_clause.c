// A clause that divides by zero has no particular value.
// expect shares not-proved
// expect leftovers not-proved
// expect shares_checked proved

void shares(int *share, int n, int parts)
{
    for (int i = 0; i < n; i++)
        share[i] = parts ? 6 / parts : 0;
    //@ assert \forall integer j; 0 <= j < n ==> share[j] == 6 / parts;
}

void leftovers(int *left, int n, int parts)
{
    for (int i = 0; i < n; i++)
        left[i] = parts ? 6 % parts : 6;
    __CPROVER_assert(__CPROVER_forall { int j; (0 <= j && j < n) ==> left[j] == 6 % parts }, "leftovers");
}

//@ requires parts > 0;
void shares_checked(int *share, int n, int parts)
{
    for (int i = 0; i < n; i++)
        share[i] = 6 / parts;
    //@ assert \forall integer j; 0 <= j < n ==> share[j] == 6 / parts;
}
