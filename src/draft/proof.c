/* The proof: each draft beside the letter that it should be, and then some lines of the text. */
#include <stdio.h>

#include "draft/review.h"
#include "image/png_write.h"
#include "views/label.h"
#include "views/typeset.h"

/* Beyond this the drafts end, with a note. */
#define LIMIT_PROOF_PIXELS (48 << 20)
#define COLOUR_DOUBT ((struct rgba){0xB0, 0x38, 0x30, 255})

enum {
    WIDTH = 1200,
    LINE_HEIGHT = 64,  /* what a font is enlarged towards */
    MANY_DRAFTS = 600, /* from here on it is enlarged less */
    CROWDED_LINE_HEIGHT = 24,
    MARGIN = 4,
    MOST_LINES = 5
};

struct proof_page {
    struct review *review;
    struct glyph_reader *reader;
    const struct font *font;
    struct ink_style ink;
    struct image *image; /* NULL while it is measured */
    int scale;
    int height; /* of a cell */
    int x;
    int y;
};

static void draw_intended(const struct proof_page *page, uint32_t character, struct rect cell)
{
    const struct typeface *face =
        character == NO_CHARACTER
            ? NULL
            : face_cache_plain(page->review->saved.request->faces[0], character);
    struct pool pool = {.error = page->reader->error};
    struct tracing tracing = {
        .width = 0.7 * cell.height, .height = 0.7 * cell.height, .baseline = 0.78 * cell.height};
    struct shape ink = {0};
    canvas_fill(page->image, cell, COLOUR_LABEL);
    if (face)
        typeface_trace(face, character, &tracing, &pool, &ink, &(double){0});
    ink = shape_move(ink, (cell.width - ink.width) / 2 - ink.left, 0);
    for (int y = max_int(0, ink.top); y < min_int(cell.height, ink.top + ink.height); y++)
        for (int x = max_int(0, ink.left); x < min_int(cell.width, ink.left + ink.width); x++)
            canvas_fill(
                page->image, (struct rect){cell.x + x, cell.y + y, 1, 1},
                canvas_blend((struct rgba){.a = (uint8_t)shape_cover(&ink, x, y)}, COLOUR_LABEL));
    arena_free(&pool.arena);
}

static void draw_glyph(const struct proof_page *page, const struct glyph *glyph, int x,
                       struct rect clip)
{
    int y = clip.y + (font_clamp_metric(glyph->top) - page->font->frame_top) * page->scale;
    canvas_draw_glyph(page->image, page->reader, glyph, (struct placement){x, y, page->scale, clip},
                      &page->ink);
}

static int row_height(const struct proof_page *page)
{
    return page->height + LABEL_HEIGHT + 3 * MARGIN;
}

static void place_draft(struct proof_page *page, const struct reviewed *draft)
{
    static const char *const doubts[] = {[DOUBT_TWIN] = " SAME",
                                         [DOUBT_NO_MARK] = " NO MARK",
                                         [DOUBT_GUESS] = " GUESS",
                                         [DOUBT_NONE] = ""};
    char label[24];
    snprintf(label, sizeof label, "%04X%s", draft->glyph->code, doubts[draft->doubt]);
    int intended_width = page->height * 3 / 4;
    int width = max_int(intended_width + (draft->glyph->width + 1) * page->scale,
                        label_width(label, 1) + MARGIN);
    if (page->x > MARGIN && page->x + width + MARGIN > WIDTH) {
        page->x = MARGIN;
        page->y += row_height(page);
    }
    struct rect cell = {page->x + intended_width, page->y, width - intended_width, page->height};
    struct rect caption = {page->x, page->y + page->height, width, LABEL_HEIGHT + MARGIN};
    page->x += width + 2 * MARGIN;
    if (!page->image)
        return;
    draw_intended(page, draft->glyph->unicode,
                  (struct rect){caption.x, cell.y, intended_width, cell.height});
    canvas_fill(page->image, cell, COLOUR_GROUND);
    draw_glyph(page, draft->glyph, cell.x + (cell.width - draft->glyph->width * page->scale) / 2,
               cell);
    if (draft->doubt != DOUBT_NONE)
        canvas_fill(page->image, caption, COLOUR_DOUBT);
    label_draw(page->image, caption.x + (width - label_width(label, 1)) / 2, caption.y + MARGIN / 2,
               1, label, COLOUR_LABEL);
}

