/* Writes two CWDH blocks and a CMAP block of each method, so every font has chains. */
#include "generators/nintendo_sheets.h"

struct writing {
    const struct face *face;
    const struct nintendo_style *style;
    struct blob *out;
    bool is_new;     /* FFNT */
    size_t block_at; /* of the open block */
    size_t link_at;  /* the pointer that will lead to the next block of the chain */
    int block_count;
};

static void close_block(struct writing *font)
{
    pad_to(font->out, 4);
    patch(font->out, font->block_at + 4, 4, here(font->out) - (int64_t)font->block_at);
}

static void open_block(struct writing *font, const char *tag)
{
    char reversed[] = {tag[3], tag[2], tag[1], tag[0], '\0'};
    font->block_at = font->out->size;
    font->block_count++;
    put_text(font->out, font->style->magic[1] == 'F' ? tag : reversed);
    put_zeros(font->out, 4);
    if (font->link_at)
        patch(font->out, font->link_at, 4, font->style->dump_address + here(font->out));
    font->link_at = 0;
}

static void put_link(struct writing *font)
{
    font->link_at = font->out->size;
    put_zeros(font->out, 4);
}

/* Returns the place of the three pointers. Glyph 1 stands in for missing characters. */
static size_t put_info(struct writing *font)
{
    const struct face *face = font->face;
    open_block(font, "FINF");
    if (font->is_new)
        put(font->out, "111122", 1, face->line_height, face_widest(face), face->baseline,
            face->line_height, 1);
    else
        put(font->out, "112", font->style->console != DS, face->line_height, 1);
    put(font->out, "1111444", 0, 2, 3, font->style->encoding, 0, 0, 0);
    size_t pointers = font->out->size - 12;
    if (!font->is_new)
        put(font->out, "111", face->line_height, face_widest(face), face->baseline);
    close_block(font);
    return pointers;
}

static int widest_advance(const struct face *face)
{
    int widest = 0;
    for (int i = 0; i < face->glyph_count; i++)
        widest = max_int(widest, face->glyphs[i].advance);
    return widest;
}

static void put_pixels(struct writing *font)
{
    static const size_t alignments[] = {
        [DS] = 4, [WII] = 0x20, [CTR] = 0x80, [WII_U] = 0x2000, [SWITCH] = 0x1000};
    const struct nintendo_style *style = font->style;
    struct nintendo_sheets sheets = write_nintendo_sheets(font->face, style);
    int baseline = font->face->baseline;
    int widest = widest_advance(font->face);
    open_block(font, style->console == DS ? "CGLP" : "TGLP");
    put(font->out, "11", sheets.cell_width, sheets.cell_height);
    if (style->console == DS) {
        put(font->out, "21111", sheets.sheet_size, baseline, widest, style->format, 0);
    } else {
        put(font->out, "1142222224", font->is_new ? sheets.count : baseline, widest,
            sheets.sheet_size, font->is_new ? baseline : sheets.count,
            style->format | (style->magic[3] == 'A') << 15, sheets.columns, sheets.rows,
            style->sheet_side, style->sheet_side,
            style->dump_address +
                (int64_t)round_up(font->block_at + 0x20, alignments[style->console]));
    }
    pad_to(font->out, alignments[style->console]);
    put_blob(font->out, sheets.data);
    close_block(font);
}

static void put_widths(struct writing *font, int first, int end)
{
    if (first == end)
        return;
    open_block(font, "CWDH");
    put(font->out, "22", first, end - 1);
    put_link(font);
    for (int i = first; i < end; i++)
        put(font->out, "111", font->face->glyphs[i].left, font->face->glyphs[i].width,
            font->face->glyphs[i].advance);
    close_block(font);
}

