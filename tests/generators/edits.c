#include "generators/edits.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/hash.h"
#include "model/glyph_pixels.h"

enum {
    LAST_CODE = 0xFFFD
};

struct maker {
    const struct open_document *opened;
    const struct font *font;
    struct edit_order order;
    uint64_t random;
    const struct glyph *model; /* a letter with ink, which lends its size and its pixel values */
    struct image model_picture;
};

static int pick(struct maker *maker, int low, int high)
{
    maker->random = hash_number(maker->random, 0);
    return low + (int)(maker->random % (uint64_t)(high - low + 1));
}

struct image load_glyph(const struct open_document *font, const struct glyph *glyph)
{
    struct error error = {0};
    struct glyph_reader reader = {
        .document = font->document, .cache = font->cache, .error = &error};
    struct image image = {.shape = glyph_shape(&font->document->font, glyph)};
    image.pixels = scratch(image_row_size(&image.shape), image.shape.height);
    if (!glyph_reader_fill(&reader, glyph, &image))
        errx(1, "cannot read glyph %04X: %s", glyph->code, error.cause);
    glyph_reader_close(&reader);
    return image;
}

static bool is_varied(const struct image *image)
{
    struct rgba first = image_get(image, 0, 0);
    for (size_t y = 0; y < image->shape.height; y++)
        for (size_t x = 0; x < image->shape.width; x++)
            if (abs(image_get(image, x, y).a - first.a) > 127 ||
                (first.a == 255 && abs(image_get(image, x, y).r - first.r) > 127))
                return true;
    return false;
}

static bool is_letter(const struct font *font, const struct glyph *glyph)
{
    return glyph->code != NO_CODE && glyph->code > '!' && glyph_has_pixels(glyph) &&
           !glyph->is_filler && font_find_code(font, glyph->code) == glyph;
}

/* The first from `start` on, going round, that has both ink and ground. */
static const struct glyph *find_letter(const struct maker *maker, uint32_t start)
{
    const struct font *font = maker->font;
    for (uint32_t i = 0; i < font->glyph_count; i++) {
        const struct glyph *glyph = &font->glyphs[(start + i) % font->glyph_count];
        if (!is_letter(font, glyph))
            continue;
        struct image picture = load_glyph(maker->opened, glyph);
        if (is_varied(&picture))
            return glyph;
    }
    return NULL;
}

/* Westwood's version 2 has one size for all glyphs. */
static bool has_one_size(const struct document *document)
{
    return document->format && strcmp(document->format, "Westwood FNT") == 0 &&
           document->font.version && strcmp(document->font.version, "2") == 0;
}

static struct made_glyph make_glyph(struct maker *maker, const struct glyph *like, uint32_t code)
{
    const struct image *model = &maker->model_picture;
    struct made_glyph made = {.metrics = *like, .picture = *model};
    struct glyph *metrics = &made.metrics;
    metrics->code = code;
    if (maker->order.is_wild && !has_one_size(maker->opened->document)) {
        metrics->width = pick(maker, 1, like->width + 4);
        metrics->height = pick(maker, 1, like->height + 2);
        metrics->left = pick(maker, 0, 1);
        metrics->top = pick(maker, -1, max_int(0, maker->font->line_height - metrics->height) + 1);
        metrics->advance = metrics->left + metrics->width + pick(maker, 1, 2);
    }
    made.picture.shape.width = (uint32_t)metrics->width;
    made.picture.shape.height = (uint32_t)metrics->height;
    made.picture.pixels = scratch(image_row_size(&made.picture.shape), made.picture.shape.height);
    for (size_t y = 0; y < made.picture.shape.height; y++) {
        for (size_t x = 0; x < made.picture.shape.width; x++) {
            size_t from_x = (size_t)pick(maker, 0, (int)model->shape.width - 1);
            size_t from_y = (size_t)pick(maker, 0, (int)model->shape.height - 1);
            memcpy(image_at(&made.picture, x, y), image_at(model, from_x, from_y),
                   model->shape.layout);
        }
    }
    return made;
}

/* A picture without transparency would have its corner's colour taken for the ground. */
static void keep_some_ground(const struct image *model, struct image *picture)
{
    for (size_t y = 0; y < model->shape.height; y++)
        for (size_t x = 0; x < model->shape.width; x++)
            if (image_get(model, x, y).a < image_get(picture, 0, 0).a)
                memcpy(picture->pixels, image_at(model, x, y), model->shape.layout);
}

static void add_glyph(struct maker *maker, struct made_edits *edits, const struct glyph *like,
                      uint32_t code)
{
    for (int i = 0; i < edits->glyph_count - edits->added_count; i++)
        if (edits->glyphs[i].metrics.code == code)
            return;
    struct made_glyph *made = &edits->glyphs[edits->glyph_count++];
    *made = make_glyph(maker, like, code);
    keep_some_ground(&maker->model_picture, &made->picture);
}

