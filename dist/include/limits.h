#ifndef __TILECHECK_LIMITS_H
#define __TILECHECK_LIMITS_H
#define CHAR_BIT 8
#define SCHAR_MIN (-128)
#define SCHAR_MAX 127
#define UCHAR_MAX 255
#ifdef __CHAR_UNSIGNED__
#define CHAR_MIN 0
#define CHAR_MAX UCHAR_MAX
#else
#define CHAR_MIN SCHAR_MIN
#define CHAR_MAX SCHAR_MAX
#endif
#define SHRT_MIN (-SHRT_MAX - 1)
#define SHRT_MAX 32767
#define INT_MIN (-INT_MAX - 1)
#if __SIZEOF_INT__ == 2
#define USHRT_MAX 65535U
#define INT_MAX 32767
#define UINT_MAX 65535U
#else
#define USHRT_MAX 65535
#define INT_MAX 2147483647
#define UINT_MAX 4294967295U
#endif
#define LONG_MIN (-LONG_MAX - 1L)
#if __SIZEOF_LONG__ == 8
#define LONG_MAX 9223372036854775807L
#define ULONG_MAX 18446744073709551615UL
#else
#define LONG_MAX 2147483647L
#define ULONG_MAX 4294967295UL
#endif
#define LLONG_MIN (-LLONG_MAX - 1LL)
#define LLONG_MAX 9223372036854775807LL
#define ULLONG_MAX 18446744073709551615ULL
#define SSIZE_MAX __PTRDIFF_MAX__
#define MB_LEN_MAX 16
#if defined __linux__ && __has_include(<linux/limits.h>)
#include <linux/limits.h>
#elif __has_include(<sys/syslimits.h>)
#include <sys/syslimits.h>
#endif
#endif
