// Writes that no statement of the function spells out, and a result that is not arbitrary.
// flags --function const_view --function tail_in_padding --function tail_after_header --function buffer_given_earlier --function pointer_given_earlier --function buffer_never_given --function untyped_result --function member_result --function stored_result --function block_given_earlier --function result_to_device --function distance_to_device --function distance_given_earlier --function written_count --function after_output
// expect const_view not-proved
// expect tail_in_padding not-proved
// expect tail_after_header proved
// expect buffer_given_earlier not-proved
// expect pointer_given_earlier not-proved
// expect buffer_never_given proved
// expect untyped_result not-proved
// expect member_result not-proved
// expect stored_result not-proved
// expect block_given_earlier not-proved
// expect result_to_device not-proved
// expect distance_to_device not-proved
// expect distance_given_earlier not-proved
// expect written_count not-violated
// expect after_output violated
#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

void keep(void *p);
void *find(const void *p);
uint32_t *word_of(const void *p);
union status { const uint32_t view; uint32_t word; };
struct padded { uint32_t id; uint8_t length, data[]; };
struct tight { uint8_t id, length, data[]; };
struct channel { volatile uint32_t address, start; uint8_t *volatile next; };
#define DMA ((struct channel *)0x40000000)
static uint8_t first[4], second[4], third[4], own[4], *block;

void const_view(void) {
  union status s = {0};
  keep(&s);
  assert(s.view == 0);
}

void tail_in_padding(void) {
  struct padded *p = malloc(16), header = {1, 2};
  p->data[0] = 7;
  *p = header;
  assert(p->data[0] == 7);
}

void tail_after_header(void) {
  struct tight *p = malloc(16), header = {1, 2};
  p->data[0] = 7;
  *p = header;
  assert(p->data[0] == 7);
}

void set_up(void) {
  DMA->address = (uint32_t)(uintptr_t)first;
  DMA->next = second;
  DMA->address = third - (uint8_t *)0x20000000;
  block = malloc(4);
  DMA->next = block;
}

void buffer_given_earlier(void) {
  first[0] = 0;
  DMA->start = 1;
  assert(first[0] == 0);
}

void pointer_given_earlier(void) {
  second[0] = 0;
  DMA->start = 1;
  assert(second[0] == 0);
}

void buffer_never_given(void) {
  own[0] = 0;
  DMA->start = 1;
  assert(own[0] == 0);
}

void untyped_result(void) {
  uint8_t table[2] = {0};
  keep(find(table));
  assert(table[0] == 0);
}

void member_result(void) {
  struct { uint8_t tag; uint32_t word; } entry = {0};
  keep(word_of(&entry));
  assert(entry.word == 0);
}

void stored_result(void) {
  uint8_t table[2] = {0}, *found = find(table);
  keep(&found);
  assert(table[0] == 0);
}

void block_given_earlier(void) {
  block[0] = 0;
  DMA->start = 1;
  assert(block[0] == 0);
}

void result_to_device(void) {
  uint8_t table[2] = {0};
  DMA->next = find(table);
  assert(table[0] == 0);
}

void distance_to_device(void) {
  uint8_t bytes[2] = {0};
  DMA->address = bytes - (uint8_t *)0x20000000;
  assert(bytes[0] == 0);
}

void distance_given_earlier(void) {
  third[0] = 0;
  DMA->start = 1;
  assert(third[0] == 0);
}

void written_count(FILE *file) {
  uint8_t bytes[4] = {0};
  size_t count = fwrite(bytes, 1, 4, file);
  assert(count <= 4);
}

void after_output(int n) {
  putchar('a');
  assert(n != 3);
}
