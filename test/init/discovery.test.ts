import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { findAssertionMacros } from '../../src/init/assertion-macros';
import { readMakefile } from '../../src/init/makefile';
import { folderWith } from '../support/cli';

test.each([
  ['#define LIB_ASSERT(t) assert(t)\n#define LIB_ASSERT(t)', ['LIB_ASSERT']],
  ['#define configASSERT(x) if ((x) == 0) { halt(); for (;;); }', ['configASSERT']],
  ['#define assert_param(e) ((e) ? (void)0U : assert_failed(__FILE__, __LINE__))', ['assert_param']],
  ['#define REQUIRE(c, why) do { \\\n if (unlikely(!(c))) { log(why); abort(); } } while (0)', ['REQUIRE']],
  ['#define ENSURE(c) ((void)((c) || (panic(#c), 0)))\n#define ENSURE_ALL(c) ENSURE((c))', ['ENSURE', 'ENSURE_ALL']],
  ['#define MY_ASSERT(c) do { if (c) {} else on_failure(__LINE__); } while (0)', ['MY_ASSERT']],
  ['#define FW_ASSERT(c) ((void)0)', ['FW_ASSERT']],
  ['void f(int *p) { configASSERT(p); }', ['configASSERT']],
  ['#define TEST_ASSERT(c) do { if (!(c)) { fail(); goto exit; } } while (0)', []],
  ['#define NET_ASSERT(c) if (!(c)) { TRACE_RETURN(-1); }', []],
  ['#define CHECK(c) if (!(c)) printf("no")', []],
  ['#define CHECK_ERROR(c) if (c) abort()', []],
  ['#define ASSERT_NOT(c) assert(!(c))\n#define ASSERT_EQ(a, b) assert((a) == (b))', []],
  ['#define ASSERT_OK(r) if (!ok(r)) abort()\n#define NET_ASSERT(why, c) if (!(c)) abort()', []],
  ['#define ASSERT_VALID(p) assert(valid(p))\n#define ASSERT_BOTH(a, b) if (!(a) || !(b)) abort()', []],
  ['#define STATIC_ASSERT(c) typedef char check[(c) ? 1 : -1]\n#define COMPILE_TIME_ASSERT(c)', []],
  ['#define ASSERT(c) assert(c)\n#define ASSERT(c) if (!(c)) return -1', []],
  ['#define ASSERT_TWICE(a, b) do { assert(a); assert(b); } while (0)', []],
])('the assertion macros of %j are %j', (text, names) => {
  expect(findAssertionMacros([join(folderWith({ 'a.h': text }), 'a.h')])).toEqual(names);
});

test('a Makefile is read as a plain `make` would, and runs nothing', () => {
  const makefile = `PART ?= small
PART ?= large
include tools.mk
ifdef GCC_PATH
CC = $(GCC_PATH)/$(PREFIX)gcc
else ifeq ($(PART), small) # the usual case
CC = \${PREFIX}gcc
else
CC = other
endif
ifneq ($(shell uname),Linux)
CFLAGS += -DNOT_LINUX
else
CFLAGS += -DLINUX
endif
EARLY := $(LATE)
CFLAGS += $(addprefix -I,a b) $(EARLY) $(LATE) $(shell touch ran)
LATE = -DLATE
LOOP = $(LOOP) $(LOOP)
all:
\tCC=recipe $(MAKE)
`;
  const expand = readMakefile(makefile, (name) => ({ 'tools.mk': 'PREFIX = arm-none-eabi-\ninclude tools.mk' })[name]);
  expect(expand('$(CC) $(CFLAGS)').split(/\s+/)).toEqual(['arm-none-eabi-gcc', '-Ia', '-Ib', '-DLATE']);
  expect(expand('$(LOOP)')).toContain('$(LOOP)');
});
