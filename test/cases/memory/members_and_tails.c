// A member array keeps its bounds under any view, and what follows a member or a header is no overrun.
// expect name_over_id violated
// expect walk_over_id violated
// expect back_from_name proved
// expect clear_from_id not-violated
// expect struct_hack not-violated
// expect points_to_its_tail proved
#include <assert.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct record { char name[4]; uint32_t id; uint16_t crc; };
struct old_packet { uint32_t length; uint8_t data[1]; };
struct buffer { uint8_t *data; int length; };

void name_over_id(uint8_t *frame)
{
    struct record *r = (struct record *)frame;
    strcpy(r->name, "abcd");
    for (int i = 0; i < 4; i++) assert(frame[i] != 0);
}

void walk_over_id(uint8_t *frame)
{
    char *name = ((struct record *)frame)->name;
    for (int i = 0; i <= 4; i++) name[i] = 1;
    for (int i = 0; i < 4; i++) assert(frame[i] == 1);
}

void back_from_name(uint8_t *frame)
{
    char *name = ((struct record *)frame)->name;
    ((struct record *)(name - offsetof(struct record, name)))->id = 0;
    for (int i = 4; i < 8; i++) assert(frame[i] == 0);
}

void clear_from_id(int n)
{
    struct record r = { "" };
    if (n >= 0 && n <= 6) memset(&r.id, 0, n);
    for (int i = 0; i < 4; i++) assert(r.name[i] == 0);
}

void struct_hack(void)
{
    struct old_packet *p = malloc(sizeof *p + 8);
    memset(p->data, 0, 8);
    for (int i = 0; i < 1; i++) assert(p->data[i] == 0);
}

void points_to_its_tail(int n)
{
    if (n < 0) return;
    struct buffer *b = malloc(sizeof *b + n);
    b->data = (uint8_t *)(b + 1);
    memset(b->data, 0, n);
    for (int i = 0; i < n; i++) assert(b->data[i] == 0);
}
