/* What the exports share. */
#pragma once

#include "views/view.h"

/* The font's name in printable ASCII, without what delimits either format's fields. */
static inline void export_append_name(struct buffer *out, const struct view_request *request)
{
    const char *name = view_font_name(request);
    for (size_t i = 0; name[i] && i < 64; i++) {
        bool is_safe = name[i] >= ' ' && name[i] <= '~' && !strchr("\"-*?,=\\", name[i]);
        buffer_append(out, is_safe ? &name[i] : "_", 1);
    }
}

/* The metrics to export: in range, and with no size if there is nothing to draw. */
static inline struct glyph export_metrics(const struct font *font, uint32_t position)
{
    struct glyph glyph = font->glyphs[font->exported[position].glyph];
    if (!glyph_has_pixels(&glyph))
        glyph.width = glyph.height = 0;
    glyph.left = font_clamp_metric(glyph.left);
    glyph.top = font_clamp_metric(glyph.top);
    glyph.advance = font_clamp_metric(glyph.advance);
    return glyph;
}

/* From the top of the line, and within it. */
static inline int export_baseline(const struct font *font)
{
    return clamp_int(font->baseline, 0, font_line_spacing(font));
}

static inline bool export_has_glyph(const struct font *font, uint32_t unicode, uint32_t code)
{
    const struct glyph *glyph = font_find_character(font, unicode);
    return glyph && glyph->code == code;
}

static inline bool export_has_pair(const struct font *font, const struct kerning_pair *pair)
{
    return pair->adjust != 0 && export_has_glyph(font, pair->first_unicode, pair->first) &&
           export_has_glyph(font, pair->second_unicode, pair->second);
}
