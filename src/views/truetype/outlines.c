/* The glyphs' outlines, and those of their layers, as the table `glyf` holds them. */
#include <stdlib.h>

#include "base/array.h"
#include "base/interrupt.h"
#include "base/limits.h"
#include "image/image.h"
#include "views/export.h"
#include "views/truetype/layers.h"
#include "views/truetype/truetype.h"
#include "views/typeset.h"

/* Each layer takes a pass over its glyph, so a huge font gets fewer. */
#define LIMIT_LAYER_PIXELS ((uint64_t)1 << 28)

enum {
    ON_CURVE = 0x01,
    X_IS_SHORT = 0x02,
    X_IS_SAME_OR_POSITIVE = 0x10,
};

enum axis {
    AXIS_X,
    AXIS_Y
};

/* Turns a set of pixels into the contours around it. */

/* A corner of a pixel, from the top left of the bitmap. */
struct corner {
    int16_t x, y;
    bool ends_contour;
};

struct corners {
    ARRAY_FIELDS(struct corner);
};

/* Clockwise. */
enum heading {
    EAST,
    SOUTH,
    WEST,
    NORTH,
    HEADINGS
};

/* For each corner of the pixels, a bit for each heading in which an untraced edge leaves it. */
struct edge_map {
    uint8_t *corners;
    size_t width;
    size_t height;
};

static void add_pixel(struct edge_map *map, size_t x, size_t y)
{
    uint8_t *top_left = map->corners + y * map->width + x;
    uint8_t *bottom_left = top_left + map->width;
    /* The edges of two neighbours run against each other, and cancel out. */
    if (top_left[1] & 1U << WEST)
        top_left[1] ^= 1U << WEST;
    else
        top_left[0] |= 1U << EAST;
    if (top_left[0] & 1U << SOUTH)
        top_left[0] ^= 1U << SOUTH;
    else
        bottom_left[0] |= 1U << NORTH;
    top_left[1] |= 1U << SOUTH;
    bottom_left[1] |= 1U << WEST;
}

/* Turning right first keeps apart pixels that touch only at a corner. */
static enum heading choose_way(unsigned ways, enum heading heading)
{
    enum heading right = (heading + 1) % HEADINGS;
    if (ways & 1U << right)
        return right;
    return ways & 1U << heading ? heading : (heading + HEADINGS - 1) % HEADINGS;
}

/* It starts at a contour's top left corner, from which the way leads east or south. */
static void follow(struct edge_map *map, size_t start, struct corners *corners)
{
    const ptrdiff_t steps[HEADINGS] = {
        [EAST] = 1, [SOUTH] = (ptrdiff_t)map->width, [WEST] = -1, [NORTH] = -(ptrdiff_t)map->width};
    enum heading heading = map->corners[start] & 1U << EAST ? EAST : SOUTH;
    for (size_t at = start;;) {
        map->corners[at] ^= (uint8_t)(1U << heading);
        at += (size_t)steps[heading];
        enum heading next = choose_way(map->corners[at], heading);
        struct corner corner = {(int16_t)(at % map->width), (int16_t)(at / map->width),
                                .ends_contour = at == start};
        if (corner.ends_contour || next != heading)
            array_push(corners, corner);
        if (corner.ends_contour)
            return;
        heading = next;
    }
}

/*
 * Appends the corners of the contours around the pixels whose index is from `first` to `last`.
 * Neighbours merge, and only corners where a contour turns are given. The pixels lie to the right
 * of the way, so outer contours run clockwise. Those that meet at a corner do not cross.
 */
static bool trace_pixels(const struct image *indices, unsigned first, unsigned last,
                         struct corners *corners, struct error *error)
{
    struct edge_map map = {.width = indices->shape.width + 1, .height = indices->shape.height + 1};
    map.corners = calloc(map.width, map.height);
    if (!map.corners)
        return fail_memory(error);
    for (size_t y = 0; y < indices->shape.height; y++)
        for (size_t x = 0; x < indices->shape.width; x++)
            if (*image_at(indices, x, y) >= first && *image_at(indices, x, y) <= last)
                add_pixel(&map, x, y);
    for (size_t at = 0; at < map.width * map.height; at++)
        while (map.corners[at])
            follow(&map, at, corners);
    free(map.corners);
    return array_ok(corners, error);
}

struct tracer {
    struct truetype *ttf;
    struct glyph_reader reader;
    struct ink_style style;
    struct glyph metrics;   /* of the glyph at hand */
    struct corners corners; /* of the outline at hand */
};