/* Marks the drafts of a line as shown, and tells whether any was not yet. */
static bool shows_more(const struct font *font, const uint8_t *at, const uint8_t *end,
                       bool *is_shown)
{
    bool has_more = false;
    while (at < end) {
        const struct glyph *glyph = font_find_character(font, unicode_next_joined(&at, end));
        if (glyph && font_has_edited_picture(font, glyph->code) && !is_shown[glyph - font->glyphs])
            has_more = is_shown[glyph - font->glyphs] = true;
    }
    return has_more;
}

static void draw_line(const struct proof_page *page, const uint8_t *at, const uint8_t *end)
{
    struct typeset text;
    struct rect band = {MARGIN, page->y, WIDTH - 2 * MARGIN, page->height};
    typeset_begin(&text, page->font, page->height);
    while (at < end) {
        uint32_t character = unicode_next_joined(&at, end);
        typeset_add(&text, font_find_character(page->font, character < ' ' ? ' ' : character));
    }
    canvas_fill(page->image, band, COLOUR_GROUND);
    for (unsigned i = 0; i < text.count; i++)
        if (text.items[i].glyph)
            draw_glyph(page, text.items[i].glyph, 2 * MARGIN + text.items[i].x * page->scale, band);
}

static void place_lines(struct proof_page *page)
{
    const char *at = page->review->saved.request->sample_lines;
    bool *is_shown = allocate(page->font->glyph_count + 1, sizeof *is_shown, page->reader->error);
    int count = 0;
    for (const char *end; is_shown && at && count < MOST_LINES && (end = strchr(at, '\n'));
         at = end + 1) {
        if (!shows_more(page->font, (const uint8_t *)at, (const uint8_t *)end, is_shown))
            continue;
        if (page->image)
            draw_line(page, (const uint8_t *)at, (const uint8_t *)end);
        page->y += page->height + MARGIN;
        count++;
    }
    free(is_shown);
}

static void set_scale(struct proof_page *page, int line_height)
{
    int rows = max_int(1, page->font->frame_bottom - page->font->frame_top);
    page->scale = max_int(1, line_height / rows);
    page->height = rows * page->scale;
}

/* Returns how many drafts there was room for. */
static size_t place_all(struct proof_page *page)
{
    size_t total = page->review->glyphs.count;
    size_t count = 0;
    set_scale(page, total < MANY_DRAFTS ? LINE_HEIGHT : CROWDED_LINE_HEIGHT);
    page->x = MARGIN;
    page->y = LABEL_HEIGHT + 3 * MARGIN;
    while (count < total && page->y < LIMIT_PROOF_PIXELS / WIDTH)
        place_draft(page, &page->review->glyphs.items[count++]);
    page->y += row_height(page);
    set_scale(page, LINE_HEIGHT * 2 / 3);
    place_lines(page);
    return count;
}

bool proof_write(struct review *review, struct buffer *png, struct error *error)
{
    struct glyph_reader reader = {review->saved.current.document, review->saved.current.cache,
                                  error};
    struct proof_page page = {review, &reader, &reader.document->font};
    struct image proof = {0};
    char caption[120];
    snprintf(caption, sizeof caption,
             "%zu of %zu drafts, each after the letter that it should be; doubtful ones come "
             "first, in red",
             place_all(&page), review->glyphs.count);
    if (ink_style_find(&reader, &page.ink) &&
        image_create(&proof, canvas_shape(WIDTH, page.y, LAYOUT_RGB), error)) {
        page.image = &proof;
        canvas_fill(&proof, canvas_whole(&proof), COLOUR_MARGIN);
        label_draw(&proof, MARGIN, MARGIN, 1, caption, COLOUR_LABEL);
        place_all(&page);
    }
    struct png_compressor *compressor = png_compressor_create(false);
    bool ok = error->kind == ERROR_NONE && png_append(png, &proof, compressor, error);
    png_compressor_destroy(compressor);
    image_destroy(&proof);
    glyph_reader_close(&reader);
    return ok;
}
