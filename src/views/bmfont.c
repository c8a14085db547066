/* export/font.fnt, font.xml and their pages: AngelCode BMFont in the two forms that game engines
 * load. */
#include <stdarg.h>
#include <stdio.h>

#include "views/export.h"
#include "views/scene.h"

struct descriptor {
    struct buffer *out;
    bool is_xml;
};

/* Takes an XML element with single quotes around its numbers. The text form lacks those, and the
 * brackets. */
PRINTF_LIKE(2) static void add_record(struct descriptor descriptor, const char *pattern, ...)
{
    char line[256];
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(line, sizeof line, pattern, arguments);
    va_end(arguments);
    for (const char *at = line; *at; at++) {
        if (!strchr("'<>/", *at))
            buffer_append_char(descriptor.out, *at);
        else if (descriptor.is_xml)
            buffer_append_char(descriptor.out, (char)(*at == '\'' ? '"' : *at));
    }
    buffer_append_char(descriptor.out, '\n');
}

static void add_xml(struct descriptor descriptor, const char *line)
{
    buffer_append_string(descriptor.out, descriptor.is_xml ? line : "");
}

static void add_face(struct descriptor descriptor, struct view_request *request)
{
    struct buffer name = {0};
    export_append_name(&name, request);
    add_xml(descriptor, "<");
    buffer_append_string(descriptor.out, "info face=\"");
    for (const char *at = buffer_string(&name); *at; at++) {
        if (descriptor.is_xml && (*at == '&' || *at == '<'))
            buffer_append_string(descriptor.out, *at == '&' ? "&amp;" : "&lt;");
        else
            buffer_append_char(descriptor.out, *at);
    }
    descriptor.out->failed |= name.failed;
    buffer_free(&name);
}

static void add_pairs(struct descriptor descriptor, const struct font *font)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < font->distinct_pair_count; i++)
        count += export_has_pair(font, &font->pairs[font->pair_order[i]]);
    if (count == 0)
        return;
    add_record(descriptor, "<kernings count='%u'>", count);
    for (uint32_t i = 0; i < font->distinct_pair_count; i++) {
        const struct kerning_pair *pair = &font->pairs[font->pair_order[i]];
        if (export_has_pair(font, pair))
            add_record(descriptor, "<kerning first='%u' second='%u' amount='%d'/>",
                       pair->first_unicode, pair->second_unicode, font_clamp_metric(pair->adjust));
    }
    add_xml(descriptor, "</kernings>\n");
}

static void describe(struct view_request *request, struct descriptor descriptor)
{
    const struct font *font = &request->document->font;
    add_xml(descriptor, "<?xml version=\"1.0\"?>\n<font>\n");
    add_face(descriptor, request);
    add_record(descriptor,
               "\" size='%d' bold='0' italic='0' charset=\"\" unicode='1' stretchH='100' "
               "smooth='0' aa='1' "
               "padding='0,0,0,0' spacing='1,1' outline='0'/>",
               font_line_spacing(font));
    add_record(descriptor,
               "<common lineHeight='%d' base='%d' scaleW='%u' scaleH='%u' pages='%u' packed='0' "
               "alphaChnl='0' "
               "redChnl='0' greenChnl='0' blueChnl='0'/>",
               font_line_spacing(font), font_clamp_metric(font->baseline), font->page_width,
               font->page_height, font->page_count);
    add_xml(descriptor, "<pages>\n");
    for (uint32_t page = 0; page < font->page_count; page++)
        add_record(descriptor, "<page id='%u' file=\"font_%u.png\"/>", page, page);
    add_xml(descriptor, "</pages>\n");
    add_record(descriptor, "<chars count='%u'>", font->exported_count);
    for (uint32_t i = 0; i < font->exported_count; i++) {
        const struct exported_glyph *place = &font->exported[i];
        struct glyph glyph = export_metrics(font, i);
        add_record(descriptor,
                   "<char id='%u' x='%u' y='%u' width='%d' height='%d' xoffset='%d' yoffset='%d' "
                   "xadvance='%d' "
                   "page='%u' chnl='15'/>",
                   glyph.unicode, place->x, place->y, glyph.width, glyph.height, glyph.left,
                   glyph.top, glyph.advance, place->page);
    }
    add_xml(descriptor, "</chars>\n");
    add_pairs(descriptor, font);
    add_xml(descriptor, "</font>\n");
}

static void write_text(struct view_request *request, struct buffer *out)
{
    describe(request, (struct descriptor){out, false});
}

static void write_xml(struct view_request *request, struct buffer *out)
{
    describe(request, (struct descriptor){out, true});
}

static bool is_white_or_clear(const struct font_pixels *pixels)
{
    bool is_so = pixels->palette && pixels->layout == LAYOUT_INDEXED;
    for (unsigned i = 0; is_so && i < pixels->colour_count; i++) {
        struct rgba colour = pixels->palette->colours[i];
        is_so = colour.a == 0 || (colour.r & colour.g & colour.b & colour.a) == 255;
    }
    return is_so;
}

/* Always RGBA: not every engine loads the other kinds of PNG with their transparency. */
static void compose_page(struct view_request *request, struct scene *page)
{
    const struct font *font = &request->document->font;
    scene_begin(page, font->page_width, font->page_height, TONE_CLEAR);
    page->has_only_extremes = !request->tint && is_white_or_clear(&font->pixels);
    for (const struct exported_glyph *place = font->exported;
         place < font->exported + font->exported_count; place++)
        if (place->page == request->index)
            scene_glyph(page, &font->glyphs[place->glyph],
                        (struct placement){place->x, place->y, 1, scene_whole(page)});
}

const struct view view_bmfont = {.write = write_text};
const struct view view_bmfont_xml = {.write = write_xml};
const struct view view_bmfont_page = {.compose = compose_page, .takes_tint = true};