static void put_map(struct writing *font, int method, int first, int end)
{
    const struct face_glyph *glyphs = font->face->glyphs;
    bool is_wide = font->style->console == SWITCH;
    if (first == end)
        return;
    open_block(font, "CMAP");
    put(font->out, is_wide ? "4422" : "2222", glyphs[first].code, glyphs[end - 1].code, method, 0);
    put_link(font);
    if (method != 1)
        put(font->out, is_wide ? "22" : "20", method == 0 ? first : end - first, 0);
    for (uint32_t code = glyphs[first].code; method == 1 && code <= glyphs[end - 1].code; code++)
        put_number(font->out, 2,
                   face_find(font->face, code) ? face_find(font->face, code) - glyphs : 0xFFFF);
    for (int i = first; method == 2 && i < end; i++)
        put(font->out, is_wide ? "422" : "220", glyphs[i].code, i, 0);
    close_block(font);
}

static void put_maps(struct writing *font)
{
    const struct face *face = font->face;
    int direct_end = 1;
    while (direct_end < face->glyph_count &&
           face->glyphs[direct_end].code == face->glyphs[direct_end - 1].code + 1)
        direct_end++;
    int table_end = direct_end;
    while (table_end < face->glyph_count &&
           face->glyphs[table_end].code < face->glyphs[direct_end].code + 24)
        table_end++;
    put_map(font, 0, 0, direct_end);
    put_map(font, 1, direct_end, table_end);
    put_map(font, 2, table_end, face->glyph_count);
    font->link_at = 0;
}

static void put_kerning(struct writing *font)
{
    const struct face_pair *pairs = font->face->pairs;
    int count = font->face->pair_count;
    bool is_wide = font->style->console == SWITCH;
    int64_t first_count = 0;
    for (int i = 0; i < count; i++)
        first_count += i == 0 || pairs[i].first != pairs[i - 1].first;
    int64_t table_size = (is_wide ? 4 : 2) * (1 + 2 * first_count);
    struct blob *lists = blob_new(font->out->order);
    open_block(font, "KRNG");
    put(font->out, is_wide ? "22" : "20", first_count, 0);
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && pairs[end].first == pairs[first].first)
            end++;
        put(font->out, is_wide ? "44" : "22", pairs[first].first,
            (table_size + here(lists)) / (is_wide || font->style->has_byte_offsets ? 1 : 2));
        put(lists, is_wide ? "22" : "20", end - first, 0);
        for (int i = first; i < end; i++)
            put(lists, is_wide ? "422" : "220", pairs[i].second, pairs[i].adjust, 0);
    }
    put_blob(font->out, lists);
    close_block(font);
}

static void put_blocks(struct writing *font)
{
    int glyph_count = font->face->glyph_count;
    if (font->style->magic[3] == 'A') {
        open_block(font, "GLGR");
        put_zeros(font->out, 12);
        close_block(font);
    }
    size_t pointers = put_info(font);
    font->link_at = pointers;
    put_pixels(font);
    font->link_at = pointers + 4;
    put_widths(font, 0, glyph_count / 8 * 4);
    put_widths(font, glyph_count / 8 * 4, glyph_count);
    font->link_at = pointers + 8;
    put_maps(font);
    if (font->is_new && font->face->pair_count > 0)
        put_kerning(font);
}

struct blob *write_nintendo_font(const struct face *face, struct nintendo_style style)
{
    bool is_big = (style.console == WII && style.magic[0] == 'R') || style.console == WII_U;
    bool is_short = style.console == DS || style.console == WII;
    style.sheet_side = style.sheet_side ? style.sheet_side : 128;
    struct writing font = {face, &style, blob_new(is_big ? BIG : LITTLE), style.magic[0] == 'F'};
    put_text(font.out, style.magic);
    if (is_short)
        put(font.out, "22422", 0xFEFF, style.console == DS ? 0x0102 : 0x0104, 0, 0x10, 0);
    else
        put(font.out, "224422", 0xFEFF, 0x14, style.console == SWITCH ? 0x04010000 : 0x03000000, 0,
            0, 0);
    put_blocks(&font);
    patch(font.out, is_short ? 8 : 12, 4, here(font.out));
    patch(font.out, is_short ? 14 : 16, 2, font.block_count);
    if (!style.dump_address)
        return font.out;
    struct blob *dump = blob_new(LITTLE);
    put(dump, "444", 2, 1, here(font.out));
    pad_to(dump, 0x80);
    put_blob(dump, font.out);
    return dump;
}
