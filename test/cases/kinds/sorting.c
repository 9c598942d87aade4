// Sorting and searching, where no cell has a fixed owner.
// expect selection_sort proved
// expect bubble_sort proved
// expect insertion_sort proved
// expect insertion_sort_stops_short violated
// expect first_not_below proved
// expect three_way_partition proved
// expect drop_repeats proved
// expect is_ascending proved
#include <assert.h>

void selection_sort(int *key, int n)
{
    for (int i = 0; i < n; i++) {
        int least = i;
        for (int k = i + 1; k < n; k++)
            if (key[k] < key[least])
                least = k;
        int held = key[i];
        key[i] = key[least];
        key[least] = held;
    }
    for (int x = 0; x < n; x++)
        for (int y = x + 1; y < n; y++)
            assert(key[x] <= key[y]);
}

void bubble_sort(int *key, int n)
{
    int swapped;
    do {
        swapped = 0;
        for (int i = 1; i < n; i++)
            if (key[i - 1] > key[i]) {
                int held = key[i];
                key[i] = key[i - 1];
                key[i - 1] = held;
                swapped = 1;
            }
    } while (swapped);
    for (int j = 1; j < n; j++)
        assert(key[j - 1] <= key[j]);
}

void insertion_sort(int *key, int n)
{
    for (int i = 1; i < n; i++) {
        int held = key[i], at = i;
        for (; at > 0 && key[at - 1] > held; at--)
            key[at] = key[at - 1];
        key[at] = held;
    }
    for (int j = 1; j < n; j++)
        assert(key[j - 1] <= key[j]);
}

void insertion_sort_stops_short(int *key, int n)
{
    for (int i = 1; i < n; i++) {
        int held = key[i], at = i;
        for (; at > 1 && key[at - 1] > held; at--)
            key[at] = key[at - 1];
        key[at] = held;
    }
    for (int j = 1; j < n; j++)
        assert(key[j - 1] <= key[j]);
}

int first_not_below(const int *key, int n, int wanted)
{
    assert(n >= 0);
    for (int x = 0; x < n; x++)
        for (int y = x; y < n; y++)
            assert(key[x] <= key[y]);
    int low = 0, high = n;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (key[middle] < wanted)
            low = middle + 1;
        else
            high = middle;
    }
    for (int j = 0; j < n; j++)
        assert((key[j] < wanted) == (j < low));
    return low;
}

void three_way_partition(int *key, int n)
{
    int low = 0, at = 0, high = n;
    while (at < high) {
        int held = key[at];
        if (held < 0) {
            key[at++] = key[low];
            key[low++] = held;
        } else if (held > 0) {
            key[at] = key[--high];
            key[high] = held;
        } else
            at++;
    }
    for (int j = 0; j < low; j++)
        assert(key[j] < 0);
    for (int j = low; j < high; j++)
        assert(key[j] == 0);
    for (int j = high; j < n; j++)
        assert(key[j] > 0);
}

int drop_repeats(int *key, int n)
{
    assert(n > 0);
    int kept = 1;
    for (int i = 1; i < n; i++)
        if (key[i] != key[kept - 1])
            key[kept++] = key[i];
    for (int j = 1; j < kept; j++)
        assert(key[j] != key[j - 1]);
    return kept;
}

/*@ ensures \result <==> \forall integer x, y; 0 <= x < y < n ==> key[x] <= key[y]; */
int is_ascending(const int *key, int n)
{
    for (int i = 1; i < n; i++)
        if (key[i - 1] > key[i])
            return 0;
    return 1;
}
