/* Tells which game a Westwood font is for. The quirks are in docs/layouts/westwood.md. */
#include "formats/westwood/font_games.h"

#include <fnmatch.h>

#include "formats/westwood/mix_index.h"

static bool matches(const char *pattern, const char *text)
{
    return fnmatch(pattern, text, FNM_CASEFOLD | FNM_EXTMATCH) == 0;
}

const char *const westwood_game_names[] = {[WESTWOOD_UNKNOWN] = "other",
                                           [WESTWOOD_DUNE_II] = "dune2",
                                           [WESTWOOD_COMMAND_AND_CONQUER] = "cnc",
                                           NULL};

/* Far above the font, a name that merely has "dune" in it is more likely chance. */
static bool lies_in_dune(const char *path)
{
    const char *start = strrchr(path, '/');
    while (start && start > path && *--start != '/')
        continue;
    return matches("*dune*", start ? start : path) || matches("*/?(open)dune*", path);
}

enum westwood_game westwood_game_of(struct font_rebuild *rebuild, bool is_v4)
{
    const struct known_file *file = rebuild->known;
    for (int game = 0; !is_v4 && file->options->game && westwood_game_names[game]; game++)
        if (strcmp(file->options->game, westwood_game_names[game]) == 0)
            return (enum westwood_game)game;
    if (is_v4 || (file->archive_format && file->archive_format->rebuild_archive == mix_rebuild))
        return WESTWOOD_COMMAND_AND_CONQUER;
    bool is_dune = matches("@(new6p|new8p|new10p|std3p|intro)*", file->name) ||
                   lies_in_dune(file->real_path ? file->real_path : file->path);
    rebuild->game_guess =
        is_dune ? "the game is taken to be Dune II, by the names of the font and its folders; "
                  "--game other overrules that"
                : "the game is taken not to be Dune II, which cannot use every page; --game dune2 "
                  "overrules that";
    return is_dune ? WESTWOOD_DUNE_II : WESTWOOD_UNKNOWN;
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
