/*
 * AngelCode BMFont: a descriptor in one of four forms, with its glyphs in picture files beside it.
 * The layout is in docs/layouts/bmfont.md.
 */
#include "formats/bmfont/font.h"

#include <math.h>

#include "base/interrupt.h"
#include "base/patchwork.h"
#include "text/windows_charsets.h"

#define LIMIT_DESCRIPTOR_BYTES (64 * MIB)

enum {
    LIMIT_PAGES = 256,
    PACKED_FLAGS = 0x81
};

struct font_reading {
    struct document *document;
    struct bmfont *font;
    struct bmfont_scanner scanner;
    struct bmfont_record record;
    const char *paths[LIMIT_PAGES];
    uint32_t next_page;
    uint32_t highest_code;
    const char *codepage; /* of its `charset` */
    bool is_unicode;
    bool has_common;
    bool has_fractions;
};

/* The keys are ordinary words, so the first records must be a font's, and hold its numbers. */
static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    size_t size = min_u64(in->size, in->has_head_only ? in->window_size : READER_WINDOW);
    const uint8_t *head = read_span(in, size);
    struct wide_form wide = bmfont_wide_form(head, size);
    uint8_t low_bytes[READER_WINDOW / 2];
    if (wide.encoding) {
        const uint8_t *first = head + (wide.has_mark ? 2 : 0);
        size = size / 2 - wide.has_mark;
        for (size_t i = 0; i < size; i++)
            low_bytes[i] = first[2 * i + (first[0] == 0)];
        head = low_bytes;
    }
    struct bmfont_scanner scanner = bmfont_scanner_of(head, size);
    struct bmfont_record record;
    if (scanner.form == BMFONT_BINARY)
        return size > scanner.at && head[scanner.at] >= 1 && head[scanner.at] <= 5;
    if (scanner.form == BMFONT_TEXT && (scanner.at == size || !strchr("ic#", head[scanner.at])))
        return false;
    if (!memmem(head, size, "lineHeight", 10) && !memmem(head, size, "xadvance", 8))
        return false;
    for (bool is_first = true; bmfont_next(&scanner, &record); is_first = false) {
        if (is_first && scanner.form != BMFONT_JSON &&
            (scanner.form == BMFONT_XML ? record.tag != TAG_FONT
                                        : record.tag != TAG_INFO && record.tag != TAG_COMMON))
            return false;
        if ((record.tag == TAG_COMMON && record.values[KEY_LINE_HEIGHT].start &&
             (record.values[KEY_BASE].start || scanner.form != BMFONT_JSON)) ||
            (record.tag == TAG_CHAR && record.values[KEY_XADVANCE].start))
            return true;
    }
    return false;
}

static int64_t whole(struct font_reading *reading, enum bmfont_key key)
{
    double number = bmfont_number(&reading->scanner, &reading->record, key);
    if (isnan(number))
        fail_damaged(&reading->document->error, reading->record.values[key].start,
                     "a `%s` is no number", bmfont_key_names[key]);
    reading->has_fractions |= number > floor(number);
    return bmfont_round(number);
}

static int metric(struct font_reading *reading, enum bmfont_key key)
{
    return clamp_int(whole(reading, key), -(1 << 24), 1 << 24);
}

static const char *text_of(struct font_reading *reading, enum bmfont_key key)
{
    struct buffer text = {0};
    bmfont_append_text(&reading->scanner, reading->record.values[key], &text);
    const char *kept = document_keep(reading->document, &text);
    buffer_free(&text);
    return kept ? kept : "";
}

static void read_info(struct font_reading *reading)
{
    struct document *document = reading->document;
    const char *face = text_of(reading, KEY_FACE);
    int64_t unicode = bmfont_integer(&reading->scanner, &reading->record, KEY_UNICODE);
    bool is_binary = reading->scanner.form == BMFONT_BINARY;
    document->font.name = document_quote(document, face, strlen(face));
    reading->is_unicode = is_binary ? unicode & BMFONT_UNICODE_FLAGS : unicode;
    reading->codepage = is_binary ? windows_charset_page((unsigned)whole(reading, KEY_CHARSET))
                                  : windows_charset_page_named(text_of(reading, KEY_CHARSET));
    field_number(&document->details, "size",
                 bmfont_integer(&reading->scanner, &reading->record, KEY_SIZE));
}

