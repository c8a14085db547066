#include "text/pokemon_codes.h"

#include <iconv.h>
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
    {0x04F, U"わをん"},
    {0x09F, U"ワヲン"},
    {0x0E1, U"！？、。"},
    {0x0E6, U"・／「」『』（）"},
    {0x0F0, U"＋ー"},
    {0x0F4, U"＝～：；．，"},
    {0x19F, U"ŒœŞşªº"},
    {0x1A9, U"¡¿!?,.…·/‘’“”„«»()♂♀+-*#=&~:;♠♣♥♦★◎○□△◇@♪%"},
    {0x1DE, U" "},
    {0x1E8, U"°_"},
    {0xD31, U"ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎㅏㅐㅑㅒㅓㅔㅕㅖㅗㅛㅜㅠㅡㅣ"},
    {0xD61, U"뢔쌰쎼쓔쬬"},
};

/* The 2,350 syllables of KS X 1001, in its order. Without iconv's EUC-KR, they have no characters.
 */
static void list_hangul(struct mappings *codes)
{
    enum {
        FIRST_CODE = 0x401,
        SYLLABLES = 2350,
        FIRST_ROW = 0xB0,
        FIRST_CELL = 0xA1,
        ROW_SIZE = 94
    };
    iconv_t converter = iconv_open("UTF-32LE", "EUC-KR");
    if ((intptr_t)converter == -1)
        return;
    for (uint32_t i = 0; i < SYLLABLES; i++) {
        char pair[] = {(char)(FIRST_ROW + i / ROW_SIZE), (char)(FIRST_CELL + i % ROW_SIZE)};
        uint8_t wide[4];
        if (iconv(converter, &(char *){pair}, &(size_t){sizeof pair}, &(char *){(char *)wide},
                  &(size_t){sizeof wide}) == 0)
            array_push(codes, (struct mapping){FIRST_CODE + i, load_u32le(wide)});
    }
    iconv_close(converter);
}

void pokemon_list_codes(struct mappings *codes)
{
    list_hangul(codes);
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        for (uint32_t at = 0; at <= ranges[i].last - ranges[i].first; at++)
            array_push(codes, (struct mapping){ranges[i].code + at, ranges[i].first + at});
    for (size_t i = 0; i < COUNT_OF(runs); i++)
        for (uint32_t at = 0; runs[i].characters[at]; at++)
            array_push(codes, (struct mapping){runs[i].code + at, runs[i].characters[at]});
}
