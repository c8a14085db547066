/* Derives all that the views need from a font's tables, so that none has to scan them. */
#include <stdlib.h>

#include "base/hash.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "model/document.h"
#include "model/font.h"

static int compare_glyphs(const void *first, const void *second)
{
    const struct glyph *a = first;
    const struct glyph *b = second;
    if (a->code != b->code)
        return compare_u64(a->code, b->code);
    if (a->code == NO_CODE)
        return compare_u64(a->index, b->index);
    return compare_u64(a->arrival, b->arrival);
}

static void sort_glyphs(struct font *font)
{
    struct glyph *glyphs = font->glyphs;
    bool is_sorted = true;
    for (uint32_t i = 1; i < font->glyph_count && is_sorted; i++)
        is_sorted = compare_glyphs(&glyphs[i - 1], &glyphs[i]) < 0;
    if (!is_sorted)
        qsort(glyphs, font->glyph_count, sizeof *glyphs, compare_glyphs);
    for (uint32_t i = 0; i < font->glyph_count; i++) {
        bool is_repeat = i > 0 && glyphs[i].code == glyphs[i - 1].code &&
                         (glyphs[i].code != NO_CODE || glyphs[i].index == glyphs[i - 1].index);
        glyphs[i].repeat = is_repeat ? glyphs[i - 1].repeat + 1 : 1;
    }
}

/* A position with the key that it is sorted by. */
struct keyed {
    uint64_t key;
    uint32_t position;
};

static int compare_keyed(const void *first, const void *second)
{
    const struct keyed *a = first;
    const struct keyed *b = second;
    return a->key != b->key ? compare_u64(a->key, b->key) : compare_u64(a->position, b->position);
}

/* Sorts, keeps the earliest position of each key, and returns how many are left. */
static uint32_t sort_distinct(struct keyed *keys, uint32_t count)
{
    qsort(keys, count, sizeof *keys, compare_keyed);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++)
        if (kept == 0 || keys[i].key != keys[kept - 1].key)
            keys[kept++] = keys[i];
    return kept;
}

static bool is_letter(const struct glyph *glyph)
{
    return glyph->unicode != NO_CHARACTER && !glyph->is_damaged && !glyph_is_empty_slot(glyph);
}

/* A letter that was left at its old code yields to the same one at its code in the font's page. */
static bool is_superseded(const struct font *font, const struct glyph *glyph)
{
    if (!font->older_charmap || glyph->unicode == charmap_character(font->charmap, glyph->code))
        return false;
    const struct glyph *newer = font_find_code(font, charmap_code(font->charmap, glyph->unicode));
    return newer && newer->unicode == glyph->unicode && is_letter(newer);
}

static bool index_characters(struct document *document, struct keyed *keys)
{
    struct font *font = &document->font;
    uint32_t count = 0;
    for (uint32_t i = 0; i < font->glyph_count; i++)
        if (is_letter(&font->glyphs[i]) && !is_superseded(font, &font->glyphs[i]))
            keys[count++] = (struct keyed){font->glyphs[i].unicode, i};
    count = sort_distinct(keys, count);
    font->exported = document_array(document, count, sizeof *font->exported);
    if (!font->exported)
        return false;
    for (uint32_t i = 0; i < count; i++)
        font->exported[i].glyph = keys[i].position;
    font->exported_count = count;
    return true;
}

static bool index_pairs(struct document *document, struct keyed *keys)
{
    struct font *font = &document->font;
    for (uint32_t i = 0; i < font->pair_count; i++)
        keys[i] = (struct keyed){(uint64_t)font->pairs[i].first << 32 | font->pairs[i].second, i};
    uint32_t count = sort_distinct(keys, font->pair_count);
    uint32_t *order = document_array(document, count, sizeof *order);
    if (!order)
        return false;
    for (uint32_t i = 0; i < count; i++)
        order[i] = keys[i].position;
    font->pair_order = order;
    font->distinct_pair_count = count;
    return true;
}

static bool index_blocks(struct document *document)
{
    struct font *font = &document->font;
    uint32_t *blocks = NULL;
    for (uint32_t i = 0; i < font->glyph_count && font->glyphs[i].code != NO_CODE; i++) {
        uint32_t block = font->glyphs[i].code >> 8;
        if (blocks && blocks[font->block_count - 1] == block)
            continue;
        blocks = document_grow(document, blocks, font->block_count, sizeof *blocks);
        if (!blocks)
            return false;
        blocks[font->block_count++] = block;
    }
    font->blocks = blocks;
    return true;
}

static bool build_indices(struct document *document)
{
    const struct font *font = &document->font;
    struct keyed *keys = malloc((max_u64(font->glyph_count, font->pair_count) + 1) * sizeof *keys);
    bool ok = keys ? index_characters(document, keys) && index_pairs(document, keys) &&
                         index_blocks(document)
                   : fail_memory(&document->error);
    free(keys);
    return ok;
}

