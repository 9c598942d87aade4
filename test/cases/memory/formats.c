// What scanf stores and printf prints is as long as the format says.
// expect scan_int_into_byte not-proved
// expect scan_byte proved
// expect print_with_prefix not-proved
// expect print_two_digits proved
#include <assert.h>
#include <stdint.h>
#include <stdio.h>

void scan_int_into_byte(const char *text)
{
    uint8_t mac[2] = { 0 };
    sscanf(text, "%2x", &mac[1]);
    for (int i = 0; i < 1; i++) assert(mac[i] == 0);
}

void scan_byte(const char *text)
{
    uint8_t mac[2] = { 0 };
    sscanf(text, "%2hhx", &mac[1]);
    for (int i = 0; i < 1; i++) assert(mac[i] == 0);
}

void print_with_prefix(uint8_t byte)
{
    char text[6] = "";
    sprintf(text + 2, "%#x", byte);
    for (int i = 0; i < 2; i++) assert(text[i] == 0);
}

void print_two_digits(uint8_t byte)
{
    char text[5] = "";
    sprintf(text + 2, "%02x", byte);
    for (int i = 0; i < 2; i++) assert(text[i] == 0);
}
