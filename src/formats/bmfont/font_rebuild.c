/*
 * Writes a BMFont's descriptor. Loaders are strict about different things, so its records are
 * copied with only the changed values replaced, and new ones follow the last of their kind. The
 * layout is in docs/layouts/bmfont.md.
 */
#include "base/store.h"
#include "formats/bmfont/font.h"
#include "formats/rebuild/sheet_space.h"

enum {
    CHAR_SIZE = 20,
    KERNING_SIZE = 10,
    KERNING_BLOCK = 5,
    ALL_CHANNELS = 15
};

/* The values that a record is to have. */
struct values {
    bool is_set[BMFONT_KEYS];
    int64_t of[BMFONT_KEYS];
};

struct writing {
    struct font_rebuild *rebuild;
    const struct bmfont *font;
    struct sheet_spot *spots;
    struct image_shape size;
    struct bmfont_scanner scanner;
    struct buffer *out;
    size_t copied; /* of the original */

    /* The last record of each tag; its `end` is 0 if there is none. */
    struct bmfont_record last[TAG_COUNT];
    bool *is_stored; /* for each pair of the change: the original has a record for it */
    uint32_t glyph_count;
    uint32_t pair_count;
    uint32_t new_pair_count;
    bool needs_unicode;
};

static void set(struct values *values, enum bmfont_key key, int64_t value)
{
    values->is_set[key] = true;
    values->of[key] = value;
}

static void copy_until(struct writing *writing, size_t end)
{
    buffer_append(writing->out, writing->scanner.bytes + writing->copied, end - writing->copied);
    writing->copied = end;
}

static void append_number(struct writing *writing, enum bmfont_key key, int64_t value)
{
    if (writing->font->form == BMFONT_BINARY)
        buffer_append_uint(writing->out, bmfont_key_sizes[key], (uint64_t)value, false);
    else
        buffer_append_decimal(writing->out, value, 1);
}

static void append_pair(struct writing *writing, enum bmfont_key key, int64_t value)
{
    const char *quote = writing->font->form == BMFONT_XML ? "\"" : "";
    if (writing->font->form != BMFONT_BINARY)
        buffer_printf(writing->out, " %s=%s", bmfont_key_names[key], quote);
    append_number(writing, key, value);
    buffer_append_string(writing->out, quote);
}

/* A value that rounds to the wanted one stays, with its fraction. */
static void patch(struct writing *writing, const struct bmfont_record *record, struct values values)
{
    for (;;) {
        enum bmfont_key next = BMFONT_KEYS;
        size_t at = SIZE_MAX;
        for (enum bmfont_key key = 0; key < BMFONT_KEYS; key++) {
            size_t start =
                record->values[key].start ? record->values[key].start : record->values_end + 1;
            if (values.is_set[key] && start < at &&
                values.of[key] != bmfont_integer(&writing->scanner, record, key)) {
                next = key;
                at = start;
            }
        }
        if (next == BMFONT_KEYS)
            return;
        values.is_set[next] = false;
        if (record->values[next].start) {
            copy_until(writing, at);
            append_number(writing, next, values.of[next]);
            writing->copied += record->values[next].size;
        } else if (writing->font->form != BMFONT_BINARY) {
            copy_until(writing, max_u64(writing->copied, record->values_end));
            append_pair(writing, next, values.of[next]);
        }
    }
}

static void end_line(struct writing *writing)
{
    struct buffer *out = writing->out;
    if (writing->font->form != BMFONT_TEXT || out->size == 0 || out->bytes[out->size - 1] == '\n' ||
        out->bytes[out->size - 1] == '\r')
        return;
    const char *text = writing->scanner.bytes;
    const char *first = memchr(text, '\n', writing->scanner.size);
    if (!first && memchr(text, '\r', writing->scanner.size))
        buffer_append_char(out, '\r');
    else
        buffer_append_string(out, first && first > text && first[-1] == '\r' ? "\r\n" : "\n");
}

/* Starts an XML element with the white space that stands before another. */
static void indent_like(struct writing *writing, const struct bmfont_record *model)
{
    const char *start = writing->scanner.bytes + model->start;
    const char *end = memchr(start, '<', model->end - model->start);
    const char *space = end;
    while (space > start && strchr(" \t\r\n", space[-1]))
        space--;
    buffer_append(writing->out, space, (size_t)(end - space));
}

