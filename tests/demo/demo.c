/* make-demo FOLDER: writes the demo game, with letters from DejaVu and the X11 fixed fonts. */
#include <err.h>
#include <ft2build.h>
#include <glob.h>
#include FT_FREETYPE_H

#include "generators/game.h"

enum {
    MOST_GLYPHS = 1024,
    MOST_PAIRS = 1024
};

struct range {
    uint32_t first, last;
};

static const struct range latin[] = {{0x20, 0x7E}, {0xC0, 0xFF}, {0}};
static const struct range european[] = {{0x20, 0x7E}, {0xC0, 0xFF}, {0x410, 0x44F}, {0}};
static const struct range japanese[] = {
    {0x20, 0x7E},     {0x3041, 0x3093},
    {0x30A1, 0x30F6}, {0x4E00, 0x4EFF},
    {0x571F, 0x571F}, {0x5C71, 0x5C71},
    {0x5DDD, 0x5DDD}, {0x65E5, 0x65E5},
    {0x6708, 0x672C}, {0x6C34, 0x6C34},
    {0x706B, 0x706B}, {0x8A9E, 0x8A9E},
    {0x91D1, 0x91D1}, {0},
};

/* Something to try `missing` and `draft` with. */
static const char translation[] = "msgid \"\"\n"
                                  "msgstr \"Content-Type: text/plain; charset=UTF-8\\n\"\n\n"
                                  "msgid \"Finish the level\"\n"
                                  "msgstr \"Ukończ poziom\"\n\n"
                                  "msgid \"The quick brown fox\"\n"
                                  "msgstr \"Zażółć gęślą jaźń\"\n\n"
                                  "msgid \"Life, Light, Boat\"\n"
                                  "msgstr \"Życie, Światło, Łódź\"\n";

static FT_Face open_font(FT_Library library, const char *pattern)
{
    glob_t found;
    FT_Face font;
    if (glob(pattern, GLOB_BRACE, NULL, &found) != 0 ||
        FT_New_Face(library, found.gl_pathv[0], 0, &font) != 0)
        errx(1, "cannot open %s; install fonts-dejavu-core and xfonts-base", pattern);
    globfree(&found);
    return font;
}

static struct face_glyph copy_glyph(const struct face *face, uint32_t code, FT_GlyphSlot slot)
{
    const FT_Bitmap *bitmap = &slot->bitmap;
    struct face_glyph glyph = {code,
                               (int)bitmap->width,
                               (int)bitmap->rows,
                               slot->bitmap_left,
                               face->baseline - slot->bitmap_top,
                               (int)(slot->advance.x >> 6)};
    glyph.top = max_int(0, glyph.top);
    glyph.height = min_int(glyph.height, face->line_height - glyph.top);
    glyph.pixels = scratch((size_t)bitmap->width * bitmap->rows, sizeof *glyph.pixels);
    for (int y = 0; y < glyph.height; y++) {
        const uint8_t *row = bitmap->buffer + (ptrdiff_t)y * bitmap->pitch;
        for (int x = 0; x < glyph.width; x++) {
            int alpha = bitmap->pixel_mode == FT_PIXEL_MODE_MONO
                            ? 255 * (row[x / 8] >> (7 - x % 8) & 1)
                            : row[x];
            glyph.pixels[y * glyph.width + x] = (struct rgba){255, 255, 255, (uint8_t)alpha};
        }
    }
    return glyph;
}

static void copy_kerning(struct face *face, FT_Face font)
{
    struct face_pair *pairs = scratch(MOST_PAIRS, sizeof *pairs);
    for (uint32_t first = 'A'; first <= 'Z'; first++) {
        for (uint32_t second = ','; second <= 'z' && face->pair_count < MOST_PAIRS; second++) {
            FT_Vector kerning;
            if (FT_Get_Kerning(font, FT_Get_Char_Index(font, first),
                               FT_Get_Char_Index(font, second), FT_KERNING_DEFAULT,
                               &kerning) == 0 &&
                kerning.x != 0)
                pairs[face->pair_count++] =
                    (struct face_pair){first, second, (int)(kerning.x / 64)};
        }
    }
    face->pairs = pairs;
}

