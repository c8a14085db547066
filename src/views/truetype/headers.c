/* The tables of metrics: head, hhea, hmtx, maxp, OS/2 and post. */
#include "views/truetype/truetype.h"

#define VERSION_1 0x00010000

/* A fixed time keeps the bytes the same: the start of 2000, in seconds since 1904. */
#define CREATED 3029529600

enum {
    SMALLEST_EM = 16
};

static int em_of(const struct truetype *ttf)
{
    return max_int(SMALLEST_EM, ttf->size * ttf->unit);
}

void truetype_write_head(const struct truetype *ttf, struct buffer *out)
{
    put_32(out, VERSION_1);
    put_32(out, VERSION_1);  /* of the font */
    put_32(out, 0);          /* the file's checksum, which is filled in last */
    put_32(out, 0x5F0F3CF5); /* magic */
    put_16(out, 0x0003);     /* the baseline is at y = 0, and the pen at x = 0 */
    put_16(out, em_of(ttf));
    buffer_append_uint(out, 8, CREATED, true);
    buffer_append_uint(out, 8, CREATED, true);
    put_16(out, ttf->bounds.left);
    put_16(out, ttf->bounds.bottom);
    put_16(out, ttf->bounds.right);
    put_16(out, ttf->bounds.top);
    put_16(out, 0);         /* neither bold nor italic */
    put_16(out, ttf->size); /* the smallest that is readable */
    put_16(out, 2);         /* the direction hint, which is obsolete */
    put_16(out, 1);         /* `loca` has long offsets */
    put_16(out, 0);         /* the format of `glyf` */
}

void truetype_write_hhea(const struct truetype *ttf, struct buffer *out)
{
    int least_right_bearing = INT16_MAX;
    for (unsigned glyph = 0; glyph < truetype_glyph_count(ttf); glyph++) {
        const struct outline *outline = truetype_outline(ttf, glyph);
        if (outline->point_count > 0)
            least_right_bearing =
                min_int(least_right_bearing, outline->advance - outline->bounds.right);
    }
    put_32(out, VERSION_1);
    put_16(out, ttf->ascent);
    put_16(out, ttf->descent);
    put_16(out, 0); /* the gap between lines */
    put_16(out, ttf->widest);
    put_16(out, ttf->bounds.left);
    put_16(out, least_right_bearing);
    put_16(out, ttf->bounds.right);
    put_16(out, 1);               /* an upright caret */
    buffer_append_zeros(out, 14); /* the rest of the caret, reserved fields, and the format */
    put_16(out, truetype_glyph_count(ttf));
}

void truetype_write_hmtx(const struct truetype *ttf, struct buffer *out)
{
    for (unsigned glyph = 0; glyph < truetype_glyph_count(ttf); glyph++) {
        put_16(out, truetype_outline(ttf, glyph)->advance);
        put_16(out, truetype_outline(ttf, glyph)->bounds.left);
    }
}

void truetype_write_maxp(const struct truetype *ttf, struct buffer *out)
{
    put_32(out, VERSION_1);
    put_16(out, truetype_glyph_count(ttf));
    put_16(out, ttf->most_points);
    put_16(out, ttf->most_contours);
    put_32(out, 0);               /* the same, of composite glyphs */
    put_16(out, 1);               /* zones */
    buffer_append_zeros(out, 10); /* what instructions would need */
    /* The size of instructions. At 0, FreeType would hint the font itself, and move its pixels. */
    put_16(out, 1);
    put_32(out, 0); /* components, and their depth */
}

/* Windows offers a font only for the scripts and code pages that it claims. */
static const struct script {
    uint32_t sign; /* a character that a font for it has */
    unsigned range_bit;
    unsigned codepage_bit;
} scripts[] = {
    {.sign = 'A', .range_bit = 0, .codepage_bit = 0},
    {.sign = '0', .range_bit = 0, .codepage_bit = 0},
    {.sign = 0x00C4, .range_bit = 1, .codepage_bit = 0},   /* Latin-1 */
    {.sign = 0x0141, .range_bit = 2, .codepage_bit = 1},   /* Central European */
    {.sign = 0x011E, .range_bit = 2, .codepage_bit = 4},   /* Turkish */
    {.sign = 0x039B, .range_bit = 7, .codepage_bit = 3},   /* Greek */
    {.sign = 0x0416, .range_bit = 9, .codepage_bit = 2},   /* Cyrillic */
    {.sign = 0x3042, .range_bit = 49, .codepage_bit = 17}, /* hiragana */
    {.sign = 0x30A2, .range_bit = 50, .codepage_bit = 17}, /* katakana */
    {.sign = 0x6C17, .range_bit = 59, .codepage_bit = 17}, /* kanji */
    {.sign = 0x4EEC, .range_bit = 59, .codepage_bit = 18}, /* simplified Chinese */
    {.sign = 0x5011, .range_bit = 59, .codepage_bit = 20}, /* traditional Chinese */
    {.sign = 0xAC00, .range_bit = 56, .codepage_bit = 19}, /* Hangul */
};