static void append_record(struct writing *writing, enum bmfont_tag tag, const struct values *values)
{
    enum bmfont_form form = writing->font->form;
    bool is_list = tag == TAG_KERNINGS;
    end_line(writing);
    if (form == BMFONT_XML)
        indent_like(writing, &writing->last[is_list ? TAG_COMMON : TAG_CHAR]);
    if (form != BMFONT_BINARY)
        buffer_printf(writing->out, "%s%s", form == BMFONT_XML ? "<" : "", bmfont_tag_names[tag]);
    else if (is_list)
        buffer_append_char(writing->out, KERNING_BLOCK);
    for (enum bmfont_key key = 0; key < BMFONT_KEYS; key++)
        if (values->is_set[key])
            append_pair(writing, key, values->of[key]);
    buffer_append_string(writing->out, form != BMFONT_XML ? "" : is_list ? ">" : "/>");
    end_line(writing);
}

static struct values count_of(const struct writing *writing, uint32_t count, unsigned record_size)
{
    struct values values = {0};
    set(&values, KEY_COUNT,
        (int64_t)count * (writing->font->form == BMFONT_BINARY ? record_size : 1));
    return values;
}

static struct values values_of_glyph(const struct sheet_spot *spot)
{
    const struct glyph_change *change = spot->change;
    struct values values = {0};
    set(&values, KEY_XOFFSET, change->left);
    set(&values, KEY_YOFFSET, change->top);
    set(&values, KEY_XADVANCE, change->advance);
    set(&values, KEY_WIDTH, change->width);
    set(&values, KEY_HEIGHT, change->height);
    set(&values, KEY_X, spot->x);
    set(&values, KEY_Y, spot->y);
    if (spot->is_drawn || !change->old)
        set(&values, KEY_PAGE, spot->layer);
    return values;
}

static void append_new_glyphs(struct writing *writing)
{
    const struct bmfont_record *model = &writing->last[TAG_CHAR];
    for (uint32_t i = 0; i < writing->rebuild->change->glyph_count; i++) {
        const struct sheet_spot *spot = &writing->spots[i];
        if (spot->change->old)
            continue;
        struct values values = values_of_glyph(spot);
        set(&values, KEY_ID, spot->change->code);
        if (model->values[KEY_CHNL].start)
            set(&values, KEY_CHNL,
                bmfont_integer(&writing->scanner, model, KEY_CHNL) ? ALL_CHANNELS : 0);
        append_record(writing, TAG_CHAR, &values);
    }
}

/* Fonts without a `chars` line have no `kernings` line either, and their games expect none. */
static void append_new_pairs(struct writing *writing, bool needs_list)
{
    const struct font_change *change = writing->rebuild->change;
    struct values count = count_of(writing, writing->pair_count, KERNING_SIZE);
    if (needs_list && writing->last[TAG_CHARS].end)
        append_record(writing, TAG_KERNINGS, &count);
    for (uint32_t i = 0; i < change->pair_count; i++) {
        struct values values = {0};
        set(&values, KEY_FIRST, change->pairs[i].first);
        set(&values, KEY_SECOND, change->pairs[i].second);
        set(&values, KEY_AMOUNT, change->pairs[i].adjust);
        if (!writing->is_stored[i])
            append_record(writing, TAG_KERNING, &values);
    }
    if (needs_list && writing->last[TAG_CHARS].end && writing->font->form == BMFONT_XML) {
        indent_like(writing, &writing->last[TAG_COMMON]);
        buffer_append_string(writing->out, "</kernings>");
    }
}

/* The change's pair that a record stands for, or NULL. */
static const struct kerning_pair *find_pair(const struct writing *writing,
                                            const struct bmfont_record *record)
{
    const struct font_change *change = writing->rebuild->change;
    struct kerning_pair wanted = {(uint32_t)bmfont_integer(&writing->scanner, record, KEY_FIRST),
                                  (uint32_t)bmfont_integer(&writing->scanner, record, KEY_SECOND)};
    return change->pair_count ? bsearch(&wanted, change->pairs, change->pair_count, sizeof wanted,
                                        compare_kerning_pairs)
                              : NULL;
}