/* Glyphs may share their pixels, so a small file can ask for any amount of drawing. */
static void limit_area(struct document *document)
{
    struct font *font = &document->font;
    uint64_t area = 0;
    for (struct glyph *glyph = font->glyphs; glyph < font->glyphs + font->glyph_count; glyph++) {
        area += glyph->is_damaged ? 0 : (uint64_t)glyph->width * (uint64_t)glyph->height;
        if (area > LIMIT_FONT_PIXELS) {
            fail_limit(&document->error, NO_OFFSET,
                       "its glyphs have an area above the limit of %ju pixels",
                       (uintmax_t)LIMIT_FONT_PIXELS);
            glyph->is_damaged = true;
        }
    }
}

static void measure_frame(struct font *font)
{
    font->frame_bottom = font->frame_width = 1;
    for (const struct glyph *glyph = font->glyphs; glyph < font->glyphs + font->glyph_count;
         glyph++) {
        if (font->has_fallback && glyph->index == font->fallback_index && !font->fallback &&
            !glyph->is_damaged)
            font->fallback = glyph;
        if (!glyph_has_pixels(glyph))
            continue;
        int left = font_clamp_metric(glyph->left);
        int top = font_clamp_metric(glyph->top);
        int right = max_int(left + glyph->width, font_clamp_metric(glyph->advance));
        font->frame_top = min_int(font->frame_top, top);
        font->frame_bottom = max_int(font->frame_bottom, top + glyph->height);
        font->frame_width = max_int(font->frame_width, max_int(right, 0) - min_int(left, 0));
    }
}

static void estimate_baseline(struct font *font)
{
    const struct glyph *capital = font_find_character(font, 'H');
    bool is_usable = capital && glyph_has_pixels(capital);
    font->baseline =
        is_usable ? font_clamp_metric(capital->top) + capital->height : font->line_height;
}

static void apply_palette(struct font *font, const struct font_options *options)
{
    if (font->pixels.takes_user_palette && options->palette) {
        font->pixels.palette = options->palette;
        font->options_hash =
            hash_bytes(font->options_hash, options->palette, sizeof *options->palette);
    }
}

void font_sort(struct document *document)
{
    struct font *font = &document->font;
    /* Even a font stored without alpha needs it, for its empty glyphs and the gaps on a page. */
    if (font->pixels.layout == LAYOUT_RGB)
        font->pixels.layout = LAYOUT_RGBA;
    if (font->glyph_count == 0) {
        /* Loops may then add to the pointer, which C does not allow for NULL. */
        static struct glyph no_glyphs[1];
        font->glyphs = no_glyphs;
        font->pair_count = 0;
    }
    sort_glyphs(font);
    limit_area(document);
}

/* The gap keeps a filtered glyph from picking up its neighbour. */
enum {
    GAP = 1,
    SMALLEST_PAGE = 64,
    USUAL_PAGE = 1024
};

static uint32_t power_of_two_from(uint32_t value)
{
    uint32_t power = 1;
    while (power < value)
        power *= 2;
    return power;
}

/* Returns the height used on the last page. */
static uint32_t pack(struct font *font, uint32_t side)
{
    uint32_t page = 0;
    uint32_t x = 0;
    uint32_t y = 0;
    uint32_t bottom = 0;
    for (struct exported_glyph *place = font->exported;
         place < font->exported + font->exported_count; place++) {
        const struct glyph *glyph = &font->glyphs[place->glyph];
        uint32_t width = glyph_has_pixels(glyph) ? (uint32_t)glyph->width + GAP : 0;
        uint32_t height = glyph_has_pixels(glyph) ? (uint32_t)glyph->height + GAP : 0;
        if (x + width > side) {
            x = 0;
            y = bottom;
        }
        if (y + height > side) {
            page++;
            x = y = bottom = 0;
        }
        *place = (struct exported_glyph){place->glyph, page, width ? (uint16_t)x : 0,
                                         width ? (uint16_t)y : 0};
        x += width;
        bottom = (uint32_t)max_u64(bottom, y + height);
    }
    font->page_count = page + 1;
    return bottom;
}

/* Packs a font's exported glyphs onto pages of one size, in rows and in Unicode order. */
static void font_plan_pages(struct font *font)
{
    int longest = SMALLEST_PAGE;
    for (uint32_t i = 0; i < font->exported_count; i++) {
        const struct glyph *glyph = &font->glyphs[font->exported[i].glyph];
        if (glyph_has_pixels(glyph))
            longest = max_int(longest, max_int(glyph->width, glyph->height) + GAP);
    }
    uint32_t side = power_of_two_from((uint32_t)longest);
    uint32_t used = pack(font, side);
    while (font->page_count > 1 && side < USUAL_PAGE) {
        side *= 2;
        used = pack(font, side);
    }
    font->page_width = side;
    font->page_height = font->page_count > 1 ? side : power_of_two_from(used);
}

void font_finish(struct document *document, const struct font_options *options)
{
    struct font *font = &document->font;
    if (!build_indices(document)) {
        *font = (struct font){0};
        return;
    }
    /* Only now, since ink is told from outline by the font's own colours. */
    apply_palette(font, options);
    measure_frame(font);
    if (font->line_height <= 0 && font->glyph_count > 0) {
        font->line_height = font->frame_bottom;
        font->is_line_height_estimated = true;
    }
    font->grid = sheet_grid_of(font, options->grid);
    if (!font->has_baseline)
        estimate_baseline(font);
    if (font->glyph_count > 0)
        font_plan_pages(font);
}