static void read_common(struct font_reading *reading)
{
    struct font *font = &reading->document->font;
    font->line_height = metric(reading, KEY_LINE_HEIGHT);
    font->baseline = metric(reading, KEY_BASE);
    font->has_baseline = reading->record.values[KEY_BASE].start;
    reading->font->is_packed = whole(reading, KEY_PACKED) & PACKED_FLAGS;
    reading->font->stated_width = metric(reading, KEY_SCALE_W);
    reading->font->stated_height = metric(reading, KEY_SCALE_H);
    reading->has_common = true;
}

static bool use_page(struct font_reading *reading, int64_t number)
{
    if (number < 0 || number >= LIMIT_PAGES)
        return fail_limit(&reading->document->error, reading->record.start,
                          "page %jd is outside the limit of %d pages", (intmax_t)number,
                          LIMIT_PAGES);
    reading->font->page_count = (uint32_t)max_u64(reading->font->page_count, (uint64_t)number + 1);
    return true;
}

static bool read_page(struct font_reading *reading)
{
    int64_t number =
        reading->record.values[KEY_ID].start ? whole(reading, KEY_ID) : reading->next_page;
    const char *path = text_of(reading, KEY_FILE);
    /* A block of names may end in padding. */
    if (!*path)
        return true;
    if (!use_page(reading, number))
        return false;
    reading->paths[number] = path;
    reading->next_page++;
    return true;
}

static bool has_keys(struct font_reading *reading, enum bmfont_key first, enum bmfont_key last)
{
    for (enum bmfont_key key = first; key <= last; key++)
        if (reading->record.values[key].size == 0)
            return fail_damaged(&reading->document->error, reading->record.start,
                                "a `%s` lacks its `%s`", bmfont_tag_names[reading->record.tag],
                                bmfont_key_names[key]);
    return true;
}

/* Until the pages are known, a glyph has its page in `sheet` and its channel in `offset`. */
static bool read_glyph(struct font_reading *reading)
{
    struct font *font = &reading->document->font;
    if (!has_keys(reading, KEY_ID, KEY_ID) || !has_keys(reading, KEY_XADVANCE, KEY_XADVANCE))
        return true;
    int64_t id = whole(reading, KEY_ID);
    struct glyph glyph = {
        .code = id < 0 ? NO_CODE : (uint32_t)id,
        .index = font->glyph_count,
        .width = metric(reading, KEY_WIDTH),
        .height = metric(reading, KEY_HEIGHT),
        .left = metric(reading, KEY_XOFFSET),
        .top = metric(reading, KEY_YOFFSET),
        .advance = metric(reading, KEY_XADVANCE),
        .x = metric(reading, KEY_X),
        .y = metric(reading, KEY_Y),
        .offset = (uint32_t)whole(reading, KEY_CHNL),
    };
    if (glyph_has_pixels(&glyph)) {
        glyph.is_damaged = !use_page(reading, whole(reading, KEY_PAGE));
        glyph.sheet = glyph.is_damaged ? 0 : (uint32_t)whole(reading, KEY_PAGE);
    }
    if (glyph.code == NO_CODE) {
        font->has_fallback = true;
        font->fallback_index = glyph.index;
    } else {
        reading->highest_code = (uint32_t)max_u64(reading->highest_code, glyph.code);
    }
    return font_add_glyph(reading->document, glyph);
}

static bool read_record(struct font_reading *reading)
{
    switch (reading->record.tag) {
    case TAG_INFO:
        if (!reading->document->font.name)
            read_info(reading);
        return true;
    case TAG_COMMON:
        read_common(reading);
        return true;
    case TAG_PAGE:
        return read_page(reading);
    case TAG_CHAR:
        return read_glyph(reading);
    case TAG_KERNING:
        return !has_keys(reading, KEY_FIRST, KEY_AMOUNT) ||
               font_add_pair(reading->document, (uint32_t)whole(reading, KEY_FIRST),
                             (uint32_t)whole(reading, KEY_SECOND), metric(reading, KEY_AMOUNT));
    default:
        reading->document->font.is_distance_field |= reading->record.tag == TAG_DISTANCE_FIELD;
        return true;
    }
}

