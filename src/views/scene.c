#include "views/scene.h"

#include <stdlib.h>

#include "base/interrupt.h"
#include "views/label.h"

struct stroke {
    enum {
        STROKE_FILL,
        STROKE_LABEL,
        STROKE_GLYPH,
        STROKE_HIDDEN_INK
    } kind;
    enum tone tone;
    size_t text; /* its place in the scene's texts */
    const struct glyph *glyph;
};

void scene_begin(struct scene *scene, int64_t width, int64_t height, enum tone ground)
{
    scene->shape = canvas_shape(width, height, ground == TONE_CLEAR ? LAYOUT_RGBA : LAYOUT_RGB);
    scene->ground = ground;
}

void scene_free(struct scene *scene)
{
    array_free(&scene->tiled_areas);
    array_free(&scene->strokes);
    buffer_free(&scene->texts);
}

bool scene_ok(const struct scene *scene, struct error *error)
{
    return array_ok(&scene->tiled_areas, error) && array_ok(&scene->strokes, error) &&
           buffer_ok(&scene->texts, error);
}

static void add(struct scene *scene, struct tiled_area tiled_area, struct stroke stroke)
{
    tiled_area.box = rect_intersect(tiled_area.box, scene_whole(scene));
    if (tiled_area.box.width <= 0 || tiled_area.box.height <= 0)
        return;
    array_push(&scene->tiled_areas, tiled_area);
    array_push(&scene->strokes, stroke);
}

void scene_fill(struct scene *scene, struct rect box, enum tone tone)
{
    add(scene, (struct tiled_area){.box = box}, (struct stroke){.kind = STROKE_FILL, .tone = tone});
}

void scene_label(struct scene *scene, int x, int y, int scale, const char *text, enum tone tone)
{
    struct rect box = {x, y, label_width(text, scale), LABEL_HEIGHT * scale};
    add(scene, (struct tiled_area){.box = box, .x = x, .y = y, .tile = scale},
        (struct stroke){.kind = STROKE_LABEL, .tone = tone, .text = scene->texts.size});
    buffer_append(&scene->texts, text, strlen(text) + 1);
}

void scene_glyph(struct scene *scene, const struct glyph *glyph, struct placement placement)
{
    if (!glyph_has_pixels(glyph))
        return;
    struct rect box = {placement.x, placement.y, glyph->width * placement.scale,
                       glyph->height * placement.scale};
    add(scene,
        (struct tiled_area){.box = rect_intersect(box, placement.clip),
                            .x = placement.x,
                            .y = placement.y,
                            .tile = placement.scale},
        (struct stroke){.kind = STROKE_GLYPH, .glyph = glyph});
}

void scene_hidden_ink(struct scene *scene, const struct glyph *glyph, struct placement placement)
{
    struct rect box = {placement.x + glyph->width * placement.scale, placement.y,
                       glyph->hidden_ink * placement.scale, glyph->height * placement.scale};
    add(scene,
        (struct tiled_area){.box = rect_intersect(box, placement.clip),
                            .x = box.x,
                            .y = box.y,
                            .tile = placement.scale},
        (struct stroke){.kind = STROKE_HIDDEN_INK, .glyph = glyph});
}

struct tiled_areas scene_tiled_areas(const struct scene *scene)
{
    return (struct tiled_areas){scene->tiled_areas.items, scene->tiled_areas.count,
                                scene->has_only_extremes};
}

/* An opaque ground covers every pixel, so none needs to be cleared first. */
static bool lay_ground(const struct scene *scene, struct rgba ground, struct image *canvas,
                       struct error *error)
{
    if (scene->ground == TONE_CLEAR)
        return image_create(canvas, scene->shape, error);
    canvas->shape = scene->shape;
    canvas->pixels = malloc(image_row_size(&scene->shape) * scene->shape.height);
    if (!canvas->pixels)
        return fail_memory(error);
    canvas_fill(canvas, canvas_whole(canvas), ground);
    return true;
}

/* The ink is blended two thirds of the way into the ground. */
static bool draw_hidden_ink(struct image *canvas, struct glyph_reader *reader, struct glyph glyph,
                            struct placement placement, const struct theme *theme)
{
    glyph.x += glyph.width;
    glyph.width = glyph.hidden_ink;
    struct rgba veil = theme->tones[TONE_GROUND];
    canvas_fill(canvas, placement.clip, veil);
    veil.a = 170;
    bool ok = canvas_draw_glyph(canvas, reader, &glyph, placement, &theme->ink);
    for (int y = placement.clip.y; y < placement.clip.y + placement.clip.height; y++)
        for (int x = placement.clip.x; x < placement.clip.x + placement.clip.width; x++)
            pixel_store(image_at(canvas, (size_t)x, (size_t)y), canvas->shape.layout,
                        canvas_blend(veil, image_get(canvas, (size_t)x, (size_t)y)));
    return ok;
}

void scene_paint(const struct scene *scene, struct view_request *request, struct image *canvas)
{
    struct glyph_reader reader = view_glyph_reader(request);
    struct theme theme;
    *canvas = (struct image){0};
    if (!theme_choose(&reader, scene->ground, &theme) ||
        !lay_ground(scene, theme.tones[scene->ground], canvas, request->error))
        return;
    struct tiled_areas tiled_areas = scene_tiled_areas(scene);
    const struct stroke *strokes = scene->strokes.items;
    bool ok = true;
    for (size_t i = 0; ok && i < tiled_areas.count; i++) {
        const struct tiled_area *place = &tiled_areas.items[i];
        struct rgba colour = theme.tones[strokes[i].tone];
        if (strokes[i].kind == STROKE_FILL)
            canvas_fill(canvas, place->box, colour);
        else if (strokes[i].kind == STROKE_LABEL)
            label_draw(canvas, place->x, place->y, place->tile,
                       (const char *)scene->texts.bytes + strokes[i].text, colour);
        else if (strokes[i].kind == STROKE_HIDDEN_INK)
            ok = draw_hidden_ink(canvas, &reader, *strokes[i].glyph,
                                 (struct placement){place->x, place->y, place->tile, place->box},
                                 &theme);
        else
            ok = interrupt_check(request->error) &&
                 canvas_draw_glyph(canvas, &reader, strokes[i].glyph,
                                   (struct placement){place->x, place->y, place->tile, place->box},
                                   &theme.ink);
    }
    glyph_reader_close(&reader);
}
