// Membership in a range or a list, and equality of structs.
// expect parities proved
// expect copy_points proved

struct point { int x, y; };

/*@ requires \initialized(a + (0 .. n - 1));
    ensures \forall integer k; k \in (0 .. n - 1) ==> a[k] \in {0, 1}; */
void parities(int *a, int n)
{
    for (int i = 0; i < n; i++)
        a[i] &= 1;
}

//@ ensures \forall integer k; 0 <= k < n ==> to[k] == from[k];
void copy_points(struct point *restrict to, const struct point *from, int n)
{
    for (int i = 0; i < n; i++)
        to[i] = from[i];
}
