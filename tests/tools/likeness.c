/*
 * likeness FONT EDITS: how much the letters that EDITS redraws are like the font's own, as the mean
 * Dice coefficient of their ink, each at its best place along the line. It also compares the widths
 * of a line of text, where the font has its letters.
 */
#include <err.h>
#include <math.h>
#include <stdio.h>

#include "analysis/glyph_shapes.h"
#include "base/limits.h"
#include "tree/tree.h"
#include "views/parts.h"

struct side {
    struct tree *tree;
    struct open_document font;
    struct glyph_reader reader;
    struct glyph_shapes shapes;
};

static void open_side(struct side *side, const char *path, const char *edits, struct pool *pool)
{
    struct tree_options options = {.cache_size = 64 * MIB, .show = SHOW_ALL, .edits = edits};
    side->tree = tree_open(path, &options, pool->error);
    if (!side->tree || !entry_open_document(tree_root(side->tree), &side->font, pool->error))
        errx(1, "%s: %s", path, pool->error->cause);
    side->reader = (struct glyph_reader){side->font.document, side->font.cache, pool->error};
    if (!glyph_shapes_open(&side->shapes, &side->reader, pool))
        errx(1, "%s: %s", path, pool->error->cause);
}

static double best_likeness(struct shape own, struct shape draft)
{
    double best = 0;
    for (int x = own.left - draft.width; x < own.left + own.width; x++)
        best = fmax(best, dice_coefficient(own, shape_move(draft, x - draft.left, 0)));
    return best;
}

/* 0 if the font lacks a letter. */
static int width_of(const struct side *side, const char32_t *line)
{
    int width = 0;
    for (; *line; line++) {
        const struct glyph *glyph = font_find_character(&side->font.document->font, *line);
        if (!glyph)
            return 0;
        width += glyph->advance;
    }
    return width;
}

static void compare_widths(const struct side *artist, const struct side *drafted, const char *name,
                           const char32_t *line)
{
    int own = width_of(artist, line);
    if (own > 0)
        printf(", %s line %+.0f%%", name, 100.0 * (width_of(drafted, line) - own) / own);
}

int main(int count, char **words)
{
    static struct side artist;
    static struct side drafted;
    static struct error error;
    static struct pool pool = {.error = &error};
    if (count != 3 || *words[2] != '/')
        errx(2, "usage: likeness FONT /PATH/OF/EDITS");
    open_side(&artist, words[1], NULL, &pool);
    open_side(&drafted, words[1], words[2], &pool);
    const struct font *font = &drafted.font.document->font;
    double sum = 0;
    int letters = 0;
    for (size_t i = 0; i < font->edited_pictures.count; i++) {
        uint32_t character = font_character_at(font, font->edited_pictures.items[i].code);
        struct glyph_shape own;
        struct glyph_shape draft;
        if (glyph_shapes_get(&artist.shapes, &pool, character, &own) &&
            glyph_shapes_get(&drafted.shapes, &pool, character, &draft)) {
            sum += best_likeness(own.ink, draft.ink);
            letters++;
        }
    }
    if (letters == 0)
        errx(1, "EDITS redraws no letter of %s", words[1]);
    printf("%.3f over %d letters", sum / letters, letters);
    compare_widths(&artist, &drafted, "French",
                   U"Où êtes-vous allé, à côté du château, mon frère?");
    compare_widths(&artist, &drafted, "Russian",
                   U"Съешь же еще этих мягких французских булок, да выпей чаю");
    putchar('\n');
    return 0;
}
