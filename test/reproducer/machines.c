/* Each function fails on the machine in its name, and would not if it were compiled for the host as it stands. */
#include <assert.h>
#include <stdint.h>

struct node { char tag; struct node *next; };
struct wide { char tag; long long value; };

void avr_sum(uint16_t a) { uint32_t sum; sum = a + 65535u; assert(a == 0 || sum > 65534); }
void avr_comparison(int a) { int isLess; isLess = a < (uint16_t)1; assert(a >= 0 || isLess); }
void avr_complement(uint16_t a) { long all; all = ~a; assert(all < 0); }
void avr_overflow(uint8_t a) { int square; square = a * a; }
void avr_layout(void) { int size; size = sizeof(struct wide); assert(size != 9); }
void i386_long(unsigned long a) { a++; assert(a + 0ull != 0 || a - 1ul > 0xffffffffull); }
void i386_layout(void) { int size; size = sizeof(struct wide) + sizeof(struct node); assert(size != 20); }
void riscv32_character(char c) { int code; code = c + "\xff"[0]; assert(code < 400); }
void aarch64_character(char c) { int code; code = c; assert(code < 128); }
