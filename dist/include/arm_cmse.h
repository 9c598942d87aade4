#ifndef __TILECHECK_ARM_CMSE_H
#define __TILECHECK_ARM_CMSE_H
#include <stddef.h>
#include <stdint.h>
#define CMSE_MPU_READWRITE 1
#define CMSE_AU_NONSECURE 2
#define CMSE_MPU_UNPRIV 4
#define CMSE_MPU_READ 8
#define CMSE_MPU_NONSECURE 16
#define CMSE_NONSECURE (CMSE_AU_NONSECURE | CMSE_MPU_NONSECURE)
/* Whether the range may be used is for the hardware to say. */
int __cmse_may_access(void);
#define cmse_check_address_range(start, size, flags) (__cmse_may_access() ? (void *)(start) : (void *)0)
#define cmse_check_pointed_object(pointer, flags) ((__typeof__(pointer))cmse_check_address_range(pointer, 0, flags))
#endif
