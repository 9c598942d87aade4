// Ordinary driver code: callbacks, handles, views of byte buffers, logging, registers and tables.
// flags --overlap none
// expect dev_clear proved
// expect dev_clear_bad violated
// expect ctx_init proved
// expect wipe_via_ptr proved
// expect hdr_fill proved
// expect ring_put proved
// expect logged proved
// expect logged_const proved
// expect xor_words proved
// expect name_copy proved
// expect fmt_ok proved
// expect tail proved
// expect aligned_fill proved
// expect move_any proved
// expect reg_read proved
// expect table_lookup proved
// expect crc_table proved
// expect rows_clear proved
#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct dev { uint8_t *buf; size_t len; int (*lock)(struct dev *); void *user; };
void dev_clear(struct dev *d) { d->lock(d); for (size_t i = 0; i < d->len; i++) d->buf[i] = 0; for (size_t j = 0; j < d->len; j++) assert(d->buf[j] == 0); }
void dev_clear_bad(struct dev *d) { d->lock(d); for (size_t i = 1; i < d->len; i++) d->buf[i] = 0; for (size_t j = 0; j < d->len; j++) assert(d->buf[j] == 0); }
struct ctx { const uint8_t *key; uint32_t st[8]; _Bool on; unsigned f : 3; float g; union { uint32_t w[4]; uint8_t b[16]; } u; };
void ctx_init(void *p) { struct ctx *c = p; memset(c, 0, sizeof *c); for (int i = 0; i < 4; i++) c->u.w[i] = 0x01010101; for (int j = 0; j < 16; j++) assert(c->u.b[j] == 1 && c->st[j / 2] == 0); }
static void *(*const volatile memset_func)(void *, int, size_t) = memset;
void wipe_via_ptr(void *buf, size_t len) { if (len > 0) memset_func(buf, 0, len); for (size_t j = 0; j < len; j++) assert(((uint8_t *)buf)[j] == 0); }
struct __attribute__((packed)) eth { uint8_t dst[6], src[6]; uint16_t type; };
void hdr_fill(uint8_t *frame) { struct eth *e = (struct eth *)frame; for (int i = 0; i < 6; i++) e->dst[i] = 0xff; e->type = 0x0608; for (int j = 0; j < 6; j++) assert(frame[j] == 0xff && frame[12] == 8); }
static uint8_t ring[64]; static volatile uint8_t head;
void ring_put(const uint8_t *s, unsigned n) { assert(n <= 64); uint8_t h = head; for (unsigned i = 0; i < n; i++) ring[(h + i) & 63] = s[i]; for (unsigned j = 0; j < n; j++) assert(ring[(h + j) & 63] == s[j]); }
void trace(const char *fmt, ...); void send(const uint8_t *, int);
void logged(int *a, int n) { for (int i = 0; i < n; i++) { a[i] = i; trace("%d", i); } for (int j = 0; j < n; j++) assert(a[j] == j); }
void logged_const(void) { uint8_t b[32]; for (int i = 0; i < 32; i++) b[i] = i; send(b, 32); trace("x"); for (int j = 0; j < 32; j++) assert(b[j] == j); }
void xor_words(uint8_t *d, size_t n) { size_t i = 0; for (; i + 4 <= n; i += 4) *(uint32_t *)(d + i) = 0; for (; i < n; i++) d[i] = 0; for (size_t j = 0; j < n; j++) assert(d[j] == 0); }
void name_copy(const char *s) { char name[16]; strncpy(name, s, sizeof name - 1); name[15] = 0; size_t n = strlen(name); for (size_t j = 0; j < n; j++) assert(name[j] == s[j]); }
void fmt_ok(int id, int *o) { char b[24]; snprintf(b, sizeof b, "ch%d", id); puts(b); sprintf(b, "%d", id); for (int i = 0; i < 4; i++) o[i] = 0; for (int j = 0; j < 4; j++) assert(o[j] == 0); }
struct h { uint16_t t, l; };
void tail(uint8_t n) { struct h *h = malloc(sizeof *h + n); uint8_t *p = (uint8_t *)(h + 1); h->l = n; for (unsigned i = 0; i < n; i++) p[i] = 7; for (unsigned j = 0; j < n; j++) assert(p[j] == 7 && h->l == n); }
void aligned_fill(uint8_t *p, size_t n) { uintptr_t a = (uintptr_t)p; if (a & 3) { for (size_t i = 0; i < n; i++) p[i] = 1; } else memset(p, 1, n); for (size_t j = 0; j < n; j++) assert(p[j] == 1); }
void move_any(uint8_t *d, const uint8_t *s, size_t n) { if (d < s) for (size_t i = 0; i < n; i++) d[i] = s[i]; else for (size_t i = n; i > 0; i--) d[i-1] = s[i-1]; for (size_t j = 0; j < n; j++) assert(d[j] == s[j]); }
typedef struct { volatile uint32_t SR, DR; } UART;
void reg_read(uint8_t *o, int n) { UART *u = (UART *)0x40001000; for (int i = 0; i < n; i++) { while (!(u->SR & 1)); o[i] = u->DR & 0x7f; } for (int j = 0; j < n; j++) assert(o[j] < 128); }
static int inc(int x) { return x & 15; } static int dec(int x) { return x & 7; }
static int (*const ops[2])(int) = { inc, dec };
void table_lookup(int *a, int n, unsigned k) { for (int i = 0; i < n; i++) a[i] = ops[k & 1](a[i]); for (int j = 0; j < n; j++) assert(a[j] < 16); }
static char hex[] = "0123456789abcdef";
static char digit(const char *t, unsigned v) { return t[v & 15]; }
void crc_table(char *o, const uint8_t *in, int n) { for (int i = 0; i < n; i++) o[i] = digit(hex, in[i]); for (int j = 0; j < n; j++) assert(o[j] >= '0'); }
static uint8_t fb[8][128];
void rows_clear(int r, int n) { assert(r >= 0 && r < 8 && n >= 0 && n <= 128); memset(fb[r], 0, n); for (int j = 0; j < n; j++) assert(fb[r][j] == 0); }
