/* A picture of a font's drafts, each after the font's own letters that it came from. */
#include "draft/batch.h"

#include <stdio.h>
#include <unictype.h>

#include "analysis/letter_state.h"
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

struct sheet {
    const struct batch *batch;
    struct glyph_reader *reader;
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

static int row_height(const struct sheet *sheet)
{
    return (sheet->bottom - sheet->top) * sheet->scale + LABEL_HEIGHT + 3 * MARGIN;
}

/* For a draft that was made from none of the font's letters: one to compare it with. */
static const struct glyph *find_yardstick(const struct sheet *sheet, uint32_t character)
{
    const char32_t *choices = uc_is_lower(character) ? U"nHн" : U"HnН";
    if (unicode_is_wide(character))
        choices = U"国日あ한Hn";
    for (; *choices; choices++)
        if (font_check_letter(sheet->reader, *choices) == LETTER_SHOWN)
            return font_find_character(sheet->font, *choices);
    return NULL;
}

static int list_models(const struct sheet *sheet, const struct draft *draft,
                       const struct glyph *models[static MOST_MODELS])
{
    int count = 0;
    const struct glyph *base = draft->base;
    if (!base && (!sheet->is_crowded || sheet->x == MARGIN))
        base = find_yardstick(sheet, draft->character);
    const struct glyph *donor =
        draft->donor ? font_find_character(sheet->font, draft->donor) : NULL;
    if (base)
        models[count++] = base;
    if (donor && donor != base)
        models[count++] = donor;
    return count;
}

static int model_width(const struct sheet *sheet, const struct glyph *glyph)
{
    return (max_int(1, glyph->width) + 1) * sheet->scale;
}

static void paint_draft(const struct sheet *sheet, const struct glyph_change *glyph,
                        struct rect cell)
{
    int scale = sheet->scale;
    int left = cell.x + (cell.width - glyph->width * scale) / 2;
    int top = cell.y + (glyph->top - sheet->top) * scale;
    canvas_fill(sheet->image, cell, COLOUR_GROUND);
    for (int y = 0; y < glyph->height; y++) {
        for (int x = 0; x < glyph->width; x++) {
            struct rgba colour = image_get(&glyph->picture, (size_t)x, (size_t)y);
            if (colour.a > 0)
                canvas_fill(sheet->image,
                            (struct rect){left + x * scale, top + y * scale, scale, scale},
                            canvas_blend(colour, COLOUR_GROUND));
        }
    }
    char code[12];
    snprintf(code, sizeof code, "%04X", glyph->code);
    label_draw(sheet->image, cell.x + (cell.width - label_width(code, 1)) / 2,
               cell.y + cell.height + MARGIN / 2, 1, code, COLOUR_LABEL);
}

static void place(struct sheet *sheet, const struct draft *draft)
{
    const struct glyph *models[MOST_MODELS];
    int own_width = max_int((draft->glyph.width + 1) * sheet->scale, 4 * LABEL_ADVANCE);
    int width = own_width;
    for (int i = list_models(sheet, draft, models); i-- > 0;)
        width += model_width(sheet, models[i]);
    if (sheet->x > MARGIN && sheet->x + width + MARGIN > WIDTH) {
        sheet->x = MARGIN;
        sheet->y += row_height(sheet);
    }
    struct rect cell = {.y = sheet->y, .height = (sheet->bottom - sheet->top) * sheet->scale};
    int count = list_models(sheet, draft, models);
    for (int i = 0; i < count; i++) {
        cell.x = sheet->x;
        cell.width = model_width(sheet, models[i]);
        sheet->x += cell.width;
        if (!sheet->image)
            continue;
        canvas_fill(sheet->image, cell, COLOUR_SHADE);
        int y = cell.y + (models[i]->top - sheet->top) * sheet->scale;
        canvas_draw_glyph(sheet->image, sheet->reader, models[i],
                          (struct placement){cell.x + sheet->scale / 2, y, sheet->scale, cell});
    }
    cell.x = sheet->x;
    cell.width = own_width;
    if (sheet->image)
        paint_draft(sheet, &draft->glyph, cell);
    sheet->x += own_width + MARGIN * (count > 0 ? 2 : 1);
    sheet->width = max_int(sheet->width, sheet->x);
}

/* Returns how many drafts there was room for. */
static size_t place_all(struct sheet *sheet)
{
    sheet->x = MARGIN;
    sheet->y = LABEL_HEIGHT + 3 * MARGIN;
    size_t count = 0;
    while (count < sheet->batch->count && sheet->y < LIMIT_PROOF_PIXELS / WIDTH)
        place(sheet, &sheet->batch->drafts[count++]);
    return count;
}

static bool paint(const struct batch *batch, struct glyph_reader *reader, struct image *proof)
{
    const struct font *font = &batch->model->document->font;
    struct sheet sheet = {.batch = batch,
                          .reader = reader,
                          .is_crowded = batch->count >= MANY_DRAFTS,
                          .font = font,
                          .top = font->frame_top,
                          .bottom = font->frame_bottom};
    for (const struct draft *draft = batch->drafts; draft < batch->drafts + batch->count; draft++) {
        sheet.top = min_int(sheet.top, draft->glyph.top);
        sheet.bottom = max_int(sheet.bottom, draft->glyph.top + draft->glyph.height);
    }
    sheet.scale = sheet.is_crowded ? 1 : max_int(1, LINE_HEIGHT / (sheet.bottom - sheet.top));
    char caption[100];
    snprintf(caption, sizeof caption, "%zu of %zu drafts, each after the font's own letters",
             place_all(&sheet), batch->count);
    int width = max_int(sheet.width, label_width(caption, 1) + 2 * MARGIN);
    if (!image_create(proof, canvas_shape(width, sheet.y + row_height(&sheet), LAYOUT_RGB),
                      reader->error))
        return false;
    sheet.image = proof;
    canvas_fill(proof, canvas_whole(proof), COLOUR_MARGIN);
    label_draw(proof, MARGIN, MARGIN, 1, caption, COLOUR_LABEL);
    place_all(&sheet);
    return reader->error->kind == ERROR_NONE;
}

bool proof_write(const struct batch *batch, struct buffer *png, struct error *error)
{
    struct glyph_reader reader = {batch->model->document, batch->model->cache, error};
    struct png_compressor *compressor = png_compressor_create();
    struct image proof = {0};
    bool ok = paint(batch, &reader, &proof) && png_append(png, &proof, compressor, error);
    image_destroy(&proof);
    png_compressor_destroy(compressor);
    glyph_reader_close(&reader);
    return ok;
}
