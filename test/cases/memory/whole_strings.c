// `strdup` allocates exactly the string and its zero, and `strtok` reads up to one.
// expect copy_is_equal proved
// expect reads_past_copy not-proved
// expect split_unterminated not-proved
#include <assert.h>
#include <stdlib.h>
#include <string.h>

void copy_is_equal(const char *name)
{
    size_t length = strlen(name);
    char *copy = strdup(name);
    for (size_t j = 0; j < length; j++)
        assert(copy[j] == name[j]);
    free(copy);
}

void reads_past_copy(int *out)
{
    char *copy = strndup("abc", 1);
    for (int i = 0; i < 3; i++)
        out[i] = copy[i];
    for (int j = 0; j < 3; j++)
        assert(out[j] < 128);
}

void split_unterminated(int *out)
{
    char line[3] = { 'a', 'b', 'c' };
    strtok(line, ",");
    for (int i = 0; i < 3; i++)
        out[i] = 0;
    for (int j = 0; j < 3; j++)
        assert(out[j] == 0);
}
