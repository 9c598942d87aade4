/* The host's headers ask for single definitions with these. They get all of them. */
#undef __need_size_t
#undef __need_ptrdiff_t
#undef __need_wchar_t
#ifdef __need_wint_t
typedef __WINT_TYPE__ wint_t;
#undef __need_wint_t
#endif
#undef __need_NULL
#ifndef __TILECHECK_STDDEF_H
#define __TILECHECK_STDDEF_H
typedef __SIZE_TYPE__ size_t;
typedef __PTRDIFF_TYPE__ ptrdiff_t;
typedef __WCHAR_TYPE__ wchar_t;
typedef struct {
  long long __integer __attribute__((aligned(__alignof__(long long))));
  long double __real;
#ifdef __i386__
  char __quad[16] __attribute__((aligned(16)));
#endif
} max_align_t;
#undef NULL
#define NULL ((void *)0)
#define offsetof(type, member) __builtin_offsetof(type, member)
#endif
