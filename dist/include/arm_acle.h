#ifndef __TILECHECK_ARM_ACLE_H
#define __TILECHECK_ARM_ACLE_H
#include <stdint.h>
typedef int32_t int8x4_t, int16x2_t;
typedef uint32_t uint8x4_t, uint16x2_t;
#define __TILECHECK_NAME(name) __##name
#include <arm-intrinsics.h>
#define __ssat __builtin_arm_ssat
#define __usat __builtin_arm_usat
#define __ssat16 __builtin_arm_ssat16
#define __usat16 __builtin_arm_usat16
static inline int32_t __qdbl(int32_t value) { return __qadd(value, value); }
static inline uint32_t __ror(uint32_t value, uint32_t amount) {
  amount %= 32;
  return amount == 0 ? value : value >> amount | value << (32 - amount);
}
#define __nop() ((void)0)
#define __dmb(domain) ((void)0)
#define __dsb(domain) ((void)0)
#define __isb(domain) ((void)0)
#endif
