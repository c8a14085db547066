/*
 * A view makes one kind of generated file from a document: its exact size without decoding a
 * pixel, and its bytes. It knows no format.
 */
#pragma once

#include "model/glyph_pixels.h"

struct png_compressor;
struct scene;

struct view_request {
    const struct document *document;
    struct cache_owner *cache; /* for decoded sheets */
    uint32_t index;            /* which glyph, sheet or picture */
    const char *file_name;     /* of the document */
    const char *text;          /* NAME of text/NAME.png */
    const struct rgba *tint;   /* of --ink, for fonts without colours; may be NULL */
    bool tints_only_pale;      /* a font that shows on a light ground is left as it is */
    const char *edits;         /* where saves go, for README.txt; may be NULL */
    const char *const *wrappers;
    unsigned wrapper_count;
    /* The size of a member after decompression; false if it is not known. */
    bool (*measure_member)(struct view_request *request, uint32_t member, uint64_t *size);
    struct png_compressor *compressor; /* NULL for PNGs whose size is known */
    struct error *error;

    /* While measuring, a view may count bytes here instead of writing them. */
    bool is_measuring;
    uint64_t bytes_skipped;
};

/*
 * A view sets `write` for a text or a font file, `compose` for a drawn picture, or `shape` and
 * `paint` for a decoded picture. Each reports to the request's error.
 */
struct view {
    void (*write)(struct view_request *request, struct buffer *out);
    void (*compose)(struct view_request *request, struct scene *scene);
    struct image_shape (*shape)(struct view_request *request);
    void (*paint)(struct view_request *request, struct image *image);
    bool takes_tint;            /* see views/tint.h */
    bool is_editable;           /* EDITS takes it back, so it must show well in any editor */
    bool needs_pixels_for_size; /* so measuring it is making it */
};

bool view_measure(const struct view *view, struct view_request *request, uint64_t *size);

/* Appends the whole file. */
bool view_render(const struct view *view, struct view_request *request, struct buffer *out);

/* Creates a picture's pixels, without the tint. The caller destroys them even on failure. */
bool view_paint(const struct view *view, struct view_request *request, struct image *image);

static inline struct glyph_reader view_glyph_reader(const struct view_request *request)
{
    return (struct glyph_reader){request->document, request->cache, request->error};
}

/* The font's own name, or failing that its file's. */
static inline const char *view_font_name(const struct view_request *request)
{
    const char *own = request->document->font.name;
    return own && *own ? own : request->file_name;
}

#define COMPRESSION_KEY "compression"

/* Appends a line that names the file's layers of compression, if it has any. */
void view_write_compression(const struct view_request *request, struct buffer *out);
