/* `assert` stays a call, with or without NDEBUG. */
#undef assert
#define assert assert
#ifndef __TILECHECK_ASSERT_H
#define __TILECHECK_ASSERT_H
#define static_assert _Static_assert
void assert(_Bool);
#endif
