/* Each function fails. A name that begins with `sanitized_` needs a sanitizer to show it, and no other does. */
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct label { char name[4]; char rest[8]; };

void copied_string(void) { struct label l; strcpy(l.name, "four"); }
void appended_string(void) { char line[6] = "abc"; strncat(line, "defgh", 3); }
void padded_string(const char *restrict text) { char name[8]; strncpy(name, text, 32); }
void unterminated_member(void) { struct label l = { "full", "" }; assert(strlen(l.name) < 99); }
void sanitized_unterminated(void) { char *text = malloc(2); text[0] = text[1] = 'x'; assert(strlen(text) < 99); }
void sanitized_freed(void) { int *block = calloc(2, sizeof *block); free(block); block[1]; }
void sanitized_freed_twice(void) { int *block = malloc(4); free(block); free(block); }
void sanitized_out_of_scope(void) { int *p; { int inner[2] = { 0 }; p = inner; } p[0] = 1; }
void past_literal(int n) { int *p = (int[2]){ 0 }; if (n == 2) p[n] = 1; }
void empty_array(int n) { if (n < 0 || n > 9) return; int cells[n]; cells[0] = 1; }

static int *escaping(void) { int own[1] = { 0 }, *p = own; return p; }
void sanitized_returned(void) { *escaping() = 1; }

void heap_tail(uint8_t n) { uint32_t *head = malloc(sizeof *head + n); *head = n; ((char *)(head + 1))[n] = 0; }
void byte_view(struct { uint8_t tag; uint32_t value; } *restrict r) { r->tag = 1; assert(((uint8_t *)r)[5] != 7); }
void wider_view(void) { _Alignas(4) uint8_t bytes[6] = { 0 }; uint32_t word; memcpy(&word, bytes + 4, sizeof word); }

struct flags { unsigned low : 3, high : 5; };
void bit_field(int n) { struct flags all[2] = { 0 }; if (n == 2) all[n].high = 1; }

/*@ assigns to[0 .. n - 1]; */
void receive(uint8_t *to, int n);
void assigned_range(void) { uint8_t frame[4]; receive(frame, 5); }

void promised_bytes(uint16_t *v, int n) __CPROVER_requires(n == 3 && __CPROVER_is_fresh(v, 2 * n - 1)) { v[n - 1] = 0; }

void sanitized_read_in_ensures(int *v) __CPROVER_requires(__CPROVER_is_fresh(v, 2 * sizeof *v))
    __CPROVER_ensures(__CPROVER_forall { int k; (0 <= k && k <= 2) ==> v[k] == v[k] }) { v[0] = 0; }

struct bus { int (*read)(uint8_t *to); };
void callback(const struct bus *bus) { uint8_t got = 0; if (bus->read && bus->read(&got) == 3) assert(got == 0); }

void poll(int *status);
void undefined_by_pointer(void) { void (*run)(int *) = poll; int status = 0; run(&status); assert(status == 0); }

const int slow[2] = { 1, 2 };
void constant_table(const int *ramp) { int step = 0; if (ramp == slow) step = ramp[1]; step++; assert(step != 3); }

static const struct { uint8_t *data; } ring = { (uint8_t[4]){ 0 } };
void store(uint8_t byte) { ring.data[2] = byte; }
void stored_literal(void) { ring.data[0] = 0; assert(ring.data[2] != 9); }

#pragma pack(push, 2)
struct wire { char kind; int value; enum __attribute__((packed)) { OFF, ON } state; };
#pragma pack(pop)
void packed_layout(void) { int size = 0; size += sizeof(struct wire) + _Generic(size, int: 0, default: 1); assert(size != 8); }

void assembly_output(int n) { int cells[2]; if (n == 2) __asm__("read %0" : "=r"(cells[n])); }

const int *const fallback = (const int[]){ 1 };
void constant_literal(const int *given) { int isOwn; isOwn = given == fallback; assert(!isOwn); }

void written_literal(void) { int *cells = (int[]){ 0, 0 }; poll(cells); assert(cells[1] == 0); }
