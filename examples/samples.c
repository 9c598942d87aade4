/* Contracts in ACSL. No loop needs an invariant. */
#include <stddef.h>
#include <stdint.h>

/*@ requires \valid(samples + (0 .. count - 1));
    requires 0 <= limit;
    ensures \forall integer j; 0 <= j < count ==> -limit <= samples[j] <= limit;
*/
void clip(int16_t *samples, size_t count, int16_t limit)
{
    for (size_t i = 0; i < count; i++) {
        if (samples[i] > limit)
            samples[i] = limit;
        else if (samples[i] < -limit)
            samples[i] = -limit;
    }
}

/*@ requires 0 < count && \valid_read(samples + (0 .. count - 1));
    ensures \forall integer j; 0 <= j < count ==> samples[j] <= \result;
*/
int16_t peak(const int16_t *samples, size_t count)
{
    int16_t highest = samples[0];
    for (size_t i = 1; i < count; i++)
        if (samples[i] > highest)
            highest = samples[i];
    return highest;
}
