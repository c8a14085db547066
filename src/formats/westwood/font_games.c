#include "formats/westwood/font_games.h"

#include <fnmatch.h>

#include "formats/westwood/mix_index.h"

static bool matches(const char *pattern, const char *text)
{
    return fnmatch(pattern, text, FNM_CASEFOLD | FNM_EXTMATCH) == 0;
}

enum westwood_game westwood_game_of(const struct font_rebuild *rebuild, bool is_v4)
{
    const struct known_file *file = rebuild->known;
    if (is_v4 || (file->archive_format && file->archive_format->rebuild_archive == mix_rebuild))
        return WESTWOOD_COMMAND_AND_CONQUER;
    if (matches("@(new6p|new8p|new10p|std3p|intro)*", file->name) || matches("*dune*", file->path))
        return WESTWOOD_DUNE_II;
    return WESTWOOD_UNKNOWN;
}

/* An ß has three bars, one above the other, and its stem alone reaches below them. */
static bool looks_like_sharp_s(const struct image *image)
{
    size_t width = image->shape.width;
    size_t bottom = image->shape.height - 1;
    int bars = 0;
    for (size_t y = 0; y <= bottom; y++)
        bars += *image_at(image, width / 2, y) != 0 &&
                (y == 0 || *image_at(image, width / 2, y - 1) == 0);
    size_t stem_end = 0;
    for (size_t x = 0; x < width; x++)
        stem_end = *image_at(image, x, bottom) != 0 ? x + 1 : stem_end;
    return bars == 3 && stem_end > 0 && stem_end < width / 2;
}

bool westwood_is_cutscene_font(struct font_rebuild *rebuild, enum westwood_game game)
{
    const struct glyph *glyph = font_find_code(&rebuild->document->font, DUNE_CUTSCENE_SHARP_S);
    if (game == WESTWOOD_COMMAND_AND_CONQUER || !glyph || !glyph_has_pixels(glyph))
        return false;
    struct image image = {0};
    bool is_it = matches("intro*", rebuild->known->name) ||
                 (glyph_reader_load(rebuild->pixels, glyph, &image) && looks_like_sharp_s(&image));
    image_destroy(&image);
    return is_it;
}
