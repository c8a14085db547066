/*
 * A TrueType font while it is being made. Its glyphs are the one for missing characters, then the
 * exported ones in order, then their layers of colour. All lengths are in font units, with y
 * upward.
 */
#pragma once

#include "base/array.h"
#include "base/store.h"
#include "views/view.h"

#define LIMIT_TRUETYPE_GLYPHS 65535 /* the format's own */
#define LIMIT_TRUETYPE_POINTS 32767 /* in one glyph; what FreeType loads */

struct bounds {
    int left, bottom, right, top;
};

struct outline {
    size_t offset; /* in `glyf` */
    int advance;
    struct bounds bounds;
    unsigned point_count;
    unsigned contour_count;
    unsigned first_layer;
    unsigned layer_count;
};

struct truetype {
    const struct view_request *request;
    const struct font *font;
    int size; /* the em in pixels; the font is sharp at this size */
    int unit; /* font units per pixel */
    int ascent;
    int descent; /* below 0 */

    struct buffer glyf;
    ARRAY(struct outline) outlines;
    ARRAY(struct rgba) layer_colours;

    /* Of all outlines. */
    struct bounds bounds;
    int widest;
    unsigned most_points;
    unsigned most_contours;
};

static inline unsigned truetype_glyph_count(const struct truetype *ttf)
{
    return (unsigned)ttf->outlines.count;
}

static inline struct outline *truetype_outline(const struct truetype *ttf, unsigned glyph)
{
    return ttf->outlines.items + glyph;
}

/* 0 if the font lacks the character. */
unsigned truetype_glyph_of(const struct truetype *ttf, uint32_t character);

/* Traces every glyph, and fills `glyf` and all the fields after it. */
bool truetype_trace_glyphs(struct truetype *ttf);

static inline void put_16(struct buffer *out, int64_t value)
{
    buffer_append_uint(out, 2, (uint64_t)value, true);
}

static inline void put_32(struct buffer *out, int64_t value)
{
    buffer_append_uint(out, 4, (uint64_t)value, true);
}

/* The three fields that help a binary search through `count` records. */
void truetype_put_search_hints(struct buffer *out, unsigned count, unsigned record_size);

/* Each writes one table, or nothing if the font needs none. */
void truetype_write_cmap(const struct truetype *ttf, struct buffer *out);
void truetype_write_colr(const struct truetype *ttf, struct buffer *out);
void truetype_write_cpal(const struct truetype *ttf, struct buffer *out);
void truetype_write_head(const struct truetype *ttf, struct buffer *out);
void truetype_write_hhea(const struct truetype *ttf, struct buffer *out);
void truetype_write_hmtx(const struct truetype *ttf, struct buffer *out);
void truetype_write_kern(const struct truetype *ttf, struct buffer *out);
void truetype_write_maxp(const struct truetype *ttf, struct buffer *out);
void truetype_write_name(const struct truetype *ttf, struct buffer *out);
void truetype_write_os2(const struct truetype *ttf, struct buffer *out);
void truetype_write_post(const struct truetype *ttf, struct buffer *out);
