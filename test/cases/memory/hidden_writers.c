// Memory may change through an address that went by way of a number, a union, unknown code or an interrupt.
// expect through_union violated
// expect through_library_name violated
// expect through_interrupt violated
// expect through_registers violated
// expect wiped_after_escape proved
// expect ring_cleared proved
// expect through_number not-proved
// expect through_allocator not-proved
// expect through_result not-proved
// expect pointer_read_again not-proved
// expect pointer_not_read_again proved
// expect second_type not-proved
// expect inside_flexible not-proved
// expect separated_heads not-proved
// expect equal_as_bytes not-proved
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void keep(void *p);
uint32_t *kept_words(void);
uint8_t *find(const uint8_t *p);
void log(uint8_t *p);
volatile uint8_t *for_interrupt;
struct uart { volatile uint8_t fifo[2]; };
struct pair { uint16_t tag, values[1]; };
struct ring { uint8_t cells[2]; volatile uint8_t head; };
struct message { uint8_t length, data[]; };
struct channel { uint8_t *next; };

static uint8_t punned[2], misnamed[2];
void write_both(void)
{
    union { uint8_t *pointer; uintptr_t number; } u = { punned };
    *(uint8_t *)u.number = 1;
    log(misnamed);
}

void through_union(uint8_t *restrict out)
{
    for (int i = 0; i < 2; i++) out[i] = punned[i];
    for (int i = 0; i < 2; i++) assert(out[i] == 0);
}

void through_library_name(uint8_t *restrict out)
{
    for (int i = 0; i < 2; i++) out[i] = misnamed[i];
    for (int i = 0; i < 2; i++) assert(out[i] == 0);
}

void through_interrupt(void)
{
    volatile uint8_t done[2] = { 0 };
    for_interrupt = done;
    for (int i = 0; i < 2; i++) assert(done[i] == 0);
}

void through_registers(uint8_t *base)
{
    struct uart *u = (struct uart *)base;
    for (int i = 0; i < 2; i++) u->fifo[i] = 0;
    for (int i = 0; i < 2; i++) assert(u->fifo[i] == 0);
}

void wiped_after_escape(void)
{
    uint8_t key[2];
    keep(key);
    volatile uint8_t *view = key;
    for (int i = 0; i < 2; i++) view[i] = 0;
    for (int i = 0; i < 2; i++) assert(view[i] == 0);
}

void ring_cleared(struct ring *r)
{
    memset(r, 0, sizeof *r);
    for (int i = 0; i < 2; i++) assert(r->cells[i] == 0);
}

void through_number(void)
{
    uint8_t bytes[4] = { 0 };
    *(uint32_t *)(uintptr_t)bytes = 1;
    for (int i = 0; i < 4; i++) assert(bytes[i] == 0);
}

void through_allocator(void)
{
    uint8_t *block = malloc(4);
    keep(block);
    uint32_t *words = kept_words();
    memset(block, 0, 4);
    *words = 1;
    for (int i = 0; i < 4; i++) assert(block[i] == 0);
}

void through_result(void)
{
    uint8_t bytes[2] = { 0 };
    keep(find(bytes));
    for (int i = 0; i < 2; i++) assert(bytes[i] == 0);
}

void pointer_read_again(struct channel *c, uint8_t *bytes)
{
    c->next = 0;
    bytes[0] = 1;
    for (int i = 0; i < 1; i++) assert(bytes[i] == 1 && !c->next);
}

void pointer_not_read_again(struct channel *c, uint8_t *bytes)
{
    c->next = 0;
    bytes[0] = 1;
    for (int i = 0; i < 1; i++) assert(bytes[i] == 1);
}

void second_type(void *target, int is_pair, uint32_t *words)
{
    words[0] = 1;
    if (is_pair) ((struct pair *)target)->tag = 0;
    else *(uint8_t *)target = 0;
    for (int i = 0; i < 1; i++) assert(words[i] == 1);
}

void inside_flexible(struct message *outer, struct message *inner)
{
    outer->data[0] = 1;
    inner->length = 0;
    for (int i = 0; i < 1; i++) assert(outer->data[i] == 1);
}

//@ requires \separated(m, byte);
void separated_heads(struct message *m, uint8_t *byte)
{
    m->data[0] = 1;
    *byte = 0;
    for (int i = 0; i < 1; i++) assert(m->data[i] == 1);
}

// tilecheck: overlap same
void equal_as_bytes(struct pair *a, struct pair *b, int at)
{
    a->values[0] = 0;
    ((uint8_t *)b)[at & 3] = 1;
    for (int i = 0; i < 1; i++) assert(a->values[i] == 0);
}
