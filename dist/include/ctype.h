#ifdef __TILECHECK_HOST_LIBRARY
#define __NO_CTYPE 1
#include_next <ctype.h>
#include "before-library/no-ctype-macros.h"
#elif !defined __TILECHECK_CTYPE_H
#define __TILECHECK_CTYPE_H
int isalnum(int character);
int isalpha(int character);
int isascii(int character);
int isblank(int character);
int iscntrl(int character);
int isdigit(int character);
int isgraph(int character);
int islower(int character);
int isprint(int character);
int ispunct(int character);
int isspace(int character);
int isupper(int character);
int isxdigit(int character);
int tolower(int character);
int toupper(int character);
#endif
