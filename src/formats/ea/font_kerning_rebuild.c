/*
 * Writes an FFN font's kerning. Pairs are grouped by their second glyph, which owns them.
 * The layout is in docs/layouts/ea.md.
 */
#include <stdlib.h>

#include "base/store.h"
#include "formats/ea/font.h"

enum {
    OWNED_INDEX_AT = 12
};

static int compare_by_second(const void *first, const void *second)
{
    const struct kerning_pair *a = first;
    const struct kerning_pair *b = second;
    return a->second != b->second ? compare_u64(a->second, b->second)
                                  : compare_u64(a->first, b->first);
}

static bool check_pair(struct font_rebuild *rebuild, const struct ffn_header *header,
                       const struct kerning_pair *pair)
{
    if (pair->first > UINT16_MAX || pair->second > UINT16_MAX || pair->adjust < INT8_MIN ||
        pair->adjust > INT8_MAX)
        return refuse_pairs(rebuild,
                            "the pair %04X %04X with %d is outside the limit of codes up to FFFF "
                            "and adjustments from -128 to 127; bring it within that",
                            pair->first, pair->second, pair->adjust);
    bool is_new = font_kerning(&rebuild->document->font, pair->first, pair->second) == 0;
    if (is_new && pair->adjust != 0 && pair->second > UINT8_MAX &&
        header->version >= FFN_SHORT_PAIRS_SINCE && header->record_size < FFN_LONG_RECORD)
        return refuse_pairs(rebuild,
                            "the game never finds the pair %04X %04X, as this version has a limit "
                            "of 00FF for the second code; remove it",
                            pair->first, pair->second);
    return true;
}

static void append_pair(const struct ffn_header *header, const struct kerning_pair *pair,
                        struct buffer *out)
{
    buffer_append_uint(out, 2, pair->first, false);
    if (header->version >= FFN_SHORT_PAIRS_SINCE) {
        buffer_append_uint(out, 1, (unsigned)pair->adjust, false);
        buffer_append_uint(out, 1, pair->second, false);
    } else {
        buffer_append_uint(out, 2, pair->second, false);
        buffer_append_uint(out, 4, (uint8_t)pair->adjust, false);
    }
}

/* Tells each record which pairs are its own. Both are in order of that code. */
static bool assign_owners(struct font_rebuild *rebuild, const struct ffn_header *header,
                          const struct kerning_pair *pairs, size_t count, struct buffer *records)
{
    size_t end = 0;
    for (size_t at = 0; at < records->size; at += header->record_size) {
        uint8_t *record = records->bytes + at;
        size_t start = end;
        while (end < count && pairs[end].second == load_u16le(record))
            end++;
        bool is_indexed = header->record_size == FFN_LONG_RECORD;
        if (end - start > UINT8_MAX || (is_indexed && end > start && start > UINT16_MAX))
            return refuse_pairs(
                rebuild,
                "the pairs that end in %04X pass the limit of 255 for one glyph, or "
                "of 65535 before them; remove some",
                load_u16le(record));
        record[OWNED_COUNT_AT] = (uint8_t)(end - start);
        if (is_indexed)
            store_uint(record + OWNED_INDEX_AT, 2, end > start ? start : 0, false);
    }
    return end == count ||
           refuse_pairs(rebuild,
                        "the pair %04X %04X cannot be stored, as the font has no glyph %04X; add "
                        "that, or remove the pair",
                        pairs[end].first, pairs[end].second, pairs[end].second);
}

bool ffn_rebuild_kerning(struct font_rebuild *rebuild, const struct ffn_header *header,
                         struct buffer *records, struct buffer *out)
{
    const struct font_change *change = rebuild->change;
    const struct font *font = &rebuild->document->font;
    const struct kerning_pair *wanted = change->replaces_pairs ? change->pairs : font->pairs;
    size_t count = change->replaces_pairs ? change->pair_count : font->pair_count;
    struct kerning_pair *pairs = calloc(count + 1, sizeof *pairs);
    if (!pairs)
        return fail_memory(rebuild->error);
    if (count > 0) {
        memcpy(pairs, wanted, count * sizeof *pairs);
        buffer_append_uint(out, 4, count, false);
    }
    qsort(pairs, count, sizeof *pairs, compare_by_second);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = check_pair(rebuild, header, &pairs[i]);
        append_pair(header, &pairs[i], out);
    }
    if (header->version >= FFN_SHORT_PAIRS_SINCE)
        ok = ok && assign_owners(rebuild, header, pairs, count, records);
    else if (count > 0 && font->pair_count == 0)
        add_warning(rebuild->warnings,
                    "the font had no kerning, and games with fonts of version %u may ignore it",
                    header->version);
    free(pairs);
    return ok && buffer_ok(out, rebuild->error);
}
