/* A picture of a font's drafts, new and retouched, each after the font's own letters that it came
 * from. */
#include "draft/batch.h"

#include <stdio.h>
#include <unictype.h>

#include "analysis/letter_state.h"
#include "draft/marks/accents.h"
#include "image/png_write.h"
#include "views/label.h"

/* Beyond this the picture ends, with a note. */
#define LIMIT_PROOF_PIXELS (48 << 20)

enum {
    WIDTH = 1200,
    LINE_HEIGHT = 64,  /* what a font is enlarged towards */
    MANY_DRAFTS = 600, /* from here on it is not enlarged, and only a row's first draft has a letter
                          of the font beside it */
    MARGIN = 4,
    MOST_MODELS = 2
};

struct drafts {
    ARRAY_FIELDS(struct draft);
};

struct page {
    const struct drafts *drafts;
    struct glyph_reader *reader;
    struct ink_style ink;
    bool is_crowded;
    const struct font *font;
    struct image *image; /* NULL while it is measured */
    int scale;
    int top; /* the rows of the font that a cell shows */
    int bottom;
    int width;
    int x;
    int y;
};

static int row_height(const struct page *page)
{
    return (page->bottom - page->top) * page->scale + LABEL_HEIGHT + 3 * MARGIN;
}

/* For a draft that was made from none of the font's letters: one to compare it with. */
static const struct glyph *find_yardstick(const struct page *page, uint32_t character)
{
    const char32_t *choices = uc_is_lower(character) ? U"nHн" : U"HnН";
    if (unicode_is_wide(character))
        choices = U"国日あ한Hn";
    for (; *choices; choices++)
        if (font_check_letter(page->reader, *choices) == LETTER_SHOWN)
            return font_find_character(page->font, *choices);
    return NULL;
}

static int list_models(const struct page *page, const struct draft *draft,
                       const struct glyph *models[static MOST_MODELS])
{
    int count = 0;
    const struct glyph *base = draft->base;
    if (!base && (!page->is_crowded || page->x == MARGIN))
        base = find_yardstick(page, draft->character);
    const struct glyph *donor = draft->donor ? font_find_character(page->font, draft->donor) : NULL;
    if (base)
        models[count++] = base;
    if (donor && donor != base)
        models[count++] = donor;
    return count;
}

static int model_width(const struct page *page, const struct glyph *glyph)
{
    return (max_int(1, glyph->width) + 1) * page->scale;
}

static void paint_draft(const struct page *page, const struct glyph_change *glyph, struct rect cell)
{
    int scale = page->scale;
    int left = cell.x + (cell.width - glyph->width * scale) / 2;
    int top = cell.y + (glyph->top - page->top) * scale;
    canvas_fill(page->image, cell, COLOUR_GROUND);
    for (int y = 0; y < glyph->height; y++) {
        for (int x = 0; x < glyph->width; x++) {
            struct rgba colour =
                ink_legible_colour(&page->ink, image_get(&glyph->picture, (size_t)x, (size_t)y));
            if (colour.a > 0)
                canvas_fill(page->image,
                            (struct rect){left + x * scale, top + y * scale, scale, scale},
                            canvas_blend(colour, COLOUR_GROUND));
        }
    }
    char code[12];
    snprintf(code, sizeof code, "%04X", glyph->code);
    label_draw(page->image, cell.x + (cell.width - label_width(code, 1)) / 2,
               cell.y + cell.height + MARGIN / 2, 1, code, COLOUR_LABEL);
}

static void place(struct page *page, const struct draft *draft)
{
    const struct glyph *models[MOST_MODELS];
    int own_width = max_int((draft->glyph.width + 1) * page->scale, 4 * LABEL_ADVANCE);
    int width = own_width;
    for (int i = list_models(page, draft, models); i-- > 0;)
        width += model_width(page, models[i]);
    if (page->x > MARGIN && page->x + width + MARGIN > WIDTH) {
        page->x = MARGIN;
        page->y += row_height(page);
    }
    struct rect cell = {.y = page->y, .height = (page->bottom - page->top) * page->scale};
    int count = list_models(page, draft, models);
    for (int i = 0; i < count; i++) {
        cell.x = page->x;
        cell.width = model_width(page, models[i]);
        page->x += cell.width;
        if (!page->image)
            continue;
        canvas_fill(page->image, cell, COLOUR_SHADE);
        int y = cell.y + (models[i]->top - page->top) * page->scale;
        canvas_draw_glyph(page->image, page->reader, models[i],
                          (struct placement){cell.x + page->scale / 2, y, page->scale, cell},
                          &page->ink);
    }
    cell.x = page->x;
    cell.width = own_width;
    if (page->image)
        paint_draft(page, &draft->glyph, cell);
    page->x += own_width + MARGIN * (count > 0 ? 2 : 1);
    page->width = max_int(page->width, page->x);
}

