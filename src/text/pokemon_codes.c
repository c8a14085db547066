#include "text/pokemon_codes.h"

#include <uchar.h>

#include "base/numbers.h"

/* Codes in a row. Those between the runs hold icons, second forms, or nothing. */
static const struct {
    uint32_t code;
    uint32_t first;
    uint32_t last;
} ranges[] = {
    {0x001, 0x3000, 0x3000}, {0x002, 0x3041, 0x308D}, {0x052, 0x30A1, 0x30ED},
    {0x0A2, 0xFF10, 0xFF19}, {0x0AC, 0xFF21, 0xFF3A}, {0x0C6, 0xFF41, 0xFF5A},
    {0x121, '0', '9'},       {0x12B, 'A', 'Z'},       {0x145, 'a', 'z'},
    {0x15F, 0xC0, 0xFF},
};

static const struct {
    uint32_t code;
    const char32_t *characters;
} runs[] = {
    {0x04F, U"わをん"},   {0x09F, U"ワヲン"},
    {0x0E1, U"！？、。"}, {0x0E6, U"・／「」『』（）"},
    {0x0F0, U"＋ー"},     {0x0F4, U"＝～：；．，"},
    {0x19F, U"ŒœŞşªº"},   {0x1A9, U"¡¿!?,.…·/‘’“”„«»()♂♀+-*#=&~:;♠♣♥♦★◎○□△◇@♪%"},
    {0x1DE, U" "},        {0x1E8, U"°_"},
};

void pokemon_list_codes(struct mappings *codes)
{
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        for (uint32_t at = 0; at <= ranges[i].last - ranges[i].first; at++)
            array_push(codes, (struct mapping){ranges[i].code + at, ranges[i].first + at});
    for (size_t i = 0; i < COUNT_OF(runs); i++)
        for (uint32_t at = 0; runs[i].characters[at]; at++)
            array_push(codes, (struct mapping){runs[i].code + at, runs[i].characters[at]});
}
