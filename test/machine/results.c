/* Each function has no inputs and no undefined behaviour, and its result may depend on the machine. */
#include <limits.h>
#include <stddef.h>
#include <stdint.h>

#define RESULT static inline __attribute__((always_inline)) long long
#define COPY(to, from) __builtin_memcpy(&(to), &(from), sizeof(to))

enum colour { RED, GREEN = 200 };
enum __attribute__((packed)) level { LOW = -1, HIGH = 1 };
enum mixed { FAILED = -1, BUSY = 0x80000000u };
typedef unsigned half __attribute__((mode(HI)));
struct bits { unsigned a : 3; int b : 9; uint32_t c : 20; uint64_t d : 40; char e : 4; enum colour f : 8; _Bool g : 1; };
struct __attribute__((packed)) wire { uint8_t tag; uint32_t value; uint16_t rest[2]; };
#pragma pack(push, 2)
struct spaced { char c; int32_t x; char d; int64_t y; };
#pragma pack(pop)
struct natural { char c; long l; short s; long long q; void *p; enum colour e; char last; };
union word { uint32_t whole; uint8_t bytes[4]; struct { uint16_t low : 5, middle : 9; uint16_t high : 7; } parts; };
static const char TEXT[] = "\xe9t\x80";

static inline int widen(char c) { return c; }
static inline char narrow(int x) { return x; }

RESULT char_sign(void) { char c = 200; return c; }
RESULT char_step(void) { char c = 127; c++; return c + (c < 0); }
RESULT char_constant(void) { int x = '\xff'; return x * 3L + '\200'; }
RESULT char_case(void) { char c = 0xe9; switch (c) { case '\xe9': return 1; case 0x100: return 2; } return 3; }
RESULT char_string(void) { return TEXT[0] * 1000L + "\xfe"[0]; }
RESULT char_array(void) { char s[] = "\x90"; char t[2] = { 0x91 }; return s[0] * 1000L + t[0]; }
RESULT char_call(void) { return widen(narrow(0x1f0)); }
RESULT char_fill(void) { char s[2]; __builtin_memset(s, 0xf0, 2); return s[1]; }
RESULT char_view(void) { uint16_t x = 0x80ff; return ((char *)&x)[1]; }
RESULT char_limits(void) { char c = CHAR_MAX; c += 1; return c + CHAR_MIN; }
RESULT short_sum(void) { uint16_t a = 60000, b = 50000; return (a + b) / 2; }
RESULT short_difference(void) { uint16_t a = 1, b = 2; return a - b; }
RESULT short_not(void) { uint16_t a = 1; uint8_t b = 1; return ~a * 1000LL + ~b; }
RESULT short_negate(void) { unsigned short a = 5; return -a; }
RESULT short_compare(void) { uint16_t a = 1; int16_t b = -1; return a > b; }
RESULT short_divide(void) { uint16_t a = 7; int16_t b = -2; a /= b; return a; }
RESULT short_choice(void) { uint16_t a = 1; int8_t b = -1; return a ? b : a; }
RESULT short_switch(void) { uint16_t a = 0xffff; switch (a) { case -1: return 1; default: return 2; } }
RESULT byte_shift(void) { uint8_t high = 0x80; uint32_t x = high << 8; return x; }
RESULT mask(void) { uint32_t x = 0x12345678; return x & ~0x8000; }
RESULT hex_constant(void) { int x = -1; return (x < 0x8000) + 2 * (x < 32768) + 4 * (x < 0x80000000) + 8 * (x < 2147483648); }
RESULT long_compare(void) { long a = -1; unsigned b = 1; return a < b; }
RESULT long_wrap(void) { unsigned long a = 0xffffffff; return a + 2; }
RESULT size_wrap(void) { size_t n = 0; return (n - 1) / 3; }
RESULT size_compare(void) { long i = -1; return i < sizeof(int); }
RESULT fast_wrap(void) { uint_fast8_t a = 255; uint_fast16_t b = 65535; a++, b++; return a + b; }
RESULT difference(void) { int32_t a[4]; return (&a[0] - &a[3]) + 0u; }
RESULT enum_store(void) { int x = 0x1ff; enum colour c = x; return c; }
RESULT enum_sign(void) { enum colour c = RED; return c - 1; }
RESULT enum_packed(void) { int x = 200; enum level l = x; return l; }
RESULT enum_wide(void) { int one = 1; return BUSY << one; }
RESULT enum_fill(void) { enum colour c[2]; __builtin_memset(c, 1, sizeof c); return c[1]; }
RESULT mode_wrap(void) { half h = 65535; h++; return h + (half)-1; }
RESULT field_store(void) { struct bits s = { 9, 300, 0x1fffff, 1, 15, GREEN, 2 }; return s.a + s.b * 10L + s.c + s.e * 7 + s.f + s.g; }
RESULT field_promote(void) { struct bits s = { 0 }; return (s.a - 1) + (s.c - 1); }
RESULT field_wide(void) { struct bits s = { .d = 1 }; return (s.d - 2) + (s.d << 39 << 1); }
RESULT field_mixed(void) { struct bits s = { .c = 1, .d = 1 }; return (s.c - s.d - 1) + (-1L < s.c) + (s.d + (1ull << 50)); }
RESULT field_step(void) { struct bits s = { .a = 7, .b = 255 }; return ++s.a * 1000 + (s.b += 1); }
RESULT field_bytes(void) { union word w = { 0x12345678 }; return w.parts.low + w.parts.middle * 32L + w.parts.high * 65536L; }
RESULT field_write(void) { union word w = { 0 }; w.parts.high = 127; w.parts.middle = 3; return w.whole; }
RESULT packed_read(void) { uint8_t b[9] = { 1, 2, 3, 4, 5, 6, 7, 8, 9 }; struct wire w; COPY(w, b); return w.value + w.rest[1]; }
RESULT packed_write(void) { struct wire w = { 1, 0x05040302, { 0x0706, 0x0908 } }; uint64_t x; COPY(x, w); return x; }
RESULT packed_bytes(void) { struct wire w[2] = { [1].value = 0x05040302 }; return ((uint8_t *)w)[11]; }
RESULT pragma_places(void) { struct spaced s[2]; return (char *)&s[1].y - (char *)s; }
RESULT natural_places(void) { struct natural s; return ((char *)&s.last - (char *)&s) * 100 + ((char *)&s.q - &s.c); }
RESULT pointer_size(void) { void *p[3]; return (char *)(p + 2) - (char *)p; }
RESULT pointer_number(void) { return (long long)(char *)-2 + (uintptr_t)(char *)-1 / 2; }
RESULT leading_zeros(void) { unsigned x = 5; return __builtin_clz(x) * 10000L + __builtin_clzl(x) * 100 + __builtin_popcount(-x); }
RESULT swapped(void) { uint16_t x = 0x80ff; return __builtin_bswap16(x) + __builtin_bswap32(x) - __builtin_bswap16(0xffff); }
RESULT overflows(void) { unsigned x = 40000, y; int z; int carry = __builtin_uadd_overflow(x, x, &y); return carry + 2 * __builtin_add_overflow(x, 0, &z) + 4L * y; }
RESULT expected(void) { long long x = 0x100000002; return __builtin_expect(x, 0); }
RESULT double_size(void) { return (long long)(16777216.0 + 1) + sizeof(1.0) + sizeof(1.0L); }
RESULT variable_size(void) { int n = 3; return sizeof(long[n]) + sizeof(n + 1) + sizeof('a'); }
RESULT inferred(void) { uint16_t a = 0; __auto_type b = a + a; __typeof__(a - 1) c = -1; b--; return b + 1LL + c; }
