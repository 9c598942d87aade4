/* The C library, with each range put to memory.c first. AddressSanitizer's own versions would end the process. */
#include "runtime.h"
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void apart(const char *a, size_t a_size, const char *b, size_t b_size)
{
    if (a_size > 0 && b_size > 0 && a < b + b_size && b < a + a_size)
        end_run("undefined");
}

void *checked_memset(void *to, int byte, size_t size)
{
    return memset(usable(to, size), byte, size);
}

void *checked_memmove(void *to, const void *from, size_t size)
{
    return memmove(usable(to, size), usable(from, size), size);
}

void *checked_memcpy(void *to, const void *from, size_t size)
{
    apart(usable(to, size), size, usable(from, size), size);
    return memmove(to, from, size);
}

int checked_memcmp(const void *left, const void *right, size_t size)
{
    return memcmp(usable(left, size), usable(right, size), size);
}

void *checked_memchr(const void *within, int byte, size_t size)
{
    for (const unsigned char *at = within; size-- > 0; at++)
        if (*(unsigned char *)usable(at, 1) == (unsigned char)byte)
            return (void *)at;
    return 0;
}

size_t checked_strnlen(const char *text, size_t most)
{
    const char *end = checked_memchr(text, 0, most);
    return end ? (size_t)(end - text) : most;
}

size_t checked_strlen(const char *text)
{
    return checked_strnlen(text, SIZE_MAX);
}

char *checked_strcpy(char *to, const char *from)
{
    return checked_memcpy(to, from, checked_strlen(from) + 1);
}

char *checked_stpcpy(char *to, const char *from)
{
    return strchr(checked_strcpy(to, from), 0);
}

char *checked_strncpy(char *to, const char *from, size_t most)
{
    size_t length = checked_strnlen(from, most);
    apart(usable(to, most), most, from, length + (length < most));
    memcpy(to, from, length);
    memset(to + length, 0, most - length);
    return to;
}

char *checked_strncat(char *to, const char *from, size_t most)
{
    size_t held = checked_strlen(to), length = checked_strnlen(from, most);
    apart(usable(to, held + length + 1), held + length + 1, from, length + 1);
    memcpy(to + held, from, length);
    to[held + length] = 0;
    return to;
}

char *checked_strcat(char *to, const char *from)
{
    return checked_strncat(to, from, SIZE_MAX);
}

char *checked_strdup(const char *text)
{
    return strcpy(allocate(1, checked_strlen(text) + 1, 0), text);
}

/* C wants a whole string, but a library may stop before its end, so a missing end contradicts no proof. */
static char *terminated(const char *text)
{
    for (const char *at = text; is_usable(at, 1); at++)
        if (*at == 0)
            return (char *)text;
    end_run("stray");
}

int checked_strcmp(const char *left, const char *right) { return strcmp(terminated(left), terminated(right)); }
int checked_strncmp(const char *left, const char *right, size_t most) { return strncmp(terminated(left), terminated(right), most); }
char *checked_strchr(const char *text, int character) { return strchr(terminated(text), character); }
char *checked_strrchr(const char *text, int character) { return strrchr(terminated(text), character); }
char *checked_strstr(const char *text, const char *part) { return strstr(terminated(text), terminated(part)); }
size_t checked_strspn(const char *text, const char *set) { return strspn(terminated(text), terminated(set)); }
size_t checked_strcspn(const char *text, const char *set) { return strcspn(terminated(text), terminated(set)); }

char *checked_strtok(char *text, const char *set)
{
    static char *rest;
    return strtok_r(terminated(text ? text : rest), set, &rest);
}

/* A string that it prints must be a literal. */
int checked_snprintf(char *to, size_t most, const char *format, ...)
{
    char text[256];
    va_list values;
    va_start(values, format);
    size_t length = vsnprintf(text, sizeof text, format, values);
    va_end(values);
    if (most > 0) {
        size_t kept = length < most ? length : most - 1;
        text[kept] = 0;
        checked_memcpy(to, text, kept + 1);
    }
    return length;
}
