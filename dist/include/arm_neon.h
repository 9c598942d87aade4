/* Vectors are not modelled. Their types are declared so that the rest of a file that uses them can be read. */
#ifndef __TILECHECK_ARM_NEON_H
#define __TILECHECK_ARM_NEON_H
#include <stdint.h>
typedef float float32_t;
typedef double float64_t;
typedef __fp16 float16_t;
typedef uint8_t poly8_t;
typedef uint16_t poly16_t, mve_pred16_t;
typedef uint64_t poly64_t;
typedef unsigned __int128 poly128_t;
#define __TILECHECK_VECTOR(name) \
  typedef char name##_t __attribute__((vector_size(16))); \
  typedef struct { name##_t val[2]; } name##x2_t; \
  typedef struct { name##_t val[3]; } name##x3_t; \
  typedef struct { name##_t val[4]; } name##x4_t;
#define __TILECHECK_VECTORS(kind) \
  __TILECHECK_VECTOR(kind##8x8) __TILECHECK_VECTOR(kind##8x16) __TILECHECK_VECTOR(kind##16x4) \
  __TILECHECK_VECTOR(kind##16x8) __TILECHECK_VECTOR(kind##32x2) __TILECHECK_VECTOR(kind##32x4) \
  __TILECHECK_VECTOR(kind##64x1) __TILECHECK_VECTOR(kind##64x2)
__TILECHECK_VECTORS(int)
__TILECHECK_VECTORS(uint)
__TILECHECK_VECTORS(float)
__TILECHECK_VECTORS(poly)
#endif
