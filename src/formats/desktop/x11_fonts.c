/* The X Window System's fonts: BDF is the text that PCF is compiled from. */
#include "formats/desktop/freetype_font.h"

static bool probe_bdf(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_has_tag(in, 0, "STARTFONT 2.");
}

static void parse_bdf(struct parser *parser)
{
    freetype_parse(parser, "bdf");
}

static bool probe_pcf(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_has_tag(in, 0, "\1fcp");
}

static void parse_pcf(struct parser *parser)
{
    freetype_parse(parser, "pcf");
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
