/* The marks that are drawn for a font that has none to lift. */
#include <math.h>

#include "draft/marks/marks.h"
#include "draft/pen.h"

enum {
    MOST_POINTS = 9,
    LARGEST_FOR_PATTERNS = 11 /* the height of small letters */
};

/* Points are in hundredths of the height of small letters, with y upwards. */
static const struct drawing {
    const char *thin; /* patterns for small fonts without smoothing, by the weight of their stems */
    const char *bold;
    int count;
    struct pen_point points[MOST_POINTS];
    double taper;  /* the weight at the end, if it is not that at the start */
    double repeat; /* the distance to a second copy */
    double offset; /* see struct mark */
    bool is_touching;
} drawings[MARK_COUNT] = {
    [MARK_ACUTE] = {".# #.", ".## ##.", 2, {{20, 24}, {0, 0}}, .taper = 0.7, .offset = 8},
    [MARK_GRAVE] = {"#. .#", "##. .##", 2, {{0, 24}, {20, 0}}, .taper = 0.7, .offset = -8},
    [MARK_CIRCUMFLEX] = {".#. #.#", ".###. ##.##", 3, {{0, 0}, {22, 21}, {44, 0}}},
    [MARK_CARON] = {"#.# .#.", "##.## .###.", 3, {{0, 21}, {22, 0}, {44, 21}}},
    [MARK_BREVE] = {"#..# .##.",
                    "#...# .###.",
                    7,
                    {{0, 21}, {4, 9}, {13, 2}, {24, 0}, {35, 2}, {44, 9}, {48, 21}}},
    [MARK_TILDE] = {".#.# #.#.",
                    ".##.# #.##.",
                    8,
                    {{0, 0}, {5, 10}, {13, 14}, {22, 10}, {32, 4}, {41, 0}, {49, 4}, {54, 14}}},
    [MARK_MACRON] = {"###", "####", 2, {{0, 0}, {56, 0}}},
    [MARK_DOT] = {"#", "##", 1},
    [MARK_DIAERESIS] = {"#.#", "##.##", 1, .repeat = 40},
    [MARK_RING] =
        {".#. #.# .#.",
         ".##. #..# .##.",
         9,
         {{15, 0}, {4, 4}, {0, 15}, {4, 26}, {15, 30}, {26, 26}, {30, 15}, {26, 4}, {13, 0}}},
    [MARK_DOUBLE_ACUTE] = {".#.# #.#.",
                           ".##.## ##.##.",
                           2,
                           {{15, 24}, {0, 0}},
                           .taper = 0.7,
                           .repeat = 32,
                           .offset = 8},
    [MARK_HOOK] = {"## .#",
                   "### .##",
                   7,
                   {{0, 28}, {10, 31}, {20, 28}, {23, 21}, {19, 14}, {11, 10}, {10, 0}}},
    [MARK_CEDILLA] = {".# ##",
                      ".## ##.",
                      7,
                      {{14, 38}, {10, 24}, {20, 21}, {25, 12}, {20, 3}, {10, 0}, {-2, 2}},
                      .is_touching = true},
    [MARK_OGONEK] = {"#. .#",
                     "##. .##",
                     7,
                     {{22, 38}, {8, 28}, {1, 18}, {0, 10}, {5, 2}, {15, 0}, {28, 3}},
                     .is_touching = true},
    [MARK_DOT_BELOW] = {"#", "##", 1},
    [MARK_COMMA_BELOW] = {".# #.", ".## ##.", 2, {{9, 26}, {0, 0}}, .taper = 0.55},
};

double mark_weight(const struct font_measurements *measures)
{
    const struct proportions *small = &measures->cases[CASE_SMALL];
    double weight = fmin(0.8 * (small->stem + small->bar) / 2, 0.17 * proportions_height(small));
    return fmax(weight, fmin(1.05, small->stem));
}

struct shape mark_finish(const struct font_measurements *measures, struct shape strokes)
{
    if (measures->glyphs.is_crisp)
        return shape_sharpen(strokes);
    return measures->font->pixels.takes_user_palette ? pen_solidify(strokes) : strokes;
}

static struct shape draw_strokes(const struct font_measurements *measures, struct pool *pool,
                                 const struct drawing *drawing, double unit)
{
    const struct proportions *small = &measures->cases[CASE_SMALL];
    double weight = mark_weight(measures);
    if (drawing->count == 1)
        weight = fmax(1.2, fmin(small->stem * 1.25, fmax(30 * unit, 2)));
    else if (drawing->taper > 0)
        weight *= 1.2;
    else if (drawing->count == MOST_POINTS)
        weight = fmin(weight, fmax(0.9, 11 * unit));
    /* The lowest stroke rests on the edge of a row, which keeps it sharp. */
    struct pen_point points[MOST_POINTS];
    for (int i = 0; i < drawing->count; i++) {
        double rise = drawing->points[i].y * unit;
        points[i] = (struct pen_point){
            drawing->points[i].x * unit + small->slant * rise + weight / 2, -rise - weight / 2};
    }
    double taper = drawing->taper > 0 ? drawing->taper : 1;
    struct shape shape =
        pen_stroke(pool, (struct stroke){points, drawing->count, weight, weight * taper});
    if (drawing->repeat > 0)
        shape = shape_join(
            shape, shape_move(shape, (int)lround(fmax(drawing->repeat * unit, weight + 1)), 0));
    return mark_finish(measures, shape);
}

struct mark mark_draw(const struct font_measurements *measures, struct pool *pool,
                      enum mark_kind kind)
{
    const struct drawing *drawing = &drawings[kind];
    const struct proportions *small = &measures->cases[CASE_SMALL];
    double height = proportions_height(small);
    if (measures->has_only_capitals || measures->has_small_capitals)
        height = 0.72 * proportions_height(&measures->cases[CASE_CAPITAL]);
    struct mark mark = {
        .gap = drawing->is_touching ? 0 : max_int(1, (int)lround(0.13 * height)),
        .offset = drawing->offset * height / 100,
    };
    if (measures->glyphs.is_crisp && height <= LARGEST_FOR_PATTERNS) {
        mark.shape = pen_pattern(pool, small->stem >= 2 ? drawing->bold : drawing->thin);
        if (small->stem >= 4)
            mark.shape = shape_join(mark.shape, shape_move(mark.shape, 1, 0));
        if (small->bar >= 2 && kind != MARK_RING)
            mark.shape = shape_join(mark.shape, shape_move(mark.shape, 0, 1));
    } else {
        /* Small marks need more than their share of pixels to be read. */
        double size = drawing->is_touching ? 1 + 0.88 * height : fmax(height, 6 + 0.52 * height);
        mark.shape = draw_strokes(measures, pool, drawing, size / 100);
    }
    return mark;
}