static const struct corner *corner_at(const struct tracer *tracer, size_t number)
{
    return tracer->corners.items + number;
}

static int coordinate(const struct tracer *tracer, size_t number, enum axis axis)
{
    const struct corner *corner = corner_at(tracer, number);
    if (axis == AXIS_X)
        return (tracer->metrics.left + corner->x) * tracer->ttf->unit;
    return tracer->ttf->ascent - (tracer->metrics.top + corner->y) * tracer->ttf->unit;
}

static int step_to(const struct tracer *tracer, size_t number, enum axis axis)
{
    return coordinate(tracer, number, axis) -
           (number > 0 ? coordinate(tracer, number - 1, axis) : 0);
}

static bool is_short(int step)
{
    return step != 0 && step >= -UINT8_MAX && step <= UINT8_MAX;
}

/* The flags for y are those for x, one bit higher. */
static unsigned flags_of(int step, enum axis axis)
{
    bool is_marked = is_short(step) ? step > 0 : step == 0;
    return ((is_short(step) ? X_IS_SHORT : 0U) | (is_marked ? X_IS_SAME_OR_POSITIVE : 0U)) << axis;
}

static void write_outline(const struct tracer *tracer, const struct outline *outline)
{
    struct buffer *out = &tracer->ttf->glyf;
    put_16(out, outline->contour_count);
    put_16(out, outline->bounds.left);
    put_16(out, outline->bounds.bottom);
    put_16(out, outline->bounds.right);
    put_16(out, outline->bounds.top);
    for (unsigned i = 0; i < outline->point_count; i++)
        if (corner_at(tracer, i)->ends_contour)
            put_16(out, i);
    put_16(out, 0); /* the size of its instructions */
    for (unsigned i = 0; i < outline->point_count; i++)
        buffer_append_char(out, (char)(ON_CURVE | flags_of(step_to(tracer, i, AXIS_X), AXIS_X) |
                                       flags_of(step_to(tracer, i, AXIS_Y), AXIS_Y)));
    for (enum axis axis = AXIS_X; axis <= AXIS_Y; axis++) {
        for (unsigned i = 0; i < outline->point_count; i++) {
            int step = step_to(tracer, i, axis);
            if (is_short(step))
                buffer_append_char(out, (char)max_int(step, -step));
            else if (step != 0)
                put_16(out, step);
        }
    }
    buffer_align(out, 4);
}

static struct bounds unite(struct bounds a, struct bounds b)
{
    return (struct bounds){min_int(a.left, b.left), min_int(a.bottom, b.bottom),
                           max_int(a.right, b.right), max_int(a.top, b.top)};
}

/* Takes the corners that have been traced. */
static bool add_outline(struct tracer *tracer)
{
    struct truetype *ttf = tracer->ttf;
    struct error *error = tracer->reader.error;
    struct outline outline = {
        .offset = ttf->glyf.size,
        .advance = max_int(0, tracer->metrics.advance) * ttf->unit,
        .point_count = (unsigned)tracer->corners.count,
    };
    if (outline.point_count > LIMIT_TRUETYPE_POINTS)
        return fail_limit(error, NO_OFFSET,
                          "the outline of glyph %04X has more than the limit of %d points",
                          tracer->metrics.code, LIMIT_TRUETYPE_POINTS);
    for (unsigned i = 0; i < outline.point_count; i++) {
        int x = coordinate(tracer, i, AXIS_X);
        int y = coordinate(tracer, i, AXIS_Y);
        struct bounds point = {x, y, x, y};
        outline.bounds = i == 0 ? point : unite(outline.bounds, point);
        outline.contour_count += corner_at(tracer, i)->ends_contour;
    }
    if (outline.point_count > 0) {
        write_outline(tracer, &outline);
        ttf->bounds = ttf->most_points == 0 ? outline.bounds : unite(ttf->bounds, outline.bounds);
    }
    ttf->widest = max_int(ttf->widest, outline.advance);
    ttf->most_points = (unsigned)max_u64(ttf->most_points, outline.point_count);
    ttf->most_contours = (unsigned)max_u64(ttf->most_contours, outline.contour_count);
    array_push(&ttf->outlines, outline);
    tracer->corners.count = 0;
    if (ttf->glyf.size > LIMIT_TABLE_BYTES)
        return fail_limit(error, NO_OFFSET, "its TrueType font is above the limit of %d MiB",
                          (int)(LIMIT_TABLE_BYTES / MIB));
    return array_ok(&ttf->outlines, error) && interrupt_check(error);
}

