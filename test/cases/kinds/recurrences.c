// Nests that add to the same cells again and again, and loops that note positions.
// expect integrate_passes proved
// expect count_pairs_after proved
// expect count_pairs_inclusive violated
// expect count_triples proved
// expect note_matches proved
#include <assert.h>

void integrate_passes(int *level, int n, int passes)
{
    assert(passes >= 0);
    for (int i = 0; i < n; i++)
        level[i] = 1;
    for (int pass = 0; pass < passes; pass++)
        for (int i = 0; i < n; i++)
            level[i] += i;
    for (int j = 0; j < n; j++)
        assert(level[j] == passes * j + 1);
}

void count_pairs_after(int *pairs, int n)
{
    for (int i = 0; i < n; i++)
        pairs[i] = 0;
    for (int i = 0; i < n; i++)
        for (int k = 0; k < i; k++)
            pairs[k]++;
    for (int j = 0; j < n; j++)
        assert(pairs[j] == n - 1 - j);
}

void count_pairs_inclusive(int *pairs, int n)
{
    for (int i = 0; i < n; i++)
        pairs[i] = 0;
    for (int i = 0; i < n; i++)
        for (int k = 0; k <= i; k++)
            pairs[k]++;
    for (int j = 0; j < n; j++)
        assert(pairs[j] == n - 1 - j);
}

void count_triples(long *upto, long n)
{
    long triples = 0;
    for (long i = 0; i < n; i++) {
        upto[i] = triples;
        for (long k = 0; k < i; k++)
            for (long m = 0; m < k; m++)
                triples++;
    }
    for (long j = 0; j < n; j++)
        assert(6 * upto[j] == j * (j - 1) * (j - 2));
}

int note_matches(int *restrict place, const int *restrict key, int n, int wanted)
{
    int found = 0;
    for (int i = 0; i < n; i++)
        if (key[i] == wanted)
            place[found++] = i;
    for (int j = 1; j < found; j++)
        assert(place[j - 1] < place[j]);
    return found;
}
