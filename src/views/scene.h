/*
 * A picture as a list of what is drawn in it. A view makes the list from a font's tables alone.
 * That is enough for the PNG's exact size; the glyphs' pixels are needed only to paint it.
 */
#pragma once

#include "base/array.h"
#include "views/canvas.h"
#include "views/theme.h"

/* It starts zeroed. Running out of memory is sticky, as in a buffer. */
struct scene {
    struct image_shape shape;
    enum tone ground;
    bool has_only_extremes; /* a view may promise that every byte of its pixels is 0 or 255 */
    ARRAY(struct tiled_area) tiled_areas; /* where each stroke lies */
    ARRAY(struct stroke) strokes;         /* what it is */
    struct buffer texts;
};

/* A clear ground makes the picture RGBA, and any other RGB. */
void scene_begin(struct scene *scene, int64_t width, int64_t height, enum tone ground);
void scene_free(struct scene *scene);
bool scene_ok(const struct scene *scene, struct error *error);

/* Each of these is clipped, and lies over what came before it. */
void scene_fill(struct scene *scene, struct rect box, enum tone tone);
void scene_label(struct scene *scene, int x, int y, int scale, const char *text, enum tone tone);
void scene_glyph(struct scene *scene, const struct glyph *glyph, struct placement placement);

/* The ink beyond the glyph's width, dimmed. It hides what came before it. */
void scene_hidden_ink(struct scene *scene, const struct glyph *glyph, struct placement placement);

static inline struct rect scene_whole(const struct scene *scene)
{
    return (struct rect){0, 0, (int)scene->shape.width, (int)scene->shape.height};
}

struct tiled_areas scene_tiled_areas(const struct scene *scene);

/* Creates the image, which the caller destroys in any case. It reports to the request's error. */
void scene_paint(const struct scene *scene, struct view_request *request, struct image *canvas);