static bool add_ink(struct tracer *tracer)
{
    struct error *error = tracer->reader.error;
    struct image bitmap = {0};
    struct image roles = {0};
    bool ok = !glyph_has_pixels(&tracer->metrics) ||
              (glyph_reader_load(&tracer->reader, &tracer->metrics, &bitmap) &&
               ink_find_roles(&tracer->style, &bitmap, &roles, error) &&
               trace_pixels(&roles, ROLE_INK, ROLE_INK, &tracer->corners, error));
    image_destroy(&bitmap);
    image_destroy(&roles);
    return ok && add_outline(tracer);
}

/* The same box as text/ draws. Programs want one even where the game has a fallback. */
static bool add_missing_box(struct tracer *tracer)
{
    tracer->metrics = typeset_missing_box(tracer->ttf->font);
    int16_t width = (int16_t)tracer->metrics.width;
    int16_t height = (int16_t)tracer->metrics.height;
    int16_t right = (int16_t)(width - 1);
    int16_t bottom = (int16_t)(height - 1);
    const struct corner corners[] = {
        {0, 0}, {width, 0},  {width, height}, {0, height, .ends_contour = true},
        {1, 1}, {1, bottom}, {right, bottom}, {right, 1, .ends_contour = true},
    };
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        array_push(&tracer->corners, corners[i]);
    return add_outline(tracer);
}

/* An opaque layer goes on beneath those above it, so that no seam shows between them. */
static bool add_layers(struct tracer *tracer, const struct layers *layers)
{
    for (unsigned number = 1; number <= layers->count; number++) {
        struct rgba colour = layers->colours[number - 1];
        if (!trace_pixels(&layers->numbers, number, colour.a == 255 ? layers->count : number,
                          &tracer->corners, tracer->reader.error) ||
            !add_outline(tracer))
            return false;
        array_push(&tracer->ttf->layer_colours, colour);
    }
    return array_ok(&tracer->ttf->layer_colours, tracer->reader.error);
}

static bool add_colours(struct tracer *tracer, unsigned glyph, unsigned most)
{
    struct image bitmap;
    struct layers layers = {0};
    bool ok = glyph_reader_load(&tracer->reader, &tracer->metrics, &bitmap);
    if (ok && layers_are_needed(&tracer->style, &bitmap))
        ok = layers_find(&tracer->style, &bitmap, most, &layers, tracer->reader.error);
    struct outline *outline = truetype_outline(tracer->ttf, glyph);
    outline->first_layer = (unsigned)tracer->ttf->layer_colours.count;
    outline->layer_count = layers.count;
    ok = ok && add_layers(tracer, &layers);
    image_destroy(&bitmap);
    image_destroy(&layers.numbers);
    return ok;
}

/* Layers are glyphs too, and all must fit the format's limit. */
static unsigned layers_per_glyph(const struct font *font)
{
    uint64_t area = 1;
    for (uint32_t i = 0; i < font->exported_count; i++) {
        struct glyph glyph = export_metrics(font, i);
        area += (uint64_t)glyph.width * (uint64_t)glyph.height;
    }
    uint64_t room = (LIMIT_TRUETYPE_GLYPHS - 1) / max_u64(1, font->exported_count) - 1;
    return (unsigned)min_u64(min_u64(MOST_LAYERS, room), max_u64(2, LIMIT_LAYER_PIXELS / area));
}

bool truetype_trace_glyphs(struct truetype *ttf)
{
    const struct font *font = ttf->font;
    if (font->exported_count >= LIMIT_TRUETYPE_GLYPHS)
        return fail_limit(ttf->request->error, NO_OFFSET,
                          "it has more characters than the %d that TrueType can hold",
                          LIMIT_TRUETYPE_GLYPHS - 1);
    struct tracer tracer = {.ttf = ttf, .reader = view_glyph_reader(ttf->request)};
    bool ok = ink_style_find(&tracer.reader, &tracer.style) && add_missing_box(&tracer);
    for (uint32_t i = 0; ok && i < font->exported_count; i++) {
        tracer.metrics = export_metrics(font, i);
        ok = add_ink(&tracer);
    }
    unsigned most = ok ? layers_per_glyph(font) : 0;
    for (uint32_t i = 0; ok && most >= 2 && i < font->exported_count; i++) {
        tracer.metrics = export_metrics(font, i);
        ok = !glyph_has_pixels(&tracer.metrics) || add_colours(&tracer, 1 + i, most);
    }
    glyph_reader_close(&tracer.reader);
    array_free(&tracer.corners);
    return ok && buffer_ok(&ttf->glyf, ttf->request->error);
}
