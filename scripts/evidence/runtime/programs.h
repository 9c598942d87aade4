/* Included by the twins of generated programs, in place of the standard headers. */
#include "inputs.h"

#define assert(condition) ((condition) ? (void)0 : end_run("failed"))
#define require(condition) ((condition) ? (void)0 : end_run("excluded"))
#define __VERIFIER_nondet_int() ((int)any_value(4))
#define OLD(cell) (*(__typeof__(cell) *)on_entry(&(cell)))
#define KEPT(value) ({ __auto_type kept = (value); kept; })
#define FENCE(part, how) fence(&(part), sizeof(part), how)

#define malloc(size) allocate(1, size, 1)
#define calloc(count, size) allocate(count, size, 0)
#define realloc reallocate
#define free release
#define RECORDED 0
#define abort() end_run("excluded")
#define __CPROVER_requires(...)
#define __CPROVER_ensures(...)
#define __CPROVER_assigns(...)
#define printf(...) 0
#define sprintf(to, ...) snprintf(to, SIZE_MAX, __VA_ARGS__)

/* library.c */
#define CHECKED(type, name, ...) type name(__VA_ARGS__) __asm__("checked_" #name)
CHECKED(void *, memset, void *, int, size_t);
CHECKED(void *, memmove, void *, const void *, size_t);
CHECKED(void *, memcpy, void *, const void *, size_t);
CHECKED(int, memcmp, const void *, const void *, size_t);
CHECKED(void *, memchr, const void *, int, size_t);
CHECKED(size_t, strnlen, const char *, size_t);
CHECKED(size_t, strlen, const char *);
CHECKED(char *, strcpy, char *, const char *);
CHECKED(char *, stpcpy, char *, const char *);
CHECKED(char *, strncpy, char *, const char *, size_t);
CHECKED(char *, strncat, char *, const char *, size_t);
CHECKED(char *, strcat, char *, const char *);
CHECKED(char *, strdup, const char *);
CHECKED(int, strcmp, const char *, const char *);
CHECKED(int, strncmp, const char *, const char *, size_t);
CHECKED(char *, strchr, const char *, int);
CHECKED(char *, strrchr, const char *, int);
CHECKED(char *, strstr, const char *, const char *);
CHECKED(size_t, strspn, const char *, const char *);
CHECKED(size_t, strcspn, const char *, const char *);
CHECKED(char *, strtok, char *, const char *);
CHECKED(int, snprintf, char *, size_t, const char *, ...);
