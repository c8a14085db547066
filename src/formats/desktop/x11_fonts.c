/*
 * The X Window System's fonts: BDF is the text that PCF is compiled from. The layout is in
 * docs/layouts/desktop-fonts.md.
 */
#include "base/strings.h"
#include "base/unicode.h"
#include "formats/desktop/freetype_font.h"
#include "text/text_file.h"

static bool probe_bdf(struct reader *in, const char *file_name)
{
    (void)file_name;
    if (!reader_has_tag(in, 0, "COMMENT") && !reader_has_tag(in, 0, UTF8_BYTE_ORDER_MARK))
        return reader_has_tag(in, 0, "STARTFONT 2.");
    size_t size = min_u64(in->size, in->has_head_only ? in->window_size : READER_WINDOW);
    reader_seek(in, 0);
    const uint8_t *head = read_span(in, size);
    return reader_has_tag(in, 3, "STARTFONT 2.") ||
           (*head == 'C' && memmem(head, size, "\nSTARTFONT 2.", strlen("\nSTARTFONT 2.")));
}

/* A BDF while it is written anew, line by line. */
struct mending {
    struct buffer out;
    struct buffer glyphs;
    const char *advance; /* the font's own DWIDTH line, for glyphs that have none */
    const char *box;     /* likewise, the numbers of its FONTBOUNDINGBOX */
    size_t whole_size;   /* of `glyphs`, up to the last ENDCHAR */
    unsigned long stated_count;
    unsigned long count;
    bool is_in_glyph;
    bool has_code;
    bool has_advance;
    bool has_box;
    bool has_end;
};

static bool has_keyword(const char *line, const char *keyword)
{
    return starts_with(line, keyword) && (uint8_t)line[strlen(keyword)] <= ' ';
}

static void mend_glyph_line(struct mending *bdf, const char *line)
{
    bool is_bitmap = has_keyword(line, "BITMAP");
    bool is_metric = is_bitmap || has_keyword(line, "SWIDTH") || has_keyword(line, "DWIDTH") ||
                     has_keyword(line, "BBX");
    if (is_metric && !bdf->has_code)
        buffer_append_string(&bdf->glyphs, "ENCODING -1\n");
    bdf->has_code |= is_metric || has_keyword(line, "ENCODING");
    bdf->has_advance |= has_keyword(line, "DWIDTH");
    bdf->has_box |= has_keyword(line, "BBX");
    if (is_bitmap && !bdf->has_advance && bdf->advance)
        buffer_printf(&bdf->glyphs, "%s\n", bdf->advance);
    if (is_bitmap && !bdf->has_box && bdf->box)
        buffer_printf(&bdf->glyphs, "BBX%s\n", bdf->box);
    buffer_append_string(&bdf->glyphs, line);
    buffer_append_char(&bdf->glyphs, '\n');
    if (has_keyword(line, "ENDCHAR")) {
        bdf->is_in_glyph = false;
        bdf->whole_size = bdf->glyphs.size;
        bdf->count++;
    }
}

static void mend_line(struct mending *bdf, const char *line)
{
    if (has_keyword(line, "STARTCHAR")) {
        bdf->is_in_glyph = true;
        bdf->has_code = bdf->has_advance = bdf->has_box = false;
    }
    if (has_keyword(line, "FONTBOUNDINGBOX"))
        bdf->box = line + strlen("FONTBOUNDINGBOX");
    if (has_keyword(line, "SWIDTH1") || has_keyword(line, "DWIDTH1") ||
        has_keyword(line, "VVECTOR") || has_keyword(line, "METRICSSET"))
        return; /* for vertical writing */
    if (bdf->is_in_glyph)
        mend_glyph_line(bdf, line);
    else if (has_keyword(line, "ENDFONT"))
        bdf->has_end = true;
    else if (has_keyword(line, "CHARS"))
        bdf->stated_count = strtoul(line + strlen("CHARS"), NULL, 10);
    else if (has_keyword(line, "DWIDTH"))
        bdf->advance = line;
    else if (bdf->glyphs.size == 0 && !has_keyword(line, "SWIDTH") &&
             (bdf->out.size > 0 || has_keyword(line, "STARTFONT")))
        buffer_printf(&bdf->out, "%s\n", line);
}

static bool mend_bdf(struct buffer *file, struct error *error)
{
    struct mending bdf = {0};
    size_t size = file->size;
    size_t at = 0;
    text_file_decode(file, "UTF-8", error);
    buffer_string(file);
    for (const char *line; buffer_ok(file, error) && (line = text_file_next_line(file, &at));)
        mend_line(&bdf, line);
    if (bdf.is_in_glyph || (!bdf.has_end && bdf.count < bdf.stated_count))
        fail_damaged(error, size, "it is cut short after %lu of %lu glyphs", bdf.count,
                     bdf.stated_count);
    buffer_printf(&bdf.out, "CHARS %lu\n", bdf.count);
    buffer_append(&bdf.out, bdf.glyphs.bytes, bdf.whole_size);
    buffer_append_string(&bdf.out, "ENDFONT\n");
    bool ok = buffer_ok(file, error) && buffer_ok(&bdf.glyphs, error) && buffer_ok(&bdf.out, error);
    buffer_free(&bdf.glyphs);
    buffer_free(file);
    *file = bdf.out;
    return ok;
}

static void parse_bdf(struct parser *parser)
{
    freetype_parse(parser, &(struct freetype_job){"bdf", mend_bdf});
}

static bool probe_pcf(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_has_tag(in, 0, "\1fcp");
}

static void parse_pcf(struct parser *parser)
{
    freetype_parse(parser, &(struct freetype_job){"pcf"});
}

const struct format format_desktop_bdf = {
    .name = "BDF",
    .kind = DOCUMENT_FONT,
    .probe = probe_bdf,
    .may_be_text = true,
    .parse = parse_bdf,
};

const struct format format_desktop_pcf = {
    .name = "PCF",
    .kind = DOCUMENT_FONT,
    .probe = probe_pcf,
    .parse = parse_pcf,
};