/* Without a charset that could hold them, the codes are Unicode whatever the flag says. */
static void settle_encoding(struct font_reading *reading)
{
    struct font *font = &reading->document->font;
    if (reading->is_unicode)
        return;
    const struct charmap *map =
        reading->codepage ? charmap_named(reading->codepage, &(struct error){0}) : NULL;
    bool is_too_small = map && charmap_is_single_byte(map) && reading->highest_code > UINT8_MAX;
    font->codepage = is_too_small ? NULL : reading->codepage;
    font->is_encoding_assumed = !font->codepage;
}

static void place_glyphs(struct document *document, const struct bmfont *font)
{
    for (uint32_t i = 0; i < document->font.glyph_count; i++) {
        struct glyph *glyph = &document->font.glyphs[i];
        const struct page *page = &font->pages[glyph->sheet];
        glyph->sheet = bmfont_sheet_of(font, glyph->sheet, glyph->offset);
        glyph->offset = 0;
        if (!glyph_has_pixels(glyph) || !font_has_pixels(&document->font))
            continue;
        /* Loaders let a glyph overhang its page, and packers crop a page's empty margins. */
        glyph->is_damaged =
            page->kind == PAGE_MISSING ||
            (!page->region && (glyph->x >= (int)page->width || glyph->y >= (int)page->height ||
                               glyph->x + glyph->width <= 0 || glyph->y + glyph->height <= 0));
        if (glyph->is_damaged)
            fail_damaged(&document->error, NO_OFFSET, "glyph %04X lies outside its page",
                         glyph->code);
    }
}

static void read_records(struct font_reading *reading)
{
    struct document *document = reading->document;
    bool goes_on = true;
    while (goes_on && bmfont_next(&reading->scanner, &reading->record))
        goes_on = read_record(reading) && interrupt_check(&document->error);
    if (reading->scanner.is_cut)
        fail_damaged(&document->error, reading->scanner.size, "the descriptor is cut short");
    else if (!reading->has_common)
        fail_damaged(&document->error, 0, "the descriptor has no `common`");
    field_text(&document->details, "fractions", reading->has_fractions ? "rounded" : NULL);
    field_text(&document->details, "packed", reading->font->is_packed ? "yes" : NULL);
    field_text(&document->details, "distance_field",
               document->font.is_distance_field ? "yes" : NULL);
}

static void parse(struct parser *parser)
{
    static const char *const forms[] = {[BMFONT_TEXT] = "text",
                                        [BMFONT_XML] = "XML",
                                        [BMFONT_BINARY] = "binary",
                                        [BMFONT_JSON] = "JSON"};
    struct document *document = parser->document;
    struct bmfont *font = document_array(document, 1, sizeof *font);
    struct buffer file = {0};
    if (parser->in.size > LIMIT_DESCRIPTOR_BYTES)
        fail_limit(&document->error, 0, "the descriptor is above the limit of %ju MiB",
                   (uintmax_t)(LIMIT_DESCRIPTOR_BYTES / MIB));
    else if (font &&
             source_append_to(&file, document->source, 0, parser->in.size, &document->error) &&
             bmfont_narrow(&file, &(struct wide_form){0}, &document->error) && file.size > 0) {
        struct font_reading reading = {document, font, bmfont_scanner_of(file.bytes, file.size)};
        font->form = reading.scanner.form;
        font->page_count = 1;
        document->font.version = forms[font->form];
        document->font.sheet_key = "sheet";
        document->font.may_be_distance_field = true;
        read_records(&reading);
        settle_encoding(&reading);
        font->pages = document_array(document, font->page_count, sizeof *font->pages);
        if (font->pages) {
            bmfont_find_pages(parser, font, reading.paths);
            place_glyphs(document, font);
        }
    }
    buffer_free(&file);
}

const struct format format_bmfont = {
    .name = "BMFont",
    .kind = DOCUMENT_FONT,
    .probe = probe,
    .may_be_text = true,
    .states_page_size = true,
    .parse = parse,
    .rebuild_font = bmfont_rebuild,
    .capacity = {.last_code = CHARACTER_COUNT - 1, .tallest_line = INT16_MAX, .has_kerning = true},
};