static void survey(struct writing *writing)
{
    const struct font_change *change = writing->rebuild->change;
    struct bmfont_scanner scanner = writing->scanner;
    struct bmfont_record record;
    writing->new_pair_count = change->replaces_pairs ? change->pair_count : 0;
    while (bmfont_next(&scanner, &record)) {
        writing->last[record.tag] = record;
        writing->glyph_count += record.tag == TAG_CHAR;
        if (record.tag != TAG_KERNING)
            continue;
        const struct kerning_pair *pair =
            change->replaces_pairs ? find_pair(writing, &record) : NULL;
        writing->pair_count += pair || !change->replaces_pairs;
        if (pair && !writing->is_stored[pair - change->pairs]) {
            writing->is_stored[pair - change->pairs] = true;
            writing->new_pair_count--;
        }
    }
    writing->pair_count += writing->new_pair_count;
    for (uint32_t i = 0; i < change->glyph_count; i++) {
        writing->glyph_count += !change->glyphs[i].old;
        writing->needs_unicode |= !change->glyphs[i].old && change->glyphs[i].code > 0x7F &&
                                  writing->rebuild->document->font.is_encoding_assumed &&
                                  !writing->rebuild->document->font.codepage;
    }
}

static struct values wanted_values(struct writing *writing, const struct bmfont_record *record)
{
    const struct font_change *change = writing->rebuild->change;
    const struct font *font = &writing->rebuild->document->font;
    struct values values = {0};
    if (record->tag == TAG_INFO && writing->needs_unicode) {
        set(&values, KEY_UNICODE,
            writing->font->form == BMFONT_BINARY
                ? bmfont_integer(&writing->scanner, record, KEY_UNICODE) | BMFONT_UNICODE_FLAGS
                : 1);
    } else if (record->tag == TAG_COMMON) {
        set(&values, KEY_LINE_HEIGHT, change->line_height);
        set(&values, KEY_SCALE_W, writing->size.width);
        set(&values, KEY_SCALE_H, writing->size.height);
        values.is_set[KEY_LINE_HEIGHT] = change->sets_line_height;
        values.is_set[KEY_SCALE_W] = values.is_set[KEY_SCALE_H] =
            change->follows_pages || writing->size.width != font->pixels.sheet_width ||
            writing->size.height != font->pixels.sheet_height;
    } else if (record->tag == TAG_CHAR) {
        /* Loaders differ in which record of a repeated id they take, so all of them change. */
        const struct glyph_change *glyph =
            find_change(change, (uint32_t)bmfont_integer(&writing->scanner, record, KEY_ID));
        if (glyph)
            values = values_of_glyph(&writing->spots[glyph - change->glyphs]);
    } else if (record->tag == TAG_CHARS) {
        values = count_of(writing, writing->glyph_count, CHAR_SIZE);
    } else if (record->tag == TAG_KERNINGS) {
        values = count_of(writing, writing->pair_count, KERNING_SIZE);
    } else if (record->tag == TAG_KERNING && change->replaces_pairs) {
        const struct kerning_pair *pair = find_pair(writing, record);
        if (pair->adjust != font_kerning(font, pair->first, pair->second))
            set(&values, KEY_AMOUNT, pair->adjust);
    }
    return values;
}

/* LÖVE would take the `unicode` that follows a bare `charset=` for its value. */
static void quote_empty_charset(struct writing *writing, const struct bmfont_record *record)
{
    struct bmfont_value charset = record->values[KEY_CHARSET];
    if (writing->needs_unicode && writing->font->form == BMFONT_TEXT && charset.start &&
        charset.size == 0 && writing->scanner.bytes[charset.start - 1] == '=' &&
        (!record->values[KEY_UNICODE].start || record->values[KEY_UNICODE].start > charset.start)) {
        copy_until(writing, charset.start);
        buffer_append_string(writing->out, "\"\"");
    }
}

