// Registers at fixed addresses, unions, packed structs and fixed-point constants.
// expect receive_ascii proved
// expect receive_raw violated
// expect unpack_pixel proved
// expect make_opaque violated
// expect clear_block_short violated
// expect tag_events proved
// expect half_aliased not-proved
// expect serialise proved
// expect clear_payload proved
// expect load_taps proved
// expect clear_aligned proved
// expect fill_frame proved
// expect write_through_result unknown
// expect receive_by_dma unknown
// expect clear_up_to_crc proved
#include <assert.h>
#include <stdint.h>
#include <string.h>

typedef struct { volatile uint32_t status; uint32_t reserved; volatile uint32_t data; } uart;
#define UART1 ((uart *)0x40002000)

void receive_ascii(uint8_t *text, int n)
{
    for (int i = 0; i < n; i++) {
        UART1->status |= 1;
        text[i] = UART1->data & 0x7f;
    }
    for (int j = 0; j < n; j++)
        assert(text[j] < 128);
}

void receive_raw(uint8_t *text, int n)
{
    for (int i = 0; i < n; i++)
        text[i] = UART1->data;
    for (int j = 0; j < n; j++)
        assert(text[j] < 128);
}

typedef union {
    uint32_t word;
    uint16_t half[2];
    uint8_t byte[4];
    struct { uint8_t red, green, blue, alpha; } channel;
    struct { unsigned low : 4; int middle : 8; } bits;
} pixel;

void unpack_pixel(void)
{
    pixel p = { .byte = { 0x0b, 0x0a, 0xff, 0x80 } };
    p.bits.low = 12;
    for (int j = 0; j < 4; j++)
        assert(p.byte[j] == (0x80ff0a0c >> 8 * j & 255));
    assert(p.half[1] == 0x80ff && p.channel.green == 10 && p.bits.middle == -96);
}

void make_opaque(pixel *row, int n)
{
    for (int i = 0; i < n; i++)
        row[i].channel.alpha = 255;
    for (int j = 0; j < n; j++)
        assert(row[j].word == 0xff000000);
}

union block { uint32_t word[16]; uint8_t byte[64]; };

void clear_block_short(union block *block)
{
    for (int i = 0; i < 15; i++)
        block->word[i] = 0;
    for (int j = 0; j < 64; j++)
        assert(block->byte[j] == 0);
}

struct event { int kind; union { int count; float level; }; };

void tag_events(struct event *events, int n)
{
    for (int i = 0; i < n; i++)
        events[i].count = 3;
    for (int j = 0; j < n; j++)
        assert(events[j].count == 3);
}

void half_aliased(pixel *p, uint16_t *other)
{
    p->word = 0;
    *other = 1;
    for (int j = 0; j < 2; j++)
        assert(p->half[j] == 0);
}

struct __attribute__((packed)) header { uint8_t type; uint16_t length; uint32_t crc; };

void serialise(uint8_t *wire)
{
    struct header header = { 1, 0x0302, 0x07060504 };
    memcpy(wire, &header, sizeof header);
    for (int j = 0; j < 7; j++)
        assert(wire[j] == j + 1);
}

struct packet { int length; int payload[0]; };

void clear_payload(struct packet *packet, int n)
{
    for (int i = 0; i < n; i++)
        packet->payload[i] = 0;
    for (int j = 0; j < n; j++)
        assert(packet->payload[j] == 0);
}

#define Q15(x) ((int16_t)((x) * 32768.0 + ((x) >= 0 ? 0.5 : -0.5)))

void load_taps(int16_t *taps, int n)
{
    for (int i = 0; i < n; i++)
        taps[i] = i ? Q15(0.25) : Q15(-0.3f);
    for (int j = 0; j < n; j++)
        assert(taps[j] == (j ? 8192 : -9830));
}

void clear_aligned(uint8_t *buffer, int n)
{
    assert(((uintptr_t)buffer & 3) == 0);
    uint8_t *aligned = __builtin_assume_aligned(buffer, 4);
    for (int i = 0; i < n; i++)
        aligned[i] = 0;
    for (int j = 0; j < n; j++)
        assert(buffer[j] == 0);
}

int *frame_buffer(void);
int *round_up(int *);

void fill_frame(int n)
{
    int *frame = frame_buffer();
    for (int i = 0; i < n; i++)
        frame[i] = 1;
    for (int j = 0; j < n; j++)
        assert(frame[j] == 1);
}

void write_through_result(void)
{
    int cells[4];
    int *inside = round_up(cells);
    memset(cells, 0, sizeof cells);
    *inside = 1;
    for (int j = 0; j < 4; j++)
        assert(cells[j] == 0);
}

void receive_by_dma(void)
{
    int cells[2] = { 0 };
    UART1->data = (uintptr_t)cells;
    for (int j = 0; j < 2; j++)
        assert(cells[j] == 0);
}

void clear_up_to_crc(struct header *header)
{
    __sync_synchronize();
    memset(header, 0, offsetof(struct header, crc));
    for (int j = 0; j < 3; j++)
        assert(((uint8_t *)header)[j] == 0);
}