/* Returns how many drafts there was room for. */
static size_t place_all(struct page *page)
{
    page->x = MARGIN;
    page->y = LABEL_HEIGHT + 3 * MARGIN;
    size_t count = 0;
    while (count < page->drafts->count && page->y < LIMIT_PROOF_PIXELS / WIDTH)
        place(page, &page->drafts->items[count++]);
    return count;
}

static bool paint(const struct drafts *drafts, struct glyph_reader *reader, struct image *proof)
{
    const struct font *font = &reader->document->font;
    struct page page = {.drafts = drafts,
                        .reader = reader,
                        .is_crowded = drafts->count >= MANY_DRAFTS,
                        .font = font,
                        .top = font->frame_top,
                        .bottom = font->frame_bottom};
    for (size_t n = 0; n < drafts->count; n++) {
        const struct draft *draft = &drafts->items[n];
        page.top = min_int(page.top, draft->glyph.top);
        page.bottom = max_int(page.bottom, draft->glyph.top + draft->glyph.height);
    }
    page.scale = page.is_crowded ? 1 : max_int(1, LINE_HEIGHT / (page.bottom - page.top));
    char caption[100];
    snprintf(caption, sizeof caption, "%zu of %zu drafts, each after the font's own letters",
             place_all(&page), drafts->count);
    int width = max_int(page.width, label_width(caption, 1) + 2 * MARGIN);
    if (!ink_style_find(reader, &page.ink) ||
        !image_create(proof, canvas_shape(width, page.y + row_height(&page), LAYOUT_RGB),
                      reader->error))
        return false;
    page.image = proof;
    canvas_fill(proof, canvas_whole(proof), COLOUR_MARGIN);
    label_draw(proof, MARGIN, MARGIN, 1, caption, COLOUR_LABEL);
    place_all(&page);
    return reader->error->kind == ERROR_NONE;
}

/* A glyph that EDITS has already, as it is now. Its picture is the caller's to destroy. */
static bool load_earlier(const struct batch *batch, struct glyph_reader *current, uint32_t code,
                         struct draft *draft)
{
    const struct glyph *glyph = font_find_code(&current->document->font, code);
    struct accented parts;
    if (!glyph || glyph->is_damaged)
        return false;
    *draft =
        (struct draft){.character = glyph->unicode == NO_CHARACTER ? 'H' : glyph->unicode,
                       .glyph = {.code = code,
                                 .old = glyph,
                                 .width = glyph->width,
                                 .height = glyph->height,
                                 .top = font_clamp_metric(glyph->top) -
                                        batch->edits.rows_added_on_top + batch_model_shift(batch)}};
    if (accents_find(draft->character, &parts))
        draft->base = font_find_character(&batch->model->document->font, parts.base);
    if (glyph_reader_load(current, glyph, &draft->glyph.picture))
        return true;
    image_destroy(&draft->glyph.picture);
    return false;
}

/* The new drafts, and then the earlier ones. */
static bool list_drafts(const struct batch *batch, struct drafts *drafts, struct error *error)
{
    struct glyph_reader current = {batch->current.document, batch->current.cache, error};
    struct mapping_list earlier = current.document->font.edited_pictures;
    for (size_t i = 0; i < batch->count; i++)
        array_push(drafts, (struct draft){batch->drafts[i].character, batch->drafts[i].glyph,
                                          batch->drafts[i].base, .donor = batch->drafts[i].donor});
    for (size_t i = 0; i < earlier.count && array_ok(drafts, error); i++) {
        struct draft draft;
        if (!load_earlier(batch, &current, earlier.items[i].code, &draft))
            continue;
        array_push(drafts, draft);
        if (drafts->failed)
            image_destroy(&draft.glyph.picture);
    }
    glyph_reader_close(&current);
    return array_ok(drafts, error) && error->kind == ERROR_NONE;
}

bool proof_write(const struct batch *batch, struct buffer *png, struct error *error)
{
    struct glyph_reader reader = {batch->model->document, batch->model->cache, error};
    struct png_compressor *compressor = png_compressor_create(false);
    struct image proof = {0};
    struct drafts drafts = {0};
    bool ok = list_drafts(batch, &drafts, error) && paint(&drafts, &reader, &proof) &&
              png_append(png, &proof, compressor, error);
    for (size_t i = batch->count; i < drafts.count; i++)
        image_destroy(&drafts.items[i].glyph.picture);
    array_free(&drafts);
    image_destroy(&proof);
    png_compressor_destroy(compressor);
    glyph_reader_close(&reader);
    return ok;
}