static void write_records(struct writing *writing)
{
    const struct bmfont_record *last = writing->last;
    bool has_list =
        last[TAG_KERNING].end || (last[TAG_KERNINGS].end && !last[TAG_KERNINGS].is_closed);
    enum bmfont_tag before_pairs = has_list ? (last[TAG_KERNING].end ? TAG_KERNING : TAG_KERNINGS)
                                            : (last[TAG_CHARS_END].end ? TAG_CHARS_END : TAG_CHAR);
    struct bmfont_scanner scanner = writing->scanner;
    struct bmfont_record record;
    while (bmfont_next(&scanner, &record)) {
        bool is_dropped =
            record.tag == TAG_KERNING
                ? writing->rebuild->change->replaces_pairs && !find_pair(writing, &record)
                : record.tag == TAG_KERNINGS && !has_list && writing->new_pair_count > 0;
        if (is_dropped) {
            copy_until(writing, record.start);
            writing->copied = record.end;
        } else {
            if (record.tag == TAG_INFO)
                quote_empty_charset(writing, &record);
            patch(writing, &record, wanted_values(writing, &record));
            copy_until(writing, record.end);
        }
        if (record.end == last[TAG_CHAR].end)
            append_new_glyphs(writing);
        if (record.end == last[before_pairs].end && writing->new_pair_count > 0)
            append_new_pairs(writing, !has_list);
    }
    copy_until(writing, scanner.size);
    end_line(writing);
}

/* The limits are those of the binary form, and of libGDX for kerning. */
static bool check_change(struct font_rebuild *rebuild, const struct bmfont *font)
{
    const struct font_change *change = rebuild->change;
    const struct font *old = &rebuild->document->font;
    if (font->form == BMFONT_JSON || old->glyph_count == 0)
        return fail_unsupported(
            rebuild->error, NO_OFFSET,
            "a BMFont %s is not written; use the font's export/font.fnt, or another tool",
            old->glyph_count ? "in JSON form" : "without glyphs");
    for (uint32_t i = 0; change->replaces_pairs && i < change->pair_count; i++) {
        const struct kerning_pair *pair = &change->pairs[i];
        if ((pair->adjust < INT8_MIN || pair->adjust > INT8_MAX) &&
            pair->adjust != font_kerning(old, pair->first, pair->second))
            return refuse_pairs(rebuild,
                                "the pair %04X %04X has an adjust of %d, outside the limit of %d "
                                "to %d that all loaders take; bring it within that",
                                pair->first, pair->second, pair->adjust, INT8_MIN, INT8_MAX);
    }
    if (change->glyph_count > 0 && change->glyphs[change->glyph_count - 1].code > UINT16_MAX &&
        !change->glyphs[change->glyph_count - 1].old)
        add_warning(rebuild->warnings, "libGDX and Cocos2d-x do not load codes above FFFF");
    bool is_single_byte = !old->is_encoding_assumed && old->is_single_byte;
    return !is_single_byte || check_last_code(rebuild, UINT8_MAX);
}

bool bmfont_rebuild(struct font_rebuild *rebuild)
{
    const struct font_change *change = rebuild->change;
    struct buffer original = {0};
    struct wide_form wide;
    struct writing writing = {
        .rebuild = rebuild,
        .font = rebuild->document->font.pixels.sheet_layout,
        .spots = allocate(change->glyph_count + 1, sizeof *writing.spots, rebuild->error),
        .is_stored = allocate(change->pair_count + 1, sizeof *writing.is_stored, rebuild->error),
        .out = &rebuild->file,
    };
    for (uint32_t i = 0; writing.spots && i < change->glyph_count; i++)
        writing.spots[i] = sheet_spot_of(&change->glyphs[i]);
    bool ok = writing.spots && writing.is_stored && check_change(rebuild, writing.font) &&
              bmfont_rebuild_pages(rebuild, writing.spots, &writing.size) &&
              append_original(rebuild, &original) &&
              bmfont_narrow(&original, &wide, rebuild->error);
    if (ok) {
        writing.scanner = bmfont_scanner_of(original.bytes, original.size);
        survey(&writing);
        write_records(&writing);
        ok = bmfont_widen(&rebuild->file, wide, rebuild->error);
    }
    buffer_free(&original);
    free(writing.spots);
    free(writing.is_stored);
    return ok && buffer_ok(&rebuild->file, rebuild->error);
}
