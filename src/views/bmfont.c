/* export/font.fnt and its pages: AngelCode BMFont in its text form, which game engines load. */
#include "views/export.h"
#include "views/scene.h"

/* Writes the pairs that matter if there is a buffer, and returns their count. */
static uint32_t write_pairs(const struct font *font, struct buffer *out)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < font->distinct_pair_count; i++) {
        const struct kerning_pair *pair = &font->pairs[font->pair_order[i]];
        if (!export_has_pair(font, pair))
            continue;
        if (out)
            buffer_printf(out, "kerning first=%u second=%u amount=%d\n", pair->first_unicode,
                          pair->second_unicode, font_clamp_metric(pair->adjust));
        count++;
    }
    return count;
}

static void write_description(struct view_request *request, struct buffer *out)
{
    const struct font *font = &request->document->font;
    buffer_append_string(out, "info face=\"");
    export_append_name(out, request);
    buffer_printf(out,
                  "\" size=%d bold=0 italic=0 charset=\"\" unicode=1 stretchH=100 smooth=0 aa=1 "
                  "padding=0,0,0,0 spacing=1,1 outline=0\n",
                  font_line_spacing(font));
    buffer_printf(out,
                  "common lineHeight=%d base=%d scaleW=%u scaleH=%u pages=%u packed=0 alphaChnl=0 "
                  "redChnl=0 greenChnl=0 blueChnl=0\n",
                  font_line_spacing(font), font_clamp_metric(font->baseline), font->page_width,
                  font->page_height, font->page_count);
    for (uint32_t page = 0; page < font->page_count; page++)
        buffer_printf(out, "page id=%u file=\"font_%u.png\"\n", page, page);
    buffer_printf(out, "chars count=%u\n", font->exported_count);
    for (uint32_t i = 0; i < font->exported_count; i++) {
        const struct exported_glyph *place = &font->exported[i];
        struct glyph glyph = export_metrics(font, i);
        buffer_printf(out,
                      "char id=%u x=%u y=%u width=%d height=%d xoffset=%d yoffset=%d xadvance=%d "
                      "page=%u chnl=15\n",
                      glyph.unicode, place->x, place->y, glyph.width, glyph.height, glyph.left,
                      glyph.top, glyph.advance, place->page);
    }
    uint32_t pair_count = write_pairs(font, NULL);
    if (pair_count > 0) {
        buffer_printf(out, "kernings count=%u\n", pair_count);
        write_pairs(font, out);
    }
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

const struct view view_bmfont = {.write = write_description};
const struct view view_bmfont_page = {.compose = compose_page, .takes_tint = true};
