#include "analysis/glyph_shapes.h"

#include <unictype.h>

enum {
    LEVELS = 256,
    MOST_ROWS = 64,
    LEAST_SAMPLES = 24
};

static const char32_t usual_samples[] = U"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
                                        U"2358éèêäöüñçÉÄÖÜ,国語の";

static bool shows_a_letter(struct glyph_reader *reader, const struct glyph *glyph)
{
    return glyph && glyph_has_pixels(glyph) && glyph->unicode != NO_CHARACTER &&
           uc_is_graph(glyph->unicode) && font_check_letter(reader, glyph->unicode) == LETTER_SHOWN;
}

/* A font of another script, or of digits, is judged by whatever it has. */
static void gather_samples(struct glyph_shapes *glyphs)
{
    const struct font *font = &glyphs->reader->document->font;
    for (const char32_t *at = usual_samples; *at; at++)
        if (shows_a_letter(glyphs->reader, font_find_character(font, *at)))
            samples_add(&glyphs->samples, glyphs->reader, font_find_character(font, *at));
    samples_take(&glyphs->samples, glyphs->reader,
                 (struct sampling){shows_a_letter, 0, font->glyph_count / 256 + 1, LEAST_SAMPLES});
}

static int level_of(const struct ink_style *ink, struct rgba pixel)
{
    if (ink->backing == BACKING_DARKER)
        return colour_lightness(pixel);
    return ink->backing == BACKING_LIGHTER ? 255 - colour_lightness(pixel) : pixel.a;
}

static int percentile(const uint64_t counts[LEVELS], unsigned percent)
{
    uint64_t total = 0;
    for (int level = 0; level < LEVELS; level++)
        total += counts[level];
    int level = 0;
    for (uint64_t seen = counts[0]; seen * 100 < total * percent; seen += counts[level])
        level++;
    return level;
}

static void find_levels(struct glyph_shapes *glyphs)
{
    uint64_t counts[ROLE_INK + 1][LEVELS] = {0};
    uint64_t alphas[LEVELS] = {0};
    for (size_t n = 0; n < glyphs->samples.count; n++) {
        const struct sample *at = &glyphs->samples.items[n];
        for (size_t i = 0; i < image_area(&at->picture); i++) {
            struct rgba pixel = image_nth(&at->picture, i);
            counts[ink_role(&glyphs->ink, pixel)][level_of(&glyphs->ink, pixel)]++;
            alphas[pixel.a] += pixel.a > 0;
        }
    }
    /* Among colours, a darker one is more likely a shade than a smoothed edge. */
    bool is_shaded = glyphs->ink.has_colours && glyphs->ink.backing != BACKING_NONE;
    glyphs->ground_level = percentile(counts[ROLE_BACKING], 50);
    glyphs->full_level =
        max_int(glyphs->ground_level + 1, percentile(counts[ROLE_INK], is_shaded ? 10 : 99));
    bool has_one_alpha = percentile(alphas, 2) == percentile(alphas, 98);
    bool has_two_levels = glyphs->ink.backing == BACKING_FAINTER
                              ? percentile(alphas, 2) == glyphs->ground_level
                              : has_one_alpha;
    bool is_indexed = glyphs->reader->document->font.pixels.layout == LAYOUT_INDEXED;
    glyphs->is_crisp = glyphs->ink.backing == BACKING_STRONGER;
    glyphs->is_crisp |= has_two_levels && (is_indexed || glyphs->ink.has_colours ||
                                           percentile(counts[ROLE_INK], 3) == glyphs->full_level);
}

static bool has_texture(const struct glyph_shapes *glyphs)
{
    uint16_t counts[MOST_ROWS][PALETTE_SIZE] = {0};
    unsigned total = 0;
    for (size_t n = 0; n < glyphs->samples.count; n++) {
        const struct sample *at = &glyphs->samples.items[n];
        for (size_t i = 0; i < image_area(&at->picture) && total < UINT16_MAX; i++) {
            size_t row = (size_t)at->glyph->top + i / at->picture.shape.width;
            if (ink_role(&glyphs->ink, image_nth(&at->picture, i)) == ROLE_INK) {
                counts[row % MOST_ROWS][at->picture.pixels[i]]++;
                total++;
            }
        }
    }
    unsigned explained = 0;
    for (int row = 0; row < MOST_ROWS; row++) {
        int most = 0;
        for (int index = 0; index < PALETTE_SIZE; index++)
            most = max_int(most, counts[row][index]);
        explained += (unsigned)most;
    }
    return explained * 4 < total * 3;
}

