/* Each intrinsic as its instruction, which has a model. __TILECHECK_NAME gives it its ACLE name or its builtin's. */
#ifndef __TILECHECK_INTRINSIC
#define __TILECHECK_INTRINSIC(name, result, parameters, operands, ...) \
  static inline result __TILECHECK_NAME(name) parameters { \
    result r; \
    __asm__(#name " %0, " operands : "=r"(r) : __VA_ARGS__); \
    return r; \
  }
#define __TILECHECK_1(name, type) __TILECHECK_INTRINSIC(name, type, (type a), "%1", "r"(a))
#define __TILECHECK_2(name, type) __TILECHECK_INTRINSIC(name, type, (type a, type b), "%1, %2", "r"(a), "r"(b))
#define __TILECHECK_3(name, type) \
  __TILECHECK_INTRINSIC(name, type, (type a, type b, type c), "%1, %2, %3", "r"(a), "r"(b), "r"(c))
#define __TILECHECK_LONG(name) \
  static inline long long __TILECHECK_NAME(name)(__INT32_TYPE__ a, __INT32_TYPE__ b, long long sum) { \
    unsigned low = (unsigned)sum, high = (unsigned)(sum >> 32); \
    __asm__(#name " %0, %1, %2, %3" : "+r"(low), "+r"(high) : "r"(a), "r"(b)); \
    return (long long)(high * 0x100000000ull + low); \
  }
#define __TILECHECK_PARALLEL(prefix, type) \
  __TILECHECK_2(prefix##add8, type) __TILECHECK_2(prefix##sub8, type) \
  __TILECHECK_2(prefix##add16, type) __TILECHECK_2(prefix##sub16, type) \
  __TILECHECK_2(prefix##asx, type) __TILECHECK_2(prefix##sax, type)
#define __TILECHECK_DUAL(operation, swap) \
  __TILECHECK_2(smu##operation##d##swap, __INT32_TYPE__) __TILECHECK_3(sml##operation##d##swap, __INT32_TYPE__) \
  __TILECHECK_LONG(sml##operation##ld##swap)
#define __TILECHECK_HALVES(parts) __TILECHECK_2(smul##parts, __INT32_TYPE__) __TILECHECK_3(smla##parts, __INT32_TYPE__)

/* The number of bits must be a constant, so these cannot be functions. */
#define __TILECHECK_SATURATE(name, result, value, bits) \
  ({ result __saturated; __asm__(name " %0, %1, %2" : "=r"(__saturated) : "I"(bits), "r"((int)(value))); __saturated; })
#define __builtin_arm_ssat(value, bits) __TILECHECK_SATURATE("ssat", __INT32_TYPE__, value, bits)
#define __builtin_arm_usat(value, bits) __TILECHECK_SATURATE("usat", __UINT32_TYPE__, value, bits)
#define __builtin_arm_ssat16(value, bits) __TILECHECK_SATURATE("ssat16", __INT32_TYPE__, value, bits)
#define __builtin_arm_usat16(value, bits) __TILECHECK_SATURATE("usat16", __INT32_TYPE__, value, bits)
#endif

#ifndef __TILECHECK_NAME
#define __TILECHECK_NAME(name) __builtin_arm_##name
#endif
__TILECHECK_PARALLEL(s, __INT32_TYPE__)
__TILECHECK_PARALLEL(q, __INT32_TYPE__)
__TILECHECK_PARALLEL(sh, __INT32_TYPE__)
__TILECHECK_PARALLEL(u, __UINT32_TYPE__)
__TILECHECK_PARALLEL(uq, __UINT32_TYPE__)
__TILECHECK_PARALLEL(uh, __UINT32_TYPE__)
__TILECHECK_DUAL(a, )
__TILECHECK_DUAL(a, x)
__TILECHECK_DUAL(s, )
__TILECHECK_DUAL(s, x)
__TILECHECK_HALVES(bb)
__TILECHECK_HALVES(bt)
__TILECHECK_HALVES(tb)
__TILECHECK_HALVES(tt)
__TILECHECK_HALVES(wb)
__TILECHECK_HALVES(wt)
__TILECHECK_2(qadd, __INT32_TYPE__)
__TILECHECK_2(qsub, __INT32_TYPE__)
__TILECHECK_1(sxtb16, __INT32_TYPE__)
__TILECHECK_1(uxtb16, __UINT32_TYPE__)
__TILECHECK_2(sxtab16, __INT32_TYPE__)
__TILECHECK_2(uxtab16, __UINT32_TYPE__)
__TILECHECK_2(usad8, __UINT32_TYPE__)
__TILECHECK_3(usada8, __UINT32_TYPE__)
__TILECHECK_1(rbit, __UINT32_TYPE__)
__TILECHECK_1(clz, __UINT32_TYPE__)
__TILECHECK_1(rev, __UINT32_TYPE__)
__TILECHECK_1(rev16, __UINT32_TYPE__)
__TILECHECK_1(revsh, short)
/* These have no model. As assembly, their results cannot make a counterexample. */
__TILECHECK_2(sel, __UINT32_TYPE__)
__TILECHECK_2(crc32b, __UINT32_TYPE__)
__TILECHECK_2(crc32h, __UINT32_TYPE__)
__TILECHECK_2(crc32w, __UINT32_TYPE__)
__TILECHECK_2(crc32cb, __UINT32_TYPE__)
__TILECHECK_2(crc32ch, __UINT32_TYPE__)
__TILECHECK_2(crc32cw, __UINT32_TYPE__)
#undef __TILECHECK_NAME
