#ifdef __TILECHECK_HOST_LIBRARY
#include_next <inttypes.h>
#elif !defined __TILECHECK_INTTYPES_H
#define __TILECHECK_INTTYPES_H
#include <stdint.h>
#if __SIZEOF_LONG__ == 8
#define __LENGTH_64 "l"
#define __LENGTH_PTR "l"
#else
#define __LENGTH_64 "ll"
#define __LENGTH_PTR ""
#endif
#if defined __linux__ || __SIZEOF_LONG__ == 8
#define __LENGTH_32 ""
#else
#define __LENGTH_32 "l"
#endif
#define PRId8 "d"
#define PRId16 "d"
#define PRId32 __LENGTH_32 "d"
#define PRId64 __LENGTH_64 "d"
#define PRIdMAX __LENGTH_64 "d"
#define PRIdPTR __LENGTH_PTR "d"
#define PRIi8 "i"
#define PRIi16 "i"
#define PRIi32 __LENGTH_32 "i"
#define PRIi64 __LENGTH_64 "i"
#define PRIiMAX __LENGTH_64 "i"
#define PRIiPTR __LENGTH_PTR "i"
#define PRIu8 "u"
#define PRIu16 "u"
#define PRIu32 __LENGTH_32 "u"
#define PRIu64 __LENGTH_64 "u"
#define PRIuMAX __LENGTH_64 "u"
#define PRIuPTR __LENGTH_PTR "u"
#define PRIx8 "x"
#define PRIx16 "x"
#define PRIx32 __LENGTH_32 "x"
#define PRIx64 __LENGTH_64 "x"
#define PRIxMAX __LENGTH_64 "x"
#define PRIxPTR __LENGTH_PTR "x"
#define PRIX8 "X"
#define PRIX16 "X"
#define PRIX32 __LENGTH_32 "X"
#define PRIX64 __LENGTH_64 "X"
#define PRIXMAX __LENGTH_64 "X"
#define PRIXPTR __LENGTH_PTR "X"
#define SCNd8 "hh" "d"
#define SCNd16 "h" "d"
#define SCNd32 __LENGTH_32 "d"
#define SCNd64 __LENGTH_64 "d"
#define SCNu8 "hh" "u"
#define SCNu16 "h" "u"
#define SCNu32 __LENGTH_32 "u"
#define SCNu64 __LENGTH_64 "u"
#define SCNx8 "hh" "x"
#define SCNx16 "h" "x"
#define SCNx32 __LENGTH_32 "x"
#define SCNx64 __LENGTH_64 "x"
intmax_t imaxabs(intmax_t value);
intmax_t strtoimax(const char *restrict text, char **restrict end, int base);
uintmax_t strtoumax(const char *restrict text, char **restrict end, int base);
#endif
