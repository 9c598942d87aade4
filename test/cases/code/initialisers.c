// An initialiser is evaluated in the order of its members, a range once, and not at all when it is jumped over.
// expect by_member violated
// expect by_index proved
// expect range_once proved
// expect jumped_over violated
#include <assert.h>
struct pair { int first, second; };

void by_member(void)
{
    int count = 0;
    struct pair p[1] = { { .second = count++, .first = count++ } };
    for (int j = 0; j < 1; j++) assert(p[j].second == 0);
}
void by_index(void)
{
    int count = 0;
    int t[2] = { [1] = count++, [0] = count++ };
    for (int j = 0; j < 2; j++) assert(t[j] == j);
}
void range_once(void)
{
    int count = 0;
    struct pair t[3] = { [0 ... 2] = { count++, 7 } };
    for (int j = 0; j < 3; j++) assert(t[j].first == 0);
}
void jumped_over(int failed)
{
    int t[1] = { 3 };
    if (failed) goto out;
    const int level = 3;
out:
    for (int j = 0; j < 1; j++) assert(t[j] == level);
}