/* A size of 0 is the font's own. */
static struct face *load_face(FT_Face font, const char *name, unsigned size, bool is_smooth,
                              const struct range *ranges)
{
    if (size ? FT_Set_Pixel_Sizes(font, 0, size) : FT_Select_Size(font, 0))
        errx(1, "cannot set the size of %s", name);
    struct face *face = scratch(1, sizeof *face);
    face->name = name;
    face->baseline = (int)(font->size->metrics.ascender >> 6);
    face->line_height = face->baseline - (int)(font->size->metrics.descender / 64);
    face->glyphs = scratch(MOST_GLYPHS, sizeof *face->glyphs);
    for (; ranges->first; ranges++)
        for (uint32_t code = ranges->first; code <= ranges->last && face->glyph_count < MOST_GLYPHS;
             code++)
            if (FT_Get_Char_Index(font, code) &&
                FT_Load_Char(font, code, FT_LOAD_RENDER | (is_smooth ? 0 : FT_LOAD_TARGET_MONO)) ==
                    0)
                face->glyphs[face->glyph_count++] = copy_glyph(face, code, font->glyph);
    copy_kerning(face, font);
    FT_Done_Face(font);
    return face;
}

static struct rgba decorate_pixel(const struct face *face, const struct face_glyph *glyph, int x,
                                  int y, bool is_golden)
{
    if (is_fill(face_pixel(glyph, x, y))) {
        int depth = 255 * y / face->line_height;
        return is_golden ? (struct rgba){255, (uint8_t)(255 - depth * 2 / 3),
                                         (uint8_t)max_int(0, 190 - depth), 255}
                         : (struct rgba){255, 255, 255, 255};
    }
    for (int near = 0; near < 9; near++)
        if (is_fill(face_pixel(glyph, x + near % 3 - 1, y + near / 3 - 1)))
            return is_golden ? (struct rgba){96, 16, 24, 255} : (struct rgba){0, 0, 0, 255};
    return (struct rgba){0};
}

static struct face *add_outline(struct face *face, bool is_golden)
{
    for (struct face_glyph *glyph = face->glyphs; glyph < face->glyphs + face->glyph_count;
         glyph++) {
        struct face_glyph grown = {glyph->code, glyph->width + 2, glyph->height + 2,
                                   max_int(0, glyph->left), glyph->top};
        grown.advance = max_int(glyph->advance + 1, grown.left + grown.width);
        grown.pixels = scratch((size_t)grown.width * (size_t)grown.height, sizeof *grown.pixels);
        for (int i = 0; i < grown.width * grown.height; i++)
            grown.pixels[i] = decorate_pixel(face, glyph, glyph->left + i % grown.width - 1,
                                             glyph->top + i / grown.width - 1, is_golden);
        if (glyph->code != ' ')
            *glyph = grown;
    }
    face->line_height += 2;
    face->baseline++;
    return face;
}

#define FIXED(name) "/usr/share/{fonts/X11,X11/fonts,fonts}/misc/" name ".pcf*"
#define DEJAVU(name) "/usr/share/fonts/{truetype/dejavu,TTF,dejavu*}/" name ".ttf"

int main(int count, char **words)
{
    FT_Library library;
    if (count != 2 || FT_Init_FreeType(&library) != 0)
        errx(2, "usage: make-demo FOLDER");
    struct game_faces faces = {
        .tiny = load_face(open_font(library, FIXED("4x6")), "Tiny", 0, false, latin),
        .plain = load_face(open_font(library, FIXED("7x13")), "Plain", 0, false, european),
        .outlined = add_outline(load_face(open_font(library, DEJAVU("DejaVuSans-Bold")), "Outline",
                                          14, false, european),
                                false),
        .smooth = load_face(open_font(library, DEJAVU("DejaVuSans")), "Smooth", 20, true, european),
        .coloured = add_outline(
            load_face(open_font(library, DEJAVU("DejaVuSerif-Bold")), "Golden", 22, false, latin),
            true),
        .japanese = load_face(open_font(library, FIXED("18x18ja")), "Japanese", 0, false, japanese),
        .track_blocks = 60,
        .picture_side = 128,
    };
    save_game(&faces, words[1]);
    blob_save(blob_of(translation, strlen(translation)), words[1], "polish.po");
    FT_Done_FreeType(library);
    blobs_free();
    return 0;
}
