/* Comes just before a C library that the user names. */
#define __NO_CTYPE 1
#include_next <ctype.h>
#include "no-ctype-macros.h"