bool glyph_shapes_open(struct glyph_shapes *glyphs, struct glyph_reader *reader, struct pool *pool)
{
    *glyphs = (struct glyph_shapes){.reader = reader};
    if (!ink_style_find(reader, &glyphs->ink))
        return false;
    letter_check_open(&glyphs->letters, reader);
    gather_samples(glyphs);
    if (glyphs->ink.backing == BACKING_DETAILS)
        glyphs->ink.backing = BACKING_NONE;
    find_levels(glyphs);
    glyphs->keeps_texture = glyphs->is_crisp &&
                            reader->document->font.pixels.layout == LAYOUT_INDEXED &&
                            has_texture(glyphs);
    glyphs->sample_shapes = arena_array(&pool->arena, glyphs->samples.count + 1,
                                        sizeof *glyphs->sample_shapes, reader->error);
    for (size_t i = 0; glyphs->sample_shapes && i < glyphs->samples.count; i++)
        glyphs->sample_shapes[i] = glyph_shapes_trace(glyphs, pool, glyphs->samples.items[i].glyph,
                                                      &glyphs->samples.items[i].picture);
    return reader->error->kind == ERROR_NONE;
}

void glyph_shapes_close(struct glyph_shapes *glyphs)
{
    samples_free(&glyphs->samples);
}

static uint8_t cover_of(const struct glyph_shapes *glyphs, struct rgba pixel)
{
    if (glyphs->is_crisp)
        return ink_role(&glyphs->ink, pixel) == ROLE_INK ? FULL_COVER : 0;
    int cover = (level_of(&glyphs->ink, pixel) - glyphs->ground_level) * FULL_COVER /
                (glyphs->full_level - glyphs->ground_level);
    if (glyphs->ink.backing == BACKING_DARKER || glyphs->ink.backing == BACKING_LIGHTER)
        cover = cover * pixel.a / 255;
    /* A lossy texture leaves specks in the backing. */
    int least = glyphs->ink.backing == BACKING_NONE ? 1 : FULL_COVER / 12;
    return cover < least ? 0 : (uint8_t)min_int(cover, FULL_COVER);
}

struct shape glyph_shapes_trace(const struct glyph_shapes *glyphs, struct pool *pool,
                                const struct glyph *glyph, const struct image *picture)
{
    struct box box = {.right = (int)picture->shape.width, .bottom = (int)picture->shape.height};
    struct shape shape = shape_create(pool, box);
    for (size_t i = 0; i < (size_t)shape.width * (size_t)shape.height; i++) {
        shape.cells[i].cover = cover_of(glyphs, image_nth(picture, i));
        if (glyphs->keeps_texture && shape.cells[i].cover > 0)
            shape.cells[i].index = picture->pixels[i];
    }
    return shape_trim(
        shape_move(shape, font_clamp_metric(glyph->left), font_clamp_metric(glyph->top)));
}

bool glyph_shapes_get(const struct glyph_shapes *glyphs, struct pool *pool, uint32_t character,
                      struct glyph_shape *letter)
{
    const struct glyph *glyph = font_find_character(&glyphs->reader->document->font, character);
    if (!glyph || !letter_is_proven(&glyphs->letters, character))
        return false;
    struct image picture;
    bool ok = glyph_reader_load(glyphs->reader, glyph, &picture);
    if (ok)
        *letter = (struct glyph_shape){glyph_shapes_trace(glyphs, pool, glyph, &picture),
                                       font_clamp_metric(glyph->advance), glyph};
    image_destroy(&picture);
    return ok;
}

bool glyph_shapes_get_first(const struct glyph_shapes *glyphs, struct pool *pool,
                            const char32_t *characters, struct glyph_shape *letter)
{
    for (; *characters; characters++)
        if (glyph_shapes_get(glyphs, pool, *characters, letter) && !shape_is_empty(letter->ink))
            return true;
    return false;
}
