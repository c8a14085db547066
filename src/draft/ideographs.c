#include "draft/ideographs.h"

#include "draft/resize.h"

enum {
    LARGEST_SQUARE = 18, /* pixels; above it, a hinted outline does as well */
    SIZE_SLACK = 3,
    MOST_DROPPED = 2
};

bool wants_bitmap_ideographs(const struct font_measurements *measures)
{
    return measures->glyphs.is_crisp &&
           measures->ink_room.bottom - measures->ink_room.top <= LARGEST_SQUARE;
}

/* The rows that the font's own ideographs take, or else all that ink may take. */
static struct box find_square(const struct font_measurements *measures, struct pool *pool,
                              int *advance)
{
    const struct room *room = &measures->ink_room;
    struct shape own = {.pool = pool};
    struct glyph_shape letter;
    *advance = 0;
    for (const char32_t *at = U"国東語本大中한"; *at; at++) {
        if (glyph_shapes_get(&measures->glyphs, pool, *at, &letter)) {
            own = shape_join(own, letter.ink);
            *advance = max_int(*advance, letter.advance);
        }
    }
    if (!shape_is_empty(own))
        return shape_frame(own);
    /* An outline or a shadow needs its rows too. */
    return (struct box){measures->backing.left,
                        max_int(room->top, measures->highest + measures->backing.top), 0,
                        min_int(room->bottom, measures->room.bottom - measures->backing.bottom)};
}

/* The largest that fits. Of two as large, the one with more glyphs keeps a text in one hand. */
static const struct typeface *choose(const struct typeface *const *faces, size_t count, int rows,
                                     int columns)
{
    const struct typeface *best = NULL;
    for (size_t i = 0; i < count; i++) {
        int height = box_height(faces[i]->square);
        if (height > rows || height < rows - SIZE_SLACK || box_width(faces[i]->square) > columns)
            continue;
        int lead = best ? height - box_height(best->square) : 1;
        if (lead > 0 || (lead == 0 && faces[i]->handle->num_glyphs > best->handle->num_glyphs))
            best = faces[i];
    }
    return best;
}

bool take_bitmap_ideograph(const struct font_measurements *measures, struct face_cache *faces,
                           struct pool *pool, uint32_t character, struct letter *letter)
{
    int own_advance;
    struct box square = find_square(measures, pool, &own_advance);
    const struct typeface *found[MOST_CANDIDATES];
    size_t count = face_cache_bitmaps(faces, character, found);
    int columns = letter_widest(measures, true);
    const struct typeface *face =
        choose(found, count, min_int(box_height(square), columns), columns);
    /* Legible ideographs matter more than the rows that only an outline or nothing would take. */
    if (!face)
        face = choose(found, count, min_int(measures->room.bottom - measures->room.top, columns),
                      columns);
    /* Dropping a row or two of a bitmap still beats an outline. */
    int side = min_int(box_height(square), columns);
    for (int excess = 1; !face && excess <= MOST_DROPPED; excess++)
        face = choose(found, count, side + excess, side + excess);
    struct shape ink;
    double advance;
    if (!face || !typeface_trace(face, character, &(struct tracing){0}, pool, &ink, &advance))
        return false;
    int spare = box_height(square) - box_height(face->square);
    ink =
        shape_move(ink, square.left - face->square.left, square.top + spare / 2 - face->square.top);
    int rows = box_width(face->square) > columns ? box_height(square)
                                                 : measures->room.bottom - measures->room.top;
    ink = resize_width(ink, min_int(ink.width, columns), true);
    ink = resize_height(ink, min_int(ink.height, rows), true);
    int least = min_int(box_width(face->square), columns) +
                max_int(1, measures->backing.left + measures->backing.right);
    *letter = (struct letter){.ink = ink,
                              .advance = max_int(own_advance, least),
                              .method = METHOD_BITMAP_FONT,
                              .face_name = face->name};
    bool fits = letter_place_exactly(measures, true, &letter->ink);
    letter->is_exact = box_width(face->square) <= columns && box_height(face->square) <= rows;
    return fits;
}