static void add_new_glyphs(struct maker *maker, struct made_edits *edits)
{
    const struct font *font = maker->font;
    bool is_first_ffn = font->version && strcmp(font->version, "100") == 0;
    bool is_bfn = strcmp(maker->opened->document->format, "Nintendo BFN") == 0;
    bool has_bytes_only =
        font->is_single_byte && (font->pixels.glyph_texture.format || is_first_ffn || is_bfn);
    uint32_t last = has_bytes_only ? 0xFE : LAST_CODE;
    if (has_one_size(maker->opened->document))
        last = 0x7E;
    int longest_step = maker->order.is_wild ? 20 : 1;
    for (uint32_t code = '#'; code <= last && edits->added_count < maker->order.added;
         code += (uint32_t)pick(maker, 1, longest_step)) {
        const struct glyph *old = font_find_code(font, code);
        if ((old && glyph_has_pixels(old)) || font_character_at(font, code) == NO_CHARACTER)
            continue;
        add_glyph(maker, edits, maker->model, code);
        edits->added_count++;
    }
}

static void make_pairs(struct maker *maker, struct made_edits *edits)
{
    const struct font *font = maker->font;
    edits->pairs = scratch(font->pair_count + (size_t)edits->glyph_count, sizeof *edits->pairs);
    for (uint32_t i = 0; i < font->distinct_pair_count; i++) {
        struct kerning_pair pair = font->pairs[font->pair_order[i]];
        pair.adjust += pick(maker, 0, 1);
        if (pick(maker, 0, 3) > 0)
            edits->pairs[edits->pair_count++] = pair;
    }
    for (int i = 0; i < edits->glyph_count; i++) {
        uint32_t code = edits->glyphs[i].metrics.code;
        if (!font_find_code(font, code))
            edits->pairs[edits->pair_count++] = (struct kerning_pair){
                .first = code, .second = maker->model->code, .adjust = pick(maker, -3, -1)};
    }
}

int compare_made(const void *a, const void *b)
{
    return compare_u64(((const struct made_glyph *)a)->metrics.code,
                       ((const struct made_glyph *)b)->metrics.code);
}

struct made_edits make_edits(const struct open_document *font, struct edit_order order)
{
    struct maker maker = {
        .opened = font, .font = &font->document->font, .order = order, .random = order.seed};
    struct made_edits edits = {
        .glyphs = scratch((size_t)order.changed + (size_t)order.added + 1, sizeof *edits.glyphs)};
    if (!font_has_pixels(maker.font) || maker.font->glyph_count == 0)
        return edits;
    maker.model = find_letter(&maker, font_seek_code(maker.font, 'A'));
    if (!maker.model) {
        /* Without a letter to go by, there is still an advance to change. */
        const struct glyph *first = maker.font->glyphs;
        edits.glyphs[0] =
            (struct made_glyph){.metrics = *first, .picture = load_glyph(font, first)};
        edits.glyphs[edits.glyph_count++].metrics.advance++;
        return edits;
    }
    maker.model_picture = load_glyph(font, maker.model);
    for (int i = 0; i < order.changed; i++) {
        const struct glyph *glyph =
            find_letter(&maker, (uint32_t)pick(&maker, 0, (int)maker.font->glyph_count));
        add_glyph(&maker, &edits, glyph, glyph->code);
    }
    add_new_glyphs(&maker, &edits);
    qsort(edits.glyphs, (size_t)edits.glyph_count, sizeof *edits.glyphs, compare_made);
    if (order.is_wild && maker.font->pair_count > 0)
        make_pairs(&maker, &edits);
    return edits;
}

static void save_text(struct buffer *text, const char *folder, const char *name)
{
    blob_save(blob_of(text->bytes, text->size), folder, name);
    buffer_free(text);
}

/* Odd codes get a metrics file, and even ones a row. */
void save_edits(const struct made_edits *edits, const char *folder)
{
    struct buffer table = {0};
    buffer_append_string(&table, "code\tleft\ttop\tadvance\n");
    for (int i = 0; i < edits->glyph_count; i++) {
        const struct glyph *glyph = &edits->glyphs[i].metrics;
        char name[32];
        snprintf(name, sizeof name, "glyphs/%04X.png", glyph->code);
        blob_save(png_of(&edits->glyphs[i].picture), folder, name);
        if (glyph->code % 2 == 0) {
            buffer_printf(&table, "%04X\t%d\t%d\t%d\n", glyph->code, glyph->left, glyph->top,
                          glyph->advance);
            continue;
        }
        struct buffer text = {0};
        buffer_printf(&text, "left: %d\ntop: %d\nadvance: %d\n", glyph->left, glyph->top,
                      glyph->advance);
        snprintf(name, sizeof name, "metrics/%04X.txt", glyph->code);
        save_text(&text, folder, name);
    }
    save_text(&table, folder, "metrics.tsv");
    if (!edits->pairs)
        return;
    buffer_append_string(&table, "first\tsecond\tadjust\n");
    for (const struct kerning_pair *pair = edits->pairs; pair < edits->pairs + edits->pair_count;
         pair++)
        buffer_printf(&table, "%04X\t%04X\t%d\n", pair->first, pair->second, pair->adjust);
    save_text(&table, folder, "kerning.tsv");
}
