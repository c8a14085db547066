/* same-letters FONT EXPORT: fails unless both have the same characters, metrics, pixels and
 * kerning. */
#include <err.h>

#include "base/limits.h"
#include "image/png_read.h"
#include "model/glyph_pixels.h"
#include "tree/tree.h"

struct side {
    struct tree *tree;
    struct open_document opened;
    struct error error;
    struct glyph_reader pixels;
    const struct font *font;
};

static void open_side(const char *path, struct side *side)
{
    const struct tree_options options = {.cache_size = 256 * MIB, .show = SHOW_ALL};
    side->tree = tree_open(path, &options, &side->error);
    if (!side->tree || !entry_open_document(tree_root(side->tree), &side->opened, &side->error))
        errx(1, "cannot open %s: %s", path, side->error.cause);
    side->pixels = (struct glyph_reader){side->opened.document, side->opened.cache, &side->error};
    side->font = &side->opened.document->font;
}

static bool look_alike(struct side *ours, const struct glyph *a, struct side *theirs,
                       const struct glyph *b)
{
    if (!glyph_has_pixels(a) || !glyph_has_pixels(b))
        return glyph_has_pixels(a) == glyph_has_pixels(b);
    struct image first = {0};
    struct image second = {0};
    bool is_same =
        a->left == b->left && a->top == b->top && glyph_reader_load(&ours->pixels, a, &first) &&
        glyph_reader_load(&theirs->pixels, b, &second) && pictures_look_alike(&first, &second);
    image_destroy(&first);
    image_destroy(&second);
    return is_same;
}

int main(int count, char **words)
{
    static struct side ours;
    static struct side theirs;
    if (count != 3)
        errx(2, "usage: same-letters FONT EXPORT");
    open_side(words[1], &ours);
    open_side(words[2], &theirs);
    const struct font *font = ours.font;
    if (theirs.opened.document->error.kind != ERROR_NONE ||
        theirs.font->glyph_count != font->exported_count ||
        theirs.font->line_height != font_line_spacing(font) ||
        theirs.font->baseline != font->baseline)
        errx(1, "%s: the export has a fault, or another header", words[1]);
    for (uint32_t i = 0; i < font->exported_count; i++) {
        const struct glyph *glyph = &font->glyphs[font->exported[i].glyph];
        const struct glyph *copy = font_find_code(theirs.font, glyph->unicode);
        if (!copy || copy->advance != glyph->advance || !look_alike(&ours, glyph, &theirs, copy))
            errx(1, "%s: U+%04X differs", words[1], glyph->unicode);
    }
    for (uint32_t i = 0; i < font->pair_count; i++) {
        const struct kerning_pair *pair = &font->pairs[i];
        const struct glyph *first = font_find_character(font, pair->first_unicode);
        const struct glyph *second = font_find_character(font, pair->second_unicode);
        if (first && second &&
            font_kerning(font, first->code, second->code) !=
                font_kerning(theirs.font, first->unicode, second->unicode))
            errx(1, "%s: the pair %04X %04X differs", words[1], pair->first, pair->second);
    }
    return 0;
}
