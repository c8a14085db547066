/* cmap, which maps Unicode to glyphs, and kern. */
#include <stdlib.h>

#include "views/export.h"
#include "views/truetype/truetype.h"

enum {
    LAST_SHORT_CHARACTER = 0xFFFE, /* format 4 ends with a segment for U+FFFF */
    SHORT_MAP_HEADER = 16,
    SEGMENT_SIZE = 8,
    MOST_SEGMENTS = (UINT16_MAX - SHORT_MAP_HEADER) / SEGMENT_SIZE,
    LONG_MAP_HEADER = 16,
    GROUP_SIZE = 12,

    KERN_SUBTABLE_HEADER = 14,
    PAIR_SIZE = 6,
    MOST_PAIRS = (UINT16_MAX - KERN_SUBTABLE_HEADER) / PAIR_SIZE, /* in one subtable */
};

/* Characters in a row, whose glyphs are in a row too. */
struct run {
    uint32_t first, last;
    uint32_t glyph;
};

static uint32_t character_at(const struct font *font, uint32_t position)
{
    return font->glyphs[font->exported[position].glyph].unicode;
}

unsigned truetype_glyph_of(const struct truetype *ttf, uint32_t character)
{
    uint32_t low = 0;
    for (uint32_t high = ttf->font->exported_count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (character_at(ttf->font, middle) == character)
            return 1 + middle;
        if (character_at(ttf->font, middle) < character)
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}

/* No run reaches across the end of the short map. */
static unsigned find_runs(const struct font *font, struct run *runs)
{
    unsigned count = 0;
    for (uint32_t i = 0; i < font->exported_count; i++) {
        uint32_t character = character_at(font, i);
        if (count > 0 && character == runs[count - 1].last + 1 &&
            character != LAST_SHORT_CHARACTER + 1)
            runs[count - 1].last = character;
        else
            runs[count++] = (struct run){.first = character, .last = character, .glyph = 1 + i};
    }
    return count;
}

static void write_short_map(const struct run *runs, unsigned count, struct buffer *out)
{
    unsigned segments = count + 1;
    put_16(out, 4); /* format */
    put_16(out, SHORT_MAP_HEADER + SEGMENT_SIZE * segments);
    put_16(out, 0); /* language */
    put_16(out, 2 * (int64_t)segments);
    truetype_put_search_hints(out, segments, 2);
    for (unsigned i = 0; i < segments; i++)
        put_16(out, i < count ? runs[i].last : UINT16_MAX);
    put_16(out, 0);
    for (unsigned i = 0; i < segments; i++)
        put_16(out, i < count ? runs[i].first : UINT16_MAX);
    for (unsigned i = 0; i < segments; i++)
        put_16(out, i < count ? runs[i].glyph - runs[i].first : 1);
    buffer_append_zeros(out, 2 * (size_t)segments); /* none has a list of glyphs */
}

static void write_long_map(const struct run *runs, unsigned count, struct buffer *out)
{
    put_16(out, 12); /* format */
    put_16(out, 0);
    put_32(out, LONG_MAP_HEADER + GROUP_SIZE * count);
    put_32(out, 0); /* language */
    put_32(out, count);
    for (unsigned i = 0; i < count; i++) {
        put_32(out, runs[i].first);
        put_32(out, runs[i].last);
        put_32(out, runs[i].glyph);
    }
}

static void put_encoding(struct buffer *out, unsigned platform, unsigned encoding, unsigned offset)
{
    put_16(out, platform);
    put_16(out, encoding);
    put_32(out, offset);
}

/* The long map has all characters, and is there only if the short one cannot. */
void truetype_write_cmap(const struct truetype *ttf, struct buffer *out)
{
    struct run *runs = calloc(ttf->font->exported_count + 1, sizeof *runs);
    if (!runs) {
        out->failed = true;
        return;
    }
    unsigned count = find_runs(ttf->font, runs);
    unsigned short_count = 0;
    while (short_count < min_u64(count, MOST_SEGMENTS - 1) &&
           runs[short_count].last <= LAST_SHORT_CHARACTER)
        short_count++;
    bool has_long_map = short_count < count;
    unsigned encoding_count = has_long_map ? 3 : 2;
    unsigned short_at = 4 + 8 * encoding_count;
    put_16(out, 0); /* version */
    put_16(out, encoding_count);
    put_encoding(out, 0, 3, short_at); /* Unicode's basic plane */
    put_encoding(out, 3, 1, short_at); /* the same, for Windows */
    if (has_long_map)
        put_encoding(out, 3, 10, short_at + SHORT_MAP_HEADER + SEGMENT_SIZE * (short_count + 1));
    write_short_map(runs, short_count, out);
    if (has_long_map)
        write_long_map(runs, count, out);
    free(runs);
}

static int compare_pairs(const void *a, const void *b)
{
    return memcmp(a, b, PAIR_SIZE);
}

/* As the table holds them, in order of their glyphs. */
static unsigned gather_pairs(const struct truetype *ttf, struct buffer *pairs)
{
    const struct font *font = ttf->font;
    for (uint32_t i = 0; i < font->distinct_pair_count; i++) {
        const struct kerning_pair *pair = &font->pairs[font->pair_order[i]];
        if (!export_has_pair(font, pair))
            continue;
        put_16(pairs, truetype_glyph_of(ttf, pair->first_unicode));
        put_16(pairs, truetype_glyph_of(ttf, pair->second_unicode));
        put_16(pairs, clamp_int((int64_t)pair->adjust * ttf->unit, INT16_MIN, INT16_MAX));
    }
    unsigned count = (unsigned)(pairs->size / PAIR_SIZE);
    if (count > 0)
        qsort(pairs->bytes, count, PAIR_SIZE, compare_pairs);
    return count;
}

void truetype_write_kern(const struct truetype *ttf, struct buffer *out)
{
    struct buffer pairs = {0};
    unsigned count = gather_pairs(ttf, &pairs);
    if (count > 0) {
        put_16(out, 0); /* version */
        put_16(out, (int64_t)divide_up(count, MOST_PAIRS));
    }
    for (size_t done = 0; done < count; done += MOST_PAIRS) {
        unsigned share = (unsigned)min_u64(MOST_PAIRS, count - done);
        put_16(out, 0); /* version */
        put_16(out, KERN_SUBTABLE_HEADER + PAIR_SIZE * share);
        put_16(out, 1); /* horizontal */
        put_16(out, share);
        truetype_put_search_hints(out, share, PAIR_SIZE);
        buffer_append(out, pairs.bytes + done * PAIR_SIZE, (size_t)share * PAIR_SIZE);
    }
    out->failed |= pairs.failed;
    buffer_free(&pairs);
}