static int average_advance(const struct truetype *ttf)
{
    uint64_t sum = 0;
    uint64_t count = 0;
    for (unsigned glyph = 0; glyph < truetype_glyph_count(ttf); glyph++) {
        sum += (uint64_t)truetype_outline(ttf, glyph)->advance;
        count += truetype_outline(ttf, glyph)->advance > 0;
    }
    return (int)(sum / max_u64(1, count));
}

static int height_of(const struct truetype *ttf, uint32_t character)
{
    unsigned glyph = truetype_glyph_of(ttf, character);
    return glyph ? max_int(0, truetype_outline(ttf, glyph)->bounds.top) : 0;
}

static int64_t short_character(const struct font *font, uint32_t position)
{
    return (int64_t)min_u64(UINT16_MAX, font->glyphs[font->exported[position].glyph].unicode);
}

static void put_script_size(struct buffer *out, int em, int offset)
{
    put_16(out, em * 2 / 3);
    put_16(out, em * 2 / 3);
    put_16(out, 0);
    put_16(out, offset);
}

void truetype_write_os2(const struct truetype *ttf, struct buffer *out)
{
    uint32_t ranges[4] = {0};
    uint32_t codepages = 0;
    for (const struct script *script = scripts; script < scripts + COUNT_OF(scripts); script++) {
        uint32_t has_it = truetype_glyph_of(ttf, script->sign) != 0;
        ranges[script->range_bit / 32] |= has_it << script->range_bit % 32;
        codepages |= has_it << script->codepage_bit;
    }
    int em = em_of(ttf);
    put_16(out, 4); /* version */
    put_16(out, average_advance(ttf));
    put_16(out, 400);                 /* regular weight */
    put_16(out, 5);                   /* normal width */
    put_16(out, 0);                   /* no limit on embedding */
    put_script_size(out, em, em / 8); /* subscripts */
    put_script_size(out, em, em / 3); /* superscripts */
    put_16(out, ttf->unit);           /* the thickness of a strikeout */
    put_16(out, (int64_t)(ttf->ascent / ttf->unit / 3 + 1) * ttf->unit);
    buffer_append_zeros(out, 12); /* no class, and no PANOSE */
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        put_32(out, ranges[i]);
    buffer_append_string(out, "    "); /* no vendor */
    put_16(out, 0x00C0);               /* regular, and lines go by the next three values */
    put_16(out, short_character(ttf->font, 0));
    put_16(out, short_character(ttf->font, ttf->font->exported_count - 1));
    put_16(out, ttf->ascent);
    put_16(out, ttf->descent);
    put_16(out, 0);
    put_16(out, max_int(ttf->ascent, ttf->bounds.top)); /* Windows clips at these two */
    put_16(out, -min_int(ttf->descent, ttf->bounds.bottom));
    put_32(out, codepages ? codepages : 1);
    put_32(out, 0);
    put_16(out, height_of(ttf, 'x'));
    put_16(out, height_of(ttf, 'H'));
    put_16(out, 0);   /* the default character */
    put_16(out, ' '); /* the one between words */
    put_16(out, 2);   /* kerning looks at two glyphs */
}

void truetype_write_post(const struct truetype *ttf, struct buffer *out)
{
    bool is_fixed_pitch = true;
    for (unsigned glyph = 1; glyph <= ttf->font->exported_count; glyph++)
        is_fixed_pitch &=
            truetype_outline(ttf, glyph)->advance == truetype_outline(ttf, 1)->advance;
    put_32(out, 0x00030000); /* the version that names no glyphs */
    put_32(out, 0);          /* the italic angle */
    put_16(out, -ttf->unit); /* the top of an underline */
    put_16(out, ttf->unit);  /* its thickness */
    put_32(out, is_fixed_pitch);
    buffer_append_zeros(out, 16); /* the memory that a printer needs */
}
