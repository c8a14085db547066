#include "generators/face.h"

#include <err.h>
#include <iconv.h>
#include <stdlib.h>

#include "base/hash.h"

static struct face_glyph make_pattern(uint32_t code, int line_height)
{
    int width = code == ' ' ? 0 : line_height / 2 + (int)(code % 3);
    struct face_glyph glyph = {code, width, width ? line_height - 2 : 0,
                               width ? (int)(code % 2) : 0, width ? (int)(code % 3) : 0};
    glyph.advance = width ? glyph.left + width + 1 : 4;
    glyph.pixels = scratch((size_t)glyph.width * (size_t)glyph.height, sizeof *glyph.pixels);
    for (int i = 0; i < glyph.width * glyph.height; i++)
        if (i == 0 || hash_number(code, (uint64_t)i / 2) % 5 < 2)
            glyph.pixels[i] = (struct rgba){255, 255, 255, 255};
    return glyph;
}

struct face *face_patterned(int count, int line_height)
{
    struct face *face = scratch(1, sizeof *face);
    *face = (struct face){"Sample", line_height, line_height - 2,
                          scratch((size_t)count, sizeof *face->glyphs), count};
    for (int i = 0; i < count; i++)
        face->glyphs[i] = make_pattern(' ' + (uint32_t)i, line_height);
    return face;
}

struct face *face_sample(void)
{
    static const uint32_t codes[] = {' ', '!', 'A', 'B', 'V', 'a', 0xE9, 0xF6};
    static const struct face_pair pairs[] = {{'A', 'B', 1}, {'A', 'V', -2}, {'V', 'A', -1}};
    struct face *face = face_patterned(COUNT_OF(codes), 8);
    for (size_t i = 0; i < COUNT_OF(codes); i++)
        face->glyphs[i] = make_pattern(codes[i], face->line_height);
    face->pairs = pairs;
    face->pair_count = COUNT_OF(pairs);
    return face;
}

struct rgba face_pixel(const struct face_glyph *glyph, int x, int y)
{
    if (!glyph || x < glyph->left || y < glyph->top || x >= glyph->left + glyph->width ||
        y >= glyph->top + glyph->height)
        return (struct rgba){0};
    return glyph->pixels[(y - glyph->top) * glyph->width + x - glyph->left];
}

static int compare_codes(const void *a, const void *b)
{
    return compare_u64(((const struct face_glyph *)a)->code, ((const struct face_glyph *)b)->code);
}

const struct face_glyph *face_find(const struct face *face, uint32_t code)
{
    return bsearch(&(struct face_glyph){code}, face->glyphs, (size_t)face->glyph_count,
                   sizeof *face->glyphs, compare_codes);
}

int face_widest(const struct face *face)
{
    int widest = 1;
    for (int i = 0; i < face->glyph_count; i++)
        widest = max_int(widest, face->glyphs[i].width);
    return widest;
}

struct face *face_in_codepage(const struct face *face, const char *codepage)
{
    iconv_t converter = iconv_open(codepage, "WCHAR_T");
    if ((intptr_t)converter == -1)
        err(1, "cannot convert to %s", codepage);
    struct face *recoded = scratch(1, sizeof *recoded);
    *recoded = *face;
    recoded->glyphs = scratch((size_t)face->glyph_count, sizeof *recoded->glyphs);
    recoded->glyph_count = 0;
    for (int i = 0; i < face->glyph_count; i++) {
        struct face_glyph glyph = face->glyphs[i];
        uint8_t bytes[2];
        char *in = (char *)&glyph.code;
        char *out = (char *)bytes;
        size_t in_left = sizeof glyph.code;
        size_t out_left = sizeof bytes;
        if (iconv(converter, &in, &in_left, &out, &out_left) != 0)
            continue;
        glyph.code = out_left == 0 ? load_u16be(bytes) : bytes[0];
        recoded->glyphs[recoded->glyph_count++] = glyph;
    }
    iconv_close(converter);
    qsort(recoded->glyphs, (size_t)recoded->glyph_count, sizeof *recoded->glyphs, compare_codes);
    return recoded;
}
